"""The archive: every file that a result depends on, kept unchanged under its hash."""

import shutil
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from pydantic import BaseModel

from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.models import UserFile
from cavalete.store.files import (
    DamageError,
    flush,
    holds,
    replace,
    sha256,
    sha256_of,
    temporary_beside,
    write_atomically,
)
from cavalete.store.home import Home


@dataclass(frozen=True)
class Source:
    """An archived download, and the `--year` and `--decimal` with which it is read."""

    name: str
    sha256: str
    year: int | None = None
    decimal: str | None = None


def path_of(home: Home, digest: str) -> Path:
    return home.inputs / digest


def checked(home: Home, digest: str, name: Text | str) -> Path:
    """The archived copy of a file, if it is still whole."""
    path = path_of(home, digest)
    if not holds(path, digest):
        remedy = Text("It is the archived copy of {name}: give that file to `cavalete run` again.")
        raise DamageError(path, remedy.format(name=name))
    return path


def add_file(home: Home, source: Path, digest: str) -> None:
    """Archive a file whose hash is known, or mend its damaged copy."""
    target = path_of(home, digest)
    if holds(target, digest):
        return
    with temporary_beside(target) as temporary:
        shutil.copyfile(source, temporary)
        if sha256_of(temporary) != digest:
            raise InputError(
                Text("changed while it was being read"), where=str(source), remedy=Text("Run again.")
            )
        flush(temporary)
        replace(temporary, target)


def add_bytes(home: Home, content: bytes) -> str:
    digest = sha256(content)
    if not holds(path_of(home, digest), digest):
        write_atomically(path_of(home, digest), content)
    return digest


def user_files(value: object) -> Iterator[UserFile]:
    """Every file that some settings name, at any depth."""
    if isinstance(value, UserFile):
        yield value
    elif isinstance(value, BaseModel):
        yield from user_files(dict(value))
    elif isinstance(value, Mapping | list | tuple):
        for item in value.values() if isinstance(value, Mapping) else value:
            yield from user_files(item)
