"""What the true DEA scores may be: Simar and Wilson's (1998, 2000) smoothed bootstrap, calibrated.

A sample's frontier lies inside the true one, so a score θ̂ overstates the true θ. The bootstrap imitates that
with samples drawn inside the estimated frontier, and gives each unit a mean gap g in logarithms. With few
units g is much too small, because the inefficiencies that it resamples are underestimated too.

A second level measures by how much, as in a bootstrap-t. In a drawn sample the truth is known, so its own
bootstrap can be marked: each unit gives one ratio r = ln(θ̂ / θ) / g. The ratios of all units and samples are
pooled, and θ̂ · exp(−g · r) is then a draw of the true score.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from cavalete.frontier.arrays import Array
from cavalete.frontier.engine import efficiency
from cavalete.frontier.facets import scores_against_each
from cavalete.frontier.sample import Orientation, Progress, ReturnsToScale, as_matrix

DRAWS, CALIBRATION_SAMPLES, SEED = 400, 30, 1998
# The second level needs only a mean gap from each sample, which few draws give.
_INNER_DRAWS = 20
_TIE = 1e-7


@dataclass(frozen=True)
class TrueScores:
    """`draws` of the true scores, with one row per replication and one column per unit.

    They are NaN for a unit without a score, and for all where every unit is on the frontier, since there
    is then no inefficiency to resample.
    """

    scores: Array
    draws: Array
    bandwidth: float

    @property
    def median(self) -> Array:
        """The score corrected for bias."""
        return np.median(self.draws, axis=0)

    def interval(self, confidence: float = 0.95) -> tuple[Array, Array]:
        """The upper end is the score, which the true one cannot exceed, so all the risk is at the lower."""
        lower = np.quantile(self.draws, 1 - confidence, axis=0)
        return lower, np.where(np.isnan(lower), np.nan, self.scores)


def silverman_bandwidth(distances: Array) -> float:
    """Silverman's rule on the distances above 1 and their mirror images, rescaled to the whole sample."""
    above = distances[distances > 1]
    mirrored = np.concatenate([above, 2 - above])
    deviation, (first, third) = mirrored.std(ddof=1), np.quantile(mirrored, [0.25, 0.75])
    spread = min(deviation, (third - first) / 1.349)
    return float(0.9 * spread / deviation * distances.std(ddof=1) * len(distances) ** -0.2)


@dataclass(frozen=True)
class Resampler:
    """Simar and Wilson's bootstrap of units that all have a score. Distances are δ = 1 / θ ≥ 1."""

    rts: ReturnsToScale
    orientation: Orientation
    bandwidth: float | None
    random: np.random.Generator

    def stretches(self, scores: Array, draws: int) -> Array:
        """Each unit's drawn distance over its own, from a kernel density reflected at 1."""
        distances, shape = 1 / scores, (draws, len(scores))
        bandwidth = self.bandwidth or silverman_bandwidth(distances)
        excess = self.random.choice(np.concatenate([distances - 1, 1 - distances]), shape)
        centre = excess.mean(axis=1, keepdims=True)
        smoothed = excess + bandwidth * self.random.standard_normal(shape)
        shrink = np.sqrt(1 + bandwidth**2 / np.mean((distances - 1) ** 2))
        return (1 + np.abs(centre + (smoothed - centre) / shrink)) / distances

    def moved(self, x: Array, y: Array, stretch: Array) -> tuple[Array, Array]:
        """The sample that one row of `stretches` stands for."""
        return (x * stretch[:, None], y) if self.orientation == "input" else (x, y / stretch[:, None])

    def rescored(self, x: Array, y: Array, stretches: Array) -> Array:
        """The units' scores against each drawn sample."""
        if self.orientation == "input" or self.rts == "crs":
            return scores_against_each(x, y, stretches, self.rts)
        samples = (self.moved(x, y, stretch) for stretch in stretches)
        return np.array([efficiency(x, y, orientation="output", reference=each) for each in samples])


def log_gaps(scores: Array, rescored: Array) -> Array:
    """ln(θ̂ / θ) for Simar and Wilson's draws of the true distance, 2δ̂ − δ*."""
    return np.log(2 - np.fmin(scores / rescored, 1))


def true_scores(
    inputs: ArrayLike,
    outputs: ArrayLike,
    *,
    rts: ReturnsToScale = "vrs",
    orientation: Orientation = "input",
    draws: int = DRAWS,
    samples: int = CALIBRATION_SAMPLES,
    seed: int = SEED,
    bandwidth: float | None = None,
    progress: Progress = lambda done, total: None,
) -> TrueScores:
    """Calibrated draws of each unit's true score. The first `samples` draws are bootstrapped in their turn.

    Identical rows count as one unit, and the order of the rows changes nothing.
    """
    x, y = as_matrix(inputs, "inputs"), as_matrix(outputs, "outputs")
    scores = efficiency(x, y, rts=rts, orientation=orientation)
    result, scored = np.full((draws, len(x)), np.nan), np.flatnonzero(np.isfinite(scores))
    if not (scores < 1).any():
        return TrueScores(scores, result, np.nan)
    _, first, copy_of = np.unique(np.hstack([x, y])[scored], axis=0, return_index=True, return_inverse=True)
    x, y, own = x[scored[first]], y[scored[first]], scores[scored[first]]
    resampler = Resampler(rts, orientation, bandwidth, np.random.default_rng(seed))

    stretches = resampler.stretches(own, draws)
    batches, samples = np.array_split(stretches, -(-draws // _INNER_DRAWS)), min(samples, draws)
    parts, ratios = [], []
    for batch in batches:
        parts.append(resampler.rescored(x, y, batch))
        progress(len(parts), len(batches) + samples)
    rescored = np.vstack(parts)
    for stretch, again in zip(stretches[:samples], rescored, strict=False):
        ratios.append(_shortfall(resampler, *resampler.moved(x, y, stretch), own / stretch, again / stretch))
        progress(len(parts) + len(ratios), len(batches) + samples)

    # Each draw keeps its place in its unit's order, and so the way in which the units' errors go together.
    gaps = log_gaps(own, rescored)
    places = gaps.argsort(axis=0, kind="stable").argsort(axis=0)
    ratio = np.quantile(ratios, (np.arange(draws) + 0.5) / draws)[places]
    result[:, scored] = (own * np.exp(-gaps.mean(axis=0) * ratio))[:, copy_of]
    return TrueScores(scores, result, bandwidth or silverman_bandwidth(1 / own))


def _shortfall(resampler: Resampler, x: Array, y: Array, true: Array, scores: Array) -> Array:
    """Each unit's real error in a drawn sample, over the mean error that the sample's bootstrap expects."""
    scores = np.where(scores < 1 - _TIE, scores, 1.0)
    expected = np.zeros_like(scores)
    if (scores < 1).any():
        rescored = resampler.rescored(x, y, resampler.stretches(scores, _INNER_DRAWS))
        expected = log_gaps(scores, rescored).mean(axis=0)
    return np.log(np.maximum(scores / true, 1)) / np.maximum(expected, _TIE)
