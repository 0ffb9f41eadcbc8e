"""Which inputs move a result most, one at a time."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.solving import SolverStoppedError
from cavalete.tariffs.model.case import Case
from cavalete.tariffs.model.keys import Input, inputs_of, mapped, with_values

C = TypeVar("C", bound=Case)
NOISE = 1e-7


@dataclass(frozen=True)
class Effect:
    """The result with one input lowered and raised; None where the case then has no solution."""

    key: str
    label: Text
    lowered: float | None
    raised: float | None
    swing: float


@dataclass(frozen=True)
class Sensitivity:
    base: float
    change_pct: float
    effects: list[Effect]  # largest swing first; inputs that move nothing are left out


def sensitivity(case: C, result: Callable[[C], float], tried: Callable[[str], bool]) -> Sensitivity:
    """Each input moves by a share of its own value, a series as a whole, within its valid range."""

    def moved(each: Input, factor: float) -> float | None:
        value = mapped(each.value, lambda number: each.clamped(number * factor))
        try:
            return result(with_values(case, {each.key: value}))
        except SolverStoppedError:
            raise  # an empty cell would say that there is no solution
        except (InputError, ArithmeticError):
            return None

    base, step, effects = result(case), case.sensitivity_pct / 100, []
    for each in inputs_of(case):
        if each.live and tried(each.key) and any(each.values):
            ends = moved(each, 1 - step), moved(each, 1 + step)
            reached = [base, *(end for end in ends if end is not None)]
            if (swing := max(reached) - min(reached)) > NOISE or None in ends:
                effects.append(Effect(each.key, each.label, *ends, swing))
    return Sensitivity(
        base, case.sensitivity_pct, sorted(effects, key=lambda effect: -round(effect.swing, 9))
    )
