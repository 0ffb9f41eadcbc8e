"""Municipalities by name and state, for tables that have no codes."""

import csv
import io
import re
import zipfile
from collections.abc import Iterable
from pathlib import Path

from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.sources.grid import fold, place
from cavalete.sources.user_table import read_user_table
from cavalete.territories import STATE_CODES, STATE_NAMES

LIST_MEMBER = "cavalete/towns.csv"  # where an archive keeps the list that its tables are read with

_STATES = {
    fold(spelling): state
    for state, code in STATE_CODES.items()
    for spelling in (state, STATE_NAMES[state], str(code))
}
_WITH_STATE = re.compile(r"(.+?) *[-–/(,] *([A-Za-z]{2})\)?")
_LINKS = {"d", "da", "das", "de", "do", "dos"}


def state_of(text: str) -> str:
    """`MG` from its initials, name or IBGE code; or nothing."""
    return _STATES.get(fold(text), "")


def split_state(text: str) -> tuple[str, str]:
    """The town and the state in `Passos - MG`, `Passos/MG` or `Passos (MG)`. The state may be absent."""
    if (found := _WITH_STATE.fullmatch(text)) and (state := state_of(found[2])):
        return found[1], state
    return text, ""


def _key(name: str) -> str:
    return "".join(word for word in fold(split_state(name)[0]).split() if word not in _LINKS)


class Towns:
    """SNIS's code of each town. Names match without case, accents, punctuation or `de`, `do` and `da`."""

    def __init__(self, named: Iterable[tuple[int, str]]) -> None:
        self._codes: dict[tuple[int, str], set[int]] = {}
        for code, name in named:
            self._codes.setdefault((code // 10_000, _key(name)), set()).add(code)

    def code_of(self, name: str, state: str) -> int | None:
        """A name that two codes of one state bear matches neither."""
        codes = self._codes.get((STATE_CODES.get(state, 0), _key(name)), set())
        return next(iter(codes)) if len(codes) == 1 else None


def read_towns(path: Path) -> list[tuple[int, str]]:
    """The codes and names in a user's list, such as IBGE's table of municipalities."""
    table = read_user_table(
        path,
        integers=["code"],
        required=["code", "name"],
        aliases={
            "code": (
                *("código", "código do município", "código do IBGE", "código município completo", "cd mun"),
                *("cod mun", "cod IBGE", "id município", "geocódigo", "municipality_code", "ibge_code"),
            ),
            "name": ("nome", "nome do município"),
        },
    ).dropna(subset=["code", "name"])
    if (wrong := ~table["code"].between(10**5, 10**7 - 1)).any():
        raise InputError(
            Text("has no municipality code of 6 or 7 digits"),
            where=place(str(path), wrong.idxmax()),
            remedy=Text("Correct the cell, or remove the row."),
        )
    return [(int(str(code)[:6]), name) for code, name in zip(table["code"], table["name"], strict=True)]


def with_list(content: bytes, name: str, named: Iterable[tuple[int, str]]) -> bytes:
    """An archive of a file and its towns' codes, which reads the same wherever it is taken."""
    towns, packed = io.StringIO(), io.BytesIO()
    csv.writer(towns, lineterminator="\n").writerows(sorted(set(named)))
    with zipfile.ZipFile(packed, "w") as archive:
        for member, held in ((LIST_MEMBER, towns.getvalue().encode()), (f"file/{name}", content)):
            entry = zipfile.ZipInfo(member)
            entry.create_system = 0  # the same bytes on every system
            archive.writestr(entry, held)
    return packed.getvalue()


def packed_list(content: bytes) -> Towns:
    """The list that `with_list` wrote."""
    rows = csv.reader(io.StringIO(content.decode(errors="replace")))
    return Towns((int(row[0]), row[1]) for row in rows if len(row) == 2 and row[0].isdecimal())
