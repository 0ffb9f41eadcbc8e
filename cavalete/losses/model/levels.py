"""The economic level of each system: optimum, plateaus, target and class (ProEESA 2021, chapters 3 and 6)."""

from typing import NamedTuple

import numpy as np

from cavalete.losses.model import real
from cavalete.losses.model.arrays import BATCH, TOLERANCES, Array
from cavalete.losses.model.systems import Systems

# The limits between the five classes, from the lowest losses to the highest (eq. 105-108).
EDGES = {
    "lower_5": -TOLERANCES["5"],
    "lower_2_5": -TOLERANCES["2_5"],
    "upper_2_5": TOLERANCES["2_5"],
    "upper_5": TOLERANCES["5"],
}
TARGET = "upper_2_5"
CLASSES = (1, 2, 3, 4, 5)

Points = dict[str, Array]


def apparent_points(systems: Systems) -> Points:
    """Avoidable submetering at the optimum and at the four edges."""
    curve = systems.surplus
    edges = {name: curve.plateau(abs(tolerance))[tolerance > 0] for name, tolerance in EDGES.items()}
    return {"optimal": curve.optimum(), **edges}


def real_points(curve: real.CostCurve) -> Points:
    """Leakage at the optimum and at the edges."""
    points = {name: np.empty(len(curve.pole)) for name in ("optimal", *EDGES)}
    for start in range(0, len(curve.pole), BATCH):
        rows = slice(start, start + BATCH)
        batch = curve.take(rows)
        best = points["optimal"][rows] = real.optimum(batch)
        for name, tolerance in EDGES.items():
            points[name][rows] = real.edge(batch, best, tolerance)
    return points


def limits(systems: Systems, apparent: Points, leakage: Points) -> Points:
    """All losses at each point, in l/conn/day (eq. 16)."""
    return {
        name: systems.apparent_l_conn_day(apparent[name]) + systems.real_l_conn_day(values)
        for name, values in leakage.items()
    }


def classify(current: Array, totals: Points) -> Array:
    """Class 1 (far below the plateau) to 5 (far above it). A value on an edge counts as inside it."""
    rank = (
        3.0
        - (current < totals["lower_2_5"])
        - (current < totals["lower_5"])
        + (current > totals["upper_2_5"])
        + (current > totals["upper_5"])
    )
    return np.where((current >= 0) & ~np.isnan(totals[TARGET]), rank, np.nan)


def apparent_target(systems: Systems) -> Array:
    """The apparent part of the target, in l/conn/day."""
    return systems.apparent_l_conn_day(systems.surplus.plateau(EDGES[TARGET])[1])


def real_target(systems: Systems) -> Array:
    """The real part of the target, in l/conn/day."""
    return systems.real_l_conn_day(real.edge(systems.cost, real.optimum(systems.cost), EDGES[TARGET]))


class Outcome(NamedTuple):
    """The real optimum and the target in l/conn/day, and the class."""

    real_optimal: Array
    target: Array
    performance_class: Array


def outcome(systems: Systems, curve: real.CostCurve | None = None) -> Outcome:
    """The target and the class without solving for the other three edges, for studies of many trials.

    `curve` stands in for the systems' own.
    """
    curve = systems.cost if curve is None else curve
    best = real.optimum(curve)
    apparent = {name: systems.apparent_l_conn_day(share) for name, share in apparent_points(systems).items()}
    target = apparent[TARGET] + systems.real_l_conn_day(real.edge(curve, best, EDGES[TARGET]))
    current = systems.current_l_conn_day
    rank = 3 + sum(
        np.sign(tolerance)
        * real.beyond_edge(curve, best, tolerance, systems.leakage(current - apparent[name]))
        for name, tolerance in EDGES.items()
    )
    known = (current >= 0) & ~np.isnan(target)
    return Outcome(systems.real_l_conn_day(best), target, np.where(known, rank, np.nan))
