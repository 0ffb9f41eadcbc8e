"""A list of files to download: where each lies, its hash, and whose it is."""

import hashlib
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.sources.grid import place, shorten
from cavalete.sources.user_table import read_user_table

PUBLIC_COPIES = Path(__file__).with_name("public_copies.csv")

_HASH_DIGITS = {"sha256": 64, "git_blob_sha1": 40}
_ALIASES = {
    "url": ("endereço", "link", "address"),
    "sha256": ("hash",),
    "name": ("nome", "arquivo", "nome do arquivo", "file"),
    "source": ("fonte", "origem"),
    "licence": ("licença", "license"),
}
_PLAIN_NAME = re.compile(r'(?![.~])[^\x00-\x1f/\\:*?"<>|]{1,150}(?<![. ])')
_YEARS = re.compile(r"([0-9]{4})(?:[.,]0+)?(?: *[-–a] *([0-9]{4}))?")


@dataclass(frozen=True)
class Copy:
    """One file of a list. `years` is empty where the list gives none, and `hashes` never is."""

    name: str
    url: str
    hashes: Mapping[str, str]
    years: range
    source: str
    licence: str

    @property
    def host(self) -> str:
        """Without any user name or password."""
        return urlsplit(self.url).netloc.rpartition("@")[2]

    def is_in(self, path: Path) -> bool:
        """Whether a file exists and has every hash that the list gives."""
        return path.is_file() and all(_digest(path, kind) == digest for kind, digest in self.hashes.items())


def read_list(path: Path) -> list[Copy]:
    table = read_user_table(
        path,
        required=["url"],
        texts=[*_HASH_DIGITS, "year", "name", "source", "licence"],
        aliases=_ALIASES,
        closed=True,
    )
    copies: dict[str, Copy] = {}
    for row, cells in table.fillna("").to_dict("index").items():
        copy = _copy(cells, place(str(path), row))
        if copies.setdefault(copy.name.casefold(), copy) != copy:
            raise InputError(
                Text("`{name}` is the name of an earlier row's file too").format(name=copy.name),
                where=place(str(path), row),
                remedy=Text("Tell them apart in a column `name`."),
            )
    if not copies:
        raise InputError(Text("lists no files"), where=str(path), remedy=Text("Give one row for each file."))
    return list(copies.values())


def _copy(cells: Mapping[Any, str], where: Text) -> Copy:
    def refusal(cause: Text, text: str, remedy: Text) -> InputError:
        return InputError(cause.format(text=shorten(text, 80)), where=where, remedy=remedy)

    url = cells["url"]
    if not _is_address(url):
        remedy = Text("Give one that starts with https:// or http://.")
        raise InputError(Text("has no valid address"), where=where, remedy=remedy)
    hashes = {kind: text.lower() for kind in _HASH_DIGITS if (text := cells.get(kind))}
    remedy = Text("Give its `sha256`, as `sha256sum FILE` or PowerShell's `Get-FileHash FILE` prints it.")
    if not hashes:
        raise InputError(Text("has no hash to check the download against"), where=where, remedy=remedy)
    for kind, digest in hashes.items():
        if not re.fullmatch(f"[0-9a-f]{{{_HASH_DIGITS[kind]}}}", digest):
            raise refusal(Text("`{text}` is not a hash of that kind"), digest, remedy)
    name = cells.get("name") or unquote(urlsplit(url).path.rpartition("/")[2])
    if not _PLAIN_NAME.fullmatch(name):
        remedy = Text("Give a plain one, such as snis-2021.csv, in a column `name`.")
        raise refusal(Text("`{text}` cannot be a file's name"), name, remedy)
    years = range(0)
    if written := cells.get("year"):
        if not (found := _YEARS.fullmatch(written)) or found[1] > (found[2] or found[1]):
            raise refusal(Text("`{text}` is not a year"), written, Text("Write 2021, or 2019-2021."))
        years = range(int(found[1]), int(found[2] or found[1]) + 1)
    return Copy(name, url, hashes, years, cells.get("source", ""), cells.get("licence", ""))


def _is_address(url: str) -> bool:
    try:
        parts = urlsplit(url)
        return parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0
    except ValueError:
        return False


def _digest(path: Path, kind: str) -> str:
    """Git hashes a file's size before its bytes."""
    start = hashlib.sha256() if kind == "sha256" else hashlib.sha1(b"blob %d\0" % path.stat().st_size)
    with path.open("rb") as file:
        return hashlib.file_digest(file, lambda: start).hexdigest()
