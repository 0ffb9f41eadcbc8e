"""The home folder: where things are, its format version, and the lock that lets one run in at a time."""

import json
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Self

from cavalete.documents.text import Text
from cavalete.errors import StoreError
from cavalete.store.files import DamageError, read_sealed, to_json, write_atomically

if TYPE_CHECKING:
    from filelock import BaseFileLock

FORMAT = 1
WAITING = Text("A run is using this home. Waiting for it to end.")
MARKER = "cavalete-home.json"
# Folders in which Cavalete replaces and deletes files.
MANAGED = ("inputs", "parsed", "partitions", "releases", "published", "site", "tariffs", "dagster")


@dataclass(frozen=True)
class Home:
    """The paths of a home. Use `open` or `create`, which check its format."""

    root: Path

    @classmethod
    def open(cls, path: "str | Path | Home") -> Self:
        home = cls(path.root if isinstance(path, Home) else _absolute(path))
        found = home._format()
        if found is None:
            raise StoreError(
                Text("is not a Cavalete home"),
                where=str(path),
                remedy=Text(
                    "Create one with `cavalete run FILES`, or name another with --home or CAVALETE_HOME."
                ),
            )
        if found > FORMAT:
            cause = Text("has format {found}, and this version of Cavalete reads up to format {known}")
            raise StoreError(
                cause.format(found=found, known=FORMAT),
                where=str(path),
                remedy=Text("Nothing was changed. Upgrade Cavalete to use this home."),
            )
        return home

    @classmethod
    def create(cls, path: str | Path) -> Self:
        """Open a home, making it first if need be."""
        home = cls(_absolute(path))
        if home.root.is_file():
            raise StoreError(Text("is a file"), where=str(path), remedy=Text("Give --home a folder."))
        # Listed before the marker is read, since another run may be creating this very home.
        taken = [name for name in MANAGED if (home.root / name).exists()]
        if home._format() is None:
            if taken:
                cause = Text(
                    "is not a Cavalete home, and has a folder `{name}` that Cavalete would overwrite"
                )
                raise StoreError(
                    cause.format(name=taken[0]),
                    where=str(path),
                    remedy=Text("Give --home a new or empty folder."),
                )
            home.write_marker()
        return cls.open(path)

    def write_marker(self) -> None:
        write_atomically(self.marker, to_json({"format": FORMAT}))

    def marked_format(self) -> int | None:
        with suppress(OSError, ValueError, LookupError, TypeError):
            found = json.loads(self.marker.read_bytes())["format"]
            return found if isinstance(found, int) and found > 0 else None
        return None

    def _format(self) -> int | None:
        if (found := self.marked_format()) is not None:
            return found
        for ledger in self.ledgers:  # they repeat the format, in case the marker is damaged
            with suppress(DamageError, NotADirectoryError):
                if content := read_sealed(ledger):
                    return content["format"]
        return None

    @property
    def marker(self) -> Path:
        return self.root / MARKER

    @property
    def ledgers(self) -> tuple[Path, Path]:
        """Two copies of the one file that nothing else could rebuild."""
        return self.inputs / "ledger.json", self.inputs / "ledger.copy.json"

    @property
    def inputs(self) -> Path:
        return self.root / "inputs"

    @property
    def parsed(self) -> Path:
        return self.root / "parsed"

    @property
    def partitions(self) -> Path:
        return self.root / "partitions"

    @property
    def ahead(self) -> Path:
        """What idle workers make for the site, for the length of a run."""
        return self.partitions / "ahead"

    @property
    def releases(self) -> Path:
        return self.root / "releases"

    @property
    def published(self) -> Path:
        return self.root / "published"

    @property
    def dagster(self) -> Path:
        return self.root / "dagster"

    @property
    def inbox(self) -> Path:
        return self.root / "inbox"

    @property
    def fetched(self) -> Path:
        """Where `cavalete fetch` saves, and every `cavalete run` looks."""
        return self.inbox / "fetched"

    @property
    def cases(self) -> Path:
        return self.root / "cases"

    @property
    def settings_file(self) -> Path:
        return self.root / "cavalete.toml"

    def is_locked(self, name: str) -> bool:
        from filelock import Timeout

        try:
            with self._file_lock(name).acquire(blocking=False):
                return False
        except Timeout:
            return True

    def _file_lock(self, name: str) -> "BaseFileLock":
        from filelock import FileLock

        return FileLock(self.root / "locks" / f"{name}.lock")

    @contextmanager
    def lock(self, name: str = "run", say: Callable[[Text], None] = lambda message: None) -> Iterator[None]:
        """Wait for any other holder. The system frees the lock of a process that dies. Readers take none."""
        from filelock import Timeout

        lock = self._file_lock(name)
        try:
            lock.acquire(blocking=False)
        except Timeout:
            say(WAITING)
            lock.acquire()
        try:
            yield
        finally:
            lock.release()


def _absolute(path: str | Path) -> Path:
    return Path(os.path.expanduser(path)).resolve()  # noqa: PTH111 (pathlib's raises on a name like `~old`)
