"""Which steps a budget should buy: a knapsack with prerequisites, in Pyomo, solved by HiGHS."""

import numpy as np
import pyomo.environ as pyo
from pyomo.contrib.solver.solvers.highs import Highs

from cavalete.losses.model.arrays import Array, Mask
from cavalete.solving import solve

# The plan is proved to be within this share of the best one.
GAP = 1e-6


def allocate(spending: Array, saving: Array, lever: np.ndarray, gated: Mask, budget: float) -> Array:
    """The share of each step to buy, for the largest saving within the budget.

    A lever's steps return less and less, so the best are bought first with no constraint to say so. The
    exception is its `gated` steps, which can be bought only once all its other steps are.
    """
    if not len(spending):
        return np.zeros(0)
    guarded = np.isin(lever, lever[gated])
    costs, savings, levers = spending.tolist(), saving.tolist(), lever.tolist()

    model = pyo.ConcreteModel()
    model.steps = pyo.RangeSet(0, len(costs) - 1)
    model.bought = pyo.Var(model.steps, bounds=(0, 1))
    model.opened = pyo.Var(np.unique(lever[gated]).tolist(), domain=pyo.Binary)
    model.saving = pyo.Objective(
        expr=pyo.quicksum(savings[step] * model.bought[step] for step in model.steps), sense=pyo.maximize
    )
    model.budget = pyo.Constraint(
        expr=pyo.quicksum(costs[step] * model.bought[step] for step in model.steps) <= budget
    )
    model.before_gate = pyo.Constraint(
        np.flatnonzero(guarded & ~gated).tolist(),
        rule=lambda m, step: m.bought[step] >= m.opened[levers[step]],
    )
    model.behind_gate = pyo.Constraint(
        np.flatnonzero(gated).tolist(), rule=lambda m, step: m.bought[step] <= m.opened[levers[step]]
    )
    # Presolve compares the columns of the one long row in pairs, and costs more than the solve.
    solve(model, {"mip_rel_gap": GAP, "presolve": "off"}, Highs())
    return np.clip([model.bought[step].value for step in model.steps], 0, 1)
