"""The tables of Fator X."""

from cavalete.benchmarking.columns import DEA_STATUSES, PROVIDER_NAME, STATUS
from cavalete.documents.text import Text, joined
from cavalete.fatorx.yearly_tables import SCORE_COLUMNS, TFP_CHANGE, TFP_INDEX, VALUE, VARIABLE, WEIGHT
from cavalete.schema import ACRONYM, INPUT_GRADE, PROVIDER_CODE, STATE, Column, Table

DEA_SCORE = Column("dea_score", Text("Score that sets the group"))
GROUP = Column("efficiency_group", Text("Efficiency group (1 is the least efficient)"))
DELTA_EE = Column("delta_ee_pct", Text("Static efficiency, ΔEE"), "%")
DELTA_ED = Column("delta_ed_pct", Text("Dynamic efficiency, ΔED"), "%")
_DELTA_ED_SE = Column("delta_ed_se_pct", Text("Standard error of ΔED, in points"), "%")
X = Column("x_pct", Text("Fator X"), "%")
X_STATUS = Column(
    "status",
    STATUS,
    values={
        "ok": DEA_STATUSES["ok"],
        "too_few_scores": Text("Too few years with a DEA score"),
        "no_productivity_change": Text("No year of the window has a productivity change"),
    },
)
READINGS = {
    f"{assets}_{rule}": joined(first, second, by=", ")
    for assets, first in (("deflated", Text("Deflated assets")), ("nominal", Text("Nominal assets")))
    for rule, second in (
        ("iqr_3", Text("outliers beyond 3 IQR dropped")),
        ("iqr_1_5", Text("outliers beyond 1.5 IQR dropped")),
        ("no_outlier_rule", Text("no outlier rule")),
    )
} | {"company_fences": Text("The public implementation's: fences around each company's own figures")}
_SCORE_YEAR = Column("score_year", Text("Year of the score"))
_CHANGES = Column("changes", Text("Changes kept"))
_CHANGE_YEAR = Column("change_year", Text("Year of the change"))
_OUTLIERS = Column("outliers", Text("Changes dropped as outliers"))
_FLAGS = {
    "no_quality_figures": Text("X_Q needs the regulator's quality figures"),
    "no_loss_figures": Text("X_H needs the regulator's loss figures"),
    "quality_capped": Text("X_Q is at its cap"),
    "above_limit": Text("The use of capacity is above its limit"),
    "zero_indicator": Text("An inverted indicator is zero, so the ICQ is unbounded"),
    "short_window": Text("ΔED has fewer years than its window"),
    "out_of_delta_ed": Text("Its own history is too short to count in ΔED"),
    "no_score_this_year": Text("Its scores are from earlier years"),
    "thin_sample": Text("Few companies per DEA variable"),
    "years_skipped": Text("Years without data were skipped"),
    "uneven_samples": Text("One year's DEA has far fewer companies than another's, which raises its scores"),
    "series_break": Text("The groups mix years of SNIS and of SINISA, which redefined a variable"),
    "incomparable_figure": Text(
        "One of its figures does not compare across that break, which lowers its grade"
    ),
    "group_depends_on_break": Text("With SNIS's figures restored, its group is another"),
}

