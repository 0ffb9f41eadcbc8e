"""The yearly tables behind Fator X: the DEA and the Törnqvist changes."""

from cavalete.benchmarking.columns import CAUSE, DEA_STATUSES, FORMULA, PROVIDER_NAME, SCORE, STATUS
from cavalete.checks import Check
from cavalete.documents.text import Text
from cavalete.schema import ACRONYM, INPUT_GRADE, PROVIDER_CODE, STATE, Column, Table

TFP_INDEX = Column("tfp_index", Text("Productivity over last year's"))
TFP_CHANGE = Column("tfp_change_pct", Text("Change in productivity"), "%")
WEIGHT = Column("weight", Text("Weight in the year's mean (by default, 1,000 m³ billed)"))
PEER_WEIGHT = Column("weight", Text("The peer's weight, λ"))
ROLE = Column("role", Text("Role"), values={"input": Text("Input"), "output": Text("Output")})
VARIABLE = Column(
    "variable",
    Text("Variable, as the settings name it"),
    values={
        "staff": Text("Own staff"),
        "other_costs": Text("Other operating costs"),
        "operating_costs": Text("Operating costs"),
        "assets": Text("Total assets"),
        "water_connections": Text("Active water connections"),
        "sewer_connections": Text("Active sewer connections"),
        "water_consumed": Text("Water consumed"),
        "sewage_treated": Text("Sewage treated"),
        "water_billed": Text("Water billed"),
        "sewage_billed": Text("Sewage billed"),
    },
)
VALUE = Column("value", Text("Value, in the unit of its fields"))
SLACK = Column("slack", Text("Slack left after the radial step"))
TARGET = Column("target", Text("Value on the frontier"))
SCORE_COLUMNS = (
    *(Column("status", STATUS, values=DEA_STATUSES), CAUSE, SCORE, INPUT_GRADE),
    Column(
        "frontier_reasons",
        Text("Why it scores 1"),
        values={
            "size": Text("Through its size: under constant returns to scale it scores less"),
            "estimated_volume": Text("On consumption of which much is estimated, and not metered"),
            "best_practice": Text("No mix of the others does better, at any scale"),
        },
    ),
    Column("crs_score", Text("Score under constant returns to scale")),
    Column("metered_share", Text("Metered share of consumption")),
    Column("metered_score", Text("Score on metered volume")),
)

DEA_SCORES = Table(
    "dea_scores",
    Text("Efficiency scores"),
    Text("The year's input-oriented DEA of the peer group: the share of its inputs that would do."),
    ("provider_code",),
    (PROVIDER_CODE, ACRONYM, PROVIDER_NAME, STATE, *SCORE_COLUMNS),
)
SOLVERS_AGREE = Check(
    "scores_match_pyomo",
    DEA_SCORES.name,
    Text("Each score equals that of the Pyomo model, which defines the DEA, to six decimals."),
    blocking=False,
)
DEA_VARIABLES = Table(
    "dea_variables",
    Text("Inputs and outputs of the DEA"),
    Text("Each company's variables, with their slacks and their targets on the frontier."),
    ("provider_code", "role", "variable"),
    (
        PROVIDER_CODE,
        ACRONYM,
        VARIABLE,
        ROLE,
        FORMULA,
        VALUE,
        SLACK,
        TARGET,
        Column("redefined", Text("Redefined by SINISA")),
    ),
)
DEA_PEERS = Table(
    "dea_peers",
    Text("Efficient peers"),
    Text("The mix of frontier companies against which each is measured. An efficient one is its own peer."),
    ("provider_code", "peer_code"),
    (
        PROVIDER_CODE,
        ACRONYM,
        Column("peer_code", Text("The peer's provider code")),
        Column("peer_acronym", Text("The peer's acronym")),
        PEER_WEIGHT,
    ),
)
TFP = Table(
    "tfp",
    Text("Productivity change"),
    Text("Each company's Törnqvist change in total factor productivity since last year, or why it has none."),
    ("provider_code",),
    (
        PROVIDER_CODE,
        ACRONYM,
        Column(
            "status",
            STATUS,
            values={
                **{code: DEA_STATUSES[code] for code in ("ok", "not_reported", "missing_data")},
                "no_last_year": Text("Absent from last year's data"),
                "missing_last_year": Text("A field was not reported last year"),
                "quantity_not_positive": Text("A quantity is zero or negative in one of the years"),
                "invalid_value": Text("A cost or revenue is negative, or all are zero"),
            },
        ),
        CAUSE,
        Column("input_index", Text("Inputs over last year's")),
        Column("output_index", Text("Outputs over last year's")),
        TFP_INDEX,
        TFP_CHANGE,
        Column("tfp_index_deflated", Text("Index with deflated assets")),
        Column("tfp_index_nominal", Text("Index with nominal assets")),
        WEIGHT,
        INPUT_GRADE,
    ),
)
TFP_TERMS = Table(
    "tfp_terms",
    Text("Terms of the Törnqvist index"),
    Text(
        "Each input and output in both years. IPCA in a formula is the price level, 1 in the reference year."
    ),
    ("provider_code", "role", "variable"),
    (
        *(PROVIDER_CODE, ACRONYM, VARIABLE, ROLE),
        Column("quantity_formula", Text("Formula of the quantity")),
        Column("value_formula", Text("Formula of the cost or revenue")),
        Column("quantity_last", Text("Last year's quantity")),
        Column("quantity", Text("Quantity")),
        Column("value_last", Text("Last year's cost or revenue"), "R$"),
        Column("value", Text("Cost or revenue"), "R$"),
        Column("share", Text("Mean share of costs or revenues")),
        Column("log_contribution", Text("Share × ln(quantity / last year's)")),
    ),
)
TFP_FIGURES = Table(
    "tfp_figures",
    Text("Figures behind ΔED"),
    Text("The peer group's reported fields, from which every reading of the manual works out its changes."),
    ("provider_code",),
    (PROVIDER_CODE, Column("ipca", Text("The year's mean IPCA"))),
    has_fields=True,
    published=False,
)
