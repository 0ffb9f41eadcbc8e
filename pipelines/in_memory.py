"""Stages on tables that are given as DataFrames: no home, no Dagster, and nothing stored."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from cavalete.assets.stage import Lacking, Result, Stage
from cavalete.catalogue.settings import Settings
from cavalete.documents.text import Text
from cavalete.sources.parts import InputPart
from cavalete.store.conform import conform
from cavalete.store.parquet import as_frame


class Workspace:
    """Computes a stage's tables when they are first asked for. A table that nothing makes is absent."""

    def __init__(
        self, given: Mapping[str, pd.DataFrame], stages: Sequence[Stage], settings: Settings
    ) -> None:
        self.settings = settings
        self._given = given
        self._makers = {table.name: stage for stage in stages for table in stage.tables}
        self._made: dict[tuple[str, int], Mapping[str, pd.DataFrame]] = {}

    def run(self, stage: Stage, year: int) -> Result:
        """The stage's result, with the tables as they would be published."""
        result = stage.compute(_Context(self, stage, year))
        tables = {
            table.name: as_frame(conform(result.tables[table.name], table, year))
            for table in stage.tables
            if table.name in result.tables
        }
        return replace(result, tables=tables)

    def table(self, name: str, year: int) -> pd.DataFrame | None:
        if name in self._given:
            rows = self._given[name][self._given[name]["year"] == year]
            return rows.reset_index(drop=True) if len(rows) else None
        if (stage := self._makers.get(name)) is None:
            return None
        if (stage.name, year) not in self._made:
            try:
                self._made[stage.name, year] = self.run(stage, year).tables
            except Lacking:
                self._made[stage.name, year] = {}
        return self._made[stage.name, year].get(name)


class _Context:
    """See `cavalete.assets.stage.Context`."""

    def __init__(self, workspace: Workspace, stage: Stage, year: int) -> None:
        self.year = year
        self.settings = workspace.settings
        self._workspace = workspace
        self._stage = stage

    def table(
        self, name: str, year: int | None = None, columns: Sequence[str] | None = None
    ) -> pd.DataFrame | None:
        rows = self._workspace.table(name, year or self.year)
        return rows if rows is None or columns is None else rows.reindex(columns=list(dict.fromkeys(columns)))

    def require(self, name: str, columns: Sequence[str] | None = None) -> pd.DataFrame:
        if (rows := self.table(name, columns=columns)) is None:
            raise Lacking(Text("there is no `{name}` of {years}").format(name=name, years=self.year))
        return rows

    def history(self, name: str, columns: Sequence[str] | None = None) -> pd.DataFrame:
        reach = max(need.reach(self.settings) for need in self._stage.needs if need.table == name)
        wanted = None if columns is None else ["year", *columns]
        years = (self.table(name, year, wanted) for year in range(self.year - reach, self.year + 1))
        found = [rows for rows in years if rows is not None]
        return pd.concat(found, ignore_index=True) if found else pd.DataFrame(columns=wanted or ["year"])

    def ipca(self, year: int) -> float:
        return self.settings.prices.index(year)

    def parts(self) -> list[InputPart]:
        return []

    def corrections(self) -> Path | None:
        return None
