"""The tables of ARSESP's P0, Fator X and financial balance."""

from collections.abc import Iterator

from cavalete.documents.model import Column, Row, Table
from cavalete.documents.text import Text
from cavalete.tariffs.model.arsesp.case import ArsespCase
from cavalete.tariffs.model.arsesp.review import ArsespReview
from cavalete.tariffs.report.arsesp_tables import BAD_DEBT, BILLABLE, BOOK_DEPRECIATION, from_base_year
from cavalete.tariffs.report.lines import (
    BRL,
    FACTOR,
    FINE_PCT,
    FLAG,
    ITEM,
    M3,
    PCT,
    PRICE,
    TIMES,
    by_year,
    explained_table,
    figures,
    line,
)

P0 = Text("Maximum average tariff, P0")
EFFICIENT_P0 = Text("Efficient P0")
UNCAPPED_X = Text("Fator X before the cap")
REPOSITIONING = Text("Repositioning index")
TAX = Text("Income tax and CSLL")
RATIOS = {
    "ffo_interest": (Text("FFO / interest"), TIMES),
    "debt_base_pct": (Text("Debt / asset base"), PCT),
    "retained_debt_pct": (Text("Retained cash flow / debt"), PCT),
    "ebitda_margin_pct": (Text("EBITDA / net revenue"), PCT),
    "net_debt_ebitda": (Text("Net debt / EBITDA"), TIMES),
}
_STATEMENT = {
    "revenue_brl": Text("Net revenue"),
    "bad_debt_brl": BAD_DEBT,
    "opex_brl": Text.given("OPEX"),
    "ebitda_brl": Text.given("EBITDA"),
    "depreciation_brl": BOOK_DEPRECIATION,
    "interest_brl": Text("Interest"),
    "tax_brl": TAX,
    "profit_brl": Text("Net profit"),
    "ffo_brl": Text("Funds from operations, FFO"),
    "dividends_brl": Text("Dividends"),
    "retained_brl": Text("Retained cash flow"),
    "invested_brl": Text("CAPEX and working capital"),
    "new_loans_brl": Text("Planned loans"),
    "repaid_brl": Text("Debt repaid"),
    "financing_need_brl": Text("Further financing needed"),
}
_BALANCE = {
    "cash_brl": Text("Cash"),
    "working_capital_brl": Text("Working capital"),
    "fixed_assets_brl": Text("Fixed assets, at book value"),
    "debt_brl": Text("Debt"),
    "equity_brl": Text("Equity"),
}


def price_tables(case: ArsespCase, result: ArsespReview) -> list[Table]:
    blocks, price, flow = result.plan.blocks, result.plan.price, result.cash_flow
    outlay, other = Text("Outlay: (1 − w)·OPEX − w·Dᶜ + CAPEX + VarWK"), []
    if case.other_revenue:
        outlay = Text("Outlay: (1 − w)·(OPEX − other revenue) − w·Dᶜ + CAPEX + VarWK")
        other = [line("other_revenue_brl", Text("Other revenue"), BRL, *blocks.other_revenue_brl)]
    summary = figures(
        "arsesp.p0",
        Text("Maximum price"),
        line("required_brl", Text("Numerator"), BRL, price.required_brl),
        line("volume_m3", Text("Denominator"), M3, price.volume_m3),
        line("p0_brl_m3", P0, PRICE, price.p0_brl_m3, strong=True),
        line("npv_brl", Text("Net present value of the cash flow at P0"), BRL, flow.npv_brl),
    )
    return [
        by_year(
            "arsesp.cash_flow",
            Text("Discounted cash flow"),
            case.years,
            line("discount", Text("Discount factor"), FACTOR, *blocks.discount),
            line("outlay_brl", outlay, BRL, *price.outlay_brl),
            line("volume_m3", BILLABLE, M3, *blocks.volume_m3),
            line("bad_debt_pct", BAD_DEBT, FINE_PCT, *blocks.bad_debt_pct),
            line("revenue_brl", Text("Revenue at P0"), BRL, *flow.revenue_brl),
            *other,
            line("bad_debt_brl", BAD_DEBT, BRL, *flow.bad_debt_brl),
            line("tax_brl", TAX, BRL, *flow.tax_brl),
            line("free_brl", Text("Free cash flow"), BRL, *flow.free_brl, strong=True),
        ),
        summary,
    ]


