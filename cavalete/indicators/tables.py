"""Recomputed indicators, the basis that methods read, territorial aggregates and agreement with SNIS."""

from cavalete.checks import Check
from cavalete.documents.text import Text
from cavalete.schema import ACRONYM, IBGE_CODE, MUNICIPALITY_CODE, NAME, PROVIDER_CODE, STATE, Column, Table

LAST_YEAR_KNOWN = Column("last_year_known", Text("Last year's active connections are known"))
RECOMPUTED = Text(
    "SNIS's indicators, recomputed from the fields. Empty where a term is missing or the divisor is zero."
)
BASIS = Text(
    "What the methods read: last year's value of each stock (_last), the two-year mean (_mean), and each "
    "indicator as recomputed, or as published where last year or a field is unknown."
)
TAKEN_AS_PUBLISHED = Column("taken_as_published", Text("Indicators taken as SNIS published them"))

INDICATORS = Table(
    "indicators",
    Text("Indicators of municipalities"),
    RECOMPUTED,
    key=("municipality_code",),
    columns=(MUNICIPALITY_CODE, IBGE_CODE, NAME, STATE, LAST_YEAR_KNOWN),
    has_fields=True,
)
PROVIDER_INDICATORS = Table(
    "provider_indicators",
    Text("Indicators of providers"),
    RECOMPUTED,
    key=("provider_code",),
    columns=(PROVIDER_CODE, ACRONYM, STATE, LAST_YEAR_KNOWN),
    has_fields=True,
)
MUNICIPALITY_BASIS = Table(
    "municipality_basis",
    Text("Basis of the municipal methods"),
    BASIS,
    key=("municipality_code",),
    columns=(MUNICIPALITY_CODE, LAST_YEAR_KNOWN, TAKEN_AS_PUBLISHED),
    has_fields=True,
)
PROVIDER_BASIS = Table(
    "provider_basis",
    Text("Basis of the provider methods"),
    BASIS,
    key=("provider_code",),
    columns=(PROVIDER_CODE, LAST_YEAR_KNOWN, TAKEN_AS_PUBLISHED),
    has_fields=True,
)

GRAIN = Column(
    "grain", Text("Rows used"), values={"municipality": Text("Municipalities"), "provider": Text("Providers")}
)
LEVEL = Column(
    "level",
    Text("Level"),
    values={"country": Text("Country"), "region": Text("Region"), "state": Text("State")},
)
TERRITORY = Column("territory", Text("Territory"))
_VOLUME = "1,000 m³/year"
LOSSES = Column("losses_1000m3_year", Text("Water lost"), _VOLUME)

AGGREGATE_INDICATORS = Table(
    "aggregate_indicators",
    Text("Indicators of states, regions and Brazil"),
    Text(
        "Each indicator as a ratio of sums over the municipalities of a territory, and over the providers "
        "seated in it. It describes the rows loaded, which may be a part of the territory. "
        "Water and sewage moved inside the territory count once."
    ),
    key=("grain", "level", "territory"),
    columns=(
        GRAIN,
        LEVEL,
        TERRITORY,
        Column("water_rows", Text("Rows with people served by water")),
        Column("sewer_rows", Text("Rows with people served by sewer")),
        Column("partial_coverage_rows", Text("Rows built from local providers alone")),
        Column("supply_1000m3_year", Text("Water supplied, less that used in the service"), _VOLUME),
        LOSSES,
        Column("water_moved_within_1000m3_year", Text("Treated water moved inside the territory"), _VOLUME),
        Column("sewage_moved_within_1000m3_year", Text("Raw sewage moved inside the territory"), _VOLUME),
        Column("gross_losses_pct", Text("IN049 as SNIS sums it, with moved water counted twice"), "%"),
        Column("gross_losses_l_conn_day", Text("IN051 as SNIS sums it"), "l/conn/day"),
    ),
    has_fields=True,
)
LOSS_RECONCILIATION = Table(
    "loss_reconciliation",
    Text("Losses against the ministry's totals"),
    Text(
        "Each territory's losses, from our rows and from the ministry's own totals, by the formula of IN049."
    ),
    key=("grain", "level", "territory"),
    columns=(
        *(GRAIN, LEVEL, TERRITORY, LOSSES),
        Column("losses_pct", Text("Share of water lost"), "%"),
        Column("ministry_losses_1000m3_year", Text("Water lost, by the ministry's totals"), _VOLUME),
        Column("ministry_losses_pct", Text("Share lost, by the ministry's totals"), "%"),
        Column("gap_points", Text("Our share less the ministry's, in percentage points")),
        Column(
            "status",
            Text("Status"),
            values={
                "agrees": Text("Within the tolerance"),
                "differs": Text("Beyond the tolerance"),
                "not_compared": Text("One side lacks the figure"),
            },
        ),
    ),
)
MATCHES_MINISTRY = Check(
    "losses_match_the_ministry",
    INDICATORS.name,
    "Where the ministry's totals are given, each territory's share of losses is close to theirs.",
    blocking=False,
)
INDICATOR_AGREEMENT = Table(
    "indicator_agreement",
    Text("Agreement with the published indicators"),
    Text("How often each recomputed indicator matches the official value."),
    key=("grain", "indicator"),
    columns=(
        GRAIN,
        Column("indicator", Text("Indicator")),
        Column("published_rows", Text("Rows with a published value")),
        Column("compared_rows", Text("Of those, rows recomputed")),
        Column("agreeing_rows", Text("Of those, rows that agree")),
        Column("differing_without_last_year_rows", Text("Rows that differ and lack last year's stocks")),
        Column("agreement_pct", Text("Agreement"), "%"),
        Column("published_decimals", Text("Decimals in the published values")),
    ),
)
