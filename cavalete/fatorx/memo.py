"""The memo on a company's Fator X."""

from cavalete.documents.memo import (
    Absence,
    Cells,
    Line,
    Listing,
    Memo,
    Ref,
    Step,
    YearsIn,
    by_formula,
    has,
    if_any,
    in_words,
    line,
)
from cavalete.documents.text import Text
from cavalete.fatorx.robustness_tables import TESTS

_DEA_YEARS = YearsIn("fator_x_scores", "score_year", "fator_x.dea_years")
_TERMS = ("term", "direction", "value", "target", "ratio")


def ref(column: str) -> Ref:
    return Ref("fator_x", column)


def _settings(*keys: str) -> tuple[str, ...]:
    return tuple(f"fator_x.{key}" for key in keys)


def _any(table: str, *columns: str) -> tuple[Line, ...]:
    return tuple(if_any(Ref(table, column)) for column in columns)


def _loss_term(term: str, mark: str, label: Text) -> tuple[Line, ...]:
    value, target, ratio = (Ref("fator_x_terms", column, (("term", term),)) for column in _TERMS[2:])
    return (
        Line(value, f"P_{mark}", label=label),
        line(target, f"M_{mark}"),
        line(ratio, f"IP_{mark}", by_formula(f"P_{mark} / M_{mark}")),
    )


_X_Q, _X_H = has(ref("x_q_pct")), has(ref("x_h_pct"))
_PARTIAL = Text("partial: the rest needs the regulator's figures")

