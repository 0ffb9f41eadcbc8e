"""What SINISA's redefinition of a variable does to an X whose years lie on both sides of it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from cavalete.benchmarking.variables import scores_of, whole
from cavalete.fatorx.model.evidence import Evidence
from cavalete.fatorx.settings import FatorXSettings
from cavalete.frontier.arrays import Array, Mask


@dataclass(frozen=True)
class Break:
    """`incomparable` marks companies. `scores` have SNIS's last figures for those, and for missing ones."""

    table: pd.DataFrame
    incomparable: Mask
    scores: Array


def series_break(evidence: Evidence, settings: FatorXSettings) -> Break | None:
    """None unless some variable has SNIS's meaning in one of the years and SINISA's in another."""
    redefined = evidence.redefined & ~evidence.redefined.all(axis=0)
    if not redefined.any():
        return None
    values, years = evidence.values, np.array(evidence.score_years)
    under_snis = np.isfinite(values) & ~evidence.redefined
    last = (under_snis * np.arange(1, len(years) + 1)[:, None]).argmax(axis=1, keepdims=True)
    earlier = np.take_along_axis(np.where(under_snis, values, np.nan), last, axis=1)
    # A company counts where it has a score, or would have one with its redefined figures filled in.
    scorable = (np.where(redefined & np.isnan(values), earlier, values) >= 0).all(axis=-1, keepdims=True)
    compared = redefined & scorable & np.isfinite(earlier)
    missing = compared & np.isnan(values)
    factor = settings.break_factor
    moved = compared & ((values > factor * earlier) | (factor * values < earlier))

    scores, restored = evidence.scores.copy(), np.where(moved | missing, earlier, values)
    for each in np.flatnonzero((moved | missing).any(axis=(0, 2))):
        scores[:, each] = scores_of(restored[:, each], len(settings.dea_inputs), settings.returns_to_scale)

    company, year, variable = np.nonzero(compared)
    before, after = earlier[company, 0, variable], values[compared]
    table = evidence.rows(company).assign(
        score_year=years[year],
        variable=pd.array(np.array(list(settings.dea_variables))[variable], dtype="str"),
        value=after,
        earlier_year=whole(years[last[company, 0, variable]]),
        earlier_value=before,
        ratio=after / np.where(before > 0, before, np.nan),
        status=np.select([moved, missing], ["incomparable", "missing"], "comparable")[compared],
    )
    return Break(table, moved.any(axis=(1, 2)), scores)
