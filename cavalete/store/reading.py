"""Read published tables. A reader takes no lock, and sees whole releases even during a run."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from cavalete.documents.text import span, suggest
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
            raise InputError(f"`{table}` is not published for {year}", remedy=f"It is for {span(years)}.")
        frames = [self.get(table, each, columns) for each in (years if year is None else [year])]
        return pd.concat(frames, ignore_index=True)

    def unknown(self, table: str) -> InputError:
        if not self.releases:
            return InputError("nothing is published yet", remedy="Add files with `cavalete run FILES`.")
        if self._declared is None or table in self._declared:
            return InputError(
                f"no year has `{table}`", remedy="`cavalete status --notes` says what each lacks."
            )
        return InputError(f"there is no table `{table}`", remedy=suggest(table, self.tables()))


def read_table(release: Release, table: str, columns: Sequence[str] | None = None) -> pd.DataFrame | None:
    from cavalete.store.parquet import from_parquet

    if table not in release.manifest["tables"]:
        return None
    name = f"{table}.parquet"
    return from_parquet(read_checked(release.folder / name, release.manifest["outputs"][name]), columns)


def load(home: str | Path | Home, table: str, year: int | None = None) -> pd.DataFrame:
    """A published table, for one year or for all."""
    return Published(home).load(table, year)
