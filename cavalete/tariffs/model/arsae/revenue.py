"""The required revenue and the tariff repositioning, RT (§4 and §6)."""

from dataclasses import dataclass

from cavalete.documents.text import Text
from cavalete.documents.traced import mean, total
from cavalete.errors import InputError
from cavalete.tariffs.model.arsae import factors
from cavalete.tariffs.model.arsae.case import ArsaeCase
from cavalete.tariffs.model.arsae.sections import Capital, Cost, Depreciation
from cavalete.tariffs.model.keys import yearly
from cavalete.tariffs.model.losses import LossPath, loss_path
from cavalete.tariffs.model.structure import Market


@dataclass(frozen=True)
class Item:
    """A line of Table 9."""

    reference_brl: float
    index_pct: float
    reducer_pct: float | None
    allowed_brl: float
    supplier: factors.SupplierIndex | None = None


@dataclass(frozen=True)
class CapitalCost:
    """Table 5, and its yearly share net of market growth."""

    investment_brl: float
    debt_service_brl: float
    cycle_brl: float
    yearly_brl: float
    market_growth_pct: float
    allowed_brl: float


@dataclass(frozen=True)
class Repositioning:
    losses: LossPath
    regulatory_losses_pct: float
    loss_reducer_pct: float
    study: factors.ProductivityStudy | None
    productivity_gain_pct: float
    productivity_reducer_pct: float
    parcela_a: dict[str, Item]
    taxes_brl: float
    vpa_brl: float
    operating_costs: dict[str, Item]
    operating_costs_brl: float
    capital: CapitalCost
    depreciation_brl: float
    bad_debt_brl: float
    vpb_brl: float
    rr_brl: float
    other_revenue: dict[str, Item]
    or_brl: float
    rv_brl: float
    independent_brl: float  # costs less other revenue that do not depend on the result
    loop_divisor: float
    tariff_revenue_brl: float
    rt_pct: float
    billed_rv_brl: float | None
    billed_rt_pct: float | None


def capital_cost(capital: Capital, cycle_years: int, lag_months: int) -> CapitalCost:
    """What tariffs must add to the cash in hand for the plan and the loans (§6.2.2)."""
    investment = capital.investment_brl * (1 + capital.investment_index_pct / 100)
    payments = capital.debt_service_brl
    if len(payments) != cycle_years:
        payments = [payments[0] / cycle_years] * cycle_years
    # Instalments are monthly, so a year's are discounted from its middle.
    debt = total(
        paid / (1 + capital.discount_pct_year / 100) ** (year + 0.5) for year, paid in enumerate(payments)
    )
    cycle = investment + debt - capital.financial_balance_brl
    if (growth := capital.market_growth_pct) is None:
        assert capital.market_growth_pct_year is not None
        growth = factors.over_months(capital.market_growth_pct_year, lag_months)
    per_year = cycle / cycle_years
    return CapitalCost(investment, debt, cycle, per_year, growth, per_year / (1 + growth / 100))


def depreciation_brl(depreciation: Depreciation) -> float:
    """The mean spending of years without expansion, at the new tariffs' prices (§6.2.3)."""
    spent = depreciation.replacement_brl
    indices = yearly(depreciation.index_pct, len(spent))
    return mean([amount * (1 + index / 100) for amount, index in zip(spent, indices, strict=True)])


def _updated(cost: Cost, case: ArsaeCase, reducer_pct: float | None) -> Item:
    supplier = factors.supplier_index(cost.supplier, case.reference_start) if cost.supplier else None
    index = supplier.index_pct if supplier else cost.index_pct
    assert index is not None
    reference = cost.cost_brl - cost.excluded_brl
    allowed = reference * (1 + index / 100) * (1 if reducer_pct is None else 1 - reducer_pct / 100)
    return Item(reference, index, reducer_pct, allowed, supplier)


