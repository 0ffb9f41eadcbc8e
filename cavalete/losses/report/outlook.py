"""The part of a system's report that looks ahead: savings, meters, deadlines and the path to the target."""

from collections.abc import Iterator, Mapping
from typing import Any

from cavalete.documents.model import Block, Heading, Paragraph
from cavalete.documents.text import Text, joined
from cavalete.losses.keys import QUANTITIES
from cavalete.losses.model.study import Study, records
from cavalete.losses.report.blocks import listing, number, pick, values
from cavalete.losses.report.meters import METERS, meter_study_blocks
from cavalete.losses.report.verdict import faults
from cavalete.losses.tables.levels import LOSS_INPUTS, PER_CONNECTION
from cavalete.losses.tables.savings import (
    ACROSS_CAPACITY,
    LOSS_DEADLINES,
    LOSS_PATH,
    LOSS_SAVINGS,
    SPLIT_SOURCE,
    WATER_BALANCE,
)
from cavalete.losses.tables.targets import SCHEDULES
from cavalete.schema import Column, Table

_IN051 = Column("losses_l_conn_day", Text("IN051"), PER_CONNECTION)
_IN049 = Column("losses_pct", Text("IN049"), "%")
PATH = (
    Column("path_year", Text("Year")),
    Column("apparent_l_conn_day", Text("Apparent"), PER_CONNECTION),
    Column("real_l_conn_day", Text("Real"), PER_CONNECTION),
    _IN051,
    Column("legal_limit_l_conn_day", Text("Legal limit"), PER_CONNECTION),
    Column("legal_gap_l_conn_day", Text("Gap"), PER_CONNECTION),
    _IN049,
    Column("legal_limit_pct", Text("Legal limit"), "%"),
    Column("legal_gap_points", Text("Gap"), "points"),
)
AGEING = (
    Column("after_years", Text("After"), "years"),
    Column("submetering_pct", Text("Submetering"), "%"),
    Column("metered_m3_year", Text("Metered"), "m³/year"),
    _IN051,
    _IN049,
)
CLASSES = (
    Column("name", Text("Class")),
    METERS,
    Column("consumption_m3_month", Text("Consumption"), "m³/month"),
    Column("submetering_optimal_pct", Text("Optimum"), "%"),
    Column("meter_life_years", Text("Life"), "years"),
    Column("meter_life_m3", Text("Life"), "m³"),
    Column("meters_per_year", Text("To replace a year")),
)
NO_LIMITS = Text(
    "The legal limits are a share of the national means, and never below {litres} l/conn/day and {share}%. "
    "Give the means under [legal] to see them."
)
# A gap of less than this share of the supply is rounding.
CLOSED_SHARE = 0.001
CLOSES = Text("The balance closes: authorised consumption and losses add up to the system input.")
GAP = Text(
    "The cost model does not close on it. Its true consumption is {consumed:,.0f} m³. With the real losses "
    "and the unbilled use above, that makes {total:,.0f} m³, against an input of {supplied:,.0f} m³."
)
GAP_CAUSE = Text(
    "The model counts {modelled:,.0f} m³ as consumed and not metered, from `submetering_pct` or from the "
    "consumption in the file. The balance has {apparent:,.0f} m³ of apparent losses."
)
CLOSING = Text("With `submetering_pct = {closing}`, the two agree.")
NO_BALANCE = Text(
    "There is no water balance, since the file does not give both the supply and the consumption."
)
UNPRICED = Text(
    "Of the water that would be billed, only what new meters recover is priced. The guide has no cost "
    "curve for the rest, which is mostly unauthorised use."
)


CAPPED = Text(
    "The deferred expansion is counted at no more than the cost of building the capacity that the cut frees. "
    "So the net saving is negative: this target pays only if expansions are as costly as eq. 65 makes them."
)


def _measured(table: Table) -> list[Column]:
    return [each for each in table.columns if each.unit]


