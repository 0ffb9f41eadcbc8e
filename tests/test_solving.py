"""Every way in which HiGHS ends is told apart, with the real solver."""

import re
from pathlib import Path

import highspy
import numpy as np
import pyomo.environ as pyo
import pytest
from pyomo.contrib.solver.common.results import TerminationCondition
from pyomo.contrib.solver.solvers.highs import Highs

from cavalete.solving import NO_OPTIMUM, Ending, SolverStoppedError, ending, solve

ROOT = Path(__file__).resolve().parents[1]


def knapsack(least=0.0, most=1.0, domain=pyo.Reals):
    weights = np.random.default_rng(1).integers(100, 999, (6, 40)).tolist()
    model = pyo.ConcreteModel()
    model.x = pyo.Var(range(40), bounds=(least, most), domain=domain)
    model.goal = pyo.Objective(expr=-sum(w * x for w, x in zip(weights[0], model.x.values(), strict=True)))
    model.rows = pyo.ConstraintList()
    for row in weights[1:]:
        model.rows.add(sum(w * x for w, x in zip(row, model.x.values(), strict=True)) <= 9000)
    return model


@pytest.mark.parametrize("statuses", [highspy.HighsModelStatus, TerminationCondition])
def test_only_a_proof_counts_as_one_and_every_limit_as_a_limit(statuses):
    for name, status in statuses.__members__.items():
        proved = re.fullmatch(r"kOptimal|convergence\w+|k?(proven)?(infeasible|unbounded)\w*", name, re.I)
        assert (ending(status) in (Ending.OPTIMAL, *NO_OPTIMUM)) == bool(proved), name
        assert ending(status) is Ending.LIMIT or "Limit" not in name


def test_what_is_proved_is_returned_only_to_a_caller_that_expects_it():
    assert solve(knapsack(), {}, Highs()) is Ending.OPTIMAL
    assert solve(knapsack(least=1), {}, Highs(), NO_OPTIMUM) is Ending.INFEASIBLE
    assert solve(knapsack(None, None), {"presolve": "off"}, Highs(), NO_OPTIMUM) is Ending.UNBOUNDED
    with pytest.raises(SolverStoppedError, match="found no optimum"):
        solve(knapsack(least=1), {}, Highs())


@pytest.mark.parametrize("limit", [{"simplex_iteration_limit": 0}, {"time_limit": 0.0}])
def test_a_limit_is_not_taken_for_infeasibility(limit):
    with pytest.raises(SolverStoppedError, match="stopped at a limit"):
        solve(knapsack(), limit | {"presolve": "off"}, Highs(), NO_OPTIMUM)


def test_a_solution_found_before_a_limit_is_not_called_optimal():
    model, options = knapsack(domain=pyo.Integers), {"mip_max_improving_sols": 1}
    assert solve(model, options, Highs(), (Ending.LIMIT_WITH_SOLUTION,)) is Ending.LIMIT_WITH_SOLUTION
    assert all(row.uslack() >= -1e-6 for row in model.rows.values())


def test_no_solver_is_called_past_this_module():
    call = re.compile(
        r"getModelStatus|termination_condition|(Highs\(\)|solver|highs)\.solve\(|linprog|milp\("
    )
    layers = ("cavalete", "assets", "cli", "expectations", "pipelines")
    found = [
        path.name
        for layer in layers
        for path in (ROOT / layer).rglob("*.py")
        if call.search(path.read_text("utf-8"))
    ]
    assert found == ["solving.py"]
