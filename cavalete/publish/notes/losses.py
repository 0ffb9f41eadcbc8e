"""The technical note on a municipality's losses. Where the model does not apply, it states no target."""

from collections.abc import Iterator
from functools import partial

import pandas as pd

from cavalete.documents.model import Block, Bullets, Document, Heading, Paragraph, Picture
from cavalete.documents.text import Text, joined
from cavalete.documents.units import unit_text
from cavalete.errors import InputError
from cavalete.losses.model.study import Study
from cavalete.losses.report.blocks import number
from cavalete.losses.report.plots import plot
from cavalete.losses.system_keys import System
from cavalete.losses.tables.applicability import APPLIES, MEASURE_FIRST
from cavalete.losses.tables.levels import CLASSES, PER_CONNECTION
from cavalete.losses.tables.targets import SCHEDULES
from cavalete.publish.memos.evidence import Dossier, Row
from cavalete.publish.notes.charts import Bar, bars, by_year
from cavalete.publish.notes.frame import draft, figures, listing, meanings, named, technical_note

TABLE = "economic_losses"
_YEARS_OF_HISTORY = 12
_METHOD = (
    Text(
        "Losses are the water supplied and not consumed. Real losses leak from the network. Apparent losses "
        "are used and not measured, because of worn meters, fraud or clandestine connections. They are given "
        "in litres per connection a day (indicator IN051) and as a share of the supply (IN049)."
    ),
    Text(
        "The economic level is where cutting one more litre costs what it saves. For apparent losses, "
        "ProEESA's guide weighs the revenue that newer meters recover against their cost (eq. 36). For real "
        "losses, it finds the least sum of the costs of production, of expanding capacity and of leak "
        "control (eq. 80). Both curves are flat near the optimum, so the guide takes a plateau within 2.5% "
        "of it. The economic target is the sum of the two plateaus' upper edges."
    ),
    Text(
        "That target rises with the town's own losses. The peers' target solves the same costs with the "
        "losses and the cost of production expected of towns of similar size, density and place. The "
        "proposed target is the lowest of today's losses, the economic target and the legal limit."
    ),
    Text(
        "The model applies only to a system with continuous supply, metered consumption, a network that "
        "serves mostly its own town, sound data and a plausible result."
    ),
)
_GUIDE = Text(
    "ProEESA. Perdas de água: guia para determinar o nível econômico e metas progressivas de controle. 2021."
)
_BINDS = {
    "today": Text("Losses are already below the economic target and any legal limit, and should not rise."),
    "economic": Text("It is the economic target, to be reached by {year}."),
    "peers": Text("It is the peers' target, to be reached by {year}."),
    "legal": Text("It is the legal limit in force from {year}, which is stricter than the economic target."),
}


def loss_note(dossier: Dossier) -> Document:
    (levels,) = dossier.rows(TABLE)
    if "applicability" not in levels:
        raise InputError(
            Text("this release is older than the test of whether the loss model applies"),
            where=str(dossier.evidence.release),
            remedy=Text("Run `cavalete run` to publish it again."),
        )
    applies = levels["applicability"] == APPLIES
    return technical_note(
        dossier,
        result=[
            *(_verdict if applies else _no_verdict)(dossier, levels),
            *_history(dossier, levels, applies),
        ],
        method=[*map(Paragraph, _METHOD), *([_curves(dossier, levels)] if applies else [])],
        assumptions=_assumptions(dossier, levels) if applies else (),
        firmness=_firmness(dossier, levels) if applies else (),
        references=[_GUIDE, *meanings(TABLE, "legal_schedule", levels["legal_schedule"] if applies else "")],
        resolution=(_target_draft if applies else _measuring_draft)(dossier, levels),
    )


def _litres(value: float) -> Text:
    return number(value, PER_CONNECTION)


def _facts(dossier: Dossier, levels: Row) -> dict[str, object]:
    share = dossier.rows("loss_inputs")[0]["current_pct"]
    return {
        "name": named(dossier),
        "base": levels["year"],
        "current": _litres(levels["current_l_conn_day"]),
        "current_pct": number(share, "%"),
        "target": _litres(levels["proposed_target_l_conn_day"]),
        "target_pct": number(levels["proposed_target_pct"], "%"),
        "year": Text.given("[year]", "[ano]")
        if (year := levels["proposed_target_year"]) is None
        else int(year),
    }


