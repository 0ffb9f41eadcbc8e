"""The canonical tables of a year, and the tables that say where their cells came from."""

from cavalete.documents.text import Text
from cavalete.schema import ACRONYM, IBGE_CODE, MUNICIPALITY_CODE, NAME, PROVIDER_CODE, STATE, Column, Table
from cavalete.sources.parts import EXPORTS, TOTALS, UNITS

EVERY_OTHER_FIELD = "*"

KINDS = {
    "agregado": Text("SNIS, by provider (Agregado)"),
    "consolidado": Text("SNIS, by municipality (Consolidado)"),
    "desagregado": Text("SNIS, by municipality and provider (Desagregado)"),
    "sinisa": Text("SINISA's workbooks"),
    UNITS: Text("SINISA's treatment units"),
    EXPORTS: Text("SINISA's list of exports"),
    TOTALS: Text("SINISA's totals by state"),
    "third_party": Text("A third party's table"),
}

PROVIDER_NAME = Column("provider_name", Text("Provider"))
SCOPE = Column("scope", Text("Scope"))
SERVICE = Column("service", Text("Service"))
LEGAL_NATURE = Column("legal_nature", Text("Legal nature"))
SOURCE_KIND = Column("source", Text("Kind of file behind the row"), values=KINDS)
SOURCE = Column("source", Text("Source number in `input_files`"))
TABLE = Column(
    "table", Text("Table"), values={"providers": Text("Providers"), "municipalities": Text("Municipalities")}
)
CODE = Column("code", Text("Provider or municipality code"))
FIELD = Column("field", Text("Field"))
FILE = Column("file", Text("File"))
ROW = Column("row", Text("Row of the file, from 1"))

PROVIDERS = Table(
    "providers",
    Text("Providers"),
    Text("What each provider reported as a whole. The municipality is its seat."),
    key=("provider_code",),
    columns=(
        PROVIDER_CODE,
        ACRONYM,
        PROVIDER_NAME,
        SCOPE,
        SERVICE,
        LEGAL_NATURE,
        MUNICIPALITY_CODE,
        IBGE_CODE,
        NAME,
        STATE,
        SOURCE_KIND,
    ),
    has_fields=True,
)

MUNICIPALITIES = Table(
    "municipalities",
    Text("Municipalities"),
    Text("What was reported for each municipality, over all of its water and sewer providers."),
    key=("municipality_code",),
    columns=(
        MUNICIPALITY_CODE,
        IBGE_CODE,
        NAME,
        STATE,
        Column("providers", Text("Provider codes, joined by `;`")),
        PROVIDER_NAME,
        ACRONYM,
        SERVICE,
        LEGAL_NATURE,
        SOURCE_KIND,
        Column("partial_coverage", Text("May cover only part of the municipality")),
    ),
    has_fields=True,
)

INPUT_FILES = Table(
    "input_files",
    Text("Input files"),
    Text("Each table of each file that holds this year."),
    key=("source",),
    columns=(
        Column("source", Text("Source number")),
        FILE,
        Column("sheet", Text("Sheet, or member of the archive")),
        Column("sha256", Text("SHA-256 of the file")),
        Column("kind", Text("Kind of file"), values=KINDS),
        Column("rows", Text("Rows of this year")),
        Column("precedence", Text("Order in which it was added")),
        Column(
            "checksum",
            Text("Total row against the sum of the rows"),
            values={
                "match": Text("They match"),
                "mismatch": Text("They differ"),
                "no_total": Text("No total to compare"),
            },
        ),
        Column("totals_compared", Text("Totals compared")),
        Column("totals_mismatched", Text("Totals that differ")),
    ),
)

SOURCE_ROWS = Table(
    "source_rows",
    Text("Source rows"),
    Text("The rows of the input files behind each provider and municipality."),
    key=("table", "code", "source", "row"),
    columns=(
        TABLE,
        CODE,
        SOURCE,
        ROW,
        PROVIDER_CODE,
        Column("fields", Text("Fields that it gives; `*` for all that no other row names")),
    ),
)

SOURCE_COLUMNS = Table(
    "source_columns",
    Text("Source columns"),
    Text("The columns of the input files behind each field."),
    key=("source", "field", "column"),
    columns=(
        SOURCE,
        FIELD,
        Column("column", Text("Column of the file, from 1")),
        Column("header", Text("Header as written")),
    ),
)

CORRECTIONS = Table(
    "corrections",
    Text("Corrections"),
    Text("What became of each declared correction, and the other cells that it reached."),
    key=("table", "code", "field"),
    columns=(
        TABLE,
        CODE,
        FIELD,
        Column(
            "status",
            Text("Status"),
            values={
                "applied": Text("Applied"),
                "stale": Text("Not applied: the data do not hold the value that it expects"),
                "unmatched": Text("Not applied: the year has no such code"),
            },
        ),
        Column(
            "origin",
            Text("Origin"),
            values={
                "declared": Text("Declared for this cell"),
                "last_year": Text("Declared for last year, whose figure this field restates"),
                "local_provider": Text("Declared for a local provider of the municipality"),
            },
        ),
        Column("old_value", Text("Value in the files")),
        Column("new_value", Text("Corrected value")),
        Column("expected_value", Text("Value that it expects to replace")),
        Column("reason", Text("Reason")),
        Column("withdrawn_indicators", Text("Published indicators emptied because they used the old value")),
    ),
)

SOURCE_FINDINGS = Table(
    "source_findings",
    Text("Findings on the files"),
    Text("Conflicts, duplicates, checksums and corrections that did not apply, for `quality_findings`."),
    key=(),
    columns=(
        TABLE,
        MUNICIPALITY_CODE,
        PROVIDER_CODE,
        Column("rule", Text("Rule")),
        FIELD,
        Column("value", Text("Value that stands")),
        Column("other_value", Text("Value that it was compared with")),
        FILE,
        ROW,
        Column("other_file", Text("File of the other value")),
        Column("other_row", Text("Row of the other value")),
        Column("detail", Text("Detail")),
    ),
    published=False,
)
