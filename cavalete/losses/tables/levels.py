"""The economic level of losses, and the inputs behind it."""

from cavalete.documents.text import Text, joined
from cavalete.losses.keys import QUANTITIES
from cavalete.losses.margins import Margins
from cavalete.losses.tables.applicability import APPLICABILITY, MEASURE_FIRST
from cavalete.losses.tables.targets import PER_CONNECTION as PER_CONNECTION
from cavalete.losses.tables.targets import PROPOSAL
from cavalete.schema import IBGE_CODE, INPUT_GRADE, MUNICIPALITY_CODE, NAME, STATE, Column, Table

KEY = ("municipality_code",)
IDENTITY = (MUNICIPALITY_CODE, IBGE_CODE, NAME, STATE)


CLASSES = {
    "1": Text("Far below the plateau (over-efficient)"),
    "2": Text("Slightly below the plateau"),
    "3": Text("On the economic plateau"),
    "4": Text("Slightly above the plateau"),
    "5": Text("Far above the plateau (inefficient)"),
}
STATUSES = {
    "ok": Text("Both levels were found"),
    "apparent_only": Text("Only the level of apparent losses"),
    "real_only": Text("Only the level of real losses"),
    "no_result": Text("Neither level"),
}
REASONS = {
    "no_connections": Text("No active connections are reported"),
    "no_consumption": Text("No consumption is reported, net of exports"),
    "no_tariff": Text("No revenue is reported, so there is no tariff"),
    "no_meter_cost": Text("The cost of a meter is not known"),
    "surplus_not_positive": Text("The tariff does not pay for the meters even at the optimum"),
    "no_network": Text("No length of network is reported"),
    "no_supply": Text("No water is reported as produced or imported"),
    "no_production_cost": Text("No cost of chemicals, energy or imported water is reported"),
    "no_control_cost": Text("The cost of controlling losses is not known"),
    "no_expansion_cost": Text("The cost or the timing of an expansion is not known"),
    "negative_losses": Text("More water is consumed than is supplied"),
    "no_leakage_coefficients": Text("α and β cannot be estimated"),
    "pole_above_ceiling": Text("Background leakage alone exceeds 95% of production"),
}
FLAGS = {
    "capacity_assumed": Text("Production capacity is assumed"),
    "two_local_minima": Text("The cost of real losses has a second, dearer minimum"),
    "plateau_at_ceiling": Text("The plateau reaches 95% of production"),
    "below_background_leakage": Text(
        "Today's losses are below the leakage that the model takes as unavoidable, so one of the two is off"
    ),
    "implausible_consumption": Text(
        "Consumption is under 20 or over 20,000 litres per connection a day: check the units"
    ),
    "no_sewer_revenue": Text("The tariff is water's alone"),
    "sewer_revenue_scaled_up": Text("Sewer revenue is scaled up from a small part of the people"),
    "water_share_assumed": Text("Energy use is not reported, so all chemicals and energy count as water's"),
    "water_own_costs": Text("Costs are those reported for water alone"),
    "absent_as_zero": Text("Some absent fields count as zero"),
    "total_connections_assumed": Text("Active connections stand for all connections"),
    "published_losses_differ": Text(
        "Today's losses come from the volumes and connections, since the published IN051 is far from them"
    ),
    "reported_split_unsound": Text(
        "The reported real and apparent losses are not both positive or do not add up, and are not used"
    ),
    "partial_coverage": Text("The data may cover only a part of the municipality"),
    "losses_leapt": Text("The losses differ too much from last year's for both to be right"),
    "target_too_high": Text(
        "The target is too high to be believed, per connection or as a share of the supply"
    ),
    "saving_exceeds_revenue": Text("The saving is too large to be believed, beside the revenue"),
    "meter_life_too_long": Text("Meters would be kept too long to be believed: check the revenue"),
    "continuity_unknown": Text("Interruptions of supply are not reported, so it is taken to be continuous"),
    "metering_unknown": Text("Meters are not reported, so every connection is taken to have one"),
}
CAPACITY_SOURCES = {
    "assumed": Text("Assumed"),
    "measured": Text("Measured, from SINISA's treatment units"),
    "supplied": Text("Given by the user"),
}
POINTS = {
    "optimal": Text("optimum"),
    "lower_5": Text("lower edge of the 5% plateau"),
    "lower_2_5": Text("lower edge of the 2.5% plateau"),
    "upper_2_5": Text("upper edge of the 2.5% plateau"),
    "upper_5": Text("upper edge of the 5% plateau"),
}


def _points(pattern: str, losses: Text, unit: str) -> list[Column]:
    return [Column(pattern.format(name), joined(losses, at, by=": "), unit) for name, at in POINTS.items()]


