"""The memo on losses: its result, and the way from the model's inputs to the target and the class."""

from cavalete.documents.memo import Line, Memo, Step, by_formula, has, if_any, in_words, line
from cavalete.documents.text import Text
from cavalete.losses.memo import inputs as loss_inputs
from cavalete.losses.memo import verdict
from cavalete.losses.memo.inputs import only_given
from cavalete.losses.memo.verdict import APPLIES, indicative, ref
from cavalete.losses.tables.levels import METER_LIFE

# The edges of the plateaus: the suffix of their columns, of their symbols, and their tolerance.
EDGES = (
    ("lower_5", "inf5", Text("5%")),
    ("lower_2_5", "inf2", Text("2.5%")),
    ("upper_2_5", "sup2", Text("2.5%")),
    ("upper_5", "sup5", Text("5%")),
)
POINTS = (("optimal", "opt"), *((name, symbol) for name, symbol, _ in EDGES))
_ECONOMIC_FRAUD = loss_inputs.ref("economic_frauds_per_1000")
_FRAUD_RETURN = "c_cH × (1 − ℓ_sub0) × 0.365 / 12 × N_ati / N_tot × (D_mf × f_i × C_prod + (12 − D_mf) × T)"
_TIME_LEFT = "E / k₁ − 1 / (1 − ℓ_opt)"


def _edges(column: str, symbol: str, where: Text) -> list[Line]:
    return [
        line(ref(column.format(name)), f"{symbol}_{mark}", in_words(where.format(share=share)))
        for name, mark, share in EDGES
    ]


def _total(name: str, mark: str) -> tuple[Line, ...]:
    column = "target" if name == "upper_2_5" else name
    total = line(ref(f"{column}_l_conn_day"), f"P_{mark}", by_formula(f"PA_{mark} + PR_{mark}", "16"))
    return indicative(total, Text("Target")) if column == "target" else (total,)


