"""Keep a home in order before and after a run. Inputs and releases are never removed here."""

import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress

from cavalete.documents.text import Text
from cavalete.pipelines.planner import Planner
from cavalete.store import files, leftovers, parsed, partitions, releases
from cavalete.store.files import DamageError
from cavalete.store.home import Home
from cavalete.store.ledger import Ledger
from cavalete.store.partitions import Step

# Readers take no lock, so a table that was superseded lately may still be in use.
_GRACE_SECONDS = 3600
_REBUILT = Text("{path} {fault}, and will be rebuilt.")


def mend_indexes(home: Home, warn: Callable[[Text], None]) -> None:
    """Name and rebuild the small files that say what a home holds."""
    if home.marked_format() is None:
        warn(Text("{path} was damaged, and is restored.").format(path=home.marker))
        home.write_marker()
    for path in [*home.ledgers, *home.parsed.glob("*/parts.json")]:
        try:
            files.read_sealed(path)
        except DamageError:
            warn(_REBUILT.format(path=path, fault=files.fault(path)))
            if path.is_relative_to(home.parsed):
                path.unlink()
    for year in releases.years(home):
        try:
            releases.history(home, year)
        except DamageError as error:
            warn(_REBUILT.format(path=error.path, fault=error.cause_text))
        releases.recover_history(home, year)


def discard(planner: Planner, steps: Iterable[Step]) -> None:
    """Make steps run again, whatever their ingredients."""
    steps = list(steps)
    for step in steps:
        partitions.record_path(planner.home, step).unlink(missing_ok=True)
    planner.forget(steps)


def discard_damaged(planner: Planner, steps: Sequence[Step], warn: Callable[[Text], None]) -> None:
    planner.check_files(steps)
    damaged = {step: path for step in steps if (path := planner.damaged_file(step))}
    for path in damaged.values():
        warn(_REBUILT.format(path=path, fault=files.fault(path)))
    discard(planner, damaged)


def unpublish_emptied_years(planner: Planner, say: Callable[[Text], None]) -> None:
    home = planner.home
    for year in releases.years(home):
        # A run that was killed half-way through this leaves the mirror alone behind.
        shown = releases.history(home, year).current or (home.published / str(year)).exists()
        if shown and year not in planner.recipe.inputs:
            releases.withdraw(home, year)
            words = Text("{year} has no inputs left and is no longer published. Its releases are kept.")
            say(words.format(year=year))


def remove_dropped_products(planner: Planner) -> None:
    """Remove the folder of a tariff case that was deleted, or of a site that was switched off."""
    home = planner.home
    kept = {product.folder for product in planner.graph.products.values()}
    for path in home.partitions.glob("records/*/all.json"):
        if path.parent.name not in planner.graph.products:
            record = planner.record(Step(path.parent.name))
            if record and record.folder and record.folder not in kept:
                files.remove(home.root / record.folder)
            files.remove(path.parent)


def sweep(planner: Planner, ledger: Ledger) -> None:
    """Remove superseded working files, and what a killed run left half-written."""
    home = planner.home
    # A study that is switched off keeps its tables with its records, and costs nothing to switch on again.
    records = home.partitions.glob("records/*/[0-9][0-9][0-9][0-9].json")
    steps = [Step(path.parent.name, int(path.stem)) for path in records]
    used = {name for step in steps if (record := planner.record(step)) for name in record.files}
    tables = home.partitions.glob("tables/*/*")
    unused = [path for path in tables if path.relative_to(home.root).as_posix() not in used]
    readings = {parsed.folder_of(home, entry.source) for entry in ledger.entries if not entry.withdrawn}
    leftovers.remove_abandoned(home)
    for path in [*unused, *(set(home.parsed.glob("*")) - readings)]:
        with suppress(OSError):
            if time.time() - path.lstat().st_mtime > _GRACE_SECONDS:
                files.remove(path)
