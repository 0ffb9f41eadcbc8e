"""The tables made of SINISA's treatment units, its list of exports and the ministry's totals."""

from collections.abc import Sequence

import pandas as pd

from cavalete.consolidation.files import Source
from cavalete.consolidation.settings import ConsolidationSettings
from cavalete.consolidation.sinisa import tables
from cavalete.consolidation.sinisa.capacity import measured_capacity
from cavalete.sources import identity
from cavalete.sources.grid import fold
from cavalete.sources.parts import EXPORTS, TOTALS, UNITS

# Each kind's table, and the column for whose values the prevailing file speaks alone.
_TABLES = {
    UNITS: (tables.TREATMENT_UNITS, "municipality_code"),
    EXPORTS: (tables.WATER_EXPORTS, "state"),
    TOTALS: (tables.MINISTRY_TOTALS, "territory"),
}


def annex_tables(
    sources: Sequence[Source], towns: pd.DataFrame | None, settings: ConsolidationSettings
) -> dict[str, pd.DataFrame]:
    """`towns` is `municipalities`, with its corrections."""
    made = {}
    for kind, (table, place) in _TABLES.items():
        given = [each.part.rows.assign(source=each.number) for each in sources if each.part.kind == kind]
        if given:
            rows = pd.concat(given, ignore_index=True).rename(columns={"source_row": "row"})
            if kind == EXPORTS and towns is not None:
                rows["state"] = _exporting_states(rows, towns)
            rank = rows.groupby(place)["source"].rank("min", ascending=settings.conflict_winner == "earlier")
            made[table.name] = rows[rank == 1]
    if (units := made.get(tables.TREATMENT_UNITS.name)) is not None:
        units = units[units["unit_code"].isna() | ~units.duplicated(units.columns.drop("row"))]
        made[tables.TREATMENT_UNITS.name] = units
        if towns is not None:
            made[tables.MEASURED_CAPACITY.name] = measured_capacity(units, towns, settings.capacity)
    return made


def _exporting_states(exports: pd.DataFrame, towns: pd.DataFrame) -> list[str]:
    """By the exporting town's name, since 2023's column of states is out of step with its rows.

    Of several namesakes it is the one in the state of destination, or else in the state listed.
    """
    states = towns.groupby(towns["name"].map(fold, na_action="ignore"))["state"].unique()
    destinations = identity.states(exports["to_municipality_code"].to_numpy(dtype=float))
    found = []
    for name, listed, destination in zip(
        exports["name"].fillna(""), exports["state"], destinations, strict=True
    ):
        known = list(states.get(fold(name), ()))
        found.append(next(each for each in (destination, listed, *known) if each in (known or [listed])))
    return found
