"""The Trata Brasil ranking."""

from cavalete.documents.text import Text
from cavalete.schema import IBGE_CODE, INPUT_GRADE, MUNICIPALITY_CODE, NAME, STATE, Column, Table

INDICATOR_NAMES = {
    "water": Text("Water coverage"),
    "collection": Text("Sewer coverage"),
    "treatment": Text("Sewage treatment"),
    "investment": Text("Investment over revenue collected"),
    "new_water": Text("New water connections over those missing"),
    "new_sewer": Text("New sewer connections over those missing"),
    "losses": Text("Total losses (IPT)"),
    "loss_reduction": Text("Fall in losses (EP)"),
    "reinvestment": Text("Investment over cash generated"),
    "tariff": Text("Mean tariff"),
}

COMPARISONS = {
    "comparable": Text("The two years are comparable"),
    "not_ranked": Text("None: it was not ranked last year"),
    "no_ranking": Text("None: last year has no ranking"),
    "series_break": Text("None: one year is SNIS's and the other SINISA's, which measures differently"),
    "other_indicators": Text("None: in one of the two years, most municipalities lack some indicator"),
}


def _indicator_columns(name: str, label: Text) -> tuple[Column, Column]:
    measure = (
        Column("tariff_brl_m3", label, "R$/m³") if name == "tariff" else Column(f"{name}_pct", label, "%")
    )
    return measure, Column(f"{name}_score", Text("{label}: score").format(label=label), "0-10")


RANKING = Table(
    "ranking",
    Text("Sanitation ranking"),
    Text(
        "Municipalities ranked by Instituto Trata Brasil's method of 2012, or by its earlier sum of ranks. "
        "It is not the institute's published ranking, whose later editions changed the method."
    ),
    key=("municipality_code",),
    columns=(
        MUNICIPALITY_CODE,
        IBGE_CODE,
        NAME,
        STATE,
        Column("population", Text("Population")),
        Column(
            "method",
            Text("Method"),
            values={
                "scores": Text("Scores from 0 to 10 (2012)"),
                "rank_sum": Text("Sum of ranks (until 2009)"),
            },
        ),
        Column("rank", Text("Rank")),
        Column("score", Text("Score"), "0-10"),
        Column("mean_position", Text("Weighted mean of the positions")),
        Column("previous_rank", Text("Last year's rank")),
        Column("rank_change", Text("Places gained since last year")),
        Column("rank_best", Text("Best rank as the weights move")),
        Column("rank_p5", Text("Rank as the weights move: 5th percentile")),
        Column("rank_p95", Text("Rank as the weights move: 95th percentile")),
        Column("rank_worst", Text("Worst rank as the weights move")),
        *(column for name, label in INDICATOR_NAMES.items() for column in _indicator_columns(name, label)),
        Column(
            "flags",
            Text("Caveats"),
            values={
                f"missing_{name}": Text("{label}: not computable, scores 0").format(label=label)
                for name, label in INDICATOR_NAMES.items()
            }
            | {"partial_coverage": Text("Built from local providers, which may serve part of the town")},
        ),
        INPUT_GRADE,
        Column("comparison", Text("Comparison with last year's rank"), values=COMPARISONS),
    ),
)
RANKING_SCALES = Table(
    "ranking_scales",
    Text("Weights and scales of the ranking"),
    Text("The weight of each indicator, and the rule that turned it into a score in this year."),
    key=("indicator",),
    columns=(
        Column("indicator", Text("Indicator"), values=INDICATOR_NAMES),
        Column("weight_pct", Text("Weight"), "%"),
        Column(
            "rule",
            Text("Scoring rule"),
            values={
                "share_of_target": Text("10 × value / target, up to 10"),
                "share_of_largest": Text("10 × value / largest value"),
                "twice_the_mean": Text("5 × value / mean, up to 10"),
                "within_limit": Text("10 × limit / value, up to 10"),
                "position": Text("10 for the first, 0 for the last"),
                "no_data": Text("No municipality has it: all score 0"),
            },
        ),
        Column("full_marks_at", Text("Value that scores 10, in the indicator's unit")),
        Column("missing_rows", Text("Municipalities without it")),
    ),
)
