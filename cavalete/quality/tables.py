"""The tables of the consistency rules and the grades."""

from cavalete.documents.text import Text
from cavalete.schema import MUNICIPALITY_CODE, NAME, PROVIDER_CODE, STATE, Column, Table

SEVERITIES = {
    "error": Text("Error: the figures cannot all be right"),
    "warning": Text("Warning: possible, but unlikely"),
    "info": Text("Note: unusual, and worth knowing"),
}
KINDS = {
    "identity": Text("Accounting identities"),
    "balance": Text("Water and sewage balance"),
    "part": Text("Part within whole"),
    "bound": Text("Physical and economic bounds"),
    "unit": Text("Unit slips"),
    "jump": Text("Jumps from last year"),
    "copy": Text("Copied values"),
    "restated": Text("Last year's figure against last year's file"),
    "towns": Text("A company against its towns"),
    "indicator": Text("Published against recomputed"),
    "peers": Text("Outliers among peers"),
    "source": Text("The files themselves"),
    "user": Text("The user's own rules"),
}
GRADES = {
    "A": Text("Tested, and no rule objects"),
    "B": Text("Unusual, or no rule could test it"),
    "C": Text("Doubtful: a warning involves it"),
    "D": Text("Inconsistent: an error involves it"),
}

_RULE = Column("rule", Text("Rule"))
_SEVERITY = Column("severity", Text("Severity"), values=SEVERITIES)
_GRAIN = Column(
    "grain",
    Text("Table of the row"),
    values={"municipalities": Text("Municipalities"), "providers": Text("Providers")},
)
_NAME = Column(NAME.name, Text("Municipality or provider"))

QUALITY_FINDINGS = Table(
    "quality_findings",
    Text("Quality findings"),
    Text("Each rule that a municipality, provider or file breaks, with the numbers. No value is altered."),
    key=(),
    columns=(
        _GRAIN,
        MUNICIPALITY_CODE,
        PROVIDER_CODE,
        _NAME,
        STATE,
        _RULE,
        _SEVERITY,
        Column("field", Text("Field in doubt")),
        Column("fields", Text("All the fields in doubt")),
        Column("value", Text("Value that the rule tested")),
        Column("expected", Text("Limit or figure that it missed")),
        Column("message", Text("Message in English")),
        Column("message_pt", Text("Message in Portuguese")),
    ),
)

QUALITY_GRADES = Table(
    "quality_grades",
    Text("Desk-check grades"),
    Text(
        "A grade from A to D for each municipality or provider and for each key field (AG006_grade), with "
        "the user's certified grade beside it (AG006_certified). A desk check, not an ACERTAR certification."
    ),
    key=("grain", "municipality_code", "provider_code"),
    columns=(
        _GRAIN,
        MUNICIPALITY_CODE,
        PROVIDER_CODE,
        _NAME,
        STATE,
        Column("grade", Text("Lowest grade of the key fields"), values=GRADES),
        Column("certified_grade", Text("Certified grade, as given")),
        Column("fields_graded", Text("Key fields reported")),
        Column("errors", Text("Errors")),
        Column("warnings", Text("Warnings")),
    ),
    has_fields=True,
)

QUALITY_RULES = Table(
    "quality_rules",
    Text("Quality rules"),
    Text("The rules in force, the user's own included, and how many rows each tested and flagged."),
    key=("rule",),
    columns=(
        _RULE,
        Column("kind", Text("Kind"), values=KINDS),
        _SEVERITY,
        Column("title", Text("Title in English")),
        Column("title_pt", Text("Title in Portuguese")),
        Column("test", Text("What must hold")),
        Column("rows_tested", Text("Rows tested")),
        Column("rows_flagged", Text("Rows flagged")),
    ),
)
