"""One row per municipality, from the kinds of file that a year has."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from cavalete.consolidation.cells import Cells, Positions, in_order
from cavalete.consolidation.sums import Groups, add_up, left_out_of_indicators
from cavalete.sql import engine

LISTED = ("provider_name", "acronym", "service", "legal_nature")
COLUMNS = ("municipality_code", "ibge_code", "name", "state", "providers", *LISTED)


def is_local(providers: pd.DataFrame) -> pd.Series:
    """Whether each provider serves one town. Where no scope is stated, the code's last digits tell."""
    scope = providers["scope"].str.strip().str.casefold()
    by_code = (providers["provider_code"] % 100).between(11, 39).fillna(False)
    return scope.eq("local").where(scope.notna(), by_code).astype(bool)


def local_providers(providers: Cells) -> Cells:
    """The providers whose rows are a town's. A regional company's row is never its seat's."""
    local = providers.take(np.flatnonzero(is_local(providers.units)))
    seat = local.units["municipality_code"].fillna(local.units["provider_code"] // 100)
    return replace(local, units=local.units.assign(municipality_code=seat))


def sum_over_providers(cells: Cells) -> Cells:
    """One row per municipality from a row per municipality and provider.

    One provider's indicator is not the town's if another has figures that would enter it.
    """
    groups = Groups.by("municipality_code", cells)
    units = _identities(groups.cells.units, groups.starts, groups.of_row)
    if len(units) == len(cells.units):
        return replace(groups.cells, units=units)
    towns = add_up(groups, units)
    partial = left_out_of_indicators(groups) & (np.bincount(groups.of_row) > 1)[:, None]
    return replace(
        towns, values=np.where(partial, np.nan, towns.values), gives=towns.gives & ~partial[towns.owner]
    )


def _identities(rows: pd.DataFrame, starts: Positions, town: Positions) -> pd.DataFrame:
    rows = rows.assign(providers=rows["providers"].fillna(rows["provider_code"].astype("str")))
    units = rows.iloc[starts][list(COLUMNS)].reset_index(drop=True)
    shared = np.bincount(town, minlength=len(starts))[town] > 1
    for name in ("providers", *LISTED) if shared.any() else ():
        members: dict[int, list[str]] = {}
        for number, label in zip(town[shared], rows[name][shared], strict=True):
            if pd.notna(label):
                members.setdefault(number, []).append(label)
        separator = ";" if name == "providers" else " | "
        units.loc[list(members), name] = [separator.join(labels) for labels in members.values()]
    return units


def choose(layers: Mapping[str, Cells], fill: bool) -> Cells:
    """Each municipality from the first layer that has it, filled from later ones with the same providers.

    The units gain `source`, and the origins `fills`: whether they belong to such a later layer.
    """
    if len(layers) == 1:  # most years: nothing to choose, and no database to open
        ((kind, only),) = layers.items()
        return replace(only, units=only.units[list(COLUMNS)].assign(source=kind))
    candidates = pd.concat(
        layer.units.assign(preference=preference, unit=np.arange(len(layer.units)), source=kind)
        for preference, (kind, layer) in enumerate(layers.items())
    )
    narrow = candidates[["preference", "unit", "municipality_code", "providers"]]
    chosen = engine.run("consolidation/municipal_sources", {"candidates": narrow}, {"fill": fill})
    speaking = candidates.merge(chosen[["preference", "unit", "is_base"]], on=["preference", "unit"])
    units = speaking.groupby("municipality_code").first().reset_index()[[*COLUMNS, "source"]]

    fields = in_order(name for layer in layers.values() for name in layer.fields)
    values = np.full((len(units), len(fields)), np.nan)
    origins, gives = [], []
    for source, rows in speaking.groupby("source", sort=False):
        layer = layers[str(source)].take(rows["unit"].to_numpy(dtype=np.intp)).widen(fields)
        town = pd.Index(units["municipality_code"]).get_indexer(pd.Index(rows["municipality_code"]))
        empty = np.isnan(values[town])
        values[town] = np.where(empty, layer.values, values[town])
        fills = ~rows["is_base"].to_numpy(dtype=bool)
        origins.append(layer.origins.assign(unit=town[layer.owner], fills=fills[layer.owner]))
        gives.append(layer.gives & empty[layer.owner])
    return Cells(units, tuple(fields), values, pd.concat(origins, ignore_index=True), np.concatenate(gives))
