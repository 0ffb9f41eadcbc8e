"""How often the bootstrap's 95% intervals hold the true score, on frontiers that are known."""

import numpy as np

from benchmarks.ratio import Ratio
from cavalete.frontier.bootstrap import bootstrap
from cavalete.frontier.sample import ReturnsToScale

SAMPLES = 100


def coverage(rts: ReturnsToScale, units: int, width: int, spread: float) -> list[Ratio]:
    """With `width` inputs and as many outputs. The frontier is Cobb-Douglas; inefficiency, half-normal."""
    found = []
    for seed in range(SAMPLES):
        random = np.random.default_rng(seed)
        y, true = random.uniform(1, 10, (units, width)), 1 / (1 + np.abs(random.normal(0, spread, units)))
        tilt = random.normal(0, 0.4, (units, width))
        needed = np.linalg.norm(y, axis=1) ** (1.2 if rts == "vrs" else 1)
        x = (needed / true)[:, None] * np.exp(tilt - tilt.mean(axis=1, keepdims=True))
        result = bootstrap(x, y, rts=rts, draws=200, seed=seed)
        lower, upper = result.interval(0.95)
        found.append([result.scores == 1, true < lower, true > upper])
    on_frontier, below, above = 100 * np.mean(found, axis=(0, 2))
    case = f"{rts}, {units} units, {2 * width} variables, {on_frontier:.0f}% scoring 1"
    return [
        Ratio(f"Interval coverage / nominal: {case}", 100 - below - above, 95, unit="%"),
        Ratio(f"True score below the interval / nominal: {case}", below, 2.5, unit="%"),
    ]


def run() -> list[Ratio]:
    cases: list[tuple[ReturnsToScale, int, int, float]] = [
        ("crs", 50, 1, 0.4),
        ("vrs", 200, 1, 0.4),
        ("vrs", 50, 1, 0.4),
        ("vrs", 26, 2, 2.0),
        ("vrs", 26, 2, 0.4),
    ]
    return [ratio for case in cases for ratio in coverage(*case)]
