"""A Pyomo model whose constraints come in named groups, so that a conflict can be named."""

from collections.abc import Iterable
from typing import Any

import pyomo.core as pyo
from pyomo.contrib.solver.solvers.highs import Highs

from cavalete.tariffs.model.design_problem import Rule

_OPTIONS = {
    "output_flag": False,
    "mip_feasibility_tolerance": 1e-9,  # well below the last digit of a published price
    "mip_abs_gap": 5.0,  # in last digits moved
    "mip_allow_restart": False,
    "mip_max_nodes": 200,  # unlike a time limit, it gives the same answer on any machine
}


class Solver:
    def __init__(self) -> None:
        self._model = model = pyo.ConcreteModel()
        model.unknowns, model.always, model.goal = pyo.VarList(), pyo.ConstraintList(), pyo.Objective(expr=0)
        self._groups: dict[str, Any] = {}
        self._highs = Highs()

    def unknown(self, least: float = 0, whole: bool = False) -> Any:
        variable = self._model.unknowns.add()
        variable.domain = pyo.Integers if whole else pyo.Reals
        variable.setlb(least)
        return variable

    def require(self, *rows: Any) -> None:
        """Constraints that define an unknown, and so are never to blame."""
        for row in rows:
            self._model.always.add(row)

    def distance(self, difference: Any) -> Any:
        """An unknown that, once minimised, is the absolute value of a difference."""
        gap = self.unknown()
        self.require(gap >= difference, gap >= -difference)
        return gap

    def impose(self, rules: Iterable[Rule]) -> None:
        for name, rows in rules:
            self._groups[name] = group = pyo.ConstraintList()
            self._model.add_component(f"group_{len(self._groups)}", group)
            for row in rows:
                group.add(row)

    def drop(self, name: str) -> None:
        self._groups[name].deactivate()

    def minimise(self, goal: Any) -> float | None:
        """None where there is no solution, or no least one."""
        self._model.goal.set_value(goal)
        result = self._highs.solve(
            self._model,
            load_solutions=False,
            raise_exception_on_nonoptimal_result=False,
            solver_options=_OPTIONS,
        )
        if result.incumbent_objective is None:
            return None
        result.solution_loader.load_vars()
        return float(result.incumbent_objective)

    def conflict(self) -> list[str]:
        """Drop every rule without which there is still no solution. Each one left is part of the conflict."""
        colliding: list[str] = []
        for name in reversed(self._groups):
            self.drop(name)
            if self.minimise(0) is not None:
                self._groups[name].activate()
                colliding.insert(0, name)
        return colliding


def solved(expression: Any) -> float:
    return float(pyo.value(expression))
