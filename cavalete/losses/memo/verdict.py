"""The parts of the memo on losses that judge the result: where it holds, and what follows from it."""

from dataclasses import replace

from cavalete.documents.memo import (
    Cells,
    Line,
    Listing,
    Ref,
    Step,
    by_formula,
    has,
    if_any,
    in_words,
    lacks,
    line,
    positive,
)
from cavalete.documents.text import Text
from cavalete.indicators.memo import MUNICIPALITIES, reported
from cavalete.losses.memo import inputs as loss_inputs
from cavalete.losses.memo.inputs import given
from cavalete.losses.tables.applicability import FAULTS, INDICATIVE
from cavalete.losses.tables.targets import PROPOSAL, PROPOSED_TARGETS


def ref(column: str) -> Ref:
    return Ref("economic_losses", column)


def _saved(column: str) -> Ref:
    return Ref("loss_savings", column)


# A release that predates `applicability` names no fault, and is shown as it was published.
APPLIES, DOES_NOT_APPLY = lacks(ref("applicability"), *FAULTS), has(ref("applicability"), *FAULTS)


def indicative(shown: Line, label: Text) -> tuple[Line, Line]:
    """A line as it stands where the model applies, and marked as no verdict where it does not."""
    return (
        replace(shown, when=(*shown.when, APPLIES)),
        replace(shown, when=(*shown.when, DOES_NOT_APPLY), label=INDICATIVE.format(label=label)),
    )


def _unless_supplied(name: str, how: Text) -> Line:
    return replace(given(name, "", in_words(how)), when=(has(loss_inputs.ref(name)),))


RESULT = Step(
    Text("Result"),
    lines=(
        if_any(ref("applicability")),
        if_any(ref("measure_first")),
        line(ref("status")),
        if_any(ref("reasons")),
        line(ref("current_l_conn_day")),
        *indicative(line(ref("target_l_conn_day")), Text("Target")),
        Line(ref("performance_class"), when=(APPLIES,)),
        *(
            Line(ref(each.name), when=(APPLIES, has(ref(each.name))))
            for each in PROPOSAL
            if each.name.startswith("proposed_")
        ),
        Line(ref("legal_schedule"), when=(APPLIES, has(ref("proposed_target_binds"), "legal"))),
        if_any(ref("flags")),
        if_any(ref("input_grade")),
        if_any(loss_inputs.ref("supplied")),
    ),
    settings=("losses.overrides",),
)
SCOPE = Step(
    Text("Whether the model applies"),
    Text(
        "The model needs continuous supply, metered consumption, a network that serves mostly its own town, "
        "sound data and a plausible result. Where one is lacking, the figures below only show the "
        "calculation: they are not a target, a class or a meter life."
    ),
    cells=(
        Cells(
            MUNICIPALITIES,
            ("QD022", "QD021", "QD015", "AG003"),
            years="losses.intermittency_years",
            optional=True,
        ),
        Cells(MUNICIPALITIES, ("AG004",), optional=True),
    ),
    lines=(
        _unless_supplied(
            "supply_off_pct",
            Text("QD022 / 8760 times the share of units hit, QD015 / (QD021 × AG003), in the worst year"),
        ),
        _unless_supplied("metered_connections_pct", Text.given("AG004 / AG002")),
        _unless_supplied("last_year_l_conn_day", Text.given("IN051")),
        _unless_supplied("exported_pct", Text.given("AG019 / (AG006 + AG018)")),
    ),
    settings=("losses.applicability", "losses.intermittency_years"),
    when=(has(ref("applicability")),),
)
FIRMNESS = Step(
    Text("How firm the target is"),
    Text(
        "The range across capacity covers every capacity that the town may have. The interval for next "
        "year's target comes from how far targets move from one year's data to the next."
    ),
    lines=(
        *(if_any(ref(f"target_{end}_l_conn_day")) for end in ("min", "max")),
        *(
            Line(column, when=(APPLIES, has(column)))
            for column in (ref("performance_class_min"), ref("performance_class_max"))
        ),
        *(if_any(ref(f"next_target_{end}_l_conn_day")) for end in ("low", "high")),
        *(
            if_any(ref(f"{which}_input{what}"))
            for which in ("key", "next")
            for what in ("", "_swing_l_conn_day")
        ),
    ),
    settings=("losses.margins_pct", "losses.next_year"),
    when=(has(ref("target_l_conn_day")),),
)
PEERS = Step(
    Text("The peers' target"),
    Text(
        "The guide's target rises with the town's own losses. This one solves the same costs with α, β, "
        "capacity and the cost of a m³ taken from towns of similar size, density and place."
    ),
    lines=(
        *(
            _unless_supplied(name, Text("the regression of `loss_peer_model`, without this town"))
            for name in ("peer_losses_l_conn_day", "peer_production_cost_brl_m3")
        ),
        *indicative(line(ref("peer_target_l_conn_day"), "P_peers"), Text("Peers' target")),
    ),
    settings=("losses.peers",),
    when=(has(ref("peer_target_l_conn_day")),),
)
LEGAL = Step(
    Text("The legal limit"),
    Text("The law limits both IN051 and IN049. The second is turned into litres at today's consumption."),
    lines=(
        line(ref("legal_schedule")),
        if_any(Ref("loss_deadlines", "national_mean_l_conn_day")),
        if_any(Ref("loss_deadlines", "national_mean_pct")),
        if_any(ref("above_legal_limit")),
        line(ref("legal_limit_l_conn_day"), "P_lei"),
        line(ref("legal_limit_year")),
    ),
    when=(has(ref("legal_limit_l_conn_day")),),
)
PROPOSED = Step(
    Text("The proposed target"),
    Text(
        "It is the lowest of today's losses, the economic target and the legal limit. Its year is the base "
        "year, the year that the cut takes to make, or the first year of that limit."
    ),
    listings=tuple(
        Listing(
            PROPOSED_TARGETS.name,
            ("component", *(each.name for each in PROPOSED_TARGETS.columns if each.unit in units)),
        )
        for units in (("l/conn/day", "%"), ("m³/year",))
    ),
    lines=tuple(line(ref(each.name)) for each in PROPOSAL if each.name.startswith("proposed_")),
    settings=("losses.proposal.economic_target", "losses.proposal.legal_year"),
    when=(APPLIES, has(ref("proposed_target_l_conn_day"))),
)
SAVINGS = Step(
    Text("What the economic target would save"),
    Text(
        "Of the cut in apparent losses, only what new meters recover is priced. A deferred expansion is "
        "worth no more than building the capacity that the cut frees. Where capacity is assumed, the saving "
        "is also found at the capacities that SINISA measured in other towns."
    ),
    cells=(replace(reported("GTA1215", "GTA1216", "GTA1217", "GTA1218"), optional=True),),
    lines=(
        line(_saved("split_source")),
        line(_saved("saving_m3_year"), "", by_formula("0.365 × N_ati × (P − P_sup2)")),
        *(line(_saved(f"{kind}_saving_m3_year")) for kind in ("real", "apparent")),
        Line(_saved("unpriced_saving_m3_year"), when=(positive(_saved("unpriced_saving_m3_year")),)),
        line(_saved("saving_brl_year")),
        *(
            Line(column, when=(has(ref("capacity_assumed")), has(column)))
            for unit in ("m3_year", "brl_year")
            for column in (_saved(f"saving_{end}_{unit}") for end in ("low", "expected", "high"))
        ),
    ),
    when=(APPLIES, positive(_saved("saving_m3_year"))),
)
