"""The tables that only SINISA's years have."""

from cavalete.consolidation.tables import FIELD, PROVIDER_NAME, SCOPE
from cavalete.documents.text import Text
from cavalete.schema import ACRONYM, MUNICIPALITY_CODE, NAME, PROVIDER_CODE, STATE, Column, Table

# In Portuguese, as the Ministry names its downloads.
WORKBOOKS = {
    "water_technical": Text("Water: technical management"),
    "water_financial": Text("Water: administration and finance"),
    "sewer_technical": Text("Sewers: technical management"),
    "sewer_financial": Text("Sewers: administration and finance"),
    "balance": Text("Balance sheets"),
    "water_indicators": Text("Water: indicators"),
    "sewer_indicators": Text("Sewers: indicators"),
}
BASES = {"municipal": Text("By municipality"), "provider": Text("By provider")}
UNLOCKS = {
    "water_results": Text("water indicators, economic losses and the ranking"),
    "economic_losses": Text(
        "economic losses, financial indicators, and the ranking's tariffs and investment"
    ),
    "sewer_results": Text("sewer indicators, and the ranking's collection and treatment"),
    "finances": Text(
        "costs, staff and investment where there are sewers, and sewer revenue in economic losses"
    ),
    "agreement": Text("the comparison with SINISA's own indicators"),
    "providers": Text("providers' totals, and so DEA scores and Fator X"),
    "shared_sewers": Text("providers' sewer figures in the towns that they share"),
    "assets": Text("providers' assets, and so the productivity term of Fator X"),
}

SINISA_WORKBOOKS = Table(
    "sinisa_workbooks",
    Text("SINISA's workbooks"),
    Text("Which of SINISA's workbooks the year has, and the results that each unlocks."),
    key=("base", "workbook"),
    columns=(
        Column("workbook", Text("Workbook"), values=WORKBOOKS),
        Column("base", Text("Base"), values=BASES),
        Column(
            "status",
            Text("Status"),
            values={
                "present": Text("Present"),
                "summed": Text("Summed from the workbook by provider"),
                "missing": Text("Missing"),
            },
        ),
        Column("files", Text("Files")),
        Column("unlocks", Text("What it unlocks"), values=UNLOCKS),
    ),
)

SINISA_PROVIDERS = Table(
    "sinisa_providers",
    Text("SINISA's providers"),
    Text("The SNIS code given to each provider that SINISA names, and how much its totals leave out."),
    key=("provider",),
    columns=(
        Column("provider", Text("State or municipality, and acronym")),
        PROVIDER_CODE,
        Column(
            "match",
            Text("Origin of the code"),
            values={
                "declared": Text("Given in the settings"),
                "registered": Text("Cavalete's list of regional providers"),
                "presumed": Text("SNIS's usual code for a town's only local provider"),
                "provisional": Text("No match: not a SNIS code"),
            },
        ),
        PROVIDER_NAME,
        SCOPE,
        Column("municipalities", Text("Municipalities in which it is named")),
        Column("water_unassigned_pct", Text("Water in shared towns, left out"), "%"),
        Column("sewer_unassigned_pct", Text("Sewage in shared towns, left out"), "%"),
    ),
)

SINISA_TRANSFERS = Table(
    "sinisa_transfers",
    Text("Transfers within providers"),
    Text("How a provider's total differs from the sum of its towns, for volumes moved between them."),
    key=("provider_code", "field"),
    columns=(
        PROVIDER_CODE,
        FIELD,
        Column("adjustment_1000m3_year", Text("Added to the sum"), "1,000 m³/year"),
    ),
)

SERIES_BREAK = Table(
    "series_break",
    Text("From SNIS to SINISA"),
    Text(
        "How each field is made from SINISA's, and how it compares with SNIS's last year in the "
        "municipalities that have it in both. Money is compared at constant prices."
    ),
    key=("field",),
    columns=(
        FIELD,
        Column(
            "relation",
            Text("Relation to SNIS's field"),
            values={
                "equal": Text("One column, same meaning"),
                "summed": Text("A sum of columns, same meaning"),
                "redefined": Text("The meaning changed"),
                "new": Text("SNIS had no such field"),
                "dropped": Text("No counterpart is read from SINISA"),
            },
        ),
        Column("formula", Text("SINISA's codes")),
        Column("municipalities", Text("Municipalities that have it")),
        Column("compared", Text("Municipalities with it above zero in both years")),
        Column("ratio_q1", Text("This year over 2022, first quartile")),
        Column("ratio_median", Text("This year over 2022, median")),
        Column("ratio_q3", Text("This year over 2022, third quartile")),
        Column("ratio_of_totals", Text("This year's total over that of 2022")),
        Column("note", Text("Note, in English")),
        Column("note_pt", Text("Note, in Portuguese")),
    ),
)

