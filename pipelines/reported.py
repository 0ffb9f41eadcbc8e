"""Which steps the home's Dagster history shows as they now are. It imports no Dagster.

A step can be fresh and yet look otherwise there: a run died before it could say so, another instance
computed it, the history was lost, or a table beside the one that it reads has changed. A step that is
reported leaves a mark of all that Dagster judges it by, and one whose mark differs is reported again.
"""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from cavalete.pipelines import observed
from cavalete.pipelines.planner import Planner, State
from cavalete.store.files import fingerprint
from cavalete.store.home import Home
from cavalete.store.partitions import Step


def is_reported(planner: Planner, step: Step) -> bool:
    """Of a settled step. What a blocking check kept from running has nothing to report."""
    same_year = (parent for parent in planner.upstream(step) if parent.year == step.year)
    if any(planner.status(parent).state is State.STOPPED for parent in same_year):
        return True
    with suppress(OSError):
        return _path(planner.home, step).read_bytes() == _mark(planner, step)
    return False


def mark(planner: Planner, step: Step) -> None:
    path = _path(planner.home, step)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(_mark(planner, step))  # one that is cut short only has its step reported again


def unmark(home: Home, steps: Iterable[Step]) -> None:
    for step in steps:
        _path(home, step).unlink(missing_ok=True)


def marked(home: Home) -> list[Step]:
    """The yearly steps that were ever reported."""
    paths = sorted(_folder(home).glob("*.[0-9][0-9][0-9][0-9]"))
    return [Step(path.stem, int(path.suffix[1:])) for path in paths]


def _mark(planner: Planner, step: Step) -> bytes:
    record = planner.record(step)
    above = [parent and parent.tables for parent in map(planner.record, planner.upstream(step))]
    priced = record and step.year and record.ingredients.get("prices")
    prices = observed.content(planner, observed.PRICES, step.year) if priced else None
    return fingerprint([record and [record.ingredients, record.files], above, prices]).encode()


def _folder(home: Home) -> Path:
    return home.dagster / "history" / "reported"  # so the marks go wherever the history goes


def _path(home: Home, step: Step) -> Path:
    return _folder(home) / f"{step.name}.{step.year or 'all'}"