FATOR_X = Memo(
    "fator_x",
    "provider_code",
    Text("Fator X"),
    Text("Paragraph numbers are those of ADASA's Manual de Revisão Tarifária, Módulo VI."),
    (
        Step(
            Text("Result"),
            lines=(
                line(ref("status")),
                line(ref("x_pct")),
                line(ref("x_partial")),
                if_any(ref("years_used")),
                if_any(ref("flags")),
                if_any(ref("input_grade")),
            ),
        ),
        Step(
            Text("This year's efficiency"),
            Text(
                "The DEA finds the least share θ of the company's inputs with which a mix of its peers, "
                "weighted by λ, would deliver its outputs (§5-6). Under variable returns, Σ λ = 1."
            ),
            cells=(Cells("providers", formulas=(Ref("dea_variables", "formula"),), years=_DEA_YEARS),),
            listings=(
                Listing("dea_variables", ("variable", "role", "formula", "value", "slack", "target")),
                Listing("dea_peers", ("peer_acronym", "peer_code", "weight")),
            ),
            lines=(
                line(Ref("dea_scores", "status")),
                if_any(Ref("dea_scores", "cause")),
                line(
                    Ref("dea_scores", "score"),
                    "θ",
                    in_words(Text("min θ, with Σ λ × input ≤ θ × own input and Σ λ × output ≥ own output")),
                ),
                *_any("dea_scores", "frontier_reasons", "crs_score", "metered_share", "metered_score"),
            ),
            settings=_settings("returns_to_scale", "peers", "metered_outputs", "min_metered_share"),
        ),
        Step(
            Text("Static efficiency, ΔEE"),
            Text(
                "The companies are ordered by their scores of the last years with data, and cut into groups "
                "of equal size. The least efficient group is asked for most (§7-8)."
            ),
            listings=(
                Listing(
                    "dea_scores", ("year", "status", "cause", "score", "frontier_reasons"), years=_DEA_YEARS
                ),
                Listing(
                    "fator_x_scores",
                    ("score_year", "companies", "metered_score", "restored_score", "input_grade"),
                ),
            ),
            lines=(
                line(ref("score_years")),
                line(ref("score_span")),
                line(ref("score_rule")),
                line(ref("dea_score")),
                line(ref("rank"), "k", in_words(Text("the companies that score no more than this one"))),
                line(ref("ranked_companies"), "n"),
                line(ref("efficiency_group"), "g", by_formula("⌈|delta_ee_pct| × k / n⌉", Text("§7"))),
                line(ref("delta_ee_pct"), "ΔEE", in_words(Text("entry g of delta_ee_pct; §8"))),
            ),
            settings=_settings(
                "dea_years",
                "dea_reach_years",
                "dea_min_years",
                "significant_span",
                "score_decimals",
                "delta_ee_pct",
            ),
        ),
        Step(
            Text("This year's change in productivity"),
            Text(
                "A Törnqvist index weighs the change of each input by its share of costs, and that of each "
                "output by its share of revenue (§9-10). Last year's money is in this year's reais."
            ),
            cells=(
                Cells(
                    "providers",
                    years=(0, 1),
                    formulas=(Ref("tfp_terms", "quantity_formula"), Ref("tfp_terms", "value_formula")),
                ),
            ),
            listings=(
                Listing("tfp_terms", ("variable", "value_formula", "value_last", "value", "share")),
                Listing(
                    "tfp_terms",
                    ("variable", "role", "quantity_formula", "quantity_last", "quantity", "log_contribution"),
                ),
            ),
            lines=(
                line(Ref("tfp", "status")),
                if_any(Ref("tfp", "cause")),
                line(
                    Ref("tfp", "input_index"),
                    "I_x",
                    in_words(Text("exp of the sum of the inputs' last column")),
                ),
                line(
                    Ref("tfp", "output_index"),
                    "I_y",
                    in_words(Text("exp of the sum of the outputs' last column")),
                ),
                line(Ref("tfp", "tfp_index"), "PTF", by_formula("I_y / I_x")),
            ),
            settings=(
                *_settings("assets", "assets_value", "price_index", "share_prices", "december_ipca"),
                "prices.ipca",
            ),
        ),
        Step(
            Text("Dynamic efficiency, ΔED"),
            Text(
                "ΔED is the sector's, and the same for all. Each year's change is the weighted mean of the "
                "companies' (§11), less short histories (§19) and outliers (§17). The first table is this "
                "company's part in it."
            ),
            listings=(
                Listing("fator_x_window", ("change_year", "status", "tfp_index", "weight", "weight_share")),
                Listing("fator_x_years", ("change_year", "companies", "outliers", "tfp_change_pct")),
                Listing(
                    "fator_x_readings", ("reading", "chosen", "outliers", "delta_ed_pct", "delta_ed_se_pct")
                ),
            ),
            lines=(
                line(ref("tfp_years")),
                line(
                    ref("delta_ed_pct"), "ΔED", in_words(Text("the mean of the sector's yearly changes; §12"))
                ),
                if_any(
                    ref("delta_ed_se_pct"),
                    "",
                    in_words(Text("the standard deviation of those changes over the root of their number")),
                ),
            ),
            settings=_settings(
                "tfp_years", "tfp_weight", "min_history_share", "min_changes", "outlier_rule", "outlier_iqr"
            ),
        ),
        Step(
            Text("Quality, X_Q"),
            Text(
                "Each ratio is the value over its target, or the inverse where lower is better (§20-27). "
                "A value above an upper limit counts as 1, unless reward_above_limit is set."
            ),
            listings=(Listing("fator_x_terms", _TERMS, (("factor", "x_q"),)),),
            lines=(
                line(ref("icq"), "ICQ", in_words(Text("the mean of the ratios"))),
                line(
                    ref("x_q_pct"),
                    "X_Q",
                    by_formula("max(−quality_cap_pct; min(quality_cap_pct; (1 − ICQ) / 100))"),
                ),
            ),
            settings=_settings("regulator_files", "quality_cap_pct", "reward_above_limit"),
            when=(_X_Q,),
        ),
        Step(
            Text("Water efficiency, X_H"),
            Text("The year's target for all losses is split as the sanitation plan's final one is (§28-32)."),
            lines=(
                *_loss_term("apparent_losses", "A", Text("Apparent losses")),
                *_loss_term("real_losses", "R", Text("Real losses")),
                line(ref("x_h_pct"), "X_H", by_formula("(IP_A + IP_R − 2) / 100")),
            ),
            settings=_settings("regulator_files"),
            when=(_X_H,),
        ),
        Step(
            Text("Fator X"),
            lines=(
                line(ref("x_o_pct"), "X_O", by_formula("ΔEE + ΔED", Text("§4"))),
                line(
                    ref("x_pct"),
                    "X",
                    by_formula("X_O + X_Q + X_H", Text("§3"), _X_Q, _X_H),
                    by_formula("X_O + X_Q", _PARTIAL, _X_Q),
                    by_formula("X_O + X_H", _PARTIAL, _X_H),
                    by_formula("X_O", _PARTIAL),
                ),
            ),
        ),
        Step(
            Text("SINISA's break"),
            Text(
                "The years behind the groups lie on both sides of the change from SNIS to SINISA, which "
                "redefined a variable. X uses the figures as reported. To show what the break does, every "
                "company's figure that moved by more than break_factor, or is missing, is put back at its "
                "last one in SNIS, and the scores and groups are worked out again."
            ),
            listings=(
                Listing(
                    "fator_x_break",
                    ("variable", "score_year", "value", "earlier_year", "earlier_value", "status"),
                ),
            ),
            lines=_any("fator_x", "restored_group", "restored_x_pct"),
            settings=_settings("break_factor"),
            when=(has(ref("restored_group")),),
        ),
        Step(
            Text("Another reading of ΔED"),
            Text(
                "A public implementation of the manual, pedromunizss/FatorX, makes other choices. Each row "
                "adds one of them to those above it. None of this enters X."
            ),
            listings=(Listing("fator_x_bridge", ("choice", "changes", "delta_ed_pct", "effect_pct")),),
            when=(has(Ref("fator_x_bridge", "choice")),),
        ),
        Step(
            Text("How firm this X is"),
            Text(
                "A small sample overstates efficiency. The interval of the true score and the probabilities "
                "come from a calibrated bootstrap, and take the reported figures as true. The other lines "
                "work X out again under other choices."
            ),
            listings=(Listing("fator_x_groups", ("efficiency_group", "probability")),),
            lines=_any(
                "fator_x_robustness",
                *(
                    "score_lower",
                    "score_upper",
                    "metered_group",
                    "metered_x_pct",
                    "group_years",
                    "group_changes",
                ),
                *(f"x_{test}_{end}_pct" for test in TESTS for end in ("min", "max")),
            ),
            settings=("robustness.confidence", "robustness.draws", "robustness.history_years"),
            when=(has(ref("x_pct")), has(Ref("fator_x_robustness", "group_years"))),
        ),
        Step(
            Text("The same company in ARSESP's study"),
            Text(
                "ARSESP's productivity study scores the same year with other variables. Swapping first the "
                "inputs and then the outputs, and the other way round, splits the gap. None of this enters X."
            ),
            lines=_any(
                "efficiency_comparison",
                *("adasa_score", "arsesp_score", "reason"),
                *("inputs_effect", "outputs_effect", "sample_effect", "staff_cost_ratio"),
            ),
            when=(has(Ref("efficiency_comparison", "arsesp_score")),),
        ),
    ),
    result="x_pct",
    yearly_settings=("prices.ipca", "fator_x.regulator_files", "fator_x.december_ipca"),
    absences=(
        Absence(
            Text("`{name}` has no Fator X, since it is not in the peer group"),
            Text("Add its code to `peers` under [fator_x]."),
        ),
    ),
)
