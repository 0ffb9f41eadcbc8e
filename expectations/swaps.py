"""Whether two of a row's figures have changed places since last year.

Each field's yearly change, in logarithms, is taken to follow a Cauchy distribution fitted to the table.
Its heavy tails allow for real jumps, and its width tells a steady field from an erratic one.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cavalete.evaluation import Array

# Totals are left out, since their identities expose a swap, and so are investment and debt, which
# follow no pattern from one year to the next.
FIELDS = (
    *("POP_TOT", "AG001", "AG002", "AG003", "AG004", "AG005", "AG006", "AG008", "AG010", "AG011", "AG018"),
    *("AG019", "AG021", "AG024", "AG028", "ES001", "ES002", "ES003", "ES005", "ES006", "ES007", "ES009"),
    *("ES028", "FN002", "FN003", "FN006", "FN010", "FN011", "FN013", "FN014", "FN019", "FN020", "FN026"),
)
# Many providers repeat a figure, which would make its slightest change look impossible.
_LEAST_SPREAD = 0.02


@dataclass(frozen=True)
class Swaps:
    """By row and field: the likeliest partner, and how much likelier the row is with the two exchanged."""

    partners: NDArray[np.intp]
    odds: Array


def likeliest_swaps(now: Array, last: Array, min_rows: int) -> Swaps:
    """`now` and `last` have a column per field. A field takes part if `min_rows` have it in both years."""
    now, last = (np.log(np.where(figures > 0, figures, np.nan)) for figures in (now, last))
    change = now - last
    fitted = np.flatnonzero((~np.isnan(change)).sum(axis=0) >= min_rows)
    shape: tuple[int, ...] = now.shape
    partners, odds = np.zeros(shape, np.intp), np.full(shape, np.nan)
    if len(fitted) < 2:
        return Swaps(partners, odds)
    now, last, change = now[:, fitted], last[:, fitted], change[:, fitted]
    centre = np.nanmedian(change, axis=0)
    spread = np.maximum(np.nanmedian(np.abs(change - centre), axis=0), _LEAST_SPREAD)
    # From here on a field's figures lie together, and each pair is judged once for both of its fields.
    now, expected, spread = now.T.copy(), (last + centre).T.copy(), spread[:, None]

    def rarity(figure: Array, field: slice) -> Array:
        return 1 + ((figure - expected[field]) / spread[field]) ** 2

    as_reported = rarity(now, slice(None))
    ratios = np.full((len(fitted), *now.shape), np.nan)
    for position in range(len(fitted)):
        this, later = slice(position, position + 1), slice(position + 1, None)
        exchanged = rarity(now[later], this) * rarity(now[this], later)
        ratios[position, later] = ratios[later, position] = as_reported[this] * as_reported[later] / exchanged
    for column, own in zip(fitted, ratios, strict=True):
        best = np.fmax(own, 0).argmax(axis=0)
        partners[:, column], odds[:, column] = fitted[best], own[best, np.arange(len(best))]
    # A figure can have changed places with one other only.
    mutual = np.take_along_axis(partners, partners, axis=1) == np.arange(odds.shape[-1])
    return Swaps(partners, np.where(mutual, odds, np.minimum(odds, 1)))
