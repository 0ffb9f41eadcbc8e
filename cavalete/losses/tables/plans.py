"""The budget plans that the settings name."""

from cavalete.documents.text import Text
from cavalete.losses.tables.applicability import APPLICABILITY
from cavalete.losses.tables.levels import PER_CONNECTION
from cavalete.schema import INPUT_GRADE, MUNICIPALITY_CODE, NAME, STATE, Column, Table

_STATUSES = {
    "funded": Text("It gets part of the budget"),
    "unfunded": Text("A cut would pay, but others pay more"),
    "at_optimum": Text("No cut pays"),
    "not_applicable": Text("The model does not hold here, so it gets none"),
    "no_result": Text("Its costs or today's losses are not known"),
}

BUDGET_PLANS = Table(
    "budget_plans",
    Text("Budget plans"),
    Text(
        "For each plan in the settings, how far its yearly budget cuts each municipality's losses, for the "
        "largest net saving."
    ),
    ("plan", MUNICIPALITY_CODE.name),
    (
        Column("plan", Text("Name of the plan")),
        MUNICIPALITY_CODE,
        NAME,
        STATE,
        Column("status", Text("Place in the plan"), values=_STATUSES),
        APPLICABILITY,
        Column("current_l_conn_day", Text("Today's losses"), PER_CONNECTION),
        Column("target_l_conn_day", Text("Economic target"), PER_CONNECTION),
        Column("planned_l_conn_day", Text("Losses under the plan"), PER_CONNECTION),
        Column("apparent_cut_l_conn_day", Text("Cut in apparent losses"), PER_CONNECTION),
        Column("real_cut_l_conn_day", Text("Cut in real losses"), PER_CONNECTION),
        Column("extra_meters_brl_year", Text("Further spending on meters"), "R$/year"),
        Column("extra_control_brl_year", Text("Further spending on leak control"), "R$/year"),
        Column("saving_m3_year", Text("Water saved"), "m³/year"),
        Column("saving_brl_year", Text("Saving, net of that spending"), "R$/year"),
        INPUT_GRADE,
    ),
)
