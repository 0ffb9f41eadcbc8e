"""The cost of capital (Annex I) and the asset base that earns it (§2.2.4 to §2.2.7)."""

from collections.abc import Sequence
from dataclasses import dataclass

from cavalete.documents.text import Text
from cavalete.documents.traced import greater, lesser, rounded
from cavalete.errors import InputError
from cavalete.tariffs.model.arsesp.case import ArsespCase
from cavalete.tariffs.model.arsesp.plan import Wacc
from cavalete.tariffs.model.keys import yearly


@dataclass(frozen=True)
class CostOfCapital:
    levered_beta: float
    equity_pct: float
    debt_pct: float
    real_debt_pct: float
    nominal_pct: float
    real_pct: float


def cost_of_capital(parts: Wacc, income_tax_pct: float) -> CostOfCapital:
    """Eq. xv to xvii. Beta is relevered by Hamada's formula, and real rates follow Fisher's."""
    debt_share, after_tax = parts.debt_pct / 100, 1 - income_tax_pct / 100
    beta = rounded(
        parts.unlevered_beta * (1 + after_tax * debt_share / (1 - debt_share)), parts.beta_decimals
    )
    equity = parts.risk_free_pct + beta * parts.market_premium_pct + parts.country_risk_pct
    debt = parts.risk_free_pct + parts.credit_risk_pct + parts.country_risk_pct
    nominal = equity * (1 - debt_share) + debt * debt_share * after_tax

    def real(rate_pct: float) -> float:
        return ((100 + rate_pct) / (100 + parts.inflation_pct) - 1) * 100

    return CostOfCapital(beta, equity, debt, real(debt), nominal, real(nominal))


def straight_line(value_brl: float, life_years: float, age_years: int) -> float:
    """The depreciation of the year that starts at some age. It stops when nothing is left."""
    return value_brl / life_years * greater(lesser(life_years - age_years, 1), 0)


def depreciation(
    opening_brl: float, remaining_years: float, capex_brl: Sequence[float], life_years: float
) -> list[float]:
    """Each year's. Eq. i places investment at the year's end, so it depreciates from the next."""
    return [
        straight_line(opening_brl, remaining_years, year)
        + sum(
            straight_line(spent, life_years, year - built - 1) for built, spent in enumerate(capex_brl[:year])
        )
        for year in range(len(capex_brl))
    ]


@dataclass(frozen=True)
class RolledBase:
    fixed_assets_brl: float
    working_capital_brl: list[float]  # from the base year on
    working_capital_change_brl: list[float]
    capex_brl: list[float]
    depreciation_brl: list[float]
    book_depreciation_brl: list[float]
    base_brl: list[float]  # BRRL, from the cycle's start on


def variation_in_base_brl(case: ArsespCase) -> float:
    """Eq. i grosses up for tax whatever is in the base. Entering net of tax undoes that."""
    last = case.last_cycle
    return last.revenue_variation_brl * (1 if last.gross_up else 1 - case.income_tax_pct / 100)


def roll_forward(case: ArsespCase, billable_m3: Sequence[float]) -> RolledBase:
    """Eq. iii and iv. `billable_m3` starts at the base year, and working capital grows with it."""
    assets, stock, last, years = case.asset_base, case.working_capital, case.last_cycle, case.cycle_years
    fixed = assets.appraised_brl * (1 + assets.appraisal_index_pct / 100)
    fixed = fixed - assets.interim_depreciation_brl + assets.interim_capex_brl
    if fixed < 0:
        raise InputError(
            Text("`asset_base.interim_depreciation_brl` exceeds the assets"), remedy=Text("Check its unit.")
        )
    opening = stock.receivables_brl + stock.inventories_brl - stock.payables_brl
    working = [opening, *(opening * volume / billable_m3[0] for volume in billable_m3[1 : years + 1])]
    changes = [working[year + 1] - working[year] for year in range(years)]
    capex = yearly(assets.capex_brl, years)
    variation = variation_in_base_brl(case)
    worn = [
        amount
        + straight_line(last.logged_up_brl, last.logged_up_life_years or assets.new_life_years, year)
        + variation / years  # §2.8 amortises it over the cycle
        for year, amount in enumerate(
            depreciation(fixed, assets.remaining_life_years, capex, assets.new_life_years)
        )
    ]
    base = [fixed + opening + last.logged_up_brl + variation]
    for year in range(years):
        base.append(base[-1] - worn[year] + capex[year] + changes[year])
    book = depreciation(
        assets.book_value_brl, assets.book_remaining_life_years, capex, assets.book_new_life_years
    )
    return RolledBase(fixed, working, changes, capex, worn, book, base)
