"""The tables of ARSESP's review: the building blocks of P0."""

from cavalete.documents.model import COUNT, Row, Table, Unit
from cavalete.documents.text import Text, joined
from cavalete.tariffs.model.arsesp.case import ArsespCase
from cavalete.tariffs.model.arsesp.price import Plan
from cavalete.tariffs.model.names import named
from cavalete.tariffs.report.lines import BRL, FINE_PCT, M3, MONTHLY_M3, PCT, TIMES, by_year, figures, line

REAL_WACC, NOMINAL_WACC = Text("Real WACC"), Text("Nominal WACC")
BILLABLE = Text("Billable volume, V")
BAD_DEBT = Text("Bad debt")
CAPEX = Text("Investment, CAPEX")
WORKING_CHANGE = Text("Change in working capital")
BOOK_DEPRECIATION = Text("Book depreciation")


def from_base_year(case: ArsespCase) -> list[int]:
    return [case.first_year - 1, *case.years]


def wacc_table(plan: Plan) -> Table:
    wacc = plan.wacc
    return figures(
        "arsesp.wacc",
        Text("Cost of capital"),
        line("levered_beta", Text("Levered beta"), TIMES, wacc.levered_beta),
        line("equity_pct", Text("Cost of equity"), PCT, wacc.equity_pct),
        line("debt_pct", Text("Cost of debt"), PCT, wacc.debt_pct),
        line("real_debt_pct", Text("Real cost of debt"), PCT, wacc.real_debt_pct),
        line("nominal_pct", NOMINAL_WACC, PCT, wacc.nominal_pct),
        line("real_pct", REAL_WACC, PCT, wacc.real_pct, strong=True),
    )


def demand_table(case: ArsespCase, plan: Plan) -> Table:
    demand, homes = plan.demand, plan.demand.residential

    def lines(name: str, label: Text, unit: Unit, series: dict[str, list[float]]) -> list[Row]:
        return [
            line(f"{name}.{each}", joined(label, named(each), by=": "), unit, *values)
            for each, values in series.items()
        ]

    years = range(case.first_year - 1, case.first_year - 1 + len(demand.billable_m3))
    connections = Text("Connections")
    return by_year(
        "arsesp.demand",
        Text("Demand"),
        years,
        line("population", Text("Population"), COUNT, *homes.population),
        line("households", Text("Households"), COUNT, *homes.households),
        line("water_units", Text("Residential water units"), COUNT, *homes.water_units),
        line("sewer_units", Text("Residential sewer units"), COUNT, *homes.sewer_units),
        line("consumption_m3_month", Text("Mean consumption"), MONTHLY_M3, *homes.consumption_m3_month),
        *lines("water_m3", Text("Water"), M3, demand.water_m3),
        line("consumed_m3", Text("Water consumed"), M3, *demand.consumed_m3, strong=True),
        line("other_uses_m3", Text("Own and special uses"), M3, *demand.other_uses_m3),
        *lines("sewer_m3", Text("Sewage"), M3, demand.sewer_m3),
        line("sewage_m3", Text("Sewage collected"), M3, *demand.sewage_m3, strong=True),
        *lines("connections", connections, COUNT, demand.connections),
        line("connections", Text("Water and sewer connections"), COUNT, *demand.all_connections, strong=True),
        line("billable_m3", BILLABLE, M3, *demand.billable_m3, strong=True),
    )


def opex_table(case: ArsespCase, plan: Plan) -> Table:
    return by_year(
        "arsesp.opex",
        Text("Losses and OPEX"),
        from_base_year(case),
        line("losses_pct", Text("Regulatory losses"), PCT, case.losses.current_pct, *plan.losses.yearly_pct),
        line("produced_m3", Text("Recognised production"), M3, *plan.produced_m3),
        *(
            line(f"opex.{name}", named(name), BRL, case.opex[name].cost_brl, *costs)
            for name, costs in plan.opex_brl.items()
        ),
        line("opex_brl", Text.given("OPEX"), BRL, *plan.blocks.opex_brl, strong=True),
    )


def bad_debt_table(plan: Plan) -> Table:
    rate = plan.bad_debt
    stable = Text("Stays unpaid")
    return figures(
        "arsesp.bad_debt",
        BAD_DEBT,
        *(
            line(f"stable_pct.{name}", joined(stable, named(name), by=": "), FINE_PCT, share)
            for name, share in rate.stable_pct.items()
        ),
        line("a_priori_pct", Text("Unrecoverable a priori, VRI"), FINE_PCT, rate.a_priori_pct),
        line("collection_cost_pct", Text("Collectors' cost, CS"), FINE_PCT, rate.collection_cost_pct),
        line("unrecovered_pct", Text("Not recovered"), FINE_PCT, rate.unrecovered_pct),
        line(
            "recognised_pct", Text("Recognised in the first year"), FINE_PCT, rate.yearly_pct[0], strong=True
        ),
    )


def asset_base_table(case: ArsespCase, plan: Plan) -> Table:
    base = plan.blocks.base
    return by_year(
        "arsesp.asset_base",
        Text("Regulatory asset base"),
        from_base_year(case),
        line(
            "fixed_assets_brl",
            Text("Appraised assets at the start"),
            BRL,
            base.fixed_assets_brl,
            *[None] * case.cycle_years,
        ),
        line("working_capital_brl", Text("Working capital"), BRL, *base.working_capital_brl),
        line("working_capital_change_brl", WORKING_CHANGE, BRL, *base.working_capital_change_brl),
        line("capex_brl", CAPEX, BRL, *base.capex_brl),
        line("depreciation_brl", Text("Regulatory depreciation"), BRL, *base.depreciation_brl),
        line("base_brl", Text("Net base at the year's end, BRRL"), BRL, *base.base_brl, strong=True),
        line("book_depreciation_brl", BOOK_DEPRECIATION, BRL, *base.book_depreciation_brl),
    )
