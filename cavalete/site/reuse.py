"""Takes from the last site the files whose ingredients have not changed, so that one new year is quick."""

import shutil
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from cavalete.store.files import DamageError, fingerprint, holds, read_sealed, sha256, write_sealed

RECORD = "parts.json"

Part = tuple[dict[str, bytes], Any]


class Parts:
    """Writes groups of files into a folder, and records what each was made from."""

    def __init__(self, folder: Path, last: Path, code: object) -> None:
        self.code = code
        self.folder = folder
        self.last = last
        self.made: dict[str, Any] = {}
        self.known: dict[str, Any] = {}
        with suppress(DamageError, OSError):
            self.known = read_sealed(last / RECORD) or {}

    def add(self, ingredients: object, make: Callable[[], Part]) -> Any:
        """`make` gives files by name and plain data about them, which is returned."""
        stamp = fingerprint([self.code, ingredients])
        if (made := self._kept(stamp)) is None:
            files, about = make()
            write_files(self.folder, files)
            made = {"files": {name: sha256(content) for name, content in files.items()}, "about": about}
        self.made[stamp] = made
        return made["about"]

    def save(self) -> None:
        write_sealed(self.folder / RECORD, dict(sorted(self.made.items())))

    def _kept(self, stamp: str) -> dict[str, Any] | None:
        """The record of a group that the last site holds whole, after linking its files into the new one."""
        found = self.known.get(stamp)
        if not found or not all(holds(self.last / name, digest) for name, digest in found["files"].items()):
            return None
        for name in found["files"]:
            target = self.folder / name
            target.parent.mkdir(parents=True, exist_ok=True)
            try:
                target.hardlink_to(self.last / name)
            except OSError:  # another disk, or one without links
                shutil.copyfile(self.last / name, target)
        return found


def write_files(folder: Path, files: dict[str, bytes]) -> None:
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
