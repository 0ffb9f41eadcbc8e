"""What reaching the loss targets would save, and by when."""

from cavalete.documents.text import Text
from cavalete.losses.tables.applicability import APPLICABILITY
from cavalete.losses.tables.levels import IDENTITY, KEY, METER_LIFE, PER_CONNECTION
from cavalete.schema import ACRONYM, INPUT_GRADE, MUNICIPALITY_CODE, PROVIDER_CODE, STATE, Column, Table

SPLIT_SOURCE = Column(
    "split_source",
    Text("Source of the split into real and apparent losses"),
    values={
        "reported": Text("As the provider reports it"),
        "assumed": Text("The guide's apparent losses; the rest is real"),
        "all_apparent": Text("The guide's apparent losses exceed the total, so all of it is apparent"),
    },
)
LOSSES = Column("losses_m3_year", Text("Today's losses"), "m³/year")
AMOUNTS = (
    LOSSES,
    Column("saving_m3_year", Text("Losses above the target"), "m³/year"),
    Column("apparent_saving_m3_year", Text("Water that would be billed"), "m³/year"),
    Column("real_saving_m3_year", Text("Water that would no longer leak"), "m³/year"),
    Column("revenue_gain_brl_year", Text("Revenue recovered"), "R$/year"),
    Column("production_saving_brl_year", Text("Production avoided"), "R$/year"),
    Column("expansion_saving_brl_year", Text("Expansion deferred"), "R$/year"),
    Column("extra_meters_brl_year", Text("Further spending on meters"), "R$/year"),
    Column("extra_control_brl_year", Text("Further spending on leak control"), "R$/year"),
    Column("saving_brl_year", Text("Net saving"), "R$/year"),
)
UNPRICED = Column(
    "unpriced_saving_m3_year",
    Text("Water that would be billed, but not through new meters: not priced"),
    "m³/year",
)
ACROSS_CAPACITY = (
    Column("saving_low_m3_year", Text("Losses above the target: least across capacity"), "m³/year"),
    Column("saving_expected_m3_year", Text("Losses above the target: mean across capacity"), "m³/year"),
    Column("saving_high_m3_year", Text("Losses above the target: most across capacity"), "m³/year"),
    Column("saving_low_brl_year", Text("Net saving: least across capacity"), "R$/year"),
    Column("saving_expected_brl_year", Text("Net saving: mean across capacity"), "R$/year"),
    Column("saving_high_brl_year", Text("Net saving: most across capacity"), "R$/year"),
)
CONNECTIONS = Column("connections", Text("Active connections"))
LOSS_SAVINGS = Table(
    "loss_savings",
    Text("Savings from reaching the loss target"),
    Text(
        "The water and the reais a year that each municipality would save at its target, and its place in "
        "the guide's order of priority. Zero where it already meets the target; empty where it has none. "
        "A row is a verdict only where `applicability` is `applies`."
    ),
    KEY,
    (
        *IDENTITY,
        PROVIDER_CODE,
        ACRONYM,
        SPLIT_SOURCE,
        Column("current_apparent_l_conn_day", Text("Today's apparent losses"), PER_CONNECTION),
        Column("current_real_l_conn_day", Text("Today's real losses"), PER_CONNECTION),
        Column("apparent_cut_l_conn_day", Text("Cut in apparent losses"), PER_CONNECTION),
        Column("real_cut_l_conn_day", Text("Cut in real losses"), PER_CONNECTION),
        *AMOUNTS,
        Column(
            "real_priority_brl_point",
            Text("Least cost per point of the real 5% plateau (eq. 85)"),
            "R$/point",
        ),
        Column("real_priority_rank", Text("Priority for real losses")),
        Column(
            "apparent_priority_brl_point",
            Text("Largest surplus per point of the apparent 5% plateau (eq. 86)"),
            "R$/point",
        ),
        Column("apparent_priority_rank", Text("Priority for apparent losses")),
        INPUT_GRADE,
        APPLICABILITY,
        CONNECTIONS,
        Column("meter_cut_l_conn_day", Text("Cut in apparent losses that new meters make"), PER_CONNECTION),
        UNPRICED,
        *ACROSS_CAPACITY,
    ),
)
COUNTS = (
    Column("municipalities", Text("Municipalities")),
    Column("municipalities_with_result", Text("Municipalities with a target")),
    Column("municipalities_above_target", Text("Municipalities above their target")),
    Column("municipalities_with_reported_split", Text("Municipalities whose split is reported")),
)
DOUBTFUL = (
    Column("doubtful_saving_m3_year", Text("Losses above the target, on data of grade C or D"), "m³/year"),
    Column("doubtful_saving_brl_year", Text("Net saving, on data of grade C or D"), "R$/year"),
)
_ALL = (CONNECTIONS, UNPRICED, *ACROSS_CAPACITY)
APPLICABLE = tuple(
    Column(
        f"applicable_{each.name}",
        Text("{amount}, where the model applies").format(amount=each.label),
        each.unit,
    )
    for each in (COUNTS[0], COUNTS[2], *AMOUNTS, *_ALL)
)
PROVIDER_LOSS_SAVINGS = Table(
    "provider_loss_savings",
    Text("Savings by provider"),
    Text(
        "The savings of the municipalities that have a target, added up by their main water provider. Quote "
        "the `applicable_` sums, which keep to the municipalities where the model applies."
    ),
    ("provider_code",),
    (PROVIDER_CODE, ACRONYM, *COUNTS, *AMOUNTS, *DOUBTFUL, *_ALL, *APPLICABLE),
)
STATE_LOSS_SAVINGS = Table(
    "state_loss_savings",
    Text("Savings by state"),
    Text(
        "The savings of the municipalities that have a target, added up by state. Quote the `applicable_` "
        "sums, which keep to the municipalities where the model applies."
    ),
    ("state",),
    (STATE, *COUNTS, *AMOUNTS, *DOUBTFUL, *_ALL, *APPLICABLE),
)
WATER_BALANCE = Table(
    "water_balance",
    Text("Water balance"),
    Text("The IWA water balance of each municipality, net of exports, and its balance of frauds."),
    KEY,
    (
        *IDENTITY,
        SPLIT_SOURCE,
        Column("system_input_m3_year", Text("System input"), "m³/year"),
        Column("authorised_m3_year", Text("Authorised consumption"), "m³/year"),
        Column("billed_m3_year", Text("Billed consumption"), "m³/year"),
        Column("billed_metered_m3_year", Text("Billed and metered"), "m³/year"),
        Column("billed_unmetered_m3_year", Text("Billed and not metered"), "m³/year"),
        Column("unbilled_authorised_m3_year", Text("Authorised and not billed"), "m³/year"),
        LOSSES,
        Column("apparent_m3_year", Text("Apparent losses"), "m³/year"),
        Column("unauthorised_m3_year", Text("Unauthorised use"), "m³/year"),
        Column("meter_error_m3_year", Text("Meter errors"), "m³/year"),
        Column("real_m3_year", Text("Real losses"), "m³/year"),
        Column("non_revenue_m3_year", Text("Non-revenue water"), "m³/year"),
        Column("frauds", Text("Connections with a fraud")),
        Column("frauds_found", Text("Frauds inspected and found")),
        Column("frauds_missed", Text("Frauds inspected and missed")),
        Column("frauds_detectable_elsewhere", Text("Frauds not inspected, detectable")),
        Column("frauds_undetectable_elsewhere", Text("Frauds not inspected, undetectable")),
        Column(
            "model_gap_m3_year", Text("The cost model's true consumption, less this balance's"), "m³/year"
        ),
        Column("closing_submetering_pct", Text("Submetering at which the two would agree"), "%"),
    ),
)
LOSS_DEADLINES = Table(
    "loss_deadlines",
    Text("Deadlines and renewal rates"),
    Text(
        "How fast each municipality should renew meters and network, how long its target takes, and its gaps "
        "to the legal targets. A positive gap is a shortfall."
    ),
    KEY,
    (
        *IDENTITY,
        METER_LIFE,
        Column("meter_renewal_pct_year", Text("Economic rate of meter renewal"), "%/year"),
        Column("meters_per_year", Text("Meters to replace each year")),
        Column("meter_transition_years", Text("Time to reach the economic submetering"), "years"),
        Column("network_renewal_pct_year", Text("Network renewal that holds its age"), "%/year"),
        Column("network_renewal_km_year", Text("Network to renew each year"), "km/year"),
        Column("network_transition_years", Text("Time to reach the economic real losses"), "years"),
        Column("transition_renewal_pct_year", Text("Network renewal during the transition"), "%/year"),
        Column("transition_renewal_km_year", Text("Network to renew each year of the transition"), "km/year"),
        Column("years_to_target", Text("Time to reach the target"), "years"),
        Column("national_mean_l_conn_day", Text("National IN051 behind the legal limit"), PER_CONNECTION),
        Column("national_mean_pct", Text("National IN049 behind the legal limit"), "%"),
        Column("years_over_legal_limit", Text("Years of the path above a legal limit"), "years"),
        Column(
            "final_legal_gap_l_conn_day",
            Text("Gap to the legal IN051 at the end of the path"),
            PER_CONNECTION,
        ),
        Column("final_legal_gap_points", Text("Gap to the legal IN049 at the end of the path"), "points"),
        Column("water_coverage_gap_points", Text("Gap from IN055 to the legal water coverage"), "points"),
        Column(
            "sewer_collection_gap_points", Text("Gap from IN056 to the legal sewage collection"), "points"
        ),
        Column("sewer_treatment_gap_points", Text("Gap from IN046 to the legal sewage treatment"), "points"),
        APPLICABILITY,
    ),
)
LOSS_PATH = Table(
    "loss_path",
    Text("Path to the loss target"),
    Text(
        "Each municipality's losses year by year, from today's to its target, beside the legal limits. By "
        "default they are those of Portaria MDR 490/2021; Portaria MCID 788/2024 came after it. A positive "
        "gap is above the limit."
    ),
    (*KEY, "path_year"),
    (
        MUNICIPALITY_CODE,
        Column("path_year", Text("Year of the path")),
        Column("apparent_l_conn_day", Text("Apparent losses"), PER_CONNECTION),
        Column("real_l_conn_day", Text("Real losses"), PER_CONNECTION),
        Column("losses_l_conn_day", Text("Losses (IN051)"), PER_CONNECTION),
        Column("losses_pct", Text("Losses (IN049)"), "%"),
        Column("legal_limit_l_conn_day", Text("Legal limit on IN051"), PER_CONNECTION),
        Column("legal_limit_pct", Text("Legal limit on IN049"), "%"),
        Column("legal_gap_l_conn_day", Text("Gap to the limit on IN051"), PER_CONNECTION),
        Column("legal_gap_points", Text("Gap to the limit on IN049"), "points"),
    ),
)
TABLES = (WATER_BALANCE, LOSS_SAVINGS, PROVIDER_LOSS_SAVINGS, STATE_LOSS_SAVINGS, LOSS_DEADLINES, LOSS_PATH)
