"""The memo on a company's expected gain in operating costs."""

from cavalete.documents.memo import (
    SETTINGS,
    Absence,
    Cells,
    Listing,
    Memo,
    Ref,
    Step,
    by_formula,
    has,
    if_any,
    in_words,
    line,
)
from cavalete.documents.text import Text

_SCORES = {"cross_section": "θ", "window": "θ_w", "adjusted": "θ_a"}


def ref(column: str) -> Ref:
    return Ref("productivity", column)


def _sector(column: str) -> Ref:
    return Ref("productivity_summary", column)


def _change(column: str) -> Ref:
    return Ref("malmquist", column)


def _setting(key: str) -> Ref:
    return Ref(SETTINGS, f"productivity.{key}")


def _settings(*keys: str) -> tuple[str, ...]:
    return tuple(_setting(key).column for key in keys)


_STEPS = (
    Step(
        Text("Result"),
        lines=(
            line(ref("status")),
            if_any(ref("cause")),
            line(ref("opex_gain_pct")),
            line(ref("cycle_opex_gain_pct")),
            if_any(ref("flags")),
            if_any(ref("input_grade")),
        ),
    ),
    Step(
        Text("Distance from the frontier"),
        Text(
            "The DEA finds the least share θ of the company's inputs with which a mix of the companies would "
            "deliver its outputs. Dividing by IPCA puts an earlier year's money in this year's reais."
        ),
        cells=(
            Cells(
                "providers",
                formulas=(_setting("inputs"), _setting("outputs")),
                years="productivity.window_years",
            ),
        ),
        listings=(Listing("productivity_window", ("score_year", "score")),),
        lines=(
            line(ref("score"), "θ", in_words(Text("against this year's companies"))),
            line(ref("window_score"), "θ_w", in_words(Text("the mean of the table above"))),
        ),
        settings=(
            *_settings("inputs", "outputs", "returns_to_scale", "window_years", "peers"),
            *("fator_x.peers", "prices.ipca"),
        ),
    ),
    Step(
        Text("Environment"),
        Text(
            "Two regressions over all the companies find what their surroundings explain: one of the scores, "
            "and one of technical change. Only the variables that are kept have any effect."
        ),
        cells=(Cells("providers", formulas=(_setting("environment"),)),),
        listings=(Listing("productivity_regression", ("response", "formula", "status", "coefficient")),),
        lines=(
            line(
                ref("adjusted_score"),
                "θ_a",
                in_words(Text("θ without the advantage of its surroundings over the mean, and at most 1")),
            ),
        ),
        settings=_settings("environment", "significance", "min_environment_share"),
    ),
    Step(
        Text("This year's Malmquist index"),
        Text(
            "Each year's figures are scored against both years' frontiers, under constant returns to scale "
            "(CRS) or variable ones (VRS)."
        ),
        lines=(
            line(_change("crs_score_last"), "c_00"),
            line(_change("crs_score"), "c_11"),
            line(_change("crs_score_on_last_frontier"), "c_10"),
            line(_change("crs_score_last_on_frontier"), "c_01"),
            line(_change("vrs_score_last"), "v_00"),
            line(_change("vrs_score"), "v_11"),
            line(_change("technical_change"), "TC", by_formula("√(c_10 / c_11 × c_00 / c_01)")),
            line(_change("efficiency_change"), "EC", by_formula("v_11 / v_00")),
            line(_change("scale_change"), "SC", by_formula("(c_11 / v_11) / (c_00 / v_00)")),
            line(_change("malmquist_index"), "M", by_formula("TC × EC × SC")),
        ),
        when=(has(_change("malmquist_index")),),
    ),
    Step(
        Text("Technical change"),
        Text(
            "Technical change is the sector's, and the same for all. The table is this company's part in it. "
            "The memo of each earlier year shows that year's cells."
        ),
        listings=(
            Listing(
                "malmquist",
                ("year", "status", "malmquist_index", "technical_change"),
                years="productivity.years",
            ),
        ),
        lines=(
            line(_sector("malmquist_years")),
            line(
                _sector("measured_technical_change_pct"),
                "",
                in_words(Text("the geometric mean over the companies, and then over the years")),
            ),
            line(_sector("corrected_technical_change_pct"), "t_m"),
            if_any(_sector("malmquist_se_pct")),
            if_any(_sector("trend_pct"), "t_p"),
            if_any(_sector("trend_se_pct")),
            line(
                ref("technical_change_pct"),
                "t",
                by_formula(
                    "max(t_p; min_technical_change_pct)", "", has(_sector("technical_change_basis"), "trend")
                ),
                by_formula("max(t_m; min_technical_change_pct)"),
            ),
        ),
        settings=_settings("years", "technical_change_basis", "min_technical_change_pct"),
    ),
    Step(
        Text("Catch-up and the expected cut"),
        Text("The company is to remove a share of its distance from the frontier in one tariff cycle."),
        lines=(
            line(
                ref("inefficiency_pct"),
                "d",
                in_words(Text("the mean of all the companies'"), has(_setting("catch_up_distance"), "mean")),
                *(
                    by_formula(f"1 − {symbol}", "", has(_setting("catch_up_basis"), basis))
                    for basis, symbol in _SCORES.items()
                ),
            ),
            line(ref("catch_up_pct"), "u", by_formula("1 − (1 − catch_up_share × d)^(1 / cycle_years)")),
            line(ref("opex_gain_pct"), "g", by_formula("1 − (1 − u) / (1 + t)")),
            line(ref("cycle_opex_gain_pct"), "G", by_formula("1 − (1 − g)^cycle_years")),
        ),
        settings=_settings("catch_up_basis", "catch_up_distance", "catch_up_share", "cycle_years"),
    ),
)

PRODUCTIVITY = Memo(
    "productivity",
    "provider_code",
    Text("Expected gains in operating costs"),
    Text(
        "The method is that of ARSESP's Nota Técnica RTS/01/2012, §2.5.2. The gains are computed here, and "
        "are not targets that ARSESP has set."
    ),
    _STEPS,
    result="opex_gain_pct",
    yearly_settings=("prices.ipca",),
    absences=(
        Absence(
            Text("`{name}` is not in the productivity study, since it is not in the peer group"),
            Text("Add its code to `peers` under [productivity]."),
        ),
    ),
)
