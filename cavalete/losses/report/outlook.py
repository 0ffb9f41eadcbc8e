"""The part of a system's report that looks ahead: savings, meters, deadlines and the path to the target."""

from collections.abc import Iterator

from cavalete.documents.model import Block, Heading, Paragraph
from cavalete.documents.text import Text, joined
from cavalete.losses.model.study import Study, records
from cavalete.losses.report.blocks import listing, number, values
from cavalete.losses.report.meters import METERS, meter_study_blocks
from cavalete.losses.tables.levels import LOSS_INPUTS, PER_CONNECTION
from cavalete.losses.tables.savings import (
    LOSS_DEADLINES,
    LOSS_PATH,
    LOSS_SAVINGS,
    SPLIT_SOURCE,
    WATER_BALANCE,
)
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


def pick(table: Table, *names: str) -> list[Column]:
    by_name = {each.name: each for each in table.columns}
    return [by_name[name] for name in names]


def _measured(table: Table) -> list[Column]:
    return [each for each in table.columns if each.unit]


def balance_blocks(study: Study) -> Iterator[Block]:
    balance, inputs = study.row("water_balance"), study.row("loss_inputs")
    if balance["losses_m3_year"] is not None:
        yield Heading(WATER_BALANCE.title)
        yield values(_measured(WATER_BALANCE), balance)
        split = SPLIT_SOURCE.values[balance["split_source"]]
        yield Paragraph(joined(SPLIT_SOURCE.label, ": ", split, ".", by=""))
    if inputs["frauds_per_1000"] or inputs["economic_frauds_per_1000"]:
        yield Heading(Text("Fraud"))
        rates = ("frauds_per_1000", "inspection_cost_brl", "fraud_return_brl", "economic_frauds_per_1000")
        columns = pick(LOSS_INPUTS, *rates, "current_fraud_l_conn_day", "fraud_l_conn_day")
        yield values([*columns, *(c for c in WATER_BALANCE.columns if "frauds" in c.name)], inputs | balance)


def savings_blocks(study: Study) -> Iterator[Block]:
    saved = study.row("loss_savings")
    if saved["saving_m3_year"] is not None:
        yield Heading(LOSS_SAVINGS.title)
        if saved["saving_m3_year"] > 0:
            yield values(_measured(LOSS_SAVINGS), saved)
        else:
            yield Paragraph(Text("The system already meets its target."))


def meter_blocks(study: Study) -> Iterator[Block]:
    if study.meter_study:
        yield from meter_study_blocks(study.meter_study)
    if classes := records(study.tables["meter_classes"]):
        yield Heading(Text("Meter life by class of consumption"))
        yield listing(CLASSES, classes)
    if aged := records(study.tables["meter_ageing"]):
        yield Heading(Text("If no meter were replaced"))
        yield listing(AGEING, aged)


def deadline_blocks(study: Study) -> Iterator[Block]:
    periods = study.row("loss_deadlines")
    if study.row("economic_losses")["real_optimal_pct"] is None:
        periods = {name: x for name, x in periods.items() if not name.startswith(("network_", "transition_"))}
    yield Heading(LOSS_DEADLINES.title)
    yield values(LOSS_DEADLINES.columns, periods)
    path = records(study.tables["loss_path"])
    if len(path) > 1:
        yield Heading(LOSS_PATH.title)
        yield listing(PATH, [step | {"path_year": str(step["path_year"])} for step in path])
    if path and periods["years_over_legal_limit"] is None:
        legal = study.system.legal
        yield Paragraph(
            NO_LIMITS.format(litres=number(legal.floor_l_conn_day), share=number(legal.floor_pct))
        )
