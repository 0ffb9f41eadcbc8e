"""Which of the files that a home watches are new and fully written."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import TypedDict

from cavalete.catalogue.settings import Settings
from cavalete.errors import CavaleteError
from cavalete.models import load_toml
from cavalete.pipelines.configuration import settings_path
from cavalete.pipelines.discovery import files_in
from cavalete.store.archive import user_files
from cavalete.store.home import Home
from cavalete.store.ledger import Ledger


class Sighting(TypedDict):
    stamp: list[int]  # size and modification time
    since: float
    taken: bool


def look(
    home: Home, seen: Mapping[str, Sighting], now: float, settle_seconds: float
) -> tuple[list[Path], dict[str, Sighting]]:
    """The files to take now, and what to remember for the next look.

    A file is taken once, after we have watched it stay the same for `settle_seconds`. Its own date
    proves nothing, since a copy may keep the date of its original.
    """
    ready, sightings = [], {}
    for path in sorted(set(_watched(home))):
        try:
            status = path.stat()
        except OSError:
            continue
        stamp = [status.st_size, status.st_mtime_ns]
        last = seen.get(str(path))
        sighting = (
            last.copy() if last and last["stamp"] == stamp else Sighting(stamp=stamp, since=now, taken=False)
        )
        if status.st_size and not sighting["taken"] and now - sighting["since"] >= settle_seconds:
            sighting["taken"] = True
            ready.append(path)
        sightings[str(path)] = sighting
    if any(not path.is_relative_to(home.inbox) for path in ready):
        # Bad settings end a run before it takes any file, so their repair offers the inbox again.
        taken = (Path(name) for name, sighting in sightings.items() if sighting["taken"])
        ready = sorted({*ready, *(path for path in taken if path.is_relative_to(home.inbox))})
    return ready, sightings


def stamps(home: Home) -> list[tuple[str, int, int]]:
    """They change with any file that the home watches, its ledger or the years that it expects."""
    found = []
    for path in sorted({*_watched(home), home.ledgers[0], home.dagster / "expected"}):
        with suppress(OSError):
            status = path.stat()
            found.append((str(path), status.st_size, status.st_mtime_ns))
    return found


def _watched(home: Home) -> Iterator[Path]:
    yield from files_in(home.inbox)
    yield from files_in(home.cases)
    with suppress(CavaleteError):  # the run that this causes reports it
        if path := settings_path(home, Ledger.load(home)):
            yield path
            yield from (file.path for file in user_files(load_toml(Settings, path)))


def at_rest(home: Home, now: float, settle_seconds: float) -> list[Path]:
    """The inbox's files that nothing has touched lately, for a caller that cannot watch them."""
    found = []
    for path in sorted(files_in(home.inbox)):
        with suppress(OSError):
            status = path.stat()  # a copy may keep its original's `mtime`, but not its `ctime`
            if status.st_size and now - max(status.st_mtime, status.st_ctime) >= settle_seconds:
                found.append(path)
    return found