def _verdict(dossier: Dossier, levels: Row) -> Iterator[Block]:
    facts, grade = _facts(dossier, levels), levels["performance_class"]
    today = Text(
        "In {base}, {name} lost {current} litres per connection a day, or {current_pct}% of its supply."
    )
    standing = Text("The model applies, and puts it in class {number} of 5: {words}.")
    proposed = Text("The proposed target is {target} litres per connection a day, or {target_pct}%.")
    yield Paragraph(joined(today.format(**facts), standing.format(number=grade, words=CLASSES[str(grade)])))
    if levels["capacity_assumed"]:
        holds = Text("Production capacity is assumed, and the class is the same at any capacity.")
        moves = Text("Production capacity is assumed, and the class depends on it: from {low} to {high}.")
        low, high = (levels[f"performance_class_{end}"] for end in ("min", "max"))
        yield Paragraph(holds if low == high else moves.format(low=low, high=high))
    yield Paragraph(joined(proposed, _BINDS[levels["proposed_target_binds"]]).format(**facts))
    yield _comparison(dossier, levels)
    yield from figures(
        dossier,
        TABLE,
        *("current_l_conn_day", "optimal_l_conn_day", "target_l_conn_day", "peer_target_l_conn_day"),
        *("legal_limit_l_conn_day", "legal_limit_year", "above_legal_limit", "proposed_target_l_conn_day"),
        "meter_life_years",
        title=Text("Main results"),
        target_l_conn_day=Text("Economic target"),
    )
    if schedule := levels["legal_schedule"]:
        yield Paragraph(Text("The legal limit: {source}.").format(source=SCHEDULES[schedule]), "warning")
    yield from listing(
        dossier,
        "proposed_targets",
        *("component", "base_l_conn_day", "target_l_conn_day", "target_low_l_conn_day"),
        *("target_high_l_conn_day", "base_pct", "target_pct"),
        title=Text("The proposed target by component, with its range"),
    )
    if dossier.rows("loss_savings")[0]["saving_m3_year"]:
        yield from figures(
            dossier,
            "loss_savings",
            *("saving_m3_year", "saving_low_m3_year", "saving_high_m3_year", "unpriced_saving_m3_year"),
            *("saving_brl_year", "saving_low_brl_year", "saving_high_brl_year"),
            title=Text("What the economic target would save. A negative saving is a net cost"),
        )


def _no_verdict(dossier: Dossier, levels: Row) -> Iterator[Block]:
    facts = _facts(dossier, levels)
    refusal = Text(
        "The model does not apply to {name} in {base}, so this note gives no target, class or saving:"
    )
    yield Paragraph(refusal.format(**facts))
    yield Bullets(
        meanings(TABLE, "applicability", levels["applicability"])
        + meanings(TABLE, "reasons", levels["reasons"])
    )
    yield Paragraph(
        joined(MEASURE_FIRST.label, *meanings(TABLE, "measure_first", levels["measure_first"]), by=": ")
    )
    yield from figures(
        dossier,
        "loss_inputs",
        *("current_l_conn_day", "current_pct", "supply_off_pct", "metered_connections_pct", "exported_pct"),
        title=Text("What the reported figures give"),
    )
    if caveats := meanings(TABLE, "flags", levels["flags"]):
        yield from (Heading(Text("Caveats"), 2), Bullets(caveats))


def _comparison(dossier: Dossier, levels: Row) -> Picture:
    low, high = levels["target_min_l_conn_day"], levels["target_max_l_conn_day"]
    shown = [
        Bar(Text("Losses in {year}").format(year=levels["year"]), levels["current_l_conn_day"]),
        Bar(Text("Economic target"), levels["target_l_conn_day"], None if low is None else (low, high)),
        Bar(Text("Peers' target"), levels["peer_target_l_conn_day"]),
        Bar(Text("Final legal limit"), levels["legal_limit_l_conn_day"]),
        Bar(Text("Proposed target"), levels["proposed_target_l_conn_day"], strong=True),
    ]
    caption = Text("Losses and targets.")
    if low is not None:
        caption = joined(caption, Text("The line spans the economic target over every possible capacity."))
    return bars(caption, [bar for bar in shown if bar.value is not None], unit_text(PER_CONNECTION), 0)