def balance_blocks(study: Study) -> Iterator[Block]:
    balance, inputs = study.row("water_balance"), study.row("loss_inputs")
    if balance["losses_m3_year"] is not None:
        yield Heading(WATER_BALANCE.title)
        yield values(
            _measured(WATER_BALANCE), balance | {"model_gap_m3_year": None, "closing_submetering_pct": None}
        )
        split = SPLIT_SOURCE.values[balance["split_source"]]
        yield Paragraph(joined(SPLIT_SOURCE.label, ": ", split, ".", by=""))
        yield from _closure(balance, inputs)
    else:
        yield Paragraph(NO_BALANCE)
    if inputs["frauds_per_1000"] or inputs["economic_frauds_per_1000"]:
        yield Heading(Text("Fraud"))
        rates = ("frauds_per_1000", "inspection_cost_brl", "fraud_return_brl", "economic_frauds_per_1000")
        columns = pick(LOSS_INPUTS, *rates, "current_fraud_l_conn_day", "fraud_l_conn_day")
        yield values([*columns, *(c for c in WATER_BALANCE.columns if "frauds" in c.name)], inputs | balance)


def _closure(balance: Mapping[str, Any], inputs: Mapping[str, Any]) -> Iterator[Block]:
    yield Paragraph(CLOSES)
    supplied, gap = balance["system_input_m3_year"], balance["model_gap_m3_year"]
    if abs(gap) > CLOSED_SHARE * supplied:
        apparent = balance["apparent_m3_year"]
        why = joined(
            GAP.format(consumed=inputs["consumption_m3_year"], total=supplied + gap, supplied=supplied),
            GAP_CAUSE.format(modelled=apparent + gap, apparent=apparent),
        )
        closing = balance["closing_submetering_pct"] or 0
        can_be_set = closing >= inputs["unavoidable_submetering_pct"] and QUANTITIES[
            "submetering_pct"
        ].admits(closing)
        if can_be_set and balance["split_source"] == "reported":
            why = joined(why, CLOSING.format(closing=f"{closing:.2f}"))
        yield Paragraph(why, "warning")


def savings_blocks(study: Study) -> Iterator[Block]:
    saved = study.row("loss_savings")
    if not study.row("economic_losses")["capacity_assumed"]:
        saved |= dict.fromkeys(each.name for each in ACROSS_CAPACITY)
    if saved["saving_m3_year"] is not None and not faults(study):
        yield Heading(LOSS_SAVINGS.title)
        if saved["saving_m3_year"] > 0:
            yield values(_measured(LOSS_SAVINGS), saved)
            if saved["unpriced_saving_m3_year"] > 0:
                yield Paragraph(UNPRICED)
            if saved["saving_brl_year"] < 0:
                yield Paragraph(CAPPED, "warning")
        else:
            yield Paragraph(Text("The system already meets its economic target."))


def meter_blocks(study: Study) -> Iterator[Block]:
    if study.meter_study:
        yield from meter_study_blocks(study.meter_study)
    if (classes := records(study.tables["meter_classes"])) and not faults(study):
        yield Heading(Text("Meter life by class of consumption"))
        yield listing(CLASSES, classes)
    if aged := records(study.tables["meter_ageing"]):
        yield Heading(Text("If no meter were replaced"))
        yield listing(AGEING, aged)


def deadline_blocks(study: Study) -> Iterator[Block]:
    if faults(study):
        return
    periods = study.row("loss_deadlines") | {"applicability": None}
    if study.row("economic_losses")["real_optimal_pct"] is None:
        periods = {name: x for name, x in periods.items() if not name.startswith(("network_", "transition_"))}
    yield Heading(LOSS_DEADLINES.title)
    yield values(LOSS_DEADLINES.columns, periods)
    path = records(study.tables["loss_path"])
    if len(path) > 1:
        yield Heading(LOSS_PATH.title)
        yield listing(PATH, path)
        if schedule := study.row("economic_losses")["legal_schedule"]:
            yield Paragraph(Text("The legal limit: {source}.").format(source=SCHEDULES[schedule]))
    if path and periods["years_over_legal_limit"] is None:
        legal = study.system.legal
        yield Paragraph(
            NO_LIMITS.format(litres=number(legal.floor_l_conn_day), share=number(legal.floor_pct))
        )
