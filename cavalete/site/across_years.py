"""The data files that span all years: the names to search, and each place's history."""

from collections.abc import Mapping, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cavalete.site.packing import Grid, Packed, pack
from cavalete.site.reading import read
from cavalete.store.releases import Release

MUNICIPALITY, PROVIDER = "municipality_code", "provider_code"
# A municipality's code starts with its region's digit, and there is one history file for each.
CODES_PER_REGION = 100_000
MUNICIPAL_HISTORY = {
    "municipalities": ("source", "partial_coverage"),
    "municipality_basis": ("IN046", "IN049", "IN051", "IN055", "IN056"),
    "economic_losses": ("performance_class", "target_l_conn_day"),
    "ranking": ("rank", "score"),
}
PROVIDER_HISTORY = {
    "fator_x": ("efficiency_group", "delta_ee_pct", "delta_ed_pct", "x_pct", "x_partial"),
    "dea_scores": ("score",),
    "provider_basis": ("IN049", "IN051"),
}
MUNICIPALITY_NAMES = ("ibge_code", "name", "state")
PROVIDER_NAMES = ("acronym", "provider_name", "state")


def files_across_years(releases: Mapping[int, Release]) -> tuple[dict[str, bytes], dict[str, list[int]]]:
    """The files by name; and the years in which losses and Fator X have any result, and not only rows."""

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
    packs = {"names": _packed(names), "history-providers": _packed(companies)}
    for table, rows in towns.items():
        if rows is not None:
            grid = Grid(rows.drop_columns([name for name in MUNICIPALITY_NAMES if name in rows.column_names]))
            regions = grid.column(MUNICIPALITY) // CODES_PER_REGION
            for region in np.unique(regions):
                rows_of_region = slice(*np.searchsorted(regions, [region, region + 1]))
                packs.setdefault(f"history-{region:.0f}", {})[table] = grid.packed(rows_of_region)
    results = {
        "economic_losses": _years_with(towns["economic_losses"], "target_l_conn_day"),
        "fator_x": _years_with(companies["fator_x"], "x_pct"),
    }
    return {f"{name}.js": pack(name, tables) for name, tables in packs.items()}, results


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
