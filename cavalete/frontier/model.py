"""DEA as a Pyomo model: the definition to which the bulk solver is held. It takes weight restrictions.

This is the envelopment form of Banker, Charnes and Cooper (1984). A restriction on the weights appears in
it as a trade-off that the peers may make between two inputs or two outputs (Podinovski 2004).
"""

import numpy as np
import pyomo.core as pyo
from pyomo.contrib.solver.solvers.highs import Highs

from cavalete.frontier.arrays import Array, Index
from cavalete.frontier.sample import Progress, Projection, Sample, too_alike
from cavalete.solving import Ending, solve

_INFEASIBLE = (Ending.INFEASIBLE, Ending.INFEASIBLE_OR_UNBOUNDED)
_OPTIONS = {
    "primal_feasibility_tolerance": 1e-10,
    "dual_feasibility_tolerance": 1e-10,
    "small_matrix_value": 1e-12,
}


def envelopment(x: Array, y: Array, x_trade: Array, y_trade: Array, convex: bool) -> pyo.ConcreteModel:
    """The unit (`x0`, `y0`) against mixes of the peers (`x`, `y`).

    Fix φ = 1 and minimise θ for the input orientation, or fix θ = 1 and maximise φ for the output one.
    """
    m = pyo.ConcreteModel()
    peers, inputs, outputs, trades = range(len(x)), range(x.shape[1]), range(y.shape[1]), range(len(x_trade))
    m.x0 = pyo.Param(inputs, mutable=True, initialize=1.0)
    m.y0 = pyo.Param(outputs, mutable=True, initialize=1.0)

    m.theta = pyo.Var(domain=pyo.NonNegativeReals)
    m.phi = pyo.Var(domain=pyo.NonNegativeReals)
    m.weight = pyo.Var(peers, domain=pyo.NonNegativeReals)
    m.trade = pyo.Var(trades, domain=pyo.NonNegativeReals)
    m.x_target = pyo.Var(inputs, domain=pyo.NonNegativeReals)
    m.y_target = pyo.Var(outputs, domain=pyo.NonNegativeReals)

    m.rules = pyo.ConstraintList()
    for i in inputs:
        used = sum(m.weight[j] * x[j, i] for j in peers) + sum(m.trade[k] * x_trade[k, i] for k in trades)
        m.rules.add(used <= m.x_target[i])
        m.rules.add(m.x_target[i] <= m.theta * m.x0[i])
    for r in outputs:
        made = sum(m.weight[j] * y[j, r] for j in peers) - sum(m.trade[k] * y_trade[k, r] for k in trades)
        m.rules.add(made >= m.y_target[r])
        m.rules.add(m.y_target[r] >= m.phi * m.y0[r])
    if convex:
        m.rules.add(sum(m.weight[j] for j in peers) == 1)

    # The first phase moves radially, with ε = 0. The second holds θ and φ, and takes up the slacks.
    m.epsilon = pyo.Param(mutable=True, initialize=0.0)
    m.objective = pyo.Objective(
        expr=m.theta - m.phi + m.epsilon * (sum(m.x_target.values()) - sum(m.y_target.values()))
    )
    return m


def project(
    sample: Sample,
    units: Array,
    points: Array,
    without: Index | None,
    slacks: bool,
    progress: Progress | None,
) -> Projection:
    """Solve the model for each unit in turn. Unit i may not use the point `without[i]`."""
    x, y = np.hsplit(np.abs(points), [sample.input_count])
    x_trade, y_trade = np.hsplit(sample.trade_offs, [sample.input_count])
    model = envelopment(x, y, x_trade, y_trade, sample.convex)
    moving, still = (model.theta, model.phi) if sample.orientation == "input" else (model.phi, model.theta)
    still.bounds = 1.0, 1.0
    solver, found = Highs(), Projection.blank(units.shape)
    for search in solver.config.auto_updates:  # only parameters and bounds change between the solves
        solver.config.auto_updates[search] = search in ("update_parameters", "update_vars")

    def optimise(epsilon: float) -> bool:
        model.epsilon.value = epsilon
        return solve(model, _OPTIONS, solver, _INFEASIBLE, too_alike().remedy_text) is Ending.OPTIMAL

    for row, unit in enumerate(np.abs(units).tolist()):
        if progress:
            progress(row, len(units))
        model.x0.store_values(dict(enumerate(unit[: sample.input_count])))
        model.y0.store_values(dict(enumerate(unit[sample.input_count :])))
        if without is not None:
            for peer, weight in model.weight.items():
                weight.setub(0.0 if peer == without[row] else None)
        moving.bounds = 0.0, None
        if not optimise(epsilon=0.0):
            continue
        found.t[row] = moving.value if moving is model.theta else -moving.value
        if slacks:
            moving.bounds = moving.value, moving.value
            optimise(epsilon=1.0)
        weights = np.array([weight.value or 0.0 for weight in model.weight.values()])
        peers = np.flatnonzero(weights > 1e-13)
        found.peers[row, : len(peers)], found.weights[row, : len(peers)] = peers, weights[peers]
        found.targets[row] = [x.value for x in model.x_target.values()] + [
            -y.value for y in model.y_target.values()
        ]
    return found
