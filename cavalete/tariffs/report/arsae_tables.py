"""The tables of ARSAE-MG's review, up to RT."""

from cavalete.documents.model import COUNT, Column, Row, Table, Unit
from cavalete.documents.text import Text, joined
from cavalete.tariffs.model.arsae.case import ArsaeCase
from cavalete.tariffs.model.arsae.revenue import Item, Repositioning
from cavalete.tariffs.model.names import named
from cavalete.tariffs.report.lines import BRL, FACTOR, ITEM, M3, PCT, by_year, explained_table, figures, line

RR = Text("Required revenue, RR")
OR = Text("Other revenue, OR")
RV = Text("Verified revenue, RV")
RT = Text("Tariff repositioning, RT")
BILLED_RT = Text("RT on the market billed today")
VPA, VPB = Text.given("Parcela A, VPA"), Text.given("Parcela B, VPB")
TARIFF_REVENUE = Text("Revenue from tariffs, RR − OR")


def supplier_tables(case: ArsaeCase, result: Repositioning) -> list[Table]:
    rows = []
    for given, items in ((case.parcela_a, result.parcela_a), (case.operating_costs, result.operating_costs)):
        for name, cost in given.items():
            if cost.supplier and (index := items[name].supplier):
                for change, weighted in zip(cost.supplier.changes, index.changes_pct, strict=True):
                    day = Text("change of {date}").format(date=change.date)
                    rows.append(
                        line(f"{name}.{change.date}", joined(named(name), day, by=": "), PCT, weighted)
                    )
                label = joined(named(name), Text("index"), by=": ")
                rows.append(line(name, label, PCT, index.index_pct, strong=True))
    return [figures("arsae.energy_index", Text("Energy index"), *rows)] if rows else []


def losses_table(case: ArsaeCase, result: Repositioning) -> Table:
    path = [
        line(f"year_{year}", Text("Losses in year {year}").format(year=year), PCT, losses)
        for year, losses in enumerate(result.losses.yearly_pct, 1)
    ]
    return figures(
        "arsae.losses",
        Text("Loss reducer"),
        line("current_pct", Text("Losses today"), PCT, case.losses.current_pct),
        line("cut_pct_year", Text("Yearly cut, in points"), PCT, result.losses.cut_pct_year),
        *path,
        line("regulatory_pct", Text("Regulatory losses"), PCT, result.regulatory_losses_pct),
        line("reducer_pct", Text("Loss reducer"), PCT, result.loss_reducer_pct, strong=True),
    )


def productivity_tables(case: ArsaeCase, result: Repositioning) -> list[Table]:
    tables = []
    if (history := case.productivity.history) and (study := result.study):
        tables.append(
            by_year(
                "arsae.productivity",
                Text("Productivity"),
                history.years,
                line("water_m3", Text("Water metered"), M3, *history.water_m3),
                line("sewage_m3", Text("Sewage collected"), M3, *history.sewage_m3),
                line("treated_pct", Text("Sewage treated"), PCT, *history.treated_pct),
                line("bod_removal_pct", Text("BOD removed"), PCT, *history.bod_removal_pct),
                line("output_m3", Text("Output"), M3, *study.output_m3),
                line("costs_brl", Text("Operating costs"), BRL, *history.costs_brl),
                line(
                    "productivity",
                    Text("Productivity, ρ"),
                    Unit(Text.given("m³/R$"), 3),
                    *study.productivity_m3_brl,
                ),
                line("gain_pct", Text("Gain, Δρ"), PCT, *study.gains_pct, strong=True),
            )
        )
    title = Text("Productivity reducer")
    return [
        *tables,
        figures(
            "arsae.productivity_reducer",
            title,
            line("gain_pct_year", Text("Mean yearly gain"), PCT, result.productivity_gain_pct),
            line("lag_months", Text("Months of lag"), COUNT, case.lag_months),
            line("reducer_pct", title, PCT, result.productivity_reducer_pct, strong=True),
        ),
    ]


def capital_table(case: ArsaeCase, result: Repositioning) -> Table:
    capital = result.capital
    title = Text("Capital cost")
    return figures(
        "arsae.capital",
        title,
        line("investment_brl", Text("Future investment"), BRL, capital.investment_brl),
        line("debt_service_brl", Text("Interest, charges and repayment"), BRL, capital.debt_service_brl),
        line("balance_brl", Text("Less the financial balance"), BRL, case.capital.financial_balance_brl),
        line("cycle_brl", Text("Total of the cycle"), BRL, capital.cycle_brl),
        line("yearly_brl", Text("Per year"), BRL, capital.yearly_brl),
        line("market_growth_pct", Text("Market growth"), PCT, capital.market_growth_pct),
        line("capital_cost_brl", title, BRL, capital.allowed_brl, strong=True),
    )


def required_revenue_table(result: Repositioning) -> Table:
    def items(section: str, found: dict[str, Item]) -> list[Row]:
        return [
            Row(
                f"{section}.{name}",
                [named(name), item.reference_brl, item.index_pct, item.reducer_pct, item.allowed_brl],
            )
            for name, item in found.items()
        ]

    def amount(name: str, label: Text, value: float, strong: bool = True) -> Row:
        return Row(name, [label, None, None, None, value], strong=strong)

    columns = [
        ITEM,
        Column("reference_brl", Text("Reference period"), BRL),
        Column("index_pct", Text("Index"), PCT),
        Column("reducer_pct", Text("Reducer"), PCT),
        Column("allowed_brl", Text("Recognised"), BRL),
    ]
    return explained_table(
        "arsae.required_revenue",
        Text("Required revenue"),
        columns,
        [
            *items("parcela_a", result.parcela_a),
            amount("taxes", named("taxes"), result.taxes_brl, strong=False),
            amount("vpa", VPA, result.vpa_brl),
            *items("operating_costs", result.operating_costs),
            amount("operating_costs", Text("Operating costs"), result.operating_costs_brl),
            amount("capital_cost", Text("Capital cost"), result.capital.allowed_brl, strong=False),
            amount("depreciation", Text("Depreciation"), result.depreciation_brl, strong=False),
            amount("bad_debt", Text("Bad debt"), result.bad_debt_brl, strong=False),
            amount("vpb", VPB, result.vpb_brl),
            amount("rr", RR, result.rr_brl),
            *items("other_revenue", result.other_revenue),
            amount("or", OR, result.or_brl),
        ],
    )


def repositioning_table(result: Repositioning) -> Table:
    return figures(
        "arsae.repositioning",
        Text("Tariff repositioning"),
        line("independent_brl", Text("Independent of the result"), BRL, result.independent_brl),
        line("divisor", Text("Divisor"), FACTOR, result.loop_divisor),
        line("tariff_revenue_brl", TARIFF_REVENUE, BRL, result.tariff_revenue_brl),
        line("check_brl", Text("The same, from the sum of the items"), BRL, result.rr_brl - result.or_brl),
        line("rv_brl", RV, BRL, result.rv_brl),
        line("rt_pct", RT, PCT, result.rt_pct, strong=True),
        line("billed_rv_brl", Text("RV of the market billed today"), BRL, result.billed_rv_brl),
        line("billed_rt_pct", BILLED_RT, PCT, result.billed_rt_pct),
    )
