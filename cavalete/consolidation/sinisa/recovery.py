"""Sales of water between a town's providers, which SINISA's municipal base leaves out.

The base drops every transfer whose two ends name the same town. That is right only where both ends report
it. A wholesaler that names its plant's town as the destination has its whole output counted as that
town's loss, and a buyer that does the same loses its supply.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from cavalete.consolidation.cells import Cells, in_order
from cavalete.sql import indicators

# SINISA prints hundredths of 1,000 m³, and rounds each row by itself.
_SAME_VOLUME = 0.05
FIELDS = ("AG010", "AG018", "AG019")


def recover(base: Cells, by_provider: Cells) -> tuple[Cells, pd.DataFrame]:
    """The base with its providers' transfers where their balance differs, and `recovered_transfers`.

    `by_provider` is the workbook by provider, summed by town. What both a seller and a buyer report
    beyond the base has passed within the town, and is still left out.
    """
    codes = base.units["municipality_code"]
    found = pd.Index(by_provider.units["municipality_code"]).get_indexer(pd.Index(codes))

    def beyond_base(field: str) -> np.ndarray:
        return np.nan_to_num(by_provider.column(field)[found]) - np.nan_to_num(base.column(field))

    imported, exported = beyond_base("AG018"), beyond_base("AG019")
    # A workbook by provider that lacks some of a town's rows, or is another edition, is no evidence.
    whole = np.abs([beyond_base("AG006"), beyond_base("AG010") - exported]).max(axis=0) <= _SAME_VOLUME
    whole &= (found >= 0) & (np.minimum(imported, exported) >= -_SAME_VOLUME)
    whole &= all(field in base.fields and field in by_provider.fields for field in FIELDS)
    towns = np.flatnonzero(whole & (np.abs(imported - exported) > _SAME_VOLUME))
    within = np.minimum(imported, exported)[towns].clip(min=0).round(6)

    before = np.column_stack([base.column(field)[towns] for field in FIELDS])
    after = np.column_stack([by_provider.column(field)[found[towns]] for field in FIELDS]) - within[:, None]
    table = pd.DataFrame(
        {
            "municipality_code": codes.array[towns.repeat(len(FIELDS))],
            "field": pd.array(FIELDS * len(towns), dtype="str"),
            "base_1000m3_year": before.ravel(),
            "adjustment_1000m3_year": 0.0 - within.repeat(len(FIELDS)),
            "recovered_1000m3_year": after.round(6).ravel(),
        }
    )
    if not len(towns):
        return base, table
    return _replaced(base, towns, by_provider.take(found[towns]), after.round(6)), table


def without_outdated_indicators(towns: Cells, recovered: pd.DataFrame) -> Cells:
    """SINISA's own indicators of those towns rest on the base, and methods would fall back on them."""
    outdated = [code for code, each in indicators.formulas().items() if set(each.fields) & set(FIELDS)]
    outdated += [code for code in towns.fields if code.startswith("IAG")]
    changed = towns.units["municipality_code"].isin(recovered["municipality_code"]).to_numpy(dtype=bool)
    withdrawn = changed[:, None] & np.isin(towns.fields, outdated)
    values = np.where(withdrawn, np.nan, towns.values)
    return replace(towns, values=values, gives=towns.gives & ~withdrawn[towns.owner])


def _replaced(base: Cells, towns: np.ndarray, rows: Cells, values: np.ndarray) -> Cells:
    """`FIELDS` of some towns take these values, and come from the origins of `rows`."""
    fields = in_order([*base.fields, *rows.fields])
    base, rows, taken = base.widen(fields), rows.widen(fields), np.isin(fields, FIELDS)
    changed = base.values.copy()
    changed[towns[:, None], [fields.index(field) for field in FIELDS]] = values
    origins = pd.concat([base.origins, rows.origins.assign(unit=towns[rows.owner])], ignore_index=True)
    gives = [base.gives & ~(np.isin(base.owner, towns)[:, None] & taken), rows.gives & taken]
    return replace(base, values=changed, origins=origins, gives=np.concatenate(gives))
