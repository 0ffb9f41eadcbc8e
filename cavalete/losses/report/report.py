"""The report on one system, in English or Portuguese."""

from collections.abc import Iterator
from dataclasses import fields

from cavalete.documents.model import Block, Bullets, Document, Heading, Paragraph, Table
from cavalete.documents.text import Text, joined
from cavalete.documents.units import unit_text
from cavalete.losses.keys import QUANTITIES
from cavalete.losses.model.study import Study, reason_with_remedy, records
from cavalete.losses.model.systems import Systems
from cavalete.losses.model.variation import INPUTS
from cavalete.losses.report import outlook
from cavalete.losses.report.blocks import listing, number, pick, values
from cavalete.losses.report.verdict import faults, proposal_blocks, verdict_blocks
from cavalete.losses.tables.levels import (
    ECONOMIC_LOSSES,
    FLAGS,
    PER_CONNECTION,
    UNCERTAIN_INPUTS,
)
from cavalete.losses.tables.uncertainty import LEVELS, LOSS_SENSITIVITY, LOSS_UNCERTAINTY
from cavalete.schema import Column

POINTS = {
    "lower_5": Text("5% below"),
    "lower_2_5": Text("2.5% below"),
    "optimal": Text("Optimum"),
    "upper_2_5": Text("2.5% above"),
    "upper_5": Text("5% above"),
}
LEVEL_ROWS = (
    Column("submetering_{}_pct", Text("Submetering"), "%"),
    Column("apparent_{}_l_conn_day", Text("Apparent losses"), PER_CONNECTION),
    Column("real_{}_pct", Text("Real losses"), "%"),
    Column("real_{}_l_conn_day", Text("Real losses"), PER_CONNECTION),
    Column("{}_l_conn_day", Text("All losses"), PER_CONNECTION),
)
ELASTICITIES = (
    Column("input", Text("Input"), values=UNCERTAIN_INPUTS),
    Column("optimum_halved_pct", Text("Halved"), "%"),
    Column("elasticity_halved", Text("Elasticity"), "%/%"),
    Column("optimum_doubled_pct", Text("Doubled"), "%"),
    Column("elasticity_doubled", Text("Elasticity"), "%/%"),
    Column("target_swing_l_conn_day", Text("Target moves"), PER_CONNECTION),
)
ORIGINS = {
    "file": Text("file"),
    "worked_out": Text("file's tables"),
    "state": Text("Annex 3"),
    "assumed": Text("assumed"),
    "derived": Text("derived"),
}
PLATEAUS = Text(
    "The plateaus end where the cost, or the surplus, is 2.5% and 5% worse than at the optimum. The target "
    "is the sum of the upper 2.5% edges. Submetering is a share of the water through the meters, and real "
    "losses are a share of production."
)
CAPACITY = Text(
    "Production capacity is not given, so GAD is taken as {gad}. From ample capacity to an expansion due now:"
)
HOLDS = {True: Text("The class holds at any capacity."), False: Text("The class depends on the capacity.")}
DRAWS = Text(
    "The interval holds {share}% of {draws} draws (seed {seed}). It covers the model's assumptions and an "
    "unknown capacity, and takes this year's data as right."
)
NEXT_YEAR = Text(
    "Reported data also move from year to year. Going by municipalities of this size, next year's target "
    "should lie between {low} and {high} l/conn/day."
)
# An expansion of more than this many times today's supply is remarked on.
OVERSIZED_TIMES = 2
OVERSIZED = Text(
    "That expansion is {times:,.1f} times today's supply, because eq. 65 multiplies a day's production by "
    "the {years:g} years that the works serve. It is the guide's way to price capacity, and no project to "
    "build. If you know the cost of the next expansion, give it as `expansion_project_brl`."
)
MEASURE = Text("Most worth measuring: {name}. It can move the target by {swing} l/conn/day.")


def title(study: Study) -> Text:
    system = study.system
    about = ", ".join(str(part) for part in (system.name, system.state, system.year) if part)
    return joined(ECONOMIC_LOSSES.title, about, by=": ") if about else ECONOMIC_LOSSES.title


def report(study: Study) -> Document:
    sections = (
        *(verdict_blocks, _levels, _caveats, proposal_blocks, _uncertainty, _sensitivity),
        *(
            outlook.balance_blocks,
            outlook.savings_blocks,
            outlook.meter_blocks,
            outlook.deadline_blocks,
            _inputs,
        ),
    )
    return Document(title(study), [block for section in sections for block in section(study)])


