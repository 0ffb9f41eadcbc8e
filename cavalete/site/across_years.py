"""The data files that span all years: the names to search, and each place's history."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cavalete.site.packing import Grid, Packed, pack
from cavalete.site.reading import read
from cavalete.site.reuse import Part, Parts
from cavalete.site.territories import territory_rows
from cavalete.store.releases import Release

MUNICIPALITY, PROVIDER = "municipality_code", "provider_code"
# A code starts with its state's two digits, and there is one history file for each state.
CODES_PER_STATE = {MUNICIPALITY: 10_000, PROVIDER: 1_000_000}
# The indicators that can be followed over time, in the order in which they are offered.
TRENDS = (
    *("IN049", "IN051", "IN013", "IN055", "IN023", "IN056", "IN046"),
    *("IN009", "IN022", "IN004", "IN026", "IN012"),
)
HISTORY_DIGITS = 5
MUNICIPAL_HISTORY = {
    "municipalities": ("source", "partial_coverage"),
    "municipality_basis": TRENDS,
    "economic_losses": ("performance_class", "target_l_conn_day", "applicability"),
    "ranking": ("rank", "score", "comparison"),
}
PROVIDER_HISTORY = {
    "fator_x": ("efficiency_group", "delta_ee_pct", "delta_ed_pct", "x_pct", "x_partial"),
    "dea_scores": ("score",),
    "provider_basis": ("IN049", "IN051"),
}
MUNICIPALITY_NAMES = ("ibge_code", "name", "state")
PROVIDER_NAMES = ("acronym", "provider_name", "state")


def add_across_years(parts: Parts, releases: Mapping[int, Release]) -> dict[str, Any]:
    """Write the files. Returns the first year of SINISA, and the years in which each method has a result."""
    tables = [*MUNICIPAL_HISTORY, *PROVIDER_HISTORY, "providers", "aggregate_indicators"]
    hashes = {
        year: [
            release.manifest["synthetic"],
            *(release.manifest["outputs"].get(f"{name}.parquet") for name in tables),
        ]
        for year, release in releases.items()
    }
    return parts.add(["across", hashes], partial(_files, releases))


def _files(releases: Mapping[int, Release]) -> Part:
    def stacked(table: str, key: str, columns: Sequence[str]) -> pa.Table | None:
        filled = [each for each in releases.values() if each.manifest["tables"].get(table, {}).get("rows")]
        found = [read(release, table, ["year", key, *columns]) for release in filled]
        if not found:
            return None
        return pa.concat_tables(found, promote_options="permissive").sort_by(key)

    towns = {
        table: stacked(table, MUNICIPALITY, columns + MUNICIPALITY_NAMES * (table == "municipalities"))
        for table, columns in MUNICIPAL_HISTORY.items()
    }
    companies = {table: stacked(table, PROVIDER, columns) for table, columns in PROVIDER_HISTORY.items()}
    names = {
        "municipalities": _latest(towns["municipalities"], MUNICIPALITY, MUNICIPALITY_NAMES),
        "providers": _latest(stacked("providers", PROVIDER, PROVIDER_NAMES), PROVIDER, PROVIDER_NAMES),
        "companies": _latest(companies["fator_x"], PROVIDER, ()),
    }
    packs = {
        "names": _packed(names),
        "history-providers": _packed(companies),
        "history-territories": _packed({"territories": territory_rows(releases, TRENDS)}),
    }
    trends = stacked("provider_basis", PROVIDER, TRENDS)
    for table, rows in (towns | {"provider_basis": trends}).items():
        if rows is not None:
            key = PROVIDER if rows is trends else MUNICIPALITY
            unnamed = rows.drop_columns([name for name in MUNICIPALITY_NAMES if name in rows.column_names])
            grid = Grid(unnamed, HISTORY_DIGITS)
            states = grid.column(key) // CODES_PER_STATE[key]
            for state in np.unique(states):
                rows_of_state = slice(*np.searchsorted(states, [state, state + 1]))
                packs.setdefault(f"history-{state:.0f}", {})[table] = grid.packed(rows_of_state)
    results = {
        "economic_losses": _years_with(towns["economic_losses"], "target_l_conn_day"),
        "fator_x": _years_with(companies["fator_x"], "x_pct"),
    }
    listed = towns["municipalities"]
    sinisa = listed and pc.min(listed["year"].filter(pc.equal(listed["source"], "sinisa"))).as_py()
    about = {"results": results, "sinisa": sinisa or None, "trends": TRENDS}
    return {f"{name}.js": pack(name, tables) for name, tables in packs.items()}, about


def _years_with(rows: pa.Table | None, column: str) -> list[int]:
    return [] if rows is None else sorted(rows["year"].filter(rows[column].is_valid()).unique().to_pylist())


def _latest(rows: pa.Table | None, key: str, columns: Sequence[str]) -> pa.Table | None:
    """One row for each code, with the last value that any year gave to each column."""
    if rows is None:
        return None
    filled = [name for name in columns if name in rows.column_names and pc.count(rows[name]).as_py()]
    last = rows.group_by(key, use_threads=False).aggregate([(name, "last") for name in ("year", *filled)])
    return last.rename_columns([name.removesuffix("_last") for name in last.column_names])


def _packed(tables: Mapping[str, pa.Table | None]) -> dict[str, Packed]:
    return {name: Grid(table).packed() for name, table in tables.items() if table is not None}
