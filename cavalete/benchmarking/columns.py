"""The columns that the studies of efficiency share."""

from cavalete.documents.text import Text
from cavalete.schema import Column

PROVIDER_NAME = Column("provider_name", Text("Provider"))
CAUSE = Column("cause", Text("Fields or formulas at fault"))
SCORE = Column("score", Text("Efficiency score (1 is the frontier)"))
FORMULA = Column("formula", Text("Formula on SNIS fields"))

DEA_STATUSES = {
    "ok": Text("Computed"),
    "not_reported": Text("Absent from the year's data"),
    "missing_data": Text("A field is not reported"),
    "invalid_value": Text("A variable is negative or undefined"),
    "no_input": Text("Every input is zero"),
    "no_output": Text("Every output is zero"),
    "infeasible": Text("No mix of peers can be compared with it"),
}
STATUS = Text("Status")
