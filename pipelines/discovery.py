"""The files that some paths stand for."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.pipelines.editions import Edition
from cavalete.store.home import MANAGED, MARKER, Home

_UNFINISHED = (".crdownload", ".download", ".part", ".partial", ".tmp")
_LITTER = ("thumbs.db", "desktop.ini", "__macosx", MARKER)


@dataclass(frozen=True)
class Candidate:
    path: Path
    named: bool  # given by its own name, and not found in a folder


def discover(paths: Iterable[Path]) -> list[Candidate]:
    """Every file once, in order of name, which is their precedence whatever the order of the paths.

    A later download or edition, such as `X (1).csv` or `X-retificado.csv`, follows `X.csv`.
    """
    found: dict[Path, Candidate] = {}
    for path in paths:
        if path.is_dir():
            inside = list(files_in(path))
            if not inside:
                raise InputError(
                    Text("holds no files"), where=str(path), remedy=Text("Put the downloads there.")
                )
            for file in inside:
                found.setdefault(file.resolve(), Candidate(file, named=False))
        elif path.is_file():
            found[path.resolve()] = Candidate(path, named=True)
        else:
            cause = Text("is neither a file nor a folder") if path.exists() else Text("does not exist")
            raise InputError(cause, where=str(path), remedy=Text("Check the path."))
    order = sorted(found, key=lambda path: (Edition.of(name := found[path].path.name), name, path.parts))
    return [found[path] for path in order]


def fetched(home_path: Path) -> tuple[Path, ...]:
    """The folder of `cavalete fetch`, if it holds any whole file."""
    folder = Home(Path(os.path.expanduser(home_path))).fetched  # noqa: PTH111 (never raises)
    return (folder,) if any(files_in(folder)) else ()


def files_in(folder: Path) -> Iterator[Path]:
    """A folder's files at any depth, without hidden ones, unfinished downloads or a home's own."""
    for parent, folders, names in os.walk(folder):
        own = (*MANAGED, "locks", "cases") if MARKER in names else ()
        folders[:] = [name for name in folders if _is_wanted(name) and name not in own]
        yield from (path for name in names if _is_wanted(name) and (path := Path(parent, name)).is_file())


def _is_wanted(name: str) -> bool:
    return not (name.startswith((".", "~$")) or name.lower().endswith(_UNFINISHED) or name.lower() in _LITTER)
