"""Operating costs (§2.2.8), the production that losses allow (§2.2.10) and bad debt (§2.2.12)."""

from collections.abc import Sequence
from dataclasses import dataclass

from cavalete.documents.text import Text
from cavalete.documents.traced import mean, total
from cavalete.errors import InputError
from cavalete.tariffs.model.arsesp.case import ArsespCase
from cavalete.tariffs.model.arsesp.demand import Projection
from cavalete.tariffs.model.arsesp.plan import BadDebt
from cavalete.tariffs.model.keys import yearly


def production_m3(demand: Projection, losses_pct: Sequence[float]) -> list[float]:
    """From the base year on, as far as `losses_pct` goes."""
    return [
        (demand.consumed_m3[year] + demand.other_uses_m3[year]) / (1 - losses / 100)
        for year, losses in enumerate(losses_pct)
    ]


def operating_costs(case: ArsespCase, demand: Projection, produced_m3: list[float]) -> dict[str, list[float]]:
    """Each item in each year of the cycle, at the base year's cost per unit of its driver."""
    drivers = {
        "fixed": [1.0] * len(produced_m3),
        "connections": demand.all_connections,
        "production": produced_m3,
        "sewage": demand.sewage_m3,
        "billed": demand.billable_m3,
    }
    costs = {}
    for name, item in case.opex.items():
        driver = drivers[item.driver]
        if not driver[0]:
            raise InputError(
                Text("`opex.{name}.driver` is zero in the base year").format(name=name),
                remedy=Text("Choose another driver."),
            )
        extras = enumerate(yearly(item.extra_brl, case.cycle_years), 1)
        costs[name] = [item.cost_brl * (driver[year] / driver[0]) + extra for year, extra in extras]
    return costs


@dataclass(frozen=True)
class BadDebtRate:
    """Shares of the net required revenue, but for `stable_pct`, which is of each category's bills."""

    stable_pct: dict[str, float]
    a_priori_pct: float
    collection_cost_pct: float
    unrecovered_pct: float
    yearly_pct: list[float]


def bad_debt_rate(given: BadDebt, years: int) -> BadDebtRate:
    stable = {name: mean(each.unpaid_pct[-given.stable_months :]) for name, each in given.aging.items()}
    weighted = sum(each.revenue_pct * stable[name] for name, each in given.aging.items())
    a_priori = (
        weighted
        / total(each.revenue_pct for each in given.aging.values())
        / (1 - given.invoice_tax_pct / 100)
    )
    collection = given.collector_fee_pct / 100 * given.recovered_pct / 100 * a_priori
    unrecovered = (1 - given.recovered_pct / 100) * a_priori
    if collection + unrecovered >= 100:
        raise InputError(
            Text("`bad_debt` takes all revenue"), remedy=Text("Check `unpaid_pct` and `invoice_tax_pct`.")
        )
    path = [(collection + unrecovered) * (1 - given.yearly_cut_pct / 100) ** year for year in range(years)]
    return BadDebtRate(stable, a_priori, collection, unrecovered, path)
