"""What each method's report holds: headline figures, tables in reading order, and notes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from cavalete.documents.model import Figure, Table
from cavalete.documents.text import Text, joined, span
from cavalete.tariffs.model.arsae.case import ArsaeCase
from cavalete.tariffs.model.arsae.review import ArsaeReview
from cavalete.tariffs.model.arsae.sections import FN001_UNDERSTATES
from cavalete.tariffs.model.arsesp.case import ArsespCase
from cavalete.tariffs.model.arsesp.review import ArsespReview
from cavalete.tariffs.model.case import DesignCase
from cavalete.tariffs.model.names import named
from cavalete.tariffs.model.structure import Structure
from cavalete.tariffs.report import arsae_cycle_tables, arsae_tables, arsesp_price_tables, arsesp_tables
from cavalete.tariffs.report.arsesp_cycle_tables import cycle_tables
from cavalete.tariffs.report.common_tables import peer_tables
from cavalete.tariffs.report.lines import BRL, PCT, PRICE
from cavalete.tariffs.report.structure_tables import structure_figures, structure_notes, structure_tables

STILL_FALLING = 1.25  # an aging curve whose stable months span more than this ratio has not settled


@dataclass(frozen=True)
class Contents:
    """The first figure is the one that the sensitivity study follows."""

    method_title: Text
    headline: Sequence[Figure]
    tables: Sequence[Table]
    notes: Sequence[Text]


def arsae_contents(case: ArsaeCase, result: ArsaeReview) -> Contents:
    revenue, words, cycle = result.revenue, arsae_tables, arsae_cycle_tables
    billed = (
        []
        if revenue.billed_rt_pct is None
        else [Figure("billed_rt_pct", words.BILLED_RT, revenue.billed_rt_pct, PCT)]
    )
    headline = [
        Figure("rt_pct", words.RT, revenue.rt_pct, PCT),
        *billed,
        Figure("vpa_brl", words.VPA, revenue.vpa_brl, BRL),
        Figure("vpb_brl", words.VPB, revenue.vpb_brl, BRL),
        Figure("rr_brl", words.RR, revenue.rr_brl, BRL),
        Figure("or_brl", words.OR, revenue.or_brl, BRL),
        Figure("tariff_revenue_brl", words.TARIFF_REVENUE, revenue.tariff_revenue_brl, BRL),
        Figure("rv_brl", words.RV, revenue.rv_brl, BRL),
        Figure("fp_pct", cycle.FP, result.fp_pct, PCT),
        Figure("fq_pct", cycle.FQ, result.quality.fq_pct, PCT),
        Figure("x_pct", cycle.X, result.x_pct, PCT),
        *structure_figures(result.structure),
    ]
    tables = [
        *words.supplier_tables(case, revenue),
        *peer_tables(case.losses, revenue.losses),
        words.losses_table(case, revenue),
        *words.productivity_tables(case, revenue),
        words.capital_table(case, revenue),
        words.required_revenue_table(revenue),
        words.repositioning_table(revenue),
        *structure_tables(result.structure, case.rate_decimals),
        cycle.fator_x_table(result),
        cycle.quality_table(case, result),
        *cycle.adjustment_tables(case, result),
    ]
    title = Text("Cost of service, by ARSAE-MG's Nota Técnica 010/2011")
    return Contents(
        title, headline, tables, [*_arsae_notes(case, result), *structure_notes(result.structure)]
    )


def _arsae_notes(case: ArsaeCase, result: ArsaeReview) -> Iterator[Text]:
    if case.verified_revenue.from_snis:
        yield FN001_UNDERSTATES
    if result.revenue.capital.allowed_brl < 0:
        yield Text("The financial balance exceeds the plan and the loans, so the capital cost is negative.")
    if result.revenue.productivity_gain_pct < 0:
        yield Text("Productivity fell, so its reducer raises operating costs.")
    if not any(item.loss_reducer for item in case.parcela_a.values()):
        yield Text("No item of Parcela A has `loss_reducer = true`, so losses do not affect the result.")


def arsesp_contents(case: ArsespCase, result: ArsespReview) -> Contents:
    plan, x, blocks, prices = result.plan, result.x, arsesp_tables, arsesp_price_tables
    base, structure = plan.blocks.base.base_brl, result.structure
    headline = [
        Figure("p0_brl_m3", prices.P0, plan.price.p0_brl_m3, PRICE),
        *(
            []
            if result.repositioning_pct is None
            else [Figure("repositioning_pct", prices.REPOSITIONING, result.repositioning_pct, PCT)]
        ),
        *(
            [Figure("efficient_p0_brl_m3", prices.EFFICIENT_P0, x.efficient.p0_brl_m3, PRICE)]
            if x.efficient
            else []
        ),
        Figure("x_pct", Text.given("Fator X"), x.x_pct, PCT),
        Figure("uncapped_x_pct", prices.UNCAPPED_X, x.uncapped_pct, PCT),
        Figure("wacc_real_pct", blocks.REAL_WACC, plan.wacc.real_pct, PCT),
        Figure("wacc_nominal_pct", blocks.NOMINAL_WACC, plan.wacc.nominal_pct, PCT),
        Figure("opening_base_brl", Text("Opening asset base"), base[0], BRL),
        Figure("closing_base_brl", Text("Closing asset base"), base[-1], BRL),
        *(structure_figures(structure) if structure else []),
    ]
    tables = [
        blocks.wacc_table(plan),
        blocks.demand_table(case, plan),
        *peer_tables(case.losses, plan.losses),
        blocks.opex_table(case, plan),
        blocks.bad_debt_table(plan),
        blocks.asset_base_table(case, plan),
        *prices.price_tables(case, result),
        *prices.repositioning_tables(case, result),
        *prices.fator_x_tables(case, result),
        *prices.finance_tables(case, result),
        *(structure_tables(structure, case.rate_decimals) if structure else []),
        *cycle_tables(case, result),
    ]
    title = Text("Price cap, by ARSESP's Nota Técnica RTS/01/2012")
    return Contents(
        title,
        headline,
        tables,
        [*_arsesp_notes(case, result), *(structure_notes(structure) if structure else [])],
    )


def _arsesp_notes(case: ArsespCase, result: ArsespReview) -> Iterator[Text]:
    if (recovery := result.recovery) and case.last_cycle.gross_up and case.income_tax_pct:
        note = Text(
            "The revenue variation of R$ {variation:,.0f} changes present revenue by R$ {billed:,.0f}, "
            "since tariffs also cover income tax and bad debt on it. If the lost revenue would itself have "
            "been taxed, set `last_cycle.gross_up = false`."
        )
        yield note.format(variation=case.last_cycle.revenue_variation_brl, billed=recovery.billed_brl)
    if result.x.uncapped_pct > result.x.x_pct:
        yield Text("Fator X is at its cap, so the company keeps part of the expected gains.")
    ratios, labels = result.finances.ratios, arsesp_price_tables.RATIOS
    for name, ratio in ratios.items():
        if missed := [year for year, met in zip(case.years, ratio.met or (), strict=False) if not met]:
            note = Text("{ratio} is outside its limit in {years}.")
            yield note.format(ratio=labels[name][0], years=Text.given(span(missed)))
    if unlimited := [labels[name][0] for name, ratio in ratios.items() if ratio.limit is None]:
        yield Text("The case sets no limit for: {ratios}.").format(ratios=joined(*unlimited, by="; "))
    for name, aging in case.bad_debt.aging.items():
        stable = aging.unpaid_pct[-case.bad_debt.stable_months :]
        if stable[0] > STILL_FALLING * stable[-1]:
            note = Text(
                "{name}: the aging curve still falls in the months taken as stable, so bad debt may be "
                "overstated."
            )
            yield note.format(name=named(name))


def design_contents(case: DesignCase, result: Structure) -> Contents:
    assert result.market.revenue
    current = result.market.revenue.total_brl
    worst, *others = structure_figures(result)
    headline = [
        worst,
        Figure("mean_increase_pct", Text("Mean increase"), (result.required_brl / current - 1) * 100, PCT),
        Figure("current_revenue_brl", Text("Raised today"), current, BRL),
        Figure("required_revenue_brl", Text("Required revenue"), result.required_brl, BRL),
        *others,
    ]
    title = Text("Tariff design by linear programming")
    return Contents(title, headline, structure_tables(result, case.rate_decimals), structure_notes(result))