def _history(dossier: Dossier, levels: Row, applies: bool) -> Iterator[Block]:
    losses = {
        row["year"]: row["current_l_conn_day"]
        for row in dossier.history(["current_l_conn_day", "flags"], _YEARS_OF_HISTORY)
        if row["current_l_conn_day"] is not None and "partial_coverage" not in (row["flags"] or "")
    }
    if len(losses) > 1:
        caption = Text("Reported losses in the years with data. From 2023 they come from SINISA.")
        if applies:
            caption = joined(caption, Text("The dashed line is the proposed target."))
        level = levels["proposed_target_l_conn_day"] if applies else None
        yield by_year(caption, losses, unit_text(PER_CONNECTION), level)


def _curves(dossier: Dossier, levels: Row) -> Picture:
    tables = {name: dossier.frame(name) for name in (TABLE, "loss_inputs", "loss_savings")}
    system = System.model_construct(name=levels["name"], state=levels["state"], year=levels["year"])
    study = Study(system, tables | {"loss_path": pd.DataFrame()}, {}, None)
    return Picture(Text("The two curves, with the optimum and the plateaus of each."), partial(plot, study))


def _assumptions(dossier: Dossier, levels: Row) -> Iterator[Block]:
    (inputs,) = dossier.rows("loss_inputs")
    yield Heading(Text("Assumptions and caveats"), 2)
    yield Paragraph(
        Text(
            "Providers do not report everything that the model needs. The inputs below are the guide's "
            "reference values or the regulator's settings, unless the list after the table says that they "
            "were measured or supplied. Local measurements should replace them."
        )
    )
    yield from figures(
        dossier,
        "loss_inputs",
        *("submetering_pct", "meter_cost_brl", "meter_drift_pct_year", "gad", "growth_pct_year"),
        *("discount_rate_pct", "control_cost_brl_km"),
    )
    capacity = joined(
        Text("Source of the capacity"),
        *meanings(TABLE, "capacity_source", levels["capacity_source"]),
        by=": ",
    )
    supplied = (
        Text("Supplied by the regulator: {input}").format(input=each)
        for each in meanings("loss_inputs", "supplied", inputs["supplied"])
    )
    known_capacity = [] if levels["capacity_assumed"] else [capacity]  # else a flag says so
    yield Bullets([*known_capacity, *supplied, *meanings(TABLE, "flags", levels["flags"])])


def _firmness(dossier: Dossier, levels: Row) -> Iterator[Block]:
    yield Paragraph(
        Text(
            "These ranges are of the economic target. The one for next year comes from how far the targets "
            "of other towns moved from one year's data to the next."
        )
    )
    yield from figures(
        dossier,
        TABLE,
        *("target_min_l_conn_day", "target_max_l_conn_day"),
        *("next_target_low_l_conn_day", "next_target_high_l_conn_day"),
        *("key_input", "key_input_swing_l_conn_day", "next_input", "next_input_swing_l_conn_day"),
    )
    yield from figures(
        dossier,
        "loss_uncertainty",
        *("target_low_l_conn_day", "target_median_l_conn_day", "target_high_l_conn_day"),
        title=Text("With all the uncertain inputs drawn at random"),
    )


def _target_draft(dossier: Dossier, levels: Row) -> Iterator[Block]:
    facts = _facts(dossier, levels)
    articles = [
        Text(
            "Water losses in {name} shall not exceed {target} litres per connection a day (IN051), which is "
            "{target_pct}% of the supply (IN049)."
        )
        if levels["proposed_target_binds"] == "today"
        else Text(
            "Water losses in {name} shall fall to at most {target} litres per connection a day (IN051), "
            "which is {target_pct}% of the supply (IN049), by the end of {year}."
        ),
        Text("The baseline is that of {base}: {current} litres per connection a day, or {current_pct}%."),
        Text(
            "[The provider] shall submit, within [number] days, a plan with yearly targets for real and "
            "apparent losses, and shall report its water balance by [date] of each year."
        ),
    ]
    if levels["capacity_assumed"]:
        articles.append(
            Text(
                "[The provider] shall report its installed production capacity within [number] days, and the "
                "target shall then be calculated again."
            )
        )
    subject = Text("Sets the target for water losses in {name}.").format(**facts)
    return draft(subject, *(each.format(**facts) for each in articles))


def _measuring_draft(dossier: Dossier, levels: Row) -> Iterator[Block]:
    return draft(
        Text("Orders the measurements needed to study water losses in {name}.").format(name=named(dossier)),
        Text(
            "Within [number] days, [the provider] shall do the following, and report on it: {advice}."
        ).format(advice=MEASURE_FIRST.values[levels["measure_first"]]),
        Text(
            "The economic level of losses shall be calculated once those data are received. The legal and "
            "contractual limits on losses remain in force."
        ),
    )
