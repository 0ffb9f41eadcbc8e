"""Projected statements and the five ratios of financial balance (§2.2.13), in constant reais."""

from dataclasses import dataclass

from cavalete.documents.traced import at_least, greater
from cavalete.tariffs.model.arsesp.case import ArsespCase, Limits
from cavalete.tariffs.model.arsesp.price import FatorX, Plan


@dataclass(frozen=True)
class Balance:
    cash_brl: float
    working_capital_brl: float
    fixed_assets_brl: float
    debt_brl: float
    equity_brl: float


@dataclass(frozen=True)
class Statement:
    revenue_brl: float
    bad_debt_brl: float
    opex_brl: float
    ebitda_brl: float
    depreciation_brl: float
    interest_brl: float
    tax_brl: float
    profit_brl: float
    ffo_brl: float
    dividends_brl: float
    retained_brl: float
    invested_brl: float
    new_loans_brl: float
    repaid_brl: float
    financing_need_brl: float  # borrowing beyond the plan, to keep the least cash
    closing: Balance


@dataclass(frozen=True)
class Ratio:
    """A value is None where its denominator is not positive, and `met` where there is no limit."""

    values: list[float | None]
    limit: float | None
    met: list[float] | None


@dataclass(frozen=True)
class Finances:
    opening: Balance
    statements: list[Statement]
    ratios: dict[str, Ratio]


def finances(case: ArsespCase, plan: Plan, x: FatorX) -> Finances:
    """The price falls by X, the efficiency target is met, and interest is paid on opening debt."""
    given, base = case.finance, plan.blocks.base
    rate = plan.wacc.real_debt_pct if given.interest_pct is None else given.interest_pct
    assets = given.cash_brl, base.working_capital_brl[0], case.asset_base.book_value_brl
    opening = last = Balance(*assets, given.debt_brl, sum(assets) - given.debt_brl)
    statements = []
    for year, price in enumerate(x.prices_brl_m3):
        billed = price * plan.blocks.volume_m3[year]
        revenue = billed + plan.blocks.other_revenue_brl[year]
        bad_debt = billed * plan.blocks.bad_debt_pct[year] / 100
        ebitda = revenue - bad_debt - x.opex_brl[year]
        worn, interest = base.book_depreciation_brl[year], last.debt_brl * rate / 100
        tax = greater(ebitda - worn - interest, 0) * case.income_tax_pct / 100
        profit, ffo = ebitda - worn - interest - tax, ebitda - interest - tax
        dividends = greater(profit, 0) * given.payout_pct / 100
        retained, invested = ffo - dividends, base.capex_brl[year] + base.working_capital_change_brl[year]
        loans, repaid = (
            base.capex_brl[year] * given.capex_financed_pct / 100,
            last.debt_brl * given.repayment_pct / 100,
        )
        cash = last.cash_brl + retained - invested + loans - repaid
        need = greater(given.min_cash_brl - cash, 0)
        last = Balance(
            cash_brl=cash + need,
            working_capital_brl=base.working_capital_brl[year + 1],
            fixed_assets_brl=last.fixed_assets_brl + base.capex_brl[year] - worn,
            debt_brl=last.debt_brl + loans - repaid + need,
            equity_brl=last.equity_brl + profit - dividends,
        )
        income = revenue, bad_debt, x.opex_brl[year], ebitda, worn, interest, tax, profit
        statements.append(Statement(*income, ffo, dividends, retained, invested, loans, repaid, need, last))
    return Finances(opening, statements, ratios(statements, base.base_brl[1:], given.limits))


def ratios(years: list[Statement], base_brl: list[float], limits: Limits) -> dict[str, Ratio]:
    def ratio(terms: list[tuple[float, float]], limit: float | None, is_floor: bool) -> Ratio:
        values = [top / bottom if bottom > 0 else None for top, bottom in terms]
        if limit is None:
            return Ratio(values, None, None)
        # Multiplied out, the test still has an answer for a company without debt or without EBITDA.
        met = [
            at_least(top, limit * bottom) if is_floor else at_least(limit * bottom, top)
            for top, bottom in terms
        ]
        return Ratio(values, limit, met)

    cover = [(year.ffo_brl, year.interest_brl) for year in years]
    gearing = [(100 * year.closing.debt_brl, base) for year, base in zip(years, base_brl, strict=True)]
    retention = [(100 * year.retained_brl, year.closing.debt_brl) for year in years]
    margin = [(100 * year.ebitda_brl, year.revenue_brl) for year in years]
    leverage = [(year.closing.debt_brl - year.closing.cash_brl, year.ebitda_brl) for year in years]
    return {
        "ffo_interest": ratio(cover, limits.min_ffo_interest, is_floor=True),
        "debt_base_pct": ratio(gearing, limits.max_debt_base_pct, is_floor=False),
        "retained_debt_pct": ratio(retention, limits.min_retained_debt_pct, is_floor=True),
        "ebitda_margin_pct": ratio(margin, limits.min_ebitda_margin_pct, is_floor=True),
        "net_debt_ebitda": ratio(leverage, limits.max_net_debt_ebitda, is_floor=False),
    }