INPUT_LABELS = {name: quantity.label for name, quantity in QUANTITIES.items()} | {
    "exponential_growth": Text("Demand grows exponentially")
}
UNCERTAIN_INPUTS = {name: INPUT_LABELS[name] for name in Margins.model_fields} | {
    "capacity_ratio": INPUT_LABELS["capacity_m3_day"]
}
CAPACITY_ASSUMED = Column("capacity_assumed", Text("Capacity is assumed"))
METER_LIFE = Column("meter_life_years", Text("Economic life of a meter"), "years")
ECONOMIC_LOSSES = Table(
    "economic_losses",
    Text("Economic level of losses"),
    Text(
        "Each municipality's optimum, plateaus, target and class, by ProEESA's guide (2021). Where "
        "production capacity is assumed, the range over every capacity stands beside them. A row is a "
        "verdict only where `applicability` is `applies`. Money is in the year's reais."
    ),
    KEY,
    (
        *IDENTITY,
        Column("status", Text("Status"), values=STATUSES),
        Column("reasons", Text("Why a result is missing"), values=REASONS),
        Column("flags", Text("Caveats"), values=FLAGS),
        Column("performance_class", Text("Class"), values=CLASSES),
        Column("current_l_conn_day", Text("Today's losses (IN051)"), PER_CONNECTION),
        Column("target_l_conn_day", Text("Target"), PER_CONNECTION),
        *(
            each
            for each in _points("{}_l_conn_day", Text("All losses"), PER_CONNECTION)
            if each.name != "upper_2_5_l_conn_day"
        ),
        *_points("apparent_{}_l_conn_day", Text("Apparent losses"), PER_CONNECTION),
        *_points("real_{}_l_conn_day", Text("Real losses"), PER_CONNECTION),
        *_points("submetering_{}_pct", Text("Submetering"), "%"),
        *_points("real_{}_pct", Text("Real losses, of production"), "%"),
        CAPACITY_ASSUMED,
        Column("real_optimal_min_l_conn_day", Text("Lowest real optimum at any capacity"), PER_CONNECTION),
        Column("real_optimal_max_l_conn_day", Text("Highest real optimum at any capacity"), PER_CONNECTION),
        Column("target_min_l_conn_day", Text("Lowest target at any capacity"), PER_CONNECTION),
        Column("target_max_l_conn_day", Text("Highest target at any capacity"), PER_CONNECTION),
        Column("performance_class_min", Text("Lowest class at any capacity"), values=CLASSES),
        Column("performance_class_max", Text("Highest class at any capacity"), values=CLASSES),
        Column("class_holds", Text("The class is the same at any capacity")),
        Column("key_input", Text("The input most worth measuring"), values=UNCERTAIN_INPUTS),
        Column("key_input_swing_l_conn_day", Text("How far it can move the target"), PER_CONNECTION),
        Column("next_input", Text("The next input worth measuring"), values=UNCERTAIN_INPUTS),
        Column(
            "next_input_swing_l_conn_day", Text("How far the next one can move the target"), PER_CONNECTION
        ),
        Column("avoidable_optimal_pct", Text("Avoidable submetering at the optimum"), "%"),
        Column("submetering_optimal_l_conn_day", Text("Submetering at the optimum"), PER_CONNECTION),
        METER_LIFE,
        Column("revenue_brl_year", Text("Net revenue at the optimum"), "R$/year"),
        Column("meter_replacement_brl_year", Text("Meter replacement at the optimum"), "R$/year"),
        Column("surplus_brl_year", Text("Surplus at the optimum"), "R$/year"),
        Column("real_pole_pct", Text("Real losses that no searching removes"), "%"),
        Column("years_to_expansion", Text("Time to the expansion, at the optimum"), "years"),
        Column("expansion_m3_day", Text("Size of the expansion, at the optimum"), "m³/day"),
        Column("expansion_works_brl", Text("Cost of the expansion, at the optimum"), "R$"),
        Column("production_brl_year", Text("Cost of production at the optimum"), "R$/year"),
        Column("expansion_brl_year", Text("Annualised cost of expansion at the optimum"), "R$/year"),
        Column("control_brl_year", Text("Cost of control at the optimum"), "R$/year"),
        Column("real_cost_brl_year", Text("The three costs at the optimum"), "R$/year"),
        INPUT_GRADE,
        APPLICABILITY,
        MEASURE_FIRST,
        *PROPOSAL,
        Column("peer_target_l_conn_day", Text("Peers' target"), PER_CONNECTION),
        Column("next_target_low_l_conn_day", Text("Next year's target: low end"), PER_CONNECTION),
        Column("next_target_high_l_conn_day", Text("Next year's target: high end"), PER_CONNECTION),
        Column("capacity_source", Text("Source of the capacity"), values=CAPACITY_SOURCES),
        Column("expansion_times_supply", Text("Size of the expansion, in times today's supply")),
    ),
)

LOSS_INPUTS = Table(
    "loss_inputs",
    Text("Inputs of the loss model"),
    Text(
        "Every input and intermediate value behind each municipality's economic level, and which were "
        "assumed or supplied by the user. Money is in the year's reais."
    ),
    KEY,
    (
        *IDENTITY,
        *(Column(name, quantity.label, quantity.unit) for name, quantity in QUANTITIES.items()),
        Column("exponential_growth", INPUT_LABELS["exponential_growth"]),
        Column("current_fraud_l_conn_day", Text("Today's fraud"), PER_CONNECTION),
        Column("clandestine_l_conn_day", Text("Clandestine use"), PER_CONNECTION),
        Column("fraud_return_brl", Text("Return on finding a fraud"), "R$"),
        Column("economic_frauds_per_1000", Text("Economic level of fraud, per 1,000 connections")),
        Column("fraud_l_conn_day", Text("Fraud that the target allows"), PER_CONNECTION),
        CAPACITY_ASSUMED,
        Column("main_repair_brl", Text("Cost of repairing a leak on a main"), "R$"),
        Column("service_repair_brl", Text("Cost of repairing a leak on a service pipe"), "R$"),
        Column("sewer_scaling", Text("People with water over people with sewers")),
        Column("water_cost_share", Text("Water's share of chemicals and energy")),
        Column("variable_cost_brl_year", Text("Water's chemicals, energy and imports"), "R$/year"),
        Column("price_factor", Text("IPCA of the year over 2019's")),
        Column("absent_as_zero", Text("Absent fields counted as zero")),
        Column("assumed", Text("Main inputs that are assumed"), values=INPUT_LABELS),
        Column("supplied", Text("Inputs from the user's table"), values=INPUT_LABELS),
        Column("capacity_measured", Text("Capacity is measured")),
    ),
)
TABLES = (ECONOMIC_LOSSES, LOSS_INPUTS)
