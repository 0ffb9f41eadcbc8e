"""A peer group's figures over several years, matched by provider code."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from cavalete.benchmarking.peers import STATE_COMPANIES
from cavalete.benchmarking.variables import measure, screen
from cavalete.documents.text import Text
from cavalete.frontier.arrays import Array, Labels, Mask
from cavalete.quality.grades import input_grade
from cavalete.results import Lacking

IDENTITY = ["provider_code", "acronym", "provider_name", "state"]


def peer_group(providers: pd.DataFrame | None, peers: Sequence[int], fields: Sequence[str]) -> pd.DataFrame:
    """One row per peer in order of code, with `reported` false and no figures for one that is absent."""
    codes = pd.Index(sorted(set(peers)), dtype="Int64", name="provider_code")
    table = pd.DataFrame() if providers is None else providers
    table = table.reindex(columns=[*IDENTITY, *fields]).astype({"provider_code": "Int64"})
    found = table[table["provider_code"].isin(codes)].set_index("provider_code")
    rows = found.reindex(codes).astype(dict.fromkeys(IDENTITY[1:], "str")).reset_index()
    rows["acronym"] = rows["acronym"].fillna(rows["provider_code"].map(STATE_COMPANIES).astype("str"))
    return rows.assign(reported=codes.isin(found.index))


def require_peers(
    providers: pd.DataFrame, peers: Sequence[int], group: Text | str = "`fator_x.peers`"
) -> None:
    if not providers["provider_code"].isin(peers).any():
        raise Lacking(Text("no provider of {group} is in the data").format(group=group))


def grade_columns(fields: Sequence[str], key: str = "provider_code") -> list[str]:
    return [key, *(f"{field}_grade" for field in fields)]


def graded(table: pd.DataFrame, grades: pd.DataFrame | None, fields: Sequence[str]) -> pd.DataFrame:
    """A table of providers with the lowest grade that `quality_grades` gives to any of the fields."""
    return table.assign(input_grade=input_grade(grades, "provider_code", table["provider_code"], fields))


def by_year(history: pd.DataFrame, column: str, codes: Sequence[int], years: Sequence[int]) -> Array:
    """A column of several years' tables as a matrix of companies by years, NaN where there is no row."""
    matrix = np.full((len(codes), len(years)), np.nan)
    if len(history):
        row = pd.Index(codes).get_indexer(pd.Index(history["provider_code"].to_numpy(np.int64)))
        year = pd.Index(years).get_indexer(pd.Index(history["year"].to_numpy(np.int64)))
        found = (row >= 0) & (year >= 0)
        matrix[row[found], year[found]] = history[column].to_numpy(np.float64, na_value=np.nan)[found]
    return matrix


@dataclass(frozen=True)
class Panel:
    """Every peer in every year up to the reference year, by company and then by year."""

    companies: pd.DataFrame
    years: range
    rows: pd.DataFrame
    reported: Mask
    price_level: Array

    @classmethod
    def of(
        cls, providers: pd.DataFrame, peers: Sequence[int], years: range, ipca: Callable[[int], float]
    ) -> "Panel":
        """From several years of `providers`, with `year`. Money is moved to the last year's prices."""
        require_peers(providers[providers["year"] == years[-1]], peers, Text("the peer group"))
        found = providers[providers["provider_code"].isin(peers) & providers["year"].isin(years)]
        latest = found.sort_values("year").drop_duplicates("provider_code", keep="last")
        companies = peer_group(latest, peers, [])[IDENTITY]
        grid = pd.MultiIndex.from_product([companies["provider_code"], years])
        rows = found.assign(reported=True).set_index(["provider_code", "year"]).reindex(grid)
        held = set(found["year"])
        level = [ipca(year) / ipca(years[-1]) if year in held else np.nan for year in years]
        reported = rows["reported"].notna().to_numpy().reshape(len(companies), -1)
        return cls(companies, years, rows, reported, np.tile(level, len(companies)))

    def measure(self, formulas: Mapping[str, str]) -> Array:
        """Companies by years by variables."""
        values = measure(self.rows, formulas.values(), self.price_level)
        return values.reshape(*self.reported.shape, len(formulas))

    def screen(self, formulas: Mapping[str, str]) -> tuple[Labels, Labels]:
        """Status and cause, as companies by years."""
        found = screen(self.rows, formulas, measure(self.rows, formulas.values(), self.price_level))
        status, cause = (labels.reshape(self.reported.shape) for labels in found)
        return np.where(self.reported, status, "not_reported"), np.where(self.reported, cause, "")
