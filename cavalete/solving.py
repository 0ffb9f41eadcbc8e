"""How a call to HiGHS ended. Every call goes through here, so that a stop is never taken for a proof."""

from collections.abc import Mapping
from enum import Enum
from typing import Any

from cavalete.documents.text import Text
from cavalete.errors import InputError


class Ending(Enum):
    """The first four are proved. After a limit or a failure, nothing is known about the programme."""

    OPTIMAL = "optimal"
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"
    INFEASIBLE_OR_UNBOUNDED = "infeasible or unbounded"
    LIMIT_WITH_SOLUTION = "stopped at a limit, with a solution that may not be the best"
    LIMIT = "stopped at a limit"
    FAILED = "failed"


NO_OPTIMUM = (Ending.INFEASIBLE, Ending.UNBOUNDED, Ending.INFEASIBLE_OR_UNBOUNDED)
# By the names of HiGHS's statuses, then of the conditions into which Pyomo turns them.
_NAMES = {
    Ending.OPTIMAL: ("kOptimal", "convergenceCriteriaSatisfied"),
    Ending.INFEASIBLE: ("kInfeasible", "provenInfeasible"),
    Ending.UNBOUNDED: ("kUnbounded", "unbounded"),
    Ending.INFEASIBLE_OR_UNBOUNDED: ("kUnboundedOrInfeasible", "infeasibleOrUnbounded"),
    Ending.LIMIT: (
        *("kTimeLimit", "kIterationLimit", "kSolutionLimit", "kMemoryLimit", "kObjectiveBound"),
        *("kObjectiveTarget", "kInterrupt", "kHighsInterrupt"),
        *("maxTimeLimit", "iterationLimit", "objectiveLimit", "interrupted"),
    ),
}
_ENDINGS = {name: ending for ending, names in _NAMES.items() for name in names}
_RESCALE = Text("Check for figures in the wrong unit, far larger or smaller than the rest.")


class SolverStoppedError(InputError):
    """HiGHS gave neither an optimum nor a proof that there is none."""

    def __init__(self, cause: Text | str, *, where: Text | str = "", remedy: Text | str = "") -> None:
        super().__init__(cause, where=where, remedy=remedy or _RESCALE)


def ending(status: Enum | Any) -> Ending:
    """What a status of HiGHS's, or of Pyomo's, means. One that is not known here is a failure."""
    return _ENDINGS.get(status.name, Ending.FAILED)


def ending_of(highs: Any) -> Ending:
    """Of the last run of a `highspy.Highs`."""
    return ending(highs.getModelStatus())


def solve(
    model: Any,
    options: Mapping[str, object],
    solver: Any,
    accept: tuple[Ending, ...] = (),
    remedy: Text | str = "",
) -> Ending:
    """Solve a Pyomo model with a `Highs` of `pyomo.contrib.solver`, and load its solution where it has one.

    An ending that is neither optimal nor one to `accept` raises `SolverStoppedError`, with the `remedy`.
    """
    result = solver.solve(
        model,
        load_solutions=False,
        raise_exception_on_nonoptimal_result=False,
        solver_options={"output_flag": False, **options},
    )
    ended = ending(result.termination_condition)
    if ended is Ending.LIMIT and result.incumbent_objective is not None:
        ended = Ending.LIMIT_WITH_SOLUTION
    if ended not in (Ending.OPTIMAL, *accept):
        raise SolverStoppedError(
            _cause(ended).format(status=result.termination_condition.name), remedy=remedy
        )
    if ended in (Ending.OPTIMAL, Ending.LIMIT_WITH_SOLUTION):
        result.solution_loader.load_vars()
    return ended


def _cause(ended: Ending) -> Text:
    if ended in NO_OPTIMUM:
        return Text("the solver, HiGHS, found no optimum where there should be one ({status})")
    if ended is Ending.FAILED:
        return Text("the solver, HiGHS, failed ({status}). That does not show that no solution exists")
    return Text(
        "the solver, HiGHS, stopped at a limit ({status}). That does not show that no solution exists"
    )