def _levels(study: Study) -> Iterator[Block]:
    levels = study.row("economic_losses")
    levels["upper_2_5_l_conn_day"] = levels["target_l_conn_day"]
    rows = [
        [
            row.label,
            unit_text(row.unit),
            *(number(levels[row.name.format(at)], row.unit) for at in POINTS),
        ]
        for row in LEVEL_ROWS
        if levels[row.name.format("optimal")] is not None
    ]
    yield Table.of(rows, ["", "", *POINTS.values()], numeric=range(2, 2 + len(POINTS)))
    yield Paragraph(PLATEAUS)
    yield Heading(Text("At the optimum"))
    names = [each.name for each in ECONOMIC_LOSSES.columns]
    columns = ECONOMIC_LOSSES.columns[names.index("avoidable_optimal_pct") : names.index("input_grade")]
    size = names.index("expansion_m3_day") - names.index("avoidable_optimal_pct") + 1
    levels |= {"meter_life_years": None} if faults(study) else {}
    times, inputs = levels["expansion_times_supply"], study.row("loss_inputs")
    if times is not None and times > OVERSIZED_TIMES and inputs["expansion_project_brl"] is None:
        yield values(columns[:size], levels)
        yield Paragraph(OVERSIZED.format(times=times, years=inputs["expansion_period_years"]), "warning")
        columns = columns[size:]
    yield values(columns, levels)


def _caveats(study: Study) -> Iterator[Block]:
    levels = study.row("economic_losses")
    lines = [joined(FLAGS[code], ".", by="") for code in filter(None, levels["flags"].split(";"))]
    lines += map(reason_with_remedy, filter(None, levels["reasons"].split(";")))
    if lines:
        yield Heading(Text("Caveats, and what is missing"))
        yield Bullets(lines)


def _uncertainty(study: Study) -> Iterator[Block]:
    levels, drawn = study.row("economic_losses"), study.row("loss_uncertainty")
    yield Heading(Text("Uncertainty"))
    if faults(study):
        levels |= dict.fromkeys(("performance_class_min", "performance_class_max", "class_holds"))
        drawn |= {name: None for name in drawn if name.startswith("class_")}
    if levels["real_optimal_min_l_conn_day"] is not None:
        yield Paragraph(CAPACITY.format(gad=number(study.row("loss_inputs")["gad"])))
        patterns = ("real_optimal_{}_l_conn_day", "target_{}_l_conn_day", "performance_class_{}")
        yield values(
            pick(ECONOMIC_LOSSES, *(name.format(end) for name in patterns for end in ("min", "max"))), levels
        )
        if levels["class_holds"] is not None:
            yield Paragraph(HOLDS[levels["class_holds"]])
    yield values([each for each in LOSS_UNCERTAINTY.columns if each.unit], drawn)
    if drawn["draws"]:
        settings = study.system.uncertainty
        yield Paragraph(
            DRAWS.format(share=number(settings.interval_pct), draws=drawn["draws"], seed=settings.seed)
        )
    if levels["target_l_conn_day"] is not None:
        low, high = (
            number(levels[f"next_target_{end}_l_conn_day"], PER_CONNECTION) for end in ("low", "high")
        )
        yield Paragraph(NEXT_YEAR.format(low=low, high=high))
    if name := levels["key_input"]:
        swing = number(levels["key_input_swing_l_conn_day"], PER_CONNECTION)
        yield Paragraph(MEASURE.format(name=UNCERTAIN_INPUTS[name], swing=swing))


def _sensitivity(study: Study) -> Iterator[Block]:
    yield Heading(LOSS_SENSITIVITY.title)
    for level, rows in study.tables["loss_sensitivity"].groupby("level"):
        yield Paragraph(LEVELS[str(level)])
        yield listing(ELASTICITIES, records(rows))


def _inputs(study: Study) -> Iterator[Block]:
    """What the file gives, and the model's own variables for the levels that were found."""
    inputs, levels = study.row("loss_inputs"), study.row("economic_losses")
    used = {"submetering_pct", "gad", *(field.name for field in fields(Systems))}
    if levels["real_optimal_pct"] is None:
        used = set(INPUTS["apparent"])
    elif levels["submetering_optimal_pct"] is None:
        used -= set(INPUTS["apparent"]) - set(INPUTS["real"])
    rows = [
        (name, quantity.label, number(inputs[name]), unit_text(quantity.unit), ORIGINS[origin])
        for name, quantity in QUANTITIES.items()
        if (origin := study.origins.get(name)) and (name in used or origin in ("file", "worked_out"))
    ]
    yield Heading(Text("Inputs"))
    yield Table.of(rows, numeric=[2])