_STEPS = (
    Step(
        Text("Economic level of fraud"),
        Text("Inspecting pays until frauds are so few that those found just cover its cost."),
        lines=(
            only_given("inspection_cost_brl", "c_pl"),
            only_given("fraud_fine_brl", "M_f"),
            line(
                loss_inputs.ref("fraud_return_brl"),
                "R_f",
                by_formula(f"{_FRAUD_RETURN} + M_f", "42-43", has(loss_inputs.ref("fraud_fine_brl"))),
                by_formula(_FRAUD_RETURN, "42-43"),
            ),
            line(_ECONOMIC_FRAUD, "f_ec", by_formula("1000 × min(c_pl / R_f; 1 / (1 + t_ex))", "44")),
        ),
        when=(has(_ECONOMIC_FRAUD),),
    ),
    Step(
        Text("Economic level of apparent losses"),
        Text(
            "Replacing meters sooner bills more water, and costs more. The optimum is the submetering that "
            "leaves the largest surplus."
        ),
        lines=(
            line(ref("avoidable_optimal_pct"), "a", by_formula("√(H × s / (2 × 0.365 × T × c_cH))", "36")),
            *indicative(
                line(ref("meter_life_years"), "z_h", by_formula("2 × a / s", "31")), METER_LIFE.label
            ),
            line(
                ref("revenue_brl_year"),
                "R",
                by_formula("0.365 × N_ati × T × c_cH × (1 − a − ℓ_inevit)", "27"),
            ),
            line(ref("meter_replacement_brl_year"), "C_h", by_formula("N_ati × H × s / (2 × a)", "32")),
            line(ref("surplus_brl_year"), "S", by_formula("R − C_h", "34")),
            line(ref("submetering_optimal_pct"), "sub_opt", by_formula("a + ℓ_inevit")),
            *_edges("submetering_{}_pct", "sub", Text("where S is {share} below its largest")),
            line(
                loss_inputs.ref("fraud_l_conn_day"),
                "F",
                by_formula(loss_inputs.fraud("f_ec"), "50", has(_ECONOMIC_FRAUD)),
                by_formula("F_0", Text("today's, as the cost of inspecting is not known")),
            ),
            *(
                line(
                    ref(f"apparent_{name}_l_conn_day"),
                    f"PA_{mark}",
                    by_formula(f"sub_{mark} × c_cH + F + U", "25, 38"),
                )
                for name, mark in POINTS
            ),
        ),
        when=(has(ref("avoidable_optimal_pct")),),
    ),
    Step(
        Text("Economic level of real losses"),
        Text(
            "More leakage means more production and an earlier expansion; less leakage means more "
            "searching. The optimum is the share of production at which the three costs add up to least."
        ),
        lines=(
            line(ref("real_pole_pct"), "ℓ_0", by_formula("α / (α + c_c / (1000 × D))")),
            line(
                ref("real_optimal_pct"),
                "ℓ_opt",
                in_words(Text("where C is least, between ℓ_0 and 95%; eq. 80")),
            ),
            line(ref("production_brl_year"), "C_p", by_formula("C_prod × Q_c / (1 − ℓ_opt)", "53")),
            line(
                ref("years_to_expansion"),
                "t",
                by_formula("t_fix", "", has(loss_inputs.ref("expansion_in_years"))),
                by_formula(
                    f"max(t_min; ln(1 + max(0; {_TIME_LEFT})) / ln(1 + G))",
                    "64, 92",
                    has(loss_inputs.ref("exponential_growth")),
                ),
                by_formula(f"max(t_min; ({_TIME_LEFT}) / G)", "61, 92"),
            ),
            line(
                ref("expansion_m3_day"),
                "Q_exp",
                by_formula("z_exp × Q_c / (365 × (1 − ℓ_opt)) × (1 + G) × f_r × k₁", "65"),
            ),
            if_any(
                ref("expansion_times_supply"),
                "",
                in_words(Text("eq. 65 builds z_exp times a day's production, far more than a real project")),
            ),
            line(
                ref("expansion_works_brl"),
                "F_exp",
                by_formula("F_proj", "", has(loss_inputs.ref("expansion_project_brl"))),
                by_formula("k × Q_exp^b", "66"),
            ),
            line(
                ref("expansion_brl_year"),
                "C_e",
                by_formula("r / (1 − (1 + r)^(−z_exp)) × F_exp × (1 + r)^(−t)", "67-69"),
            ),
            line(
                ref("control_brl_year"),
                "C_c",
                by_formula("C_prrr × M × β / (c_c / (1000 × D) × ℓ_opt / (1 − ℓ_opt) − α)", "73"),
            ),
            line(ref("real_cost_brl_year"), "C", by_formula("C_p + C_e + C_c")),
            *_edges("real_{}_pct", "ℓ", Text("where C is {share} above its least")),
            *(
                line(
                    ref(f"real_{name}_l_conn_day"),
                    f"PR_{mark}",
                    by_formula(f"ℓ_{mark} / (1 − ℓ_{mark}) × Q_c / (0.365 × N_ati)", "83"),
                )
                for name, mark in POINTS
            ),
        ),
        when=(has(ref("real_optimal_pct")),),
    ),
    Step(
        Text("Target and class"),
        Text("The target is the upper edge of the 2.5% plateau: the most that is lost at little extra cost."),
        lines=(
            *(each for name, mark in POINTS for each in _total(name, mark)),
            Line(
                ref("performance_class"),
                when=(APPLIES,),
                ways=tuple(
                    in_words(
                        Text.given(f"{rule}; eq. 105-108"),
                        has(ref("performance_class"), str(number)),
                    )
                    for number, rule in enumerate(
                        (
                            "P < P_inf5",
                            "P_inf5 ≤ P < P_inf2",
                            "P_inf2 ≤ P ≤ P_sup2",
                            "P_sup2 < P ≤ P_sup5",
                            "P > P_sup5",
                        ),
                        start=1,
                    )
                ),
            ),
        ),
        when=(has(ref("target_l_conn_day")),),
    ),
)

ECONOMIC_LOSSES = Memo(
    "economic_losses",
    "municipality_code",
    Text("Economic level of losses"),
    Text("Equation numbers are those of ProEESA's guide to the economic level of water losses (2021)."),
    (
        verdict.RESULT,
        verdict.SCOPE,
        *loss_inputs.STEPS,
        *_STEPS,
        verdict.FIRMNESS,
        verdict.PEERS,
        verdict.LEGAL,
        verdict.PROPOSED,
        verdict.SAVINGS,
    ),
    result="target_l_conn_day",
)
