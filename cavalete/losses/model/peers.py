"""A target that a town cannot raise by leaking more.

In the guide's method α, β, the assumed capacity and the cost of a m³ all follow the town's own production.
Here they follow what similar towns lose and spend, so that production does not enter at all.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from cavalete.losses.model import control
from cavalete.losses.model.arrays import DAYS, M3_YEAR, Array, Mask, columns_of, first_known, positive
from cavalete.losses.model.levels import real_target
from cavalete.losses.model.systems import Systems
from cavalete.losses.settings import Peers
from cavalete.territories import REGION_OF_STATE

# Each input that the peers give, and the towns' own input that it is fitted on.
FITTED = {
    "peer_losses_l_conn_day": "current_l_conn_day",
    "peer_production_cost_brl_m3": "production_cost_brl_m3",
}
# A size or a density beyond these percentiles of the sound towns is taken at the percentile.
TRIMMED_PCT = (1, 99)
# Enough to give one solution where every town has the same size or density, and too little to matter.
_LEAST_PENALTY = 1e-6


class Fit(NamedTuple):
    """A regression of a logarithm. `expected` is NaN for a town that lacks a term."""

    expected: Array
    coefficients: pd.Series
    towns: int
    r_squared: float


def terms(inputs: pd.DataFrame, states: pd.Series, sound: Mask, settings: Peers) -> pd.DataFrame:
    """What makes towns similar: their size, the density of their network, their region and their state."""
    connections = positive(inputs["connections"].to_numpy())
    logs = pd.DataFrame(
        {
            "log_connections": np.log(connections),
            "log_density": np.log(connections / positive(inputs["mains_km"].to_numpy())),
        },
        index=inputs.index,
    )
    low, high = (logs[sound].quantile(pct / 100) for pct in TRIMMED_PCT)
    places = [states.map(REGION_OF_STATE), *([states] if settings.by_state else [])]
    marks = (pd.get_dummies(place, dtype=float) for place in places)
    return pd.concat([logs.clip(low, high, axis=1).assign(constant=1.0), *marks], axis=1)


def fit(design: pd.DataFrame, values: Array, sound: Mask, settings: Peers) -> Fit | None:
    """Ridge regression of log `values` over the sound towns, or None if they are too few.

    Only the terms of regions and states are shrunk. A town's expected value, and so R², comes from the fit
    that leaves that town out (the PRESS residual of a linear smoother).
    """
    matrix, observed = design.to_numpy(), np.log(positive(values))
    used = sound & ~np.isnan(observed + matrix.sum(axis=1))
    if used.sum() < settings.least_towns:
        return None
    is_place = ~design.columns.isin(["log_connections", "log_density", "constant"])
    penalty = np.where(is_place, settings.shrinkage_towns, _LEAST_PENALTY)
    rows, observed = matrix[used], observed[used]
    # Sums by einsum, unlike BLAS's, do not depend on the number of threads.
    inverse = np.linalg.inv(np.einsum("ij,ik->jk", rows, rows) + np.diag(penalty))
    weights = np.einsum("ij,jk->ik", rows, inverse)
    coefficients = np.einsum("ij,i->j", weights, observed)
    expected = np.einsum("ij,j->i", matrix, coefficients)
    residuals = (observed - expected[used]) / (1 - np.einsum("ij,ij->i", weights, rows))
    expected[used] = observed - residuals
    r_squared = 1 - np.mean(residuals**2) / observed.var() if observed.var() > 0 else np.nan
    return Fit(np.exp(expected), pd.Series(coefficients, design.columns), int(used.sum()), float(r_squared))


def fit_peers(inputs: pd.DataFrame, states: pd.Series, sound: Mask, settings: Peers) -> dict[str, Fit]:
    """The fit behind each of `FITTED`, or none at all where one cannot be made."""
    design = terms(inputs, states, sound, settings)
    fits = {name: fit(design, inputs[own].to_numpy(), sound, settings) for name, own in FITTED.items()}
    made = {name: each for name, each in fits.items() if each}
    return made if len(made) == len(FITTED) else {}


def model_table(fits: dict[str, Fit]) -> pd.DataFrame:
    """The rows of `loss_peer_model`."""
    parts = (
        each.coefficients.round(6)
        .rename_axis("term")
        .reset_index(name="coefficient")
        .assign(input=name, towns=each.towns, r_squared=round(each.r_squared, 4))
        for name, each in fits.items()
    )
    return pd.concat(parts, ignore_index=True)


def peer_real_target(inputs: pd.DataFrame) -> Array:
    """The real part of the peers' target, in l/conn/day. Its apparent part is the guide's."""
    systems = Systems.from_table(inputs)
    losses, cost = columns_of(inputs, list(FITTED)).values()
    lost = losses * systems.connections * M3_YEAR
    linear = lost / systems.mains_km / DAYS
    capacity = (inputs["metered_m3_year"] + inputs["service_m3_year"] + lost) / inputs["assumed_gad"]
    like_peers = replace(
        systems,
        background_leakage_m3_km_day=control.background_leakage(linear),
        unreported_leakage_m3_km_day=control.unreported_leakage(linear),
        capacity_ratio=capacity.to_numpy() / (systems.consumption_m3_year * systems.peak_factor),
        production_cost_brl_m3=first_known(cost, systems.production_cost_brl_m3),
    )
    return real_target(like_peers)
