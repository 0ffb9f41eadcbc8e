"""The tables of ARSESP's productivity study."""

from cavalete.benchmarking.columns import CAUSE, DEA_STATUSES, FORMULA, PROVIDER_NAME, SCORE, STATUS
from cavalete.documents.text import Text
from cavalete.schema import ACRONYM, INPUT_GRADE, PROVIDER_CODE, STATE, Column, Table


def _pct(name: str, label: Text) -> Column:
    return Column(f"{name}_pct", label, "%")


_DATA_STATUSES = {
    code: DEA_STATUSES[code] for code in ("ok", "not_reported", "missing_data", "invalid_value")
}
_INFEASIBLE = Text("Cannot be compared with the other year's frontier")
_COMPANIES = Column("companies", Text("Companies"))
_INEFFICIENCY = _pct("inefficiency", Text("Distance from the frontier"))
_CATCH_UP = _pct("catch_up", Text("Catch-up, per year"))
_TECHNICAL = _pct("technical_change", Text("Expected technical change, per year"))
_SPECIFICATIONS = {
    "base": Text("The study's own"),
    "constant_returns": Text("Constant returns to scale"),
    "staff_apart": Text("Staff as a separate input"),
    "with_network": Text("Network length as an input"),
    "volumes_only": Text("Volumes produced and treated"),
    "households": Text("Consumer units as outputs"),
}
_SPECIFICATION = Column("specification", Text("Specification"), values=_SPECIFICATIONS)

