"""Recomputed indicators, the basis that methods read, territorial aggregates and agreement with SNIS."""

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
AGGREGATE_INDICATORS = Table(
    "aggregate_indicators",
    Text("Indicators of states, regions and Brazil"),
    Text(
        "Each indicator as a ratio of sums over the municipalities of a territory, and over the providers "
        "seated in it. It describes the rows loaded, which may be a part of the territory. "
        "For shares of losses prefer the providers: municipal sums count water passed between towns twice."
    ),
    key=("grain", "level", "territory"),
    columns=(
        GRAIN,
        Column(
            "level",
            Text("Level"),
            values={"country": Text("Country"), "region": Text("Region"), "state": Text("State")},
        ),
        Column("territory", Text("Territory")),
        Column("water_rows", Text("Rows with people served by water")),
        Column("sewer_rows", Text("Rows with people served by sewer")),
        Column("partial_coverage_rows", Text("Rows built from local providers alone")),
    ),
    has_fields=True,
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
