"""The part of a system's report that judges it: the class or why there is none, and the proposed target."""

from collections.abc import Iterator

from cavalete.documents.model import Block, Bullets, Heading, Paragraph
from cavalete.documents.text import Text, joined
from cavalete.losses.model.study import Study, records
from cavalete.losses.report.blocks import listing, number, pick, values
from cavalete.losses.tables.applicability import FAULTS, MEASURE_FIRST
from cavalete.losses.tables.levels import CLASSES, ECONOMIC_LOSSES, LOSS_INPUTS, PER_CONNECTION
from cavalete.losses.tables.targets import BINDS, PROPOSED_TARGETS, SCHEDULES

VERDICT = Text(
    "Today's losses are {current} l/conn/day, and the target is {target}. Class {number} of 5: {name}."
)
NO_VERDICT = Text("The model does not apply to this system, so it gets no target, class or meter life:")
ONLY_SHOWN = Text("{advice}. Until then, the figures below only show the calculation.")
PROPOSED = Text("The proposed target is {litres} l/conn/day, or {share}%. What sets it: {binds}.")
HELD = Text(
    "Volumes keep today's connections, network and consumption. The range lets the economic target move "
    "with an unknown capacity or with the noise of reported data."
)


def faults(study: Study) -> list[str]:
    """Why the model does not apply. A file that gives one level alone is no fault: that level stands."""
    codes = study.row("economic_losses")["applicability"].split(";")
    return [code for code in codes if code in FAULTS and code != "no_result"]


def verdict_blocks(study: Study) -> Iterator[Block]:
    levels = study.row("economic_losses")
    if found := faults(study):
        yield Paragraph(NO_VERDICT, "warning")
        yield Bullets([joined(FAULTS[code], ".", by="") for code in found])
        yield Paragraph(ONLY_SHOWN.format(advice=MEASURE_FIRST.values[found[0]]))
    elif grade := levels["performance_class"]:
        current, target = (number(levels[f"{x}_l_conn_day"], PER_CONNECTION) for x in ("current", "target"))
        yield Paragraph(
            VERDICT.format(current=current, target=target, number=grade, name=CLASSES[str(grade)])
        )


def proposal_blocks(study: Study) -> Iterator[Block]:
    levels = study.row("economic_losses")
    if faults(study) or levels["proposed_target_l_conn_day"] is None:
        return
    yield Heading(Text("Proposed target"))
    yield Paragraph(
        PROPOSED.format(
            litres=number(levels["proposed_target_l_conn_day"], PER_CONNECTION),
            share=number(levels["proposed_target_pct"], "%"),
            binds=BINDS[levels["proposed_target_binds"]],
        )
    )
    names = ("proposed_target_year", "target_l_conn_day", "peer_target_l_conn_day")
    yield values(pick(ECONOMIC_LOSSES, *names, "legal_limit_l_conn_day", "legal_limit_year"), levels)
    if schedule := levels["legal_schedule"]:
        yield Paragraph(Text("The legal limit: {source}.").format(source=SCHEDULES[schedule]))
    rows = records(study.tables["proposed_targets"])
    component, *figures = PROPOSED_TARGETS.columns[1:]
    for unit in (PER_CONNECTION, "%", "m³/year"):
        yield listing([component, *(each for each in figures if each.unit == unit)], rows)
    yield Paragraph(HELD)
    yield values(
        pick(LOSS_INPUTS, "connections", "mains_km", "people_per_connection"), study.row("loss_inputs")
    )
