"""The part of a system's report that looks ahead: savings, meters, deadlines and the path to the target."""

from cavalete.documents.text import Text
from cavalete.losses.model.study import Study, records
from cavalete.losses.report.meters import METERS, write_meter_study
from cavalete.losses.report.page import Page
from cavalete.losses.tables.levels import LOSS_INPUTS, PER_CONNECTION, column
from cavalete.losses.tables.savings import (
    LOSS_DEADLINES,
    LOSS_PATH,
    LOSS_SAVINGS,
    SPLIT_SOURCE,
    WATER_BALANCE,
)
from cavalete.schema import Column, Table

_IN051 = column("losses_l_conn_day", "IN051", "IN051", PER_CONNECTION)
_IN049 = column("losses_pct", "IN049", "IN049", "%")
PATH = (
    column("path_year", "Year", "Ano"),
    column("apparent_l_conn_day", "Apparent", "Aparentes", PER_CONNECTION),
    column("real_l_conn_day", "Real", "Reais", PER_CONNECTION),
    _IN051,
    column("legal_limit_l_conn_day", "Legal limit", "Limite legal", PER_CONNECTION),
    column("legal_gap_l_conn_day", "Gap", "Distância", PER_CONNECTION),
    _IN049,
    column("legal_limit_pct", "Legal limit", "Limite legal", "%"),
    column("legal_gap_points", "Gap", "Distância", "points"),
)
AGEING = (
    column("after_years", "After", "Após", "years"),
    column("submetering_pct", "Submetering", "Submedição", "%"),
    column("metered_m3_year", "Metered", "Medido", "m³/year"),
    _IN051,
    _IN049,
)
CLASSES = (
    column("name", "Class", "Classe"),
    METERS,
    column("consumption_m3_month", "Consumption", "Consumo", "m³/month"),
    column("submetering_optimal_pct", "Optimum", "Ótimo", "%"),
    column("meter_life_years", "Life", "Vida útil", "years"),
    column("meter_life_m3", "Life", "Vida útil", "m³"),
    column("meters_per_year", "To replace a year", "Trocas por ano"),
)
NO_LIMITS = Text(
    "The legal limits are a share of the national means, and never below {litres} l/conn/day and {share}%. "
    "Give the means under [legal] to see them.",
    "Os limites legais são uma parte das médias nacionais, nunca abaixo de {litres} l/lig./dia e {share}%. "
    "Informe as médias em [legal] para vê-los.",
)


def pick(table: Table, *names: str) -> list[Column]:
    by_name = {each.name: each for each in table.columns}
    return [by_name[name] for name in names]


def _measured(table: Table) -> list[Column]:
    return [each for each in table.columns if each.unit]


def write_balance(page: Page, study: Study) -> None:
    balance, inputs = study.row("water_balance"), study.row("loss_inputs")
    if balance["losses_m3_year"] is not None:
        page.heading(WATER_BALANCE.title)
        page.values(_measured(WATER_BALANCE), balance)
        split = SPLIT_SOURCE.values[balance["split_source"]]
        page.say(Text(f"{SPLIT_SOURCE.label.en}: {split.en}.", f"{SPLIT_SOURCE.label.pt}: {split.pt}."))
    if inputs["frauds_per_1000"] or inputs["economic_frauds_per_1000"]:
        page.heading(Text("Fraud", "Fraudes"))
        rates = ("frauds_per_1000", "inspection_cost_brl", "fraud_return_brl", "economic_frauds_per_1000")
        columns = pick(LOSS_INPUTS, *rates, "current_fraud_l_conn_day", "fraud_l_conn_day")
        page.values([*columns, *(c for c in WATER_BALANCE.columns if "frauds" in c.name)], inputs | balance)


def write_savings(page: Page, study: Study) -> None:
    saved = study.row("loss_savings")
    if saved["saving_m3_year"] is not None:
        page.heading(LOSS_SAVINGS.title)
        if saved["saving_m3_year"] > 0:
            page.values(_measured(LOSS_SAVINGS), saved)
        else:
            page.say(Text("The system already meets its target.", "O sistema já atende à meta."))


def write_meters(page: Page, study: Study) -> None:
    if study.meter_study:
        write_meter_study(page, study.meter_study)
    if classes := records(study.tables["meter_classes"]):
        page.heading(
            Text("Meter life by class of consumption", "Vida útil do hidrômetro por classe de consumo")
        )
        page.listing(CLASSES, classes)
    if aged := records(study.tables["meter_ageing"]):
        page.heading(Text("If no meter were replaced", "Se nenhum hidrômetro fosse trocado"))
        page.listing(AGEING, aged)


def write_deadlines(page: Page, study: Study) -> None:
    periods = study.row("loss_deadlines")
    if study.row("economic_losses")["real_optimal_pct"] is None:
        periods = {name: x for name, x in periods.items() if not name.startswith(("network_", "transition_"))}
    page.heading(LOSS_DEADLINES.title)
    page.values(LOSS_DEADLINES.columns, periods)
    path = records(study.tables["loss_path"])
    if len(path) > 1:
        page.heading(LOSS_PATH.title)
        page.listing(PATH, [step | {"path_year": str(step["path_year"])} for step in path])
    if path and periods["years_over_legal_limit"] is None:
        legal = study.system.legal
        page.say(NO_LIMITS, litres=page.number(legal.floor_l_conn_day), share=page.number(legal.floor_pct))
