"""From a measure to a score between 0 and 10 (Ranking do Saneamento: Nova Metodologia, 2012, 1.4)."""

from dataclasses import dataclass

import numpy as np

from cavalete.rankings.model.measures import Array
from cavalete.rankings.model.order import ranks


@dataclass(frozen=True)
class Scored:
    """One indicator's scores (0 for a missing value), their rule, and the value that earns 10."""

    scores: Array
    rule: str
    full_marks_at: float


def share_of(values: Array, target: float, rule: str = "share_of_target") -> Scored:
    """10·x / target, held between 0 and 10."""
    scores = 10 * values / target if target > 0 else np.zeros_like(values)
    return Scored(np.nan_to_num(scores.clip(0, 10)), rule, target)


def within_limit(values: Array, limit: float) -> Scored:
    """10 up to the limit, then 10·limit / x."""
    return Scored(np.nan_to_num(10 * limit / np.maximum(values, limit)), "within_limit", limit)


def among_peers(values: Array) -> Scored:
    """A share of the largest value; or 5·x / mean, up to 10, where the deviation exceeds the mean.

    Negative values count as zero, and missing ones enter neither the mean nor the deviation.
    """
    known = np.maximum(values[~np.isnan(values)], 0)
    if not known.size:
        return Scored(np.zeros_like(values), "no_data", np.nan)
    if known.size > 1 and known.std(ddof=1) > known.mean():
        return share_of(values, 2 * float(known.mean()), "twice_the_mean")
    return share_of(values, float(known.max()), "share_of_largest")


def by_position(values: Array, *, lowest_first: bool = False) -> Scored:
    """The earlier method's position, put on the same scale: 10·(n − position) / (n − 1).

    A weighted mean of these orders the rows as the weighted sum of positions does. Equal values
    share the better position, and a missing one comes last.
    """
    count = len(values)
    known = ~np.isnan(values)
    if not known.any():
        return Scored(np.zeros_like(values), "no_data", np.nan)
    position = np.full(count, float(count))
    position[known] = ranks(-values[known] if lowest_first else values[known])
    scores = np.where(known, 10 - 10 * (position - 1) / max(count - 1, 1), 0)
    return Scored(scores, "position", float(values[known].min() if lowest_first else values[known].max()))
