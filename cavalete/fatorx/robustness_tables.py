"""The tables that say how firm each Fator X is."""

from cavalete.benchmarking.columns import DEA_STATUSES, SCORE, STATUS
from cavalete.documents.text import Text, joined
from cavalete.fatorx.tables import DEA_SCORE, DELTA_ED, DELTA_EE, GROUP, READINGS, X_STATUS, X
from cavalete.schema import ACRONYM, PROVIDER_CODE, Column, Table

_LOWER = Column("score_lower", Text("Lower end of the interval"))
_UPPER = Column("score_upper", Text("Upper end of the interval"))
TESTS = {
    "reading": Text("Another reading of the manual"),
    "without_peer": Text("Without one peer"),
    "without_year": Text("Without one year"),
}

DEA_INTERVALS = Table(
    "dea_intervals",
    Text("Intervals of the efficiency scores"),
    Text(
        "Where the true score may lie, by Simar and Wilson's bootstrap, calibrated with a second one. "
        "A sample can only overstate efficiency, so the upper end is the score."
    ),
    ("provider_code",),
    (
        PROVIDER_CODE,
        ACRONYM,
        Column(
            "status",
            STATUS,
            values={
                "ok": DEA_STATUSES["ok"],
                "no_score": Text("No DEA score this year"),
                "no_inefficiency": Text("All are on the frontier: nothing to resample"),
            },
        ),
        SCORE,
        Column("bias_corrected_score", Text("Score corrected for bias")),
        *(_LOWER, _UPPER),
        Column("bandwidth", Text("Bandwidth of the smoothing")),
    ),
)
DEA_DRAWS = Table(
    "dea_draws",
    Text("Bootstrap draws"),
    Text("Each replication's draw of each company's true score."),
    ("provider_code", "draw"),
    (PROVIDER_CODE, Column("draw", Text("Replication")), SCORE),
    published=False,
)
FATOR_X_ROBUSTNESS = Table(
    "fator_x_robustness",
    Text("Robustness of Fator X"),
    Text(
        "How far each company's X moves with the readings, without any one peer or year, and with sampling. "
        "The intervals and the probabilities take the reported figures as true."
    ),
    ("provider_code",),
    (
        *(PROVIDER_CODE, ACRONYM, X_STATUS, DEA_SCORE, _LOWER, _UPPER, GROUP),
        Column("group_probability", Text("Probability of that group")),
        X,
        Column("expected_x_pct", Text("Mean X over the bootstrap"), "%"),
        *(
            Column(f"x_{test}_{end}_pct", joined(label, extreme, by=": "), "%")
            for test, label in TESTS.items()
            for end, extreme in (("min", Text("lowest X")), ("max", Text("highest X")))
        ),
        Column("metered_group", Text("Group on metered volume")),
        Column("metered_x_pct", Text("X on metered volume"), "%"),
        Column("group_years", Text("Recent reference years with a group")),
        Column("group_changes", Text("Changes of group in those years")),
    ),
)
FATOR_X_SCENARIOS = Table(
    "fator_x_scenarios",
    Text("Fator X under other choices"),
    Text("Each company's X, computed again under each reading, without each peer and without each year."),
    ("provider_code", "test", "scenario"),
    (
        PROVIDER_CODE,
        ACRONYM,
        Column("test", Text("What is varied"), values=TESTS),
        Column(
            "scenario",
            Text("The reading, or the provider code or year left out"),
            values={
                **READINGS,
                "always_mean_score": Text("Always the mean score"),
                "always_latest_score": Text("Always the latest score"),
                "metered_volume": Text("Metered volume in place of consumption"),
                "break_restored": Text("SNIS's figures restored across the break"),
                "short_histories_out": Text("Companies out of ΔED also leave the DEA"),
            },
        ),
        *(X_STATUS, DEA_SCORE, GROUP, DELTA_EE, DELTA_ED, X),
        Column("x_change_pct", Text("Less the published X, in points"), "%"),
    ),
)
FATOR_X_GROUPS = Table(
    "fator_x_groups",
    Text("Probability of each efficiency group"),
    Text("How likely the manual's rule would be to put the company in each group, given the true scores."),
    ("provider_code", "efficiency_group"),
    (PROVIDER_CODE, ACRONYM, GROUP, Column("probability", Text("Probability"))),
)
