"""The maximum average tariff P0 (eq. i) and Fator X (eq. vii)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from cavalete.documents.text import Text
from cavalete.documents.traced import call, lesser, total
from cavalete.errors import InputError
from cavalete.tariffs.model.arsesp import costs
from cavalete.tariffs.model.arsesp.capital import (
    CostOfCapital,
    RolledBase,
    cost_of_capital,
    roll_forward,
    variation_in_base_brl,
)
from cavalete.tariffs.model.arsesp.case import ArsespCase
from cavalete.tariffs.model.arsesp.demand import Projection, project
from cavalete.tariffs.model.arsesp.plan import Efficiency
from cavalete.tariffs.model.keys import yearly
from cavalete.tariffs.model.losses import LossPath, loss_path

MAX_NEWTON_STEPS = 200


@dataclass(frozen=True)
class Blocks:
    """The terms of eq. i. Lists have one value for each year of the cycle."""

    discount: list[float]
    income_tax_pct: float
    base: RolledBase
    opex_brl: list[float]
    other_revenue_brl: list[float]
    bad_debt_pct: list[float]
    volume_m3: list[float]
    owed_to_users_brl: float

    def present(self, flows: Sequence[float]) -> float:
        return sum(flow * factor for flow, factor in zip(flows, self.discount, strict=True))

    def collected_m3(self) -> list[float]:
        return [
            volume * (1 - lost / 100) for volume, lost in zip(self.volume_m3, self.bad_debt_pct, strict=True)
        ]


@dataclass(frozen=True)
class Price:
    outlay_brl: list[float]
    required_brl: float  # the numerator of eq. i, without bad debt
    volume_m3: float  # its denominator, net of bad debt
    p0_brl_m3: float


def maximum_price(blocks: Blocks) -> Price:
    """Eq. i. Bad debt is OPEX proportional to P0, so it moves to the denominator and the loop closes.

    Other revenue is taxed like that from tariffs, and so counts as negative OPEX.
    """
    tax, base = blocks.income_tax_pct / 100, blocks.base
    outlay = [
        (1 - tax) * (opex - other) - tax * worn + capex + change
        for opex, other, worn, capex, change in zip(
            blocks.opex_brl,
            blocks.other_revenue_brl,
            base.book_depreciation_brl,
            base.capex_brl,
            base.working_capital_change_brl,
            strict=True,
        )
    ]
    required = base.base_brl[0] - base.base_brl[-1] * blocks.discount[-1] + blocks.present(outlay)
    required -= (1 - tax) * blocks.owed_to_users_brl
    volume = (1 - tax) * blocks.present(blocks.collected_m3())
    if required <= 0:
        raise InputError(
            Text("P0 is not positive"),
            remedy=Text("Check `opex`, `other_revenue`, `asset_base` and `last_cycle`."),
        )
    return Price(outlay, required, volume, required / volume)


@dataclass(frozen=True)
class Plan:
    wacc: CostOfCapital
    demand: Projection
    losses: LossPath
    produced_m3: list[float]
    opex_brl: dict[str, list[float]]
    bad_debt: costs.BadDebtRate
    blocks: Blocks
    price: Price


def plan(case: ArsespCase) -> Plan:
    """P0 at the base year's efficiency, with all that leads to it."""
    years = case.cycle_years
    wacc = cost_of_capital(case.wacc, case.income_tax_pct)
    demand = project(case.demand, max(case.demand.years, years))
    losses = loss_path(case.losses, years)
    produced = costs.production_m3(demand, [case.losses.current_pct, *losses.yearly_pct])
    opex = costs.operating_costs(case, demand, produced)
    bad_debt = costs.bad_debt_rate(case.bad_debt, years)
    other = [yearly(each.revenue_brl, years) for each in case.other_revenue.values()]
    blocks = Blocks(
        discount=[1 / (1 + wacc.real_pct / 100) ** year for year in range(1, years + 1)],
        income_tax_pct=case.income_tax_pct,
        base=roll_forward(case, demand.billable_m3),
        opex_brl=[total(items) for items in zip(*opex.values(), strict=True)],
        other_revenue_brl=[total(each[year] for each in other) for year in range(years)],
        bad_debt_pct=bad_debt.yearly_pct,
        volume_m3=demand.billable_m3[1 : years + 1],
        owed_to_users_brl=case.last_cycle.investment_excess_brl,
    )
    return Plan(wacc, demand, losses, produced, opex, bad_debt, blocks, maximum_price(blocks))


