"""Tariff design: the linear programme that makes the worst bill increase as small as it can be."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from cavalete.errors import InputError
from cavalete.tariffs.model.billing import TariffTable
from cavalete.tariffs.model.design_problem import REVENUE, WHOLE, Problem, mean_bill
from cavalete.tariffs.model.design_rules import DesignRules
from cavalete.tariffs.model.design_solver import Solver, solved
from cavalete.tariffs.model.market import Band, revenue

SLACK = 1e-9  # room for the solver's own rounding when an optimum becomes a constraint
# In rounding, the revenue of one last digit of the weightiest price is worth this many digits moved.
SHORTFALL_DIGITS = 20


@dataclass(frozen=True)
class Design:
    """`exact` raises the required revenue. `published` is near it, in the decimals of a tariff table."""

    exact: TariffTable
    worst_increase_pct: float
    published: TariffTable
    published_worst_increase_pct: float


def design(
    current: TariffTable, bands: Sequence[Band], required_brl: float, rules: DesignRules, rate_decimals: int
) -> Design:
    """Many tariffs share the least worst increase. This is the one nearest to an even change for all."""
    problem = Problem(current, bands, required_brl, rules)
    programme = _Programme(problem)
    worst = programme.least_worst_increase()
    exact = programme.nearest_to_even(worst)
    published = _rounded(problem, exact, rate_decimals)
    return Design(exact, 100 * worst, published, problem.worst_increase_pct(published))


def least_worst_increase_pct(
    current: TariffTable, bands: Sequence[Band], required_brl: float, rules: DesignRules
) -> float:
    return 100 * _Programme(Problem(current, bands, required_brl, rules)).least_worst_increase()


class _Programme:
    """The unknowns are water's prices, held in a tariff table so that billing itself writes the rows."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.solver, self.table = problem, Solver(), {}
        for name in problem.current:
            shape = problem.shape(name)
            water = [self.solver.unknown() for _ in range(1 + len(shape.blocks))]
            sewer = [price * (problem.rules.sewer_pct / 100) for price in water]
            self.table[name] = replace(shape, water=water, sewer=sewer)
        self.worst = self.solver.unknown(least=-1)
        self.solver.require(*(new / old <= 1 + self.worst for new, old in problem.bills(self.table) if old))
        self.solver.impose([*problem.revenue_rules(self.table), *problem.price_rules(self.table)])

    def least_worst_increase(self) -> float:
        if (worst := self.solver.minimise(self.worst)) is None:
            raise self._conflict()
        return worst

    def nearest_to_even(self, worst: float) -> TariffTable:
        problem, solver = self.problem, self.solver
        even = problem.required_brl / revenue(problem.current, problem.bands).total_brl
        self.worst.setub(worst + SLACK)
        # The probes weigh one bill each: they only settle prices that nobody in the histogram pays.
        probes = [probe for category in self.table for probe in problem.probes(category)]
        distance = sum(
            band.bills
            * solver.distance(mean_bill(self.table, band) - even * mean_bill(problem.current, band))
            for band in (*problem.bands, *probes)
        )
        if solver.minimise(distance) is None:
            raise InputError(
                "`design` cannot be solved", remedy="Check the scale of `current_tariffs` and the histogram."
            )
        return _with_prices(self.table, lambda price, _: max(0.0, solved(price)))

    def _conflict(self) -> InputError:
        colliding, remedy = self.solver.conflict(), "Relax one of them."
        if REVENUE in colliding:
            self.solver.drop(REVENUE)
            raised, required = self.problem.raised(self.table), self.problem.required_brl
            most, least = self.solver.minimise(-raised), self.solver.minimise(raised)
            if most is not None and -most < WHOLE:
                remedy += f" The others allow at most R$ {abs(most) * required / WHOLE:,.0f} a year"
            elif least is not None:
                remedy += f" The others raise at least R$ {least * required / WHOLE:,.0f} a year"
            remedy += f", against the R$ {required:,.0f} required."
        return InputError(f"no tariff meets these together: {'; '.join(colliding)}", remedy=remedy)


def _with_prices(table: TariffTable, change: Callable[[Any, int], Any]) -> TariffTable:
    """`change` gets each price and its position, where 0 is the availability charge."""

    def changed(prices: list[float]) -> list[float]:
        return [change(price, position) for position, price in enumerate(prices)]

    return {
        name: replace(each, water=changed(each.water), sewer=changed(each.sewer))
        for name, each in table.items()
    }


def _rounded(problem: Problem, exact: TariffTable, rate_decimals: int) -> TariffTable:
    """An integer programme in last digits, since rounding each price by itself can break a rule."""
    solver = Solver()

    def decimals(position: int) -> int:
        return rate_decimals if position else 2

    def on_the_grid(price: float, position: int) -> Any:
        digits = round(price * 10 ** decimals(position))
        return (digits + solver.unknown(least=-digits, whole=True)) / 10 ** decimals(position)

    table, moves = _with_prices(exact, on_the_grid), []
    for name, each in table.items():
        for position, (water, sewer) in enumerate(zip(each.water, each.sewer, strict=True)):
            scale = 10 ** decimals(position)
            moves.append(solver.distance((water - exact[name].water[position]) * scale))
            error = (sewer - water * (problem.rules.sewer_pct / 100)) * scale
            solver.require(error <= 0.5, error >= -0.5)
    digit_brl = max(
        line.water_quantity / 10 ** decimals(line.position) for line in revenue(exact, problem.bands).lines
    )
    shortfall = (WHOLE - problem.raised(table)) * (problem.required_brl / WHOLE / digit_brl)
    solver.impose([(REVENUE, [shortfall >= -1e-6]), *problem.price_rules(table)])
    if solver.minimise(sum(moves) + SHORTFALL_DIGITS * shortfall) is None:
        raise InputError(
            f"no tariff in centavos and `rate_decimals` meets these together: {'; '.join(solver.conflict())}",
            remedy="Relax one of them a little, or raise `rate_decimals`.",
        )
    return _with_prices(table, lambda price, position: round(solved(price), decimals(position)) + 0.0)
