"""A provider's totals from its towns' rows."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from cavalete.consolidation.cells import Cells, Floats
from cavalete.consolidation.sinisa.join import UNKNOWN, join
from cavalete.consolidation.sums import Groups
from cavalete.sources.sinisa import mapping

PAIR = ["provider_code", "municipality_code"]
BILLED = {"water": "AG011", "sewer": "ES007"}
# A provider has the population of the towns that it serves (G12A, G06A), and none of its own.
RESIDENTS = ("POP_TOT", "POP_URB")

# What both leaves and enters a provider's towns has moved within it. Each pair of fields gives that
# volume, and the signs say which totals it is taken from or added to.
TRANSFERS = {
    ("AG018", "AG019"): {"AG010": -1, "AG018": -1, "AG019": -1},
    ("ES012", "ES013"): {"ES012": -1, "ES013": -1},
    ("ES014", "ES015"): {"ES006": 1, "ES014": -1, "ES015": -1},
}


@dataclass(frozen=True)
class Totals:
    """`unassigned_pct` has a column per service, by provider. `transfers` is the table `sinisa_transfers`."""

    cells: Cells
    unassigned_pct: pd.DataFrame
    transfers: pd.DataFrame


def provider_totals(workbooks: Mapping[str, Cells], year: int, max_gap_pct: float) -> Totals:
    """From each workbook's rows by provider and town. The units say which are `shared`."""
    totals, unassigned = {}, {}
    for workbook, rows in workbooks.items():
        service = mapping.service_of(workbook)
        groups = Groups.by("provider_code", rows)
        weights = _weights(groups, workbooks.get(f"{service}_technical"), service)
        totals[workbook] = _total(groups, weights, max_gap_pct)
        if workbook == f"{service}_technical":
            shared = groups.cells.units["shared"].to_numpy(dtype=bool)
            unassigned[service] = pd.Series(100 * groups.total(weights * shared), groups.codes).round(2)
            totals[workbook] = _with_towns_served(totals[workbook], groups, service)
    cells, transfers = _net_of_transfers(join(totals, "provider_code", year))
    return Totals(cells.without(RESIDENTS), pd.DataFrame(unassigned, columns=list(BILLED)), transfers)


def as_rows_by_provider(towns: Cells) -> Cells:
    """The municipal base in place of a workbook by provider. A town of several providers is each one's."""
    codes = towns.units["providers"].str.split(";").explode().dropna()
    shared = codes.index.duplicated(keep=False)
    rows = towns.take(codes.index.to_numpy(dtype=np.intp))
    provider = pd.array(codes.to_numpy(dtype=np.int64), dtype="Int64")
    units = rows.units.assign(provider_code=provider, shared=shared)
    return replace(rows, units=units, origins=rows.origins.assign(provider_code=provider[rows.owner]))


def _weights(groups: Groups, technical: Cells | None, service: str) -> Floats:
    """Each row's share of its provider: by volume billed, else by connections, else equal.

    A town supplied in bulk weighs nothing: its blank cells are those that do not apply to it.
    """
    weights = np.ones(len(groups.of_row))
    if technical is not None:
        sizes = technical.units[PAIR].assign(
            connections=technical.column(mapping.CONNECTIONS[service]),
            billed=technical.column(BILLED[service]),
        )
        sizes = groups.cells.units[PAIR].merge(sizes.drop_duplicates(PAIR), how="left")
        for measure in ("connections", "billed"):
            size = (
                sizes[measure]
                .fillna(0)
                .clip(lower=0)
                .where(sizes["connections"] > 0, 0)
                .to_numpy(dtype=np.float64)
            )
            weights = np.where(groups.total(size)[groups.of_row] > 0, size, weights)
    return weights / groups.total(weights)[groups.of_row]


def _total(groups: Groups, weights: Floats, max_gap_pct: float) -> Cells:
    """A total stands if the towns left out of it, being shared or blank, are a small part of the provider."""
    rows = groups.cells.values
    given = ~np.isnan(rows)
    enters = given & ~groups.cells.units["shared"].to_numpy(dtype=bool)[:, None]
    gap_pct = 100 * groups.total(weights[:, None] * ~enters)
    values = groups.total(np.where(enters, rows, np.nan))
    values[groups.any(given) & (gap_pct > max_gap_pct)] = UNKNOWN
    units = pd.DataFrame({"provider_code": pd.array(groups.codes, dtype="Int64")})
    return groups.result(units, values, enters)


def _with_towns_served(totals: Cells, groups: Groups, service: str) -> Cells:
    served = groups.total((groups.cells.column(mapping.CONNECTIONS[service]) > 0).astype(np.float64))
    totals = totals.widen([*totals.fields, mapping.TOWNS_SERVED[service]])
    totals.values[:, -1] = served
    return totals


def _net_of_transfers(cells: Cells) -> tuple[Cells, pd.DataFrame]:
    values, codes = cells.values.copy(), cells.units["provider_code"]
    rows: list[tuple[int, str, float]] = []
    for pair, signs in TRANSFERS.items():
        moved = np.minimum(*map(cells.column, pair))
        within = moved > 0
        for field in signs.keys() & cells.fields:
            column, change = cells.fields.index(field), signs[field] * moved[within]
            values[within, column] = (values[within, column] + change).round(6)
            rows.extend(zip(codes[within], [field] * len(change), change, strict=True))
        if "AG018" in pair and "AG012" in cells.fields:  # water that moved may have been metered twice
            values[within, cells.fields.index("AG012")] = np.nan
    transfers = pd.DataFrame(sorted(rows), columns=["provider_code", "field", "adjustment_1000m3_year"])
    types = {"provider_code": "Int64", "field": "str", "adjustment_1000m3_year": "float64"}
    return replace(cells, values=values), transfers.astype(types)
