"""The proposed target, the legal limit, and the regression behind the peers' target."""

from cavalete.documents.text import Text
from cavalete.losses.keys import QUANTITIES
from cavalete.schema import MUNICIPALITY_CODE, Column, Table

PER_CONNECTION = "l/conn/day"

BINDS = {
    "today": Text("Today's losses, which are already the lowest of the three"),
    "economic": Text("The economic target"),
    "peers": Text("The peers' target"),
    "legal": Text("The legal limit"),
}
SCHEDULES = {
    "portaria_490": Text(
        "Portaria MDR 490/2021, a condition for federal funds. Portaria MCID 788/2024 came after it and "
        "regulates the same clause: check which is in force"
    ),
    "portaria_788": Text("Portaria MCID 788/2024. These limits have not been checked against its text"),
    "own": Text("Limits given in the settings"),
}
LEGAL_SCHEDULE = Column("legal_schedule", Text("Source of the legal limits"), values=SCHEDULES)
PROPOSAL = (
    Column("proposed_target_l_conn_day", Text("Proposed target"), PER_CONNECTION),
    Column("proposed_target_pct", Text("Proposed target, as IN049"), "%"),
    Column("proposed_target_year", Text("Year of the proposed target")),
    Column("proposed_target_binds", Text("What sets the proposed target"), values=BINDS),
    Column(
        "legal_limit_l_conn_day", Text("Final legal limit: the stricter of IN051 and IN049"), PER_CONNECTION
    ),
    Column("legal_limit_year", Text("First year of the final legal limit")),
    LEGAL_SCHEDULE,
    Column("above_legal_limit", Text("Above the legal limit of the reference year")),
)
COMPONENTS = {
    "losses": Text("All losses"),
    "real": Text("Real losses"),
    "apparent": Text("Apparent losses"),
    "non_revenue": Text("Non-revenue water"),
}
PROPOSED_TARGETS = Table(
    "proposed_targets",
    Text("Proposed target, by component"),
    Text(
        "The proposed target as real losses, apparent losses and non-revenue water, in the base year and in "
        "the target's year, with today's connections and consumption. The range lets the economic target "
        "move with an unknown capacity or with the noise of reported data, whichever takes it further. Use "
        "it only where `economic_losses` says that the model applies."
    ),
    ("municipality_code", "component"),
    (
        MUNICIPALITY_CODE,
        Column("component", Text("Component"), values=COMPONENTS),
        Column("base_l_conn_day", Text("Base year"), PER_CONNECTION),
        Column("target_l_conn_day", Text("Proposed target"), PER_CONNECTION),
        Column("target_low_l_conn_day", Text("Low end"), PER_CONNECTION),
        Column("target_high_l_conn_day", Text("High end"), PER_CONNECTION),
        Column("base_pct", Text("Base year"), "%"),
        Column("target_pct", Text("Proposed target"), "%"),
        Column("base_m3_year", Text("Base year"), "m³/year"),
        Column("target_m3_year", Text("Proposed target"), "m³/year"),
        Column("target_low_m3_year", Text("Low end"), "m³/year"),
        Column("target_high_m3_year", Text("High end"), "m³/year"),
    ),
)
LOSS_PEER_MODEL = Table(
    "loss_peer_model",
    Text("Regression behind the peers' target"),
    Text(
        "How the logarithms of losses and of the cost of production vary with size, density of connections, "
        "region and state, over the year's municipalities with sound data."
    ),
    ("input", "term"),
    (
        Column(
            "input",
            Text("Input"),
            values={name: each.label for name, each in QUANTITIES.items() if name.startswith("peer_")},
        ),
        Column("term", Text("Term")),
        Column("coefficient", Text("Coefficient")),
        Column("towns", Text("Municipalities in the fit")),
        Column("r_squared", Text("R², with each municipality left out of its own fit")),
    ),
)
LEGAL_LIMITS = Table(
    "legal_limits",
    Text("Legal limits on losses"),
    Text(
        "The limits in force each year, from the reference year on. A limit that is a share of the national "
        "mean holds that mean at the reference year's. A municipality must meet both limits."
    ),
    ("limit_year",),
    (
        Column("limit_year", Text("Year")),
        Column("limit_l_conn_day", Text("Legal limit on IN051"), PER_CONNECTION),
        Column("limit_pct", Text("Legal limit on IN049"), "%"),
        LEGAL_SCHEDULE,
    ),
)
TABLES = (PROPOSED_TARGETS, LEGAL_LIMITS, LOSS_PEER_MODEL)
