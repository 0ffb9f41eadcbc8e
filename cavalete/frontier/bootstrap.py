"""Sampling error of input-oriented DEA scores: the smoothed bootstrap of Simar and Wilson (1998, 2000).

It works on distances δ = 1/θ ≥ 1. A bootstrap frontier lies inside the estimated one as that lies inside
the true one, so δ̂ − δ* imitates δ − δ̂, and 1 / (2δ̂ − δ*) is a draw of the true score, always in (0, θ̂].
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from cavalete.errors import InputError
from cavalete.frontier.arrays import Array, Mask
from cavalete.frontier.engine import efficiency
from cavalete.frontier.facets import scores_against_each
from cavalete.frontier.sample import ReturnsToScale, as_matrix


@dataclass(frozen=True)
class BootstrapResult:
    """`draws` has one row per replication and one column per unit.

    They are NaN for a unit without a score, and for all where every unit is on the frontier, since there
    is then no inefficiency to resample.
    """

    scores: Array
    draws: Array
    bandwidth: float

    @property
    def bias_corrected(self) -> Array:
        return 1 / (1 / self.draws).mean(axis=0)

    def interval(self, confidence: float = 0.95) -> tuple[Array, Array]:
        """The lower and upper ends, inside (0, 1]."""
        tail = (1 - confidence) / 2
        lower, upper = np.quantile(self.draws, [tail, 1 - tail], axis=0)
        return lower, upper


def silverman_bandwidth(distances: Array) -> float:
    """Silverman's rule on the distances above 1 and their mirror images, rescaled to the whole sample."""
    above = distances[distances > 1]
    mirrored = np.concatenate([above, 2 - above])
    deviation, (first, third) = mirrored.std(ddof=1), np.quantile(mirrored, [0.25, 0.75])
    spread = min(deviation, (third - first) / 1.349)
    return float(0.9 * spread / deviation * distances.std(ddof=1) * len(distances) ** -0.2)


def bootstrap(
    inputs: ArrayLike,
    outputs: ArrayLike,
    *,
    rts: ReturnsToScale = "vrs",
    draws: int = 2000,
    seed: int = 1998,
    bandwidth: float | None = None,
    present: ArrayLike | None = None,
) -> BootstrapResult:
    """Draws of each unit's true input-oriented score.

    For a panel, `present` marks which of its members the rows are. With one seed, a member then borrows
    the same other member's distance in every period, so the draws keep the persistence of efficiency.
    """
    x, y = as_matrix(inputs, "inputs"), as_matrix(outputs, "outputs")
    members = np.ones(len(x), np.bool_) if present is None else np.array(present, np.bool_)
    if draws < 1 or members.sum() != len(x):
        raise InputError("the bootstrap needs at least one draw, and one true value of `present` per row")
    scores = efficiency(x, y, rts=rts)
    scored = np.isfinite(scores)
    members[members] = scored
    result = np.full((draws, len(x)), np.nan)
    distances = 1 / scores[scored]
    if not (distances > 1).any():
        return BootstrapResult(scores, result, np.nan)
    width = silverman_bandwidth(distances) if bandwidth is None else bandwidth
    stretch = _resample(distances, members, width, draws, seed) / distances
    again = np.minimum(1 / scores_against_each(x[scored], y[scored], stretch, rts), distances)
    result[:, scored] = np.minimum(1 / (2 * distances - again), scores[scored])
    return BootstrapResult(scores, result, width)


def _resample(distances: Array, members: Mask, bandwidth: float, draws: int, seed: int) -> Array:
    """Draws from the kernel density of the distances, reflected at 1 and shrunk to their variance."""
    random, shape = np.random.default_rng(seed), (draws, len(members))
    side, noise = random.choice([-1.0, 1.0], shape), random.standard_normal(shape)
    donor = random.integers(len(members), size=shape)
    stand_in = random.integers(len(distances), size=shape)
    donor = np.where(members[donor], members.cumsum()[donor] - 1, stand_in)
    excess = (side * (distances[donor] - 1))[:, members]
    centre = excess.mean(axis=1, keepdims=True)
    shrink = np.sqrt(1 + bandwidth**2 / np.mean((distances - 1) ** 2))
    return 1 + np.abs(centre + (excess + bandwidth * noise[:, members] - centre) / shrink)
