"""Takes unchanged files from the last site, or from where they were made ahead."""

import shutil
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from cavalete.store.files import DamageError, fingerprint, holds, read_sealed, sha256, write_sealed

RECORD = "parts.json"

Part = tuple[dict[str, bytes], Any]


class Parts:
    """Writes groups of files into a folder, and records what each was made from."""

    def __init__(self, folder: Path, earlier: Sequence[Path], code: object) -> None:
        self.code = code
        self.folder = folder
        self.made: dict[str, Any] = {}
        self.known: dict[str, tuple[Path, Any]] = {}
        for source in earlier:
            with suppress(DamageError, OSError):
                self.known |= {
                    stamp: (source, made) for stamp, made in (read_sealed(source / RECORD) or {}).items()
                }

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
        """The record of a group that an earlier folder holds whole, after linking its files into this one."""
        if stamp not in self.known:
            return None
        source, found = self.known[stamp]
        if not all(holds(source / name, digest) for name, digest in found["files"].items()):
            return None
        for name in found["files"]:
            target = self.folder / name
            target.parent.mkdir(parents=True, exist_ok=True)
            try:
                target.hardlink_to(source / name)
            except OSError:  # another disk, or one without links
                shutil.copyfile(source / name, target)
        return found


def write_files(folder: Path, files: dict[str, bytes]) -> None:
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
