"""Takes from the last site the files whose ingredients have not changed, so that one new year is quick."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from cavalete.store.files import DamageError, fingerprint, read_checked, read_sealed, sha256, write_sealed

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
        files, about = self._kept(stamp) or make()
        write_files(self.folder, files)
        hashes = {name: sha256(content) for name, content in files.items()}
        self.made[stamp] = {"files": hashes, "about": about}
        return about

    def save(self) -> None:
        write_sealed(self.folder / RECORD, self.made)

    def _kept(self, stamp: str) -> Part | None:
        if found := self.known.get(stamp):
            with suppress(DamageError):
                files = {
                    name: read_checked(self.last / name, digest) for name, digest in found["files"].items()
                }
                return files, found["about"]
        return None


def write_files(folder: Path, files: dict[str, bytes]) -> None:
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
