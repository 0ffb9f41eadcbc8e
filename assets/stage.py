"""How a stage is declared: the tables it makes and everything that it may read.

The declaration gives Dagster its assets and the planner its fingerprints. A stage module imports
numerical libraries inside its function, so that planning and `cavalete status` start quickly.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, Protocol

from typing_extensions import TypeVar

from cavalete.checks import Check
from cavalete.results import Lacking, Result
from cavalete.schema import Table

if TYPE_CHECKING:
    from pathlib import Path

    import pandas as pd

    from cavalete.sources.parts import InputPart


__all__ = ["Context", "Lacking", "Need", "NoSections", "Result", "Stage"]

# The sections of the settings that a stage reads: a protocol with one typed attribute for each.
S = TypeVar("S", default=Any)
S_co = TypeVar("S_co", covariant=True)


class NoSections(Protocol):
    """For a stage or a product that reads no setting."""


def section_names(sections: type) -> tuple[str, ...]:
    return tuple(inspect.get_annotations(sections))


@dataclass(frozen=True)
class Need(Generic[S]):
    """A table that a stage reads, for its own year and `years_back` before it."""

    table: str
    years_back: int | Callable[[S], int] = 0

    def reach(self, settings: S) -> int:
        return self.years_back(settings) if callable(self.years_back) else self.years_back


class Context(Protocol[S_co]):
    """A stage's only door to data. Reading what it did not declare is a programming error."""

    @property
    def year(self) -> int: ...

    @property
    def settings(self) -> S_co:
        """The declared sections."""

    def table(
        self, name: str, year: int | None = None, columns: Sequence[str] | None = None
    ) -> pd.DataFrame | None:
        """One year of a table, or None. A requested column that the table lacks comes back as NaN."""

    def require(self, name: str, columns: Sequence[str] | None = None) -> pd.DataFrame:
        """This year's table. Raises `Lacking` where there is none."""

    def history(self, name: str, columns: Sequence[str] | None = None) -> pd.DataFrame:
        """The declared years of a table that exist, oldest first, always with `year`. May be empty."""

    def ipca(self, year: int) -> float:
        """The price index of one of the stage's `price_years`."""

    def parts(self) -> list[InputPart]:
        """This year's input files, from the lowest precedence to the highest."""

    def corrections(self) -> Path | None:
        """This year's rows of the corrections file."""


@dataclass(frozen=True)
class Stage(Generic[S]):
    """One Dagster step per year. Its code version is the hash of its module and of all that it imports."""

    name: str
    group: str
    compute: Callable[[Context[S]], Result]
    tables: tuple[Table, ...]
    # The first table is a Dagster asset, and so are these and any that has a check. The rest go with
    # the first, because every asset adds to the time of every run.
    more_assets: tuple[Table, ...] = ()
    needs: tuple[Need[S], ...] = ()
    settings: type = NoSections
    price_years: Callable[[int, S], Iterable[int]] = lambda year, settings: ()
    checks: tuple[Check, ...] = ()
    kinds: tuple[str, ...] = ("pandas",)
    remark: Callable[[S], str] = lambda settings: ""  # for Dagster's UI, on what the settings make of it
    reads_inputs: bool = False
    enabled: Callable[[S], bool] = lambda settings: True
    # Raises `InputError` for settings, or files named in them, that only the stage can judge. It is
    # called when the settings change, so that one mistake is refused once and not in every year.
    check_settings: Callable[[S], None] = lambda settings: None

    @property
    def asset_tables(self) -> list[Table]:
        named = {*(check.table for check in self.checks), *(table.name for table in self.more_assets)}
        return [self.tables[0], *(table for table in self.tables[1:] if table.name in named)]
