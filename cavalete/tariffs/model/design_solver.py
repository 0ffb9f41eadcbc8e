"""A Pyomo model whose constraints come in named groups, so that a conflict can be named."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import pyomo.core as pyo
from pyomo.contrib.solver.solvers.highs import Highs

from cavalete.documents.text import Text
from cavalete.solving import NO_OPTIMUM, Ending, SolverStoppedError, solve
from cavalete.tariffs.model.design_problem import Rule

_OPTIONS = {
    "mip_feasibility_tolerance": 1e-9,  # well below the last digit of a published price
    "mip_abs_gap": 5.0,  # in last digits moved
    "mip_allow_restart": False,
}
# Unlike a time limit, one on nodes gives the same answer on any machine. The first is nearly always enough.
_FIRST_NODES = 200
_FOUND = (Ending.OPTIMAL, Ending.LIMIT_WITH_SOLUTION)


class Solver:
    """`max_nodes` limits the search for whole numbers. `cut_short` says that it ended the last one."""

    def __init__(self, max_nodes: int = _FIRST_NODES) -> None:
        self.cut_short, self._max_nodes = False, max_nodes
        self._model = model = pyo.ConcreteModel()
        model.unknowns, model.always, model.goal = pyo.VarList(), pyo.ConstraintList(), pyo.Objective(expr=0)
        self._groups: dict[Text, Any] = {}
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

    def drop(self, name: Text) -> None:
        self._groups[name].deactivate()

    def minimise(self, goal: Any) -> float | None:
        """None where it is proved that there is no solution, or no least one."""
        self._model.goal.set_value(goal)
        accept = (*NO_OPTIMUM, Ending.LIMIT, Ending.LIMIT_WITH_SOLUTION)
        for nodes in sorted({min(_FIRST_NODES, self._max_nodes), self._max_nodes}):
            ended = solve(self._model, _OPTIONS | {"mip_max_nodes": nodes}, self._highs, accept)
            if ended is not Ending.LIMIT:
                self.cut_short = ended is Ending.LIMIT_WITH_SOLUTION
                return solved(self._model.goal) if ended in _FOUND else None
        cause = Text(
            "the solver stopped at its limit of {nodes:,} nodes before it found a tariff in the published "
            "decimals. That does not show that the rules collide"
        )
        remedy = Text("Raise `design.max_nodes` or `rate_decimals`.")
        raise SolverStoppedError(cause.format(nodes=self._max_nodes), remedy=remedy)

    def conflict(self) -> list[Text]:
        """Drop every rule without which there is still, provably, no solution. Those left cannot all hold."""
        colliding: list[Text] = []
        for name in reversed(self._groups):
            self.drop(name)
            with suppress(SolverStoppedError):
                if self.minimise(0) is None:
                    continue
            self._groups[name].activate()
            colliding.insert(0, name)
        return colliding


def solved(expression: Any) -> float:
    return float(pyo.value(expression))
