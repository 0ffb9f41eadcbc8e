"""The memo on savings: the way to the target, and from it to the water and the reais that it would save."""

from dataclasses import replace
from itertools import takewhile

from cavalete.documents.memo import Line, Memo, Ref, Step, by_formula, has, if_any, in_words, line, positive
from cavalete.documents.text import Text
from cavalete.indicators.memo import reported
from cavalete.losses.memo import inputs as loss_inputs
from cavalete.losses.memo import verdict
from cavalete.losses.memo.inputs import assumed, given
from cavalete.losses.memo.levels import ECONOMIC_LOSSES
from cavalete.losses.tables.savings import ACROSS_CAPACITY, AMOUNTS, LOSS_SAVINGS


def ref(column: str) -> Ref:
    return Ref(LOSS_SAVINGS.name, column)


_HAS_TARGET, _CUTS = has(ref("saving_m3_year")), positive(ref("saving_m3_year"))
_ABOVE = "max(0; PA − PA_sup2)", "max(0; PR − PR_sup2)"
_GUIDES_APPARENT = "ℓ_sub0 × c_cH + F_0 + U"
_PRICED_TARIFF = "min(T; T_b)"


def _cut(column: str, symbol: str, above: str) -> Line:
    share = f"max(0; P − P_sup2) × {above} / ({' + '.join(_ABOVE)})"
    return line(ref(column), symbol, by_formula(share, "", _CUTS), in_words(Text("the target is met")))


_RESULT = Step(
    Text("Result"),
    lines=(
        if_any(verdict.ref("applicability")),
        if_any(verdict.ref("measure_first")),
        if_any(verdict.ref("reasons")),
        *(
            each
            for column in AMOUNTS
            if column.name.startswith("saving_")
            for each in verdict.indicative(line(ref(column.name)), column.label)
        ),
        if_any(ref("input_grade")),
    ),
    settings=verdict.RESULT.settings,
)
_STEPS = (
    Step(
        Text("Today's apparent and real losses"),
        Text("The provider's own split is used where SINISA has a sound one. Else the guide's is assumed."),
        cells=(replace(reported("GTA1215", "GTA1216", "GTA1217", "GTA1218"), optional=True),),
        lines=(
            line(ref("split_source")),
            replace(
                given("reported_real_pct", "ρ", by_formula("GTA1218 / (GTA1217 + GTA1218)")),
                when=(has(ref("split_source"), "reported"),),
            ),
            line(
                ref("current_apparent_l_conn_day"),
                "PA",
                by_formula("P × (1 − ρ)", "", has(ref("split_source"), "reported")),
                by_formula(f"min(P; {_GUIDES_APPARENT})"),
            ),
            line(ref("current_real_l_conn_day"), "PR", by_formula("P − PA")),
        ),
        when=(_HAS_TARGET,),
    ),
    Step(
        Text("The water saved"),
        Text("The cut down to the target is shared by how far each kind of loss is above its own edge."),
        lines=(
            _cut("apparent_cut_l_conn_day", "ΔA", _ABOVE[0]),
            _cut("real_cut_l_conn_day", "ΔR", _ABOVE[1]),
            line(ref("apparent_saving_m3_year"), "V_A", by_formula("0.365 × N_ati × ΔA")),
            line(ref("real_saving_m3_year"), "V_R", by_formula("0.365 × N_ati × ΔR")),
            line(ref("saving_m3_year"), "V_T", by_formula("V_A + V_R")),
        ),
        when=(_HAS_TARGET,),
    ),
    Step(
        Text("The reais saved"),
        Text(
            "Of the cut in apparent losses, only what new meters recover is priced, and at no more than the "
            "tariff that is billed today. A deferred expansion is worth no more than building the capacity "
            "that the cut frees. The net saving may be negative."
        ),
        lines=(
            if_any(loss_inputs.ref("billed_tariff_brl_m3"), "T_b"),
            assumed("recoverable_submetering_pct", ""),
            assumed("freed_capacity_factor", ""),
            line(
                ref("meter_cut_l_conn_day"),
                "ΔH",
                in_words(Text("ΔA, less unauthorised use and the errors that new meters would not repay")),
            ),
            if_any(ref("unpriced_saving_m3_year"), "", in_words(Text.given("ΔA − ΔH"))),
            line(
                ref("revenue_gain_brl_year"),
                "G_r",
                by_formula(
                    f"0.365 × N_ati × ΔH × {_PRICED_TARIFF}",
                    "27",
                    has(loss_inputs.ref("billed_tariff_brl_m3")),
                ),
                by_formula("0.365 × N_ati × ΔH × T", "27"),
            ),
            line(ref("production_saving_brl_year"), "G_p", by_formula("V_R × C_prod", "53")),
            line(
                ref("expansion_saving_brl_year"),
                "G_e",
                in_words(Text("C_e at today's real losses less C_e after the cut, within that limit")),
            ),
            line(ref("extra_meters_brl_year"), "D_h", in_words(Text("C_h after the cut ΔH, less C_h today"))),
            line(
                ref("extra_control_brl_year"),
                "D_c",
                by_formula(
                    "C_prrr × M × β × 1000 × D × (1 / (PR − ΔR − 1000 × D × α) − 1 / (PR − 1000 × D × α))",
                    "73",
                    positive(ref("real_cut_l_conn_day")),
                ),
            ),
            line(ref("saving_brl_year"), "S_net", by_formula("G_r + G_p + G_e − D_h − D_c")),
        ),
        when=(_CUTS,),
    ),
    Step(
        Text("At other capacities"),
        Text(
            "Capacity is assumed, so the saving is also found at those that SINISA measured in other towns."
        ),
        lines=tuple(line(ref(column.name)) for column in ACROSS_CAPACITY),
        when=(has(verdict.ref("capacity_assumed")), positive(ref("saving_high_m3_year"))),
    ),
)

SAVINGS = Memo(
    LOSS_SAVINGS.name,
    ECONOMIC_LOSSES.key,
    LOSS_SAVINGS.title,
    ECONOMIC_LOSSES.method,
    (_RESULT, *takewhile(lambda step: step is not verdict.FIRMNESS, ECONOMIC_LOSSES.steps[1:]), *_STEPS),
    result="saving_m3_year",
)