FATOR_X = Table(
    "fator_x",
    Text("Fator X"),
    Text("ADASA's X = X_O + X_Q + X_H for each company, for the tariff review of the following year."),
    ("provider_code",),
    (
        *(PROVIDER_CODE, ACRONYM, PROVIDER_NAME, STATE, X_STATUS),
        Column("flags", Text("Remarks"), values=_FLAGS),
        Column("score_years", Text("Years with a DEA score")),
        Column("score_span", Text("Highest less lowest score")),
        Column(
            "score_rule",
            Text("How the years were combined"),
            values={
                "mean": Text("Mean, as the scores vary significantly"),
                "latest": Text("Latest, as the scores vary little"),
            },
        ),
        DEA_SCORE,
        Column("rank", Text("Rank, from the least efficient")),
        Column("ranked_companies", Text("Companies ranked")),
        GROUP,
        DELTA_EE,
        Column("tfp_years", Text("Years in ΔED")),
        DELTA_ED,
        Column("x_o_pct", Text("Operating efficiency, X_O"), "%"),
        Column("icq", Text("Coverage and quality index, ICQ")),
        Column("x_q_pct", Text("Quality, X_Q"), "%"),
        Column("x_h_pct", Text("Water efficiency, X_H"), "%"),
        X,
        Column("x_partial", Text("X lacks X_Q or X_H")),
        INPUT_GRADE,
        Column("years_used", Text("Years of the scores behind the group")),
        _DELTA_ED_SE,
        Column("restored_group", Text("Group with SNIS's figures restored")),
        Column("restored_x_pct", Text("X with SNIS's figures restored"), "%"),
    ),
)
FATOR_X_SCORES = Table(
    "fator_x_scores",
    Text("The scores behind each group"),
    Text("Each company's score in each of the years on which this year's efficiency groups rest."),
    ("provider_code", "score_year"),
    (
        *(PROVIDER_CODE, ACRONYM, _SCORE_YEAR, *SCORE_COLUMNS),
        Column("companies", Text("Companies in that year's DEA")),
        Column("restored_score", Text("Score with SNIS's figures restored")),
    ),
)
FATOR_X_BREAK = Table(
    "fator_x_break",
    Text("Figures across SINISA's break"),
    Text(
        "Each figure that SINISA redefined, beside the company's last one in SNIS. The restored scores put "
        "SNIS's in the place of those that are missing or do not compare."
    ),
    ("provider_code", "score_year", "variable"),
    (
        *(PROVIDER_CODE, ACRONYM, _SCORE_YEAR, VARIABLE, VALUE),
        Column("earlier_year", Text("Last year in SNIS")),
        Column("earlier_value", Text("Value in that year")),
        Column("ratio", Text("SINISA's over SNIS's")),
        Column(
            "status",
            STATUS,
            values={
                "comparable": Text("Close enough to compare"),
                "incomparable": Text("Too far apart to compare"),
                "missing": Text("Not reported to SINISA"),
            },
        ),
    ),
)
FATOR_X_WINDOW = Table(
    "fator_x_window",
    Text("Changes in the window of ΔED"),
    Text("Each company-year that this year's window keeps or drops, with the reason."),
    ("provider_code", "change_year"),
    (
        *(PROVIDER_CODE, ACRONYM, _CHANGE_YEAR),
        Column(
            "status",
            STATUS,
            values={
                "kept": Text("Kept"),
                "no_change": Text("No change: that year's `tfp` says why"),
                "short_history": Text("The company has too few years"),
                "outlier": Text("Dropped as an outlier"),
            },
        ),
        TFP_INDEX,
        WEIGHT,
        Column("weight_share", Text("Share of the year's weight")),
    ),
)
FATOR_X_YEARS = Table(
    "fator_x_years",
    Text("The sector's productivity by year"),
    Text("The weighted mean change of each year in the window, ΔEA. ΔED is their mean."),
    ("change_year",),
    (
        _CHANGE_YEAR,
        Column("companies", Text("Companies kept")),
        *(_OUTLIERS, TFP_INDEX, TFP_CHANGE),
        Column("cumulative_index", Text("Productivity over that at the window's start")),
    ),
)
FATOR_X_READINGS = Table(
    "fator_x_readings",
    Text("ΔED under each reading"),
    Text("The manual says neither whether assets are deflated nor what an outlier is. ΔED for each answer."),
    ("reading",),
    (
        Column("reading", Text("Reading"), values=READINGS),
        Column("assets", Text("Assets"), values={"deflated": Text("Deflated"), "nominal": Text("Nominal")}),
        Column("outlier_iqr", Text("Outlier rule, in interquartile ranges")),
        Column("chosen", Text("The reading in the settings")),
        Column("lowest_kept_index", Text("Lower fence")),
        Column("highest_kept_index", Text("Upper fence")),
        *(_CHANGES, _OUTLIERS, DELTA_ED, _DELTA_ED_SE),
    ),
)
FATOR_X_BRIDGE = Table(
    "fator_x_bridge",
    Text("From this ΔED to the public implementation's"),
    Text(
        "A public implementation of the manual, pedromunizss/FatorX, makes other choices. Each row adds one "
        "to those above it, and the last is the reading `company_fences`. The effects depend on the order."
    ),
    ("step",),
    (
        Column("step", Text("Step")),
        Column(
            "choice",
            Text("Choice added"),
            values={
                "chosen": Text("The reading in the settings"),
                "assets": Text("Deflated assets"),
                "outlier_rule": Text("Figures far from their company's mean are dropped, and no change is"),
                "min_changes": Text("A company needs ten changes"),
                "assets_value": Text("Interest on debt counts as a cost of assets"),
                "price_index": Text("Prices follow December's IPCA"),
                "share_prices": Text("Cost shares mix the prices of two years"),
            },
        ),
        Column("keys", Text("Its keys under [fator_x]")),
        *(_CHANGES, _OUTLIERS, DELTA_ED, _DELTA_ED_SE),
        Column("effect_pct", Text("Effect of the choice, in points"), "%"),
    ),
)
FATOR_X_TERMS = Table(
    "fator_x_terms",
    Text("Terms of X_Q and X_H"),
    Text("The regulator's quality indicators and losses, each against its target."),
    ("provider_code", "factor", "position"),
    (
        PROVIDER_CODE,
        Column("factor", Text("Part of X"), values={"x_q": Text("Quality"), "x_h": Text("Water efficiency")}),
        Column("position", Text("Position in the formula")),
        Column(
            "term",
            Text("Indicator"),
            values={
                "AAS1001": Text("Water coverage"),
                "AQS1012": Text("Water complaints"),
                "AQS2002": Text("Water samples out of standard"),
                "PSI1001": Text("Metering"),
                "PSI3001": Text("Use of water capacity"),
                "AQS3001": Text("Continuity of supply"),
                "PSI3003": Text("Storage capacity"),
                "SRI3003": Text("Disposal of water treatment sludge"),
                "AAS1002": Text("Urban sewer coverage"),
                "AQS1013": Text("Sewer complaints"),
                "PSI3002": Text("Use of sewage capacity"),
                "SUR1002": Text("Licensed effluent discharge"),
                "SRI3002": Text("Disposal of sewage sludge"),
                "apparent_losses": Text("Apparent losses, IP_A"),
                "real_losses": Text("Real losses, IP_R"),
            },
        ),
        Column(
            "direction",
            Text("Direction"),
            values={
                "higher": Text("Higher is better"),
                "lower": Text("Lower is better"),
                "limit": Text("The target is the upper limit"),
            },
        ),
        Column("value", Text("Value, in the regulator's unit")),
        Column("target", Text("Target")),
        Column("ratio", Text("Ratio that enters the formula")),
    ),
)
