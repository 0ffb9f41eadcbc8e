"""An interval for each system's target, and the probability of each class."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from cavalete.losses.margins import Margins
from cavalete.losses.model import levels
from cavalete.losses.model.arrays import BATCH, Array, Mask
from cavalete.losses.model.systems import Systems
from cavalete.losses.model.variation import CAPACITY, gad_at, trials
from cavalete.losses.settings import MEASURED_GADS
from cavalete.losses.uncertainty_settings import MonteCarlo

COLUMNS = (
    *(f"target_{point}_l_conn_day" for point in ("low", "median", "high")),
    *(f"class_{number}_pct" for number in levels.CLASSES),
    "draws",
)


def _uniforms(settings: MonteCarlo) -> dict[str, Array]:
    """A Latin hypercube: a column of numbers in (0, 1) for each input.

    All systems share it, so a system's result does not depend on which others are studied with it.
    """
    generator = np.random.default_rng(settings.seed)
    return {
        name: np.c_[generator.permutation(settings.draws) + generator.random(settings.draws)] / settings.draws
        for name in Margins.model_fields
    }


def monte_carlo(
    inputs: pd.DataFrame,
    margins: Margins,
    settings: MonteCarlo,
    measured_gads: Sequence[float] = MEASURED_GADS,
) -> pd.DataFrame:
    """The Monte Carlo columns of `loss_uncertainty`, for rows of `loss_inputs`.

    Each input is uniform within its margin, and independent of the others. Today's losses stay as reported.
    An unknown capacity is drawn from the GADs that were measured elsewhere.
    """
    systems = Systems.from_table(inputs)
    uniforms = _uniforms(settings)
    factors = {name: np.interp(drawn, (0, 1), margins.multipliers(name)) for name, drawn in uniforms.items()}
    gads, drawn_gads = inputs["gad"].to_numpy(), gad_at(uniforms[CAPACITY], measured_gads)
    spread = settings.capacity_spread
    assumed: Mask = inputs["capacity_assumed"].to_numpy(dtype=bool)
    solvable = np.flatnonzero(~np.isnan(levels.apparent_target(systems) + systems.cost.pole))
    found = np.full((len(COLUMNS), len(systems)), np.nan)
    step = max(BATCH // settings.draws, 1)
    for start in range(0, len(solvable), step):
        rows = solvable[start : start + step]
        unknown = spread ** (2 * uniforms[CAPACITY] - 1) if spread else gads[rows] / drawn_gads
        capacity = np.where(assumed[rows], unknown, factors[CAPACITY])
        targets, classes = trials(systems.take(rows), factors | {CAPACITY: capacity}, _target_and_class)
        found[:, rows] = _summary(targets, classes, settings.interval_pct)
    return pd.DataFrame(found.T, columns=list(COLUMNS), index=inputs.index).astype({"draws": "Int64"})


def _target_and_class(systems: Systems) -> Array:
    outcome = levels.outcome(systems)
    return np.array([outcome.target, outcome.performance_class])


def _summary(targets: Array, classes: Array, interval_pct: float) -> Array:
    """Quantiles and frequencies over the draws that have a result."""
    draws = (~np.isnan(targets)).sum(axis=0)
    quantiles = np.full((3, len(draws)), np.nan)
    points = (50 - interval_pct / 2, 50, 50 + interval_pct / 2)
    quantiles[:, draws > 0] = np.nanpercentile(targets[:, draws > 0], points, axis=0)
    counts = np.array([(classes == number).sum(axis=0) for number in levels.CLASSES])
    classified = counts.sum(axis=0)
    return np.vstack([quantiles, 100 * counts / np.where(classified > 0, classified, np.nan), draws])
