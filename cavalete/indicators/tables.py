"""Recomputed indicators, the basis that methods read, territorial aggregates and agreement with SNIS."""

from cavalete.documents.text import Text
from cavalete.schema import ACRONYM, IBGE_CODE, MUNICIPALITY_CODE, NAME, PROVIDER_CODE, STATE, Column, Table

LAST_YEAR_KNOWN = Column(
    "last_year_known",
    Text("Last year's active connections are known", "As ligações ativas do ano anterior são conhecidas"),
)
RECOMPUTED = Text(
    "SNIS's indicators, recomputed from the fields. Empty where a term is missing or the divisor is zero.",
    "Indicadores do SNIS, recalculados a partir das informações. "
    "Vazios onde falta um termo ou o denominador é zero.",
)
BASIS = Text(
    "What the methods read: last year's value of each stock (_last), the two-year mean (_mean), and each "
    "indicator as recomputed, or as published where last year or a field is unknown.",
    "O que os métodos leem: o valor de cada estoque no ano anterior (_last), a média dos dois anos (_mean) e "
    "cada indicador recalculado, ou o publicado onde falta o ano anterior ou uma informação.",
)
TAKEN_AS_PUBLISHED = Column(
    "taken_as_published",
    Text("Indicators taken as SNIS published them", "Indicadores tomados como o SNIS os publicou"),
)

INDICATORS = Table(
    "indicators",
    Text("Indicators of municipalities", "Indicadores dos municípios"),
    RECOMPUTED,
    key=("municipality_code",),
    columns=(MUNICIPALITY_CODE, IBGE_CODE, NAME, STATE, LAST_YEAR_KNOWN),
    has_fields=True,
)
PROVIDER_INDICATORS = Table(
    "provider_indicators",
    Text("Indicators of providers", "Indicadores dos prestadores"),
    RECOMPUTED,
    key=("provider_code",),
    columns=(PROVIDER_CODE, ACRONYM, STATE, LAST_YEAR_KNOWN),
    has_fields=True,
)
MUNICIPALITY_BASIS = Table(
    "municipality_basis",
    Text("Basis of the municipal methods", "Base dos métodos municipais"),
    BASIS,
    key=("municipality_code",),
    columns=(MUNICIPALITY_CODE, LAST_YEAR_KNOWN, TAKEN_AS_PUBLISHED),
    has_fields=True,
)
PROVIDER_BASIS = Table(
    "provider_basis",
    Text("Basis of the provider methods", "Base dos métodos por prestador"),
    BASIS,
    key=("provider_code",),
    columns=(PROVIDER_CODE, LAST_YEAR_KNOWN, TAKEN_AS_PUBLISHED),
    has_fields=True,
)

GRAIN = Column(
    "grain",
    Text("Rows used", "Linhas usadas"),
    values={
        "municipality": Text("Municipalities", "Municípios"),
        "provider": Text("Providers", "Prestadores"),
    },
)
AGGREGATE_INDICATORS = Table(
    "aggregate_indicators",
    Text("Indicators of states, regions and Brazil", "Indicadores de estados, regiões e Brasil"),
    Text(
        "Each indicator as a ratio of sums over the municipalities of a territory, and over the providers "
        "seated in it. It describes the rows loaded, which may be a part of the territory. "
        "For shares of losses prefer the providers: municipal sums count water passed between towns twice.",
        "Cada indicador como razão de somas dos municípios de um território, e dos prestadores nele "
        "sediados. Descreve as linhas carregadas, que podem ser parte do território. Para índices de perdas, "
        "prefira os prestadores: as somas municipais contam duas vezes a água "
        "transferida entre municípios.",
    ),
    key=("grain", "level", "territory"),
    columns=(
        GRAIN,
        Column(
            "level",
            Text("Level", "Nível"),
            values={
                "country": Text("Country", "País"),
                "region": Text("Region", "Região"),
                "state": Text("State", "Estado"),
            },
        ),
        Column("territory", Text("Territory", "Território")),
        Column(
            "water_rows", Text("Rows with people served by water", "Linhas com população atendida com água")
        ),
        Column(
            "sewer_rows", Text("Rows with people served by sewer", "Linhas com população atendida com esgoto")
        ),
        Column(
            "partial_coverage_rows",
            Text("Rows built from local providers alone", "Linhas montadas só com prestadores locais"),
        ),
    ),
    has_fields=True,
)
INDICATOR_AGREEMENT = Table(
    "indicator_agreement",
    Text("Agreement with the published indicators", "Concordância com os indicadores publicados"),
    Text(
        "How often each recomputed indicator matches the official value.",
        "Com que frequência cada indicador recalculado coincide com o valor oficial.",
    ),
    key=("grain", "indicator"),
    columns=(
        GRAIN,
        Column("indicator", Text("Indicator", "Indicador")),
        Column("published_rows", Text("Rows with a published value", "Linhas com valor publicado")),
        Column("compared_rows", Text("Of those, rows recomputed", "Dessas, linhas recalculadas")),
        Column("agreeing_rows", Text("Of those, rows that agree", "Dessas, linhas que coincidem")),
        Column(
            "differing_without_last_year_rows",
            Text(
                "Rows that differ and lack last year's stocks", "Linhas que divergem e não têm o ano anterior"
            ),
        ),
        Column("agreement_pct", Text("Agreement", "Concordância"), "%"),
        Column("published_decimals", Text("Decimals in the published values", "Casas decimais publicadas")),
    ),
)