def repositioning_tables(case: ArsespCase, result: ArsespReview) -> Iterator[Table]:
    if recovery := result.recovery:
        yield figures(
            "arsesp.last_cycle",
            Text("Recovery of the last cycle's revenue variation"),
            line(
                "variation_brl",
                Text("Revenue variation to recover"),
                BRL,
                case.last_cycle.revenue_variation_brl,
            ),
            line("in_base_brl", Text("Amount that enters the base"), BRL, recovery.in_base_brl),
            line("tax_brl", TAX, BRL, recovery.tax_brl),
            line("bad_debt_brl", BAD_DEBT, BRL, recovery.bad_debt_brl),
            line("billed_brl", Text("Revenue billed to recover it"), BRL, recovery.billed_brl, strong=True),
        )
    if result.repositioning_pct is not None:
        yield figures(
            "arsesp.repositioning",
            Text("Tariff repositioning"),
            line("current_brl_m3", Text("Average tariff today"), PRICE, result.current_brl_m3),
            line("p0_brl_m3", P0, PRICE, result.plan.price.p0_brl_m3),
            line("repositioning_pct", REPOSITIONING, PCT, result.repositioning_pct, strong=True),
        )


def fator_x_tables(case: ArsespCase, result: ArsespReview) -> list[Table]:
    x = result.x
    left, right = x.sides_brl or (None, None)
    summary = figures(
        "arsesp.fator_x",
        Text.given("Fator X"),
        line("opex_gain_pct_year", Text("Yearly cut in OPEX"), PCT, case.efficiency.opex_gain_pct_year),
        line("efficient_p0_brl_m3", EFFICIENT_P0, PRICE, x.efficient.p0_brl_m3 if x.efficient else None),
        line("left_brl", Text("Present revenue at the efficient P0"), BRL, left),
        line("right_brl", Text("Present revenue at P0 falling by X"), BRL, right),
        line("uncapped_pct", UNCAPPED_X, FINE_PCT, x.uncapped_pct),
        line("x_pct", Text.given("Fator X"), FINE_PCT, x.x_pct, strong=True),
    )
    return [
        summary,
        by_year(
            "arsesp.price_path",
            Text("Path of the price"),
            case.years,
            line("opex_brl", Text("Efficient OPEX"), BRL, *x.opex_brl),
            line("price_brl_m3", Text("Price"), PRICE, *x.prices_brl_m3, strong=True),
        ),
    ]


def finance_tables(case: ArsespCase, result: ArsespReview) -> list[Table]:
    statements = result.finances.statements
    balances = [result.finances.opening, *(each.closing for each in statements)]
    strong = ("ebitda_brl", "profit_brl", "retained_brl")
    rows = [
        line(name, label, BRL, *(getattr(each, name) for each in statements), strong=name in strong)
        for name, label in _STATEMENT.items()
    ]
    income = by_year("arsesp.statements", Text("Income and cash flow"), case.years, *rows)
    rows = [
        line(name, label, BRL, *(getattr(each, name) for each in balances))
        for name, label in _BALANCE.items()
    ]
    return [
        income,
        by_year("arsesp.balance_sheet", Text("Balance sheet"), from_base_year(case), *rows),
        _ratios_table(case, result),
    ]


def _ratios_table(case: ArsespCase, result: ArsespReview) -> Table:
    rows: list[Row] = []
    for name, ratio in result.finances.ratios.items():
        rows.append(line(name, *RATIOS[name], ratio.limit, *ratio.values, strong=True))
        if ratio.met:
            rows.append(line(f"{name}.met", Text("Within the limit"), FLAG, None, *ratio.met))
    columns = [
        ITEM,
        Column("limit", Text("Limit")),
        *(Column(str(year), Text.given(str(year))) for year in case.years),
    ]
    return explained_table("arsesp.ratios", Text("Financial ratios"), columns, rows)
