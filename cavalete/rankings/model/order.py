"""Ranks from scores and weights, and how far they move with the weights."""

from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cavalete.rankings.model.measures import Array

Ranks = NDArray[np.int32]
WEIGHT_SETS_AT_ONCE = 200


@dataclass(frozen=True)
class RankRange:
    """The extremes over every set of weights tried, and the central 90% over the random ones."""

    best: Ranks
    worst: Ranks
    p5: Ranks
    p95: Ranks


def weighted_score(scores: Array, weights: Array) -> Array:
    """The weighted mean of each row of scores. Several rows of weights give one row of means each."""
    return np.einsum("...k,nk->...n", weights / weights.sum(axis=-1, keepdims=True), scores)


def ranks(totals: Array) -> Ranks:
    """1 for the highest. Totals that are equal to nine decimals share the better rank."""
    rows = pd.DataFrame(np.atleast_2d(np.round(totals, 9)))  # SciPy's ranks take half a second to import
    return rows.rank(axis=1, method="min", ascending=False).to_numpy(np.int32).reshape(totals.shape)


def rank_range(scores: Array, weights: Array, spread: float, draws: int, seed: int) -> RankRange:
    """Move each weight on its own within ±`spread` of itself (0.25 is a quarter).

    Tries the weights as given, every combination of the extremes, and `draws` uniform draws.
    """
    count = len(weights)
    drawn = np.random.default_rng(seed).uniform(-1, 1, (draws, count))
    moves = np.vstack([drawn, np.zeros(count), list(product((-1, 1), repeat=count))])
    trials = weights * (1 + spread * moves)
    tried = np.vstack(
        [
            ranks(weighted_score(scores, trials[start : start + WEIGHT_SETS_AT_ONCE]))
            for start in range(0, len(trials), WEIGHT_SETS_AT_ONCE)
        ]
    )
    p5, p95 = np.quantile(tried[:draws], [0.05, 0.95], axis=0, method="inverted_cdf")
    return RankRange(tried.min(axis=0), tried.max(axis=0), p5, p95)
