"""What a memo may read: one release, and the earlier years' releases that agree with it."""

from collections.abc import Mapping
from functools import reduce
from typing import Any

import pandas as pd

from cavalete.consolidation import provenance
from cavalete.documents.memo import SETTINGS, Condition, Match, Memo, Ref, When, Years
from cavalete.store.reading import read_table
from cavalete.store.releases import Release

Row = dict[str, Any]


class Evidence:
    """The published rows behind one memo. Years are counted back from the memo's; empty cells are None."""

    def __init__(self, memo: Memo, releases: Mapping[int, Release], year: int) -> None:
        self.memo = memo
        self.release = releases[year]
        self.releases = {year - each: other for each, other in releases.items() if each <= year}
        self._tables: dict[tuple[str, int], pd.DataFrame | None] = {}

    def table(self, name: str, back: int = 0) -> pd.DataFrame | None:
        if (name, back) not in self._tables:
            self._tables[name, back] = read_table(self.releases[back], name) if self.covers(back) else None
        return self._tables[name, back]

    def covers(self, back: int) -> bool:
        """Whether an earlier year's release holds the figures that this one was computed from."""
        if back not in self.releases:
            return False
        other, year = self.releases[back], str(self.release.year - back)
        keys = {key for step in self.memo.steps for key in step.settings} - set(self.memo.yearly_settings)
        return all(
            other.manifest[part].get(year) == self.release.manifest[part].get(year)
            for part in ("inputs", "corrections")
        ) and all(_setting(other, key) == self.setting(key) for key in keys)

    def used(self, back: int) -> bool:
        """Whether this release drew on that year's files."""
        return str(self.release.year - back) in self.release.manifest["inputs"]

    def setting(self, key: str) -> Any:
        return _setting(self.release, key)

    def offsets(self, years: Years) -> tuple[int, ...]:
        if isinstance(years, tuple):
            return years
        if isinstance(years, str):
            return tuple(range(self.setting(years) or 1))
        if (table := self.table(years.table)) is None:
            return self.offsets(years.setting)
        return tuple(sorted({self.release.year - int(year) for year in table[years.column]}))

    def trace(self, table: str, fields: list[str], code: int, back: int) -> list[Row]:
        tables = {name: self.table(name, back) for name in provenance.TABLES}
        return records(provenance.trace(tables, table, fields, [code]))


class Dossier:
    """The rows of one municipality or company."""

    def __init__(self, evidence: Evidence, code: int) -> None:
        self.evidence = evidence
        self.code = code
        self._rows: dict[tuple[str, int], list[Row]] = {}

    @property
    def name(self) -> str:
        """With the state: `Franca, SP`."""
        row = self.rows(self.evidence.memo.table)[0]
        return ", ".join(filter(None, (row.get("name") or row.get("acronym"), row["state"])))

    def rows(self, table: str, match: Match = (), back: int = 0) -> list[Row]:
        if (table, back) not in self._rows:
            frame, key = self.evidence.table(table, back), self.evidence.memo.key
            if frame is not None and key in frame.columns:
                frame = frame[frame[key] == self.code]
            self._rows[table, back] = [] if frame is None else records(frame)
        return [row for row in self._rows[table, back] if all(row[name] == value for name, value in match)]

    def frame(self, table: str) -> pd.DataFrame:
        """Its rows of a table that the release has."""
        frame = self.evidence.table(table)
        assert frame is not None
        return frame[frame[self.evidence.memo.key] == self.code]

    def history(self, columns: list[str], years: int) -> list[Row]:
        """Its row in each of the last years as that year is published, whatever files this release used."""
        memo = self.evidence.memo
        releases = (release for back, release in self.evidence.releases.items() if back < years)
        frames = (read_table(release, memo.table, ["year", memo.key, *columns]) for release in releases)
        return [row for x in frames if x is not None for row in records(x[x[memo.key] == self.code])]

    def value(self, ref: Ref) -> Any:
        if ref.table == SETTINGS:
            return self.evidence.setting(ref.column)
        return next((row.get(ref.column) for row in self.rows(ref.table, ref.match)), None)

    def meets(self, conditions: When) -> bool:
        return all(self._holds(condition) != condition.negated for condition in conditions)

    def _holds(self, condition: Condition) -> bool:
        value = self.value(condition.ref)
        if value is None or value is False:
            return False
        if condition.at_least is not None:
            return value >= condition.at_least
        return not condition.codes or not set(condition.codes).isdisjoint(str(value).split(";"))


def records(frame: pd.DataFrame) -> list[Row]:
    names = [str(name) for name in frame.columns]
    rows = frame.to_numpy(dtype=object).tolist()
    return [
        {name: None if pd.isna(x) or x == "" else x for name, x in zip(names, row, strict=True)}
        for row in rows
    ]


def _setting(release: Release, key: str) -> Any:
    return reduce(
        lambda section, name: (section or {}).get(name), key.split("."), release.manifest["settings"]
    )
