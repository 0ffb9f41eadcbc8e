"""How a stage is declared: the tables it makes and everything that it may read.

The declaration gives Dagster its assets and the planner its fingerprints. A stage module imports
numerical libraries inside its function, so that planning and `cavalete status` start quickly.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Protocol

from cavalete.catalogue.settings import Settings
from cavalete.checks import Check, CheckOutcome
from cavalete.schema import Table

if TYPE_CHECKING:
    from pathlib import Path

    import pandas as pd

    from cavalete.sources.parts import InputPart


class Lacking(Exception):
    """The year does not hold what the stage needs. The message says what, and the year goes on."""


@dataclass(frozen=True)
class Need:
    """A table that a stage reads, for its own year and `years_back` before it."""

    table: str
    years_back: int | Callable[[Settings], int] = 0

    def reach(self, settings: Settings) -> int:
        return self.years_back(settings) if callable(self.years_back) else self.years_back


@dataclass(frozen=True)
class Result:
    """What a stage made. `notes` reach the summary and the manifest; `headline`, Dagster too."""

    tables: dict[str, pd.DataFrame]
    notes: Sequence[str] = ()
    headline: dict[str, int | float | str] = field(default_factory=dict)
    checks: Sequence[CheckOutcome] = ()


class Context(Protocol):
    """A stage's only door to data. Reading what it did not declare is a programming error."""

    @property
    def year(self) -> int: ...

    @property
    def settings(self) -> Settings:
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
class Stage:
    """One Dagster step per year. Its code version is the hash of its module and of all that it imports."""

    name: str
    group: str
    compute: Callable[[Context], Result]
    tables: tuple[Table, ...]
    # The first table is a Dagster asset, and so are these and any that has a check. The rest go with
    # the first, because every asset adds to the time of every run.
    more_assets: tuple[Table, ...] = ()
    needs: tuple[Need, ...] = ()
    settings: tuple[str, ...] = ()
    price_years: Callable[[int, Settings], Iterable[int]] = lambda year, settings: ()
    checks: tuple[Check, ...] = ()
    kinds: tuple[str, ...] = ("pandas",)
    reads_inputs: bool = False
    enabled: Callable[[Settings], bool] = lambda settings: True
    # Raises `InputError` for settings, or files named in them, that only the stage can judge. It is
    # called when the settings change, so that one mistake is refused once and not in every year.
    check_settings: Callable[[Settings], None] = lambda settings: None