def _verified(case: ArsaeCase, market: Market) -> tuple[float, float | None]:
    """RV of the whole market (§6.4), and of the part billed today where that is less."""
    given = case.verified_revenue
    if market.revenue is None:
        assert given.total_brl is not None
        return given.total_brl, given.billed_brl
    if not given.unbilled_categories:
        return market.revenue.total_brl, None
    billed = market.revenue.of([name for name in market.tariffs if name not in given.unbilled_categories])
    if billed <= 0:
        raise InputError(
            Text("`verified_revenue.unbilled_categories` leaves no revenue"), remedy=Text("Name fewer.")
        )
    return market.revenue.total_brl, billed


def repositioning(case: ArsaeCase, market: Market) -> Repositioning:
    losses = loss_path(case.losses, case.cycle_years)
    regulatory_losses = mean(losses.yearly_pct)
    loss_reducer = factors.loss_reducer_pct(case.losses.current_pct, regulatory_losses)
    study = factors.productivity_study(case.productivity.history) if case.productivity.history else None
    gain = study.mean_gain_pct if study else case.productivity.gain_pct_year
    assert gain is not None
    reducer = factors.reducer_for(factors.over_months(gain, case.lag_months))

    parcela_a = {
        name: _updated(cost, case, loss_reducer if cost.loss_reducer else None)
        for name, cost in case.parcela_a.items()
    }
    operating = {name: _updated(cost, case, reducer) for name, cost in case.operating_costs.items()}
    inputs_brl = total(item.allowed_brl for item in parcela_a.values())
    operating_brl = total(item.allowed_brl for item in operating.values())
    capital = capital_cost(case.capital, case.cycle_years, case.lag_months)
    depreciation = depreciation_brl(case.depreciation)
    indexed = {
        name: Item(each.revenue_brl, each.index_pct, None, each.revenue_brl * (1 + each.index_pct / 100))
        for name, each in case.other_revenue.items()
        if each.index_pct is not None
    }
    following = {name: each.revenue_brl for name, each in case.other_revenue.items() if each.follows_tariffs}
    rv, billed_rv = _verified(case, market)

    # Taxes, bad debt and some other revenue are proportional to the result T, so the loop is linear:
    # T = independent + (taxes + bad debt)·T − following·T/RV.
    tax_pct = case.taxes.revenue_pct + case.taxes.conservation_pct
    costs = inputs_brl + case.taxes.fees_brl + operating_brl + capital.allowed_brl + depreciation
    independent = costs - total(item.allowed_brl for item in indexed.values())
    divisor = 1 - (tax_pct + case.bad_debt_pct) / 100 + total(following.values()) / rv
    if independent <= 0 or divisor <= 0:
        raise InputError(
            Text("no tariff revenue is required: the costs are already covered"),
            remedy=Text("Check `other_revenue` and `capital.financial_balance_brl`."),
        )
    tariff_revenue = independent / divisor
    rt = (tariff_revenue / rv - 1) * 100

    other = indexed | {
        name: Item(amount, rt, None, amount * (1 + rt / 100)) for name, amount in following.items()
    }
    taxes = tariff_revenue * tax_pct / 100 + case.taxes.fees_brl
    bad_debt = tariff_revenue * case.bad_debt_pct / 100
    vpa, vpb = inputs_brl + taxes, operating_brl + capital.allowed_brl + depreciation + bad_debt
    return Repositioning(
        losses=losses,
        regulatory_losses_pct=regulatory_losses,
        loss_reducer_pct=loss_reducer,
        study=study,
        productivity_gain_pct=gain,
        productivity_reducer_pct=reducer,
        parcela_a=parcela_a,
        taxes_brl=taxes,
        vpa_brl=vpa,
        operating_costs=operating,
        operating_costs_brl=operating_brl,
        capital=capital,
        depreciation_brl=depreciation,
        bad_debt_brl=bad_debt,
        vpb_brl=vpb,
        rr_brl=vpa + vpb,
        other_revenue={name: other[name] for name in case.other_revenue},
        or_brl=total(other[name].allowed_brl for name in case.other_revenue),
        rv_brl=rv,
        independent_brl=independent,
        loop_divisor=divisor,
        tariff_revenue_brl=tariff_revenue,
        rt_pct=rt,
        billed_rv_brl=billed_rv,
        billed_rt_pct=None if billed_rv is None else (tariff_revenue / billed_rv - 1) * 100,
    )
