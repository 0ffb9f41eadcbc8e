"""How far the result can move where the production capacity is not known."""

from dataclasses import dataclass

import numpy as np

from cavalete.losses.model import real
from cavalete.losses.model.arrays import TOLERANCES, Array, Mask
from cavalete.losses.model.levels import outcome
from cavalete.losses.model.roots import solve_rising
from cavalete.losses.model.systems import Systems

# Capacities tried between the one at which the optimum jumps and ample, as the years that they add.
ADDED_YEARS = (3, 10, 25)
NUDGE = 1e-7


@dataclass(frozen=True)
class CapacityRange:
    """The lowest and highest results over every capacity, from ample to an expansion that is due now."""

    real_optimal: tuple[Array, Array]
    target: tuple[Array, Array]
    performance_class: tuple[Array, Array]


def _least_deferred_cost(curve: real.CostCurve) -> Array:
    return curve.total(real.least_while_deferred(curve))


def _deferral_gain(log_gap: Array, cost_when_due: Array, *fields: Array) -> Array:
    curve = real.CostCurve(*fields)
    return np.log(cost_when_due / _least_deferred_cost(curve.with_kink(curve.pole + np.exp(log_gap))))


def _barrier_excess(log_gap: Array, tolerance: Array, *fields: Array) -> Array:
    curve = real.CostCurve(*fields)
    kink = curve.pole + np.exp(log_gap)
    curve = curve.with_kink(kink)
    return np.log(curve.total(kink) / ((1 + tolerance) * _least_deferred_cost(curve)))


def _turning_kinks(curve: real.CostCurve) -> list[Array]:
    """The capacities, as positions of the kink, on either side of which a result jumps or turns.

    At the first, cutting losses to defer the expansion starts to pay, and the optimum jumps to its lowest.
    At the others the kink costs more than a plateau allows, and that plateau's upper edge is at its lowest.
    """
    due = real.least_when_due(curve)
    cost_when_due = curve.with_kink(-np.inf).total(due)
    # Below this gap control alone costs more than everything does with the expansion due.
    least = np.log(curve.control_scale / cost_when_due)
    switch = solve_rising(
        _deferral_gain, least, np.log(due - curve.pole) + NUDGE, cost_when_due, *curve, precision=NUDGE / 10
    )
    count = len(TOLERANCES)
    tiled = curve.take(np.tile(np.arange(len(due)), count))
    tolerances = np.repeat(list(TOLERANCES.values()), len(due))
    farthest = np.minimum(
        real.CEILING, (1 + tolerances) * np.tile(cost_when_due, count) / tiled.production_floor - 1
    )
    barriers = solve_rising(
        _barrier_excess,
        np.tile(switch, count),
        np.log(farthest - tiled.pole),
        tolerances,
        *tiled,
        precision=NUDGE / 10,
    )
    gaps = [switch - NUDGE, switch + NUDGE, *(barriers.reshape(count, -1) + NUDGE)]
    return [curve.pole + np.exp(gap) for gap in gaps]


def capacity_range(systems: Systems, unknown: Mask) -> CapacityRange:
    """The range of each result for the systems whose capacity is `unknown`, and NaN for the others.

    The results are not monotonic in the capacity: they are lowest where a little less leakage just
    defers the expansion. So those capacities are solved for, and tried with the extremes and some between.
    """
    rows = np.flatnonzero(unknown & ~np.isnan(systems.cost.pole))
    chosen = systems.take(rows)
    curve = chosen.cost
    turning = _turning_kinks(curve)
    between = [turning[-1] + years * curve.growth for years in ADDED_YEARS]
    ample = np.full(len(rows), np.inf)
    kinks = np.concatenate([curve.kink, ample, -ample, *turning, *between])
    trials = 3 + len(turning) + len(between)
    tried = chosen.take(np.tile(np.arange(len(rows)), trials))
    found = outcome(tried, tried.cost.with_kink(kinks))

    def extremes(values: Array) -> tuple[Array, Array]:
        low, high = np.full((2, len(systems)), np.nan)
        by_trial = values.reshape(trials, len(rows))
        low[rows], high[rows] = by_trial.min(axis=0), by_trial.max(axis=0)
        return low, high

    return CapacityRange(*map(extremes, found))