@dataclass(frozen=True)
class CashFlow:
    revenue_brl: list[float]
    bad_debt_brl: list[float]
    tax_brl: list[float]
    free_brl: list[float]
    npv_brl: float


def cash_flow(blocks: Blocks, price_brl_m3: float) -> CashFlow:
    """The company's flows at a price, built from revenue down and not from eq. i. At P0 the NPV is zero."""
    base, tax = blocks.base, blocks.income_tax_pct / 100
    revenue = [price_brl_m3 * volume for volume in blocks.volume_m3]
    lost = [billed * share / 100 for billed, share in zip(revenue, blocks.bad_debt_pct, strict=True)]
    taxes, free = [], []
    for year, billed in enumerate(revenue):
        margin = billed + blocks.other_revenue_brl[year] - lost[year] - blocks.opex_brl[year]
        taxes.append(tax * (margin - base.book_depreciation_brl[year]))
        free.append(margin - taxes[-1] - base.capex_brl[year] - base.working_capital_change_brl[year])
    opening = base.base_brl[0] - (1 - tax) * blocks.owed_to_users_brl
    return CashFlow(
        revenue, lost, taxes, free, blocks.present(free) + base.base_brl[-1] * blocks.discount[-1] - opening
    )


@dataclass(frozen=True)
class Recovery:
    """The present revenue that tariffs raise on account of the last cycle's revenue variation."""

    in_base_brl: float
    tax_brl: float
    bad_debt_brl: float
    billed_brl: float


def variation_recovery(case: ArsespCase, approved: Plan) -> Recovery:
    blocks, in_base = approved.blocks, variation_in_base_brl(case)
    collected = in_base / (1 - case.income_tax_pct / 100)
    billed = in_base / approved.price.volume_m3 * blocks.present(blocks.volume_m3)
    return Recovery(in_base, collected - in_base, billed - collected, billed)


def equivalent_x_pct(first_gap_brl: float, later_brl: Sequence[float]) -> float:
    """The X at which `first_gap` + Σ `later`ₜ·(1 − X)ᵗ is zero: eq. vii with all on one side."""
    # The sum is convex and rises with 1 − X, so Newton's steps converge from any positive start.
    kept = 1.0
    for _ in range(MAX_NEWTON_STEPS):
        gap = float(first_gap_brl) + sum(float(flow) * kept**t for t, flow in enumerate(later_brl, 1))
        step = gap / sum(t * float(flow) * kept ** (t - 1) for t, flow in enumerate(later_brl, 1))
        kept -= step
        if abs(step) < 1e-15:
            break
    # A spreadsheet has the same root as an internal rate of return, with 1 − X = 1/(1 + IRR).
    return (1 - 1 / (1 + call(1 / kept - 1, "IRR", [first_gap_brl, *later_brl], 0.01))) * 100


@dataclass(frozen=True)
class FatorX:
    """Subtracted from inflation. Without an efficient price, X was given."""

    opex_brl: list[float]
    efficient: Price | None
    sides_brl: tuple[float, float] | None  # of eq. vii, at the uncapped X
    uncapped_pct: float
    x_pct: float
    prices_brl_m3: list[float]


def fator_x(blocks: Blocks, p0_brl_m3: float, given: Efficiency) -> FatorX:
    opex, efficient, sides, x = blocks.opex_brl, None, None, given.x_pct
    if given.opex_gain_pct_year is not None:
        opex = [cost * (1 - given.opex_gain_pct_year / 100) ** year for year, cost in enumerate(opex, 1)]
        efficient = maximum_price(replace(blocks, opex_brl=opex))
        left = efficient.p0_brl_m3 * blocks.present(blocks.volume_m3)
        flows = [
            p0_brl_m3 * m3 * factor for m3, factor in zip(blocks.volume_m3, blocks.discount, strict=True)
        ]
        if flows[0] >= left:
            raise InputError(Text("no X passes on `efficiency.opex_gain_pct_year`"), remedy=Text("Lower it."))
        x = equivalent_x_pct(flows[0] - left, flows[1:])
        sides = left, sum(flow * (1 - x / 100) ** year for year, flow in enumerate(flows))
    assert x is not None
    capped = lesser(x, given.x_cap_pct)
    prices = [p0_brl_m3 * (1 - capped / 100) ** year for year in range(len(opex))]
    return FatorX(opex, efficient, sides, x, capped, prices)
