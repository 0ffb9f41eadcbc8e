"""The array type and the constants that every part of the method shares."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]

DAYS = 365
# Multiply l/day by this to get m³/year.
M3_YEAR = DAYS / 1000
# The plateaus, by the suffix of their columns: how much more than the optimum their edges cost.
TOLERANCES = {"2_5": 0.025, "5": 0.05}
# Systems are solved this many at a time, which bounds the memory and keeps the arrays in the cache.
BATCH = 16384


def columns_of(table: pd.DataFrame, names: Sequence[str]) -> dict[str, Array]:
    """Columns as arrays of floats. One that the table lacks is NaN."""
    values = table.reindex(columns=list(names)).to_numpy(dtype=float, na_value=np.nan)
    return dict(zip(names, values.T.copy(), strict=True))


def positive(values: Array) -> Array:
    """The values, with NaN in place of those that are not finite and above zero."""
    return np.where((values > 0) & np.isfinite(values), values, np.nan)


def first_known(*choices: Array | float) -> Array:
    """For each system, the first of the choices that is not NaN."""
    result = np.asarray(choices[0], dtype=float)
    for choice in choices[1:]:
        result = np.where(np.isnan(result), choice, result)
    return result


def join_codes(conditions: dict[str, Mask]) -> list[str]:
    """For each system, the codes whose condition holds, joined by `;`."""
    held = np.column_stack(list(conditions.values()))
    packed = [row.tobytes() for row in np.packbits(held, axis=1)]
    texts: dict[bytes, str] = {}
    for position, pattern in enumerate(packed):
        if pattern not in texts:
            texts[pattern] = ";".join(
                code for code, holds in zip(conditions, held[position], strict=True) if holds
            )
    return [texts[pattern] for pattern in packed]