MALMQUIST = Table(
    "malmquist",
    Text("Malmquist index"),
    Text("Productivity over last year's: technical change × efficiency change × scale. Above 1 is a gain."),
    ("provider_code",),
    (
        PROVIDER_CODE,
        ACRONYM,
        Column(
            "status",
            STATUS,
            values={
                **_DATA_STATUSES,
                "no_last_year": Text("Absent from last year's data"),
                "missing_last_year": Text("Last year's figures cannot be used"),
                "infeasible": _INFEASIBLE,
            },
        ),
        CAUSE,
        Column("malmquist_index", Text("Malmquist index")),
        Column("technical_change", Text("Technical change")),
        Column("efficiency_change", Text("Pure efficiency change")),
        Column("scale_change", Text("Scale efficiency change")),
        Column(
            "vrs_status",
            Text("Status under variable returns"),
            values={"ok": DEA_STATUSES["ok"], "infeasible": _INFEASIBLE},
        ),
        Column("vrs_technical_change", Text("Technical change (Ray-Desli)")),
        Column("vrs_scale_change", Text("Scale change (Ray-Desli)")),
        Column("crs_score_last", Text("Last year's score, CRS")),
        Column("crs_score", Text("This year's score, CRS")),
        Column("crs_score_on_last_frontier", Text("This year against last year's frontier, CRS")),
        Column("crs_score_last_on_frontier", Text("Last year against this year's frontier, CRS")),
        Column("vrs_score_last", Text("Last year's score, VRS")),
        Column("vrs_score", Text("This year's score, VRS")),
        INPUT_GRADE,
    ),
)
PRODUCTIVITY = Table(
    "productivity",
    Text("Expected gains in operating costs"),
    Text("Each company's target by ARSESP's method: the sector's technical change and its own catch-up."),
    ("provider_code",),
    (
        *(PROVIDER_CODE, ACRONYM, PROVIDER_NAME, STATE),
        Column(
            "status",
            STATUS,
            values={
                **_DATA_STATUSES,
                "no_score": Text("Its inputs or its outputs are all zero"),
                "no_environment": Text("An environmental variable is missing"),
                "no_technical_change": Text("Too few years to estimate technical change"),
            },
        ),
        CAUSE,
        Column(
            "flags",
            Text("Remarks"),
            values={
                "short_history": Text("Technical change has fewer years than asked for"),
                "technical_change_floored": Text(
                    "Measured technical change is below the floor, which is used"
                ),
                "technical_change_uncertain": Text(
                    "The estimate of technical change cannot be told from zero"
                ),
            },
        ),
        SCORE,
        Column("window_score", Text("Mean score over the window")),
        Column("adjusted_score", Text("Score in an average environment")),
        *(_INEFFICIENCY, _CATCH_UP, _TECHNICAL),
        _pct("opex_gain", Text("Expected cut in operating costs, per year")),
        Column("cycle_years", Text("Years in the tariff cycle")),
        _pct("cycle_opex_gain", Text("Expected cut by the end of the cycle")),
        INPUT_GRADE,
    ),
)
PRODUCTIVITY_SUMMARY = Table(
    "productivity_summary",
    Text("The sector's productivity"),
    Text("One row: the mean yearly Malmquist change and its parts, and the mean distance from the frontier."),
    (),
    (
        _COMPANIES,
        Column("malmquist_years", Text("Years with a Malmquist index")),
        _pct("malmquist_change", Text("Productivity change, per year")),
        _pct("efficiency_change", Text("Pure efficiency change, per year")),
        _pct("scale_change", Text("Scale efficiency change, per year")),
        _pct("measured_technical_change", Text("Technical change, per year")),
        _pct("corrected_technical_change", Text("The same, corrected for environment")),
        _TECHNICAL,
        Column(
            "catch_up_basis",
            Text("Score behind the catch-up"),
            values={
                "cross_section": Text("The year's"),
                "window": Text("The window's mean"),
                "adjusted": Text("The year's, adjusted for environment"),
            },
        ),
        _INEFFICIENCY,
        Column("catch_up_share", Text("Share of it to remove in a cycle")),
        _CATCH_UP,
        _pct("malmquist_se", Text("Standard error of the corrected change, in points")),
        _pct("trend", Text("Technical change by the panel's trend, per year")),
        _pct("trend_se", Text("Standard error of the trend, in points")),
        Column(
            "technical_change_basis",
            Text("Technical change in the target"),
            values={
                "malmquist": Text("Malmquist's, corrected for environment"),
                "trend": Text("The panel's trend"),
            },
        ),
    ),
)
EFFICIENCY_COMPARISON = Table(
    "efficiency_comparison",
    Text("The two studies' scores"),
    Text(
        "Each company's score of the year in Fator X (ADASA) and in the productivity study (ARSESP). The "
        "three effects add up to the second less the first."
    ),
    ("provider_code",),
    (
        PROVIDER_CODE,
        ACRONYM,
        Column("adasa_score", Text("The year's score in Fator X")),
        Column("arsesp_score", Text("Score in the productivity study")),
        Column(
            "reason",
            Text("Main reason for the gap"),
            values={
                "agree": Text("The two scores are within 0.05"),
                "inputs": Text(
                    "The inputs: by default, Fator X counts own staff in people and leaves electricity out, "
                    "while the study counts every cost in reais"
                ),
                "outputs": Text(
                    "The outputs: by default, Fator X counts water consumed and sewage treated, while the "
                    "study counts connections and billed volumes"
                ),
                "sample": Text("The companies that only one study can score, or the returns to scale"),
                "no_score": Text("One of the studies cannot score it"),
            },
        ),
        Column("inputs_effect", Text("Effect of the inputs")),
        Column("outputs_effect", Text("Effect of the outputs")),
        Column("sample_effect", Text("Effect of the sample")),
        Column("staff_cost_ratio", Text("Cost per own employee, over the peers' median")),
    ),
)
PRODUCTIVITY_WINDOW = Table(
    "productivity_window",
    Text("Window analysis"),
    Text("Each company-year against one frontier of all the years in the window that ends this year."),
    ("provider_code", "score_year"),
    (PROVIDER_CODE, ACRONYM, Column("score_year", Text("Year of the figures")), SCORE),
)
PRODUCTIVITY_REGRESSION = Table(
    "productivity_regression",
    Text("Second-stage regressions"),
    Text("Each environmental variable's estimate in the final model, or at the step that eliminated it."),
    ("response", "variable"),
    (
        Column(
            "response",
            Text("What is explained"),
            values={
                "technical_change": Text("Log technical change, by changes in environment"),
                "score": Text("Log score, by environment"),
            },
        ),
        Column(
            "variable",
            Text("Environmental variable"),
            values={
                "connections_per_km": Text("Connections per km of network"),
                "units_per_connection": Text("Consumer units per connection"),
                "non_residential_share": Text("Non-residential share"),
                "disinfection_only_share": Text("Water that is only disinfected"),
                "loss_share": Text("Water produced and not consumed"),
                "electricity_per_connection": Text("kWh per connection"),
            },
        ),
        FORMULA,
        Column(
            "status",
            STATUS,
            values={
                "kept": Text("Significant, and kept"),
                "eliminated": Text("Eliminated"),
                "too_few_values": Text("Too few observations"),
                "collinear": Text("Constant, or a combination of the others"),
            },
        ),
        Column("step", Text("Step at which it was eliminated")),
        Column("observations", Text("Observations")),
        Column("coefficient", Text("Coefficient")),
        Column("standard_error", Text("Standard error (jackknife)")),
        Column("p_value", Text("p-value")),
    ),
)
PRODUCTIVITY_SPECIFICATIONS = Table(
    "productivity_specifications",
    Text("Scores under each specification"),
    Text("The year's scores under other variables and returns to scale, all on the same companies."),
    ("provider_code", "specification"),
    (PROVIDER_CODE, ACRONYM, _SPECIFICATION, SCORE),
)
PRODUCTIVITY_AGREEMENT = Table(
    "productivity_agreement",
    Text("Agreement across specifications"),
    Text("For each pair of specifications, how alike they score and rank the companies."),
    ("specification", "other"),
    (
        _SPECIFICATION,
        Column("other", Text("Compared with"), values=_SPECIFICATIONS),
        _COMPANIES,
        Column("rank_correlation", Text("Spearman's rank correlation")),
        Column("mean_score_gap", Text("Mean absolute gap in score")),
        Column("best_quarter_overlap", Text("Overlap of the best quarters")),
        Column("worst_quarter_overlap", Text("Overlap of the worst quarters")),
    ),
)
