"""Tariff design: the linear programme that makes the worst bill increase as small as it can be."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from cavalete.documents.text import Text, joined
from cavalete.errors import InputError
from cavalete.solving import SolverStoppedError
from cavalete.tariffs.model.billing import TariffTable, linked, repriced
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
    cut_short: bool  # the search for `published` stopped at its limit: a nearer table may exist


def design(
    current: TariffTable, bands: Sequence[Band], required_brl: float, rules: DesignRules, rate_decimals: int
) -> Design:
    """Many tariffs share the least worst increase. This is the one nearest to an even change for all."""
    problem = Problem(current, bands, required_brl, rules)
    programme = _Programme(problem)
    worst = programme.least_worst_increase()
    exact = programme.nearest_to_even(worst)
    published, cut_short = _rounded(problem, exact, rate_decimals)
    return Design(exact, 100 * worst, published, problem.worst_increase_pct(published), cut_short)


def least_worst_increase_pct(
    current: TariffTable, bands: Sequence[Band], required_brl: float, rules: DesignRules
) -> float:
    return 100 * _Programme(Problem(current, bands, required_brl, rules)).least_worst_increase()


class _Programme:
    """The unknowns are water's prices, held in a tariff table so that billing itself writes the rows."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.solver, unknowns = problem, Solver(), {}
        for name, shape in problem.shapes.items():
            water = [self.solver.unknown() for _ in range(shape.own_prices)]
            sewer = [price * (problem.rules.sewer_pct / 100) for price in water]
            unknowns[name] = replace(shape, water=water, sewer=sewer)
        self.table = linked(unknowns)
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
            raise SolverStoppedError(
                Text("`design` cannot be solved"),
                remedy=Text("Check the scale of `current_tariffs` and the histogram."),
            )
        return repriced(self.table, lambda price, _: max(0.0, solved(price)))

    def _conflict(self) -> InputError:
        colliding, remedy = self.solver.conflict(), Text("Relax one of them.")
        if REVENUE in colliding:
            self.solver.drop(REVENUE)
            raised, required = self.problem.raised(self.table), self.problem.required_brl
            most, least = self.solver.minimise(-raised), self.solver.minimise(raised)
            too_much = Text(
                "The others allow at most R$ {amount:,.0f} a year, against the R$ {required:,.0f} required."
            )
            too_little = Text(
                "The others raise at least R$ {amount:,.0f} a year, against the R$ {required:,.0f} required."
            )
            words, share = (too_much, most) if most is not None and -most < WHOLE else (too_little, least)
            if share is not None:
                remedy = joined(remedy, words.format(amount=abs(share) * required / WHOLE, required=required))
        cause = Text("no tariff meets these together: {rules}")
        return InputError(cause.format(rules=joined(*colliding, by="; ")), remedy=remedy)


def _rounded(problem: Problem, exact: TariffTable, rate_decimals: int) -> tuple[TariffTable, bool]:
    """An integer programme in last digits, since rounding each price by itself can break a rule."""
    solver = Solver(problem.rules.max_nodes)

    def decimals(position: int) -> int:
        return rate_decimals if position else 2

    def on_the_grid(price: float, position: int) -> Any:
        digits = round(price * 10 ** decimals(position))
        return (digits + solver.unknown(least=-digits, whole=True)) / 10 ** decimals(position)

    table, moves = repriced(exact, on_the_grid), []
    for name, each in table.items():
        for position in range(each.own_prices):
            water, sewer, scale = each.water[position], each.sewer[position], 10 ** decimals(position)
            moves.append(solver.distance((water - exact[name].water[position]) * scale))
            error = (sewer - water * (problem.rules.sewer_pct / 100)) * scale
            solver.require(error <= 0.5, error >= -0.5)
    digit_brl = max(
        line.water_quantity / 10 ** decimals(line.position) for line in revenue(exact, problem.bands).lines
    )
    shortfall = (WHOLE - problem.raised(table)) * (problem.required_brl / WHOLE / digit_brl)
    solver.impose([(REVENUE, [shortfall >= -1e-6]), *problem.price_rules(table)])
    if solver.minimise(sum(moves) + SHORTFALL_DIGITS * shortfall) is None:
        cause = Text("no tariff in centavos and `rate_decimals` meets these together: {rules}")
        raise InputError(
            cause.format(rules=joined(*solver.conflict(), by="; ")),
            remedy=Text("Relax one of them a little, or raise `rate_decimals`."),
        )
    return repriced(
        table, lambda price, position: round(solved(price), decimals(position)) + 0.0
    ), solver.cut_short