_VOLUME = "1,000 m³/year"
_PLACE = (
    Column("source", Text("Number of its file in input_files")),
    Column("row", Text("Row in that file")),
)

RECOVERED_TRANSFERS = Table(
    "recovered_transfers",
    Text("Transfers recovered from the providers' rows"),
    Text(
        "Towns where SINISA's municipal base leaves out a sale or a purchase of water that only one of its "
        "two ends reports within the town. Their volumes come from the workbook by provider."
    ),
    key=("municipality_code", "field"),
    columns=(
        MUNICIPALITY_CODE,
        FIELD,
        Column("base_1000m3_year", Text("In the municipal base"), _VOLUME),
        Column("adjustment_1000m3_year", Text("Added to the sum"), _VOLUME),
        Column("recovered_1000m3_year", Text("Value used"), _VOLUME),
    ),
)

WATER_EXPORTS = Table(
    "water_exports",
    Text("Exports of treated water"),
    Text("Each export that SINISA lists, with its destination. It tells which stay inside a territory."),
    key=("source", "row"),
    columns=(
        *(STATE, NAME, ACRONYM),
        Column("to_municipality_code", Text("Code of the municipality of destination")),
        Column("exported_1000m3_year", Text("Water exported"), _VOLUME),
        *_PLACE,
    ),
)

MINISTRY_TOTALS = Table(
    "ministry_totals",
    Text("The ministry's totals"),
    Text("The Ministério das Cidades' own sums by state, region and country, in SNIS's fields."),
    key=("territory",),
    columns=(Column("territory", Text("Territory")), *_PLACE),
    has_fields=True,
)

TREATMENT_UNITS = Table(
    "treatment_units",
    Text("Water treatment units"),
    Text("Each treatment unit as SINISA lists it, before any screening."),
    key=("municipality_code", "source", "row"),
    columns=(
        MUNICIPALITY_CODE,
        Column("unit_code", Text("Code of the unit (GTA2100)")),
        Column("unit_name", Text("Name of the unit (GTA2101)")),
        ACRONYM,
        Column("working", Text("It worked in the year (GTA2102)")),
        Column("capacity_l_s", Text("Installed capacity (GTA2106)"), "l/s"),
        Column("produced_1000m3_year", Text("Water produced (GTA2109)"), _VOLUME),
        Column("towns_served", Text("Municipalities that receive its water (GTA2103)")),
        *_PLACE,
    ),
)

MEASURED_CAPACITY = Table(
    "measured_capacity",
    Text("Measured production capacity"),
    Text(
        "The capacity behind each town's supply, from its own treatment units and those that serve it from "
        "other towns. A plant's capacity is shared in proportion to the water that each town takes."
    ),
    key=("municipality_code",),
    columns=(
        *(MUNICIPALITY_CODE, NAME, STATE),
        Column(
            "status",
            Text("Status"),
            values={
                "ok": Text("Measured"),
                "no_supply": Text("The town reports no water for its own supply"),
                "no_working_unit": Text("None of its units is reported as working"),
                "capacity_missing": Text("A working unit has no capacity"),
                "volumes_disagree": Text("The units' volumes do not add up to the town's production"),
                "implausible": Text("Production over capacity is implausible, as after a slip of units"),
                "imports_unmeasured": Text("The plants behind its imports are not measured"),
            },
        ),
        Column("capacity_l_s", Text("Capacity behind the town's supply"), "l/s"),
        Column("gad", Text("Production over capacity (GAD)")),
        Column("working_units", Text("Working units in the town")),
        Column("installed_l_s", Text("Their installed capacity"), "l/s"),
        Column("units_produced_1000m3_year", Text("Water that they produced"), _VOLUME),
        Column("supplied_by", Text("Other municipalities whose units serve it")),
    ),
)
