"""Read published tables. A reader takes no lock, and sees whole releases even during a run."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from cavalete.documents.text import Text, span, suggest
from cavalete.errors import InputError
from cavalete.store import releases
from cavalete.store.files import read_checked
from cavalete.store.home import Home
from cavalete.store.releases import Release

if TYPE_CHECKING:
    import pandas as pd


class Published:
    """The releases that were current when this object was made.

    Where a user names the table, `declared` tells a misspelt name from a table that no year has.
    """

    def __init__(self, home: str | Path | Home, declared: Collection[str] | None = None) -> None:
        self._declared = declared
        self.home = Home.open(home)
        self.releases = releases.current(self.home)

    def tables(self) -> list[str]:
        return sorted({name for release in self.releases.values() for name in release.manifest["tables"]})

    def years(self, table: str) -> list[int]:
        """The years in which a table is published."""
        return [year for year, release in self.releases.items() if table in release.manifest["tables"]]

    def get(self, table: str, year: int, columns: Sequence[str] | None = None) -> pd.DataFrame | None:
        """One year of a table, or None."""
        release = self.releases.get(year)
        return None if release is None else read_table(release, table, columns)

    def load(self, table: str, year: int | None = None, columns: Sequence[str] | None = None) -> pd.DataFrame:
        """One year of a table, or all its years."""
        import pandas as pd

        years = self.years(table)
        if not years:
            raise self.unknown(table)
        if year is not None and year not in years:
            raise self.absent(table, [year])
        frames = [self.get(table, each, columns) for each in (years if year is None else [year])]
        return pd.concat(frames, ignore_index=True)

    def absent(self, table: str, years: Collection[int]) -> InputError:
        return InputError(
            Text("`{table}` is not published for {years}").format(table=table, years=span(years)),
            remedy=Text("It is for {years}.").format(years=span(self.years(table))),
        )

    def unknown(self, table: str) -> InputError:
        if not self.releases:
            return nothing_published()
        if self._declared is None or table in self._declared:
            return InputError(
                Text("no year has `{table}`").format(table=table),
                remedy=Text("`cavalete status --notes` says what each lacks."),
            )
        cause = Text("there is no table `{table}`").format(table=table)
        return InputError(cause, remedy=suggest(table, self.tables()))


def nothing_published() -> InputError:
    return InputError(Text("nothing is published yet"), remedy=Text("Add files with `cavalete run FILES`."))


def read_table(release: Release, table: str, columns: Sequence[str] | None = None) -> pd.DataFrame | None:
    from cavalete.store.parquet import from_parquet

    if table not in release.manifest["tables"]:
        return None
    name = f"{table}.parquet"
    return from_parquet(read_checked(release.folder / name, release.manifest["outputs"][name]), columns)


def load(home: str | Path | Home, table: str, year: int | None = None) -> pd.DataFrame:
    """A published table, for one year or for all."""
    return Published(home).load(table, year)
