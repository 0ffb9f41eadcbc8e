"""The words of a memo that are in no template."""

from cavalete.documents.model import NO, YES
from cavalete.documents.text import Text
from cavalete.publish.formats.about import SYNTHETIC

WORDS = {
    "reading": Text(
        "A percentage enters a formula as a fraction: 12% is 0.12. Values are shown rounded, and were "
        "computed in full. A dash is a value that is not reported or cannot be computed."
    ),
    "release": Text("Release {release}, by Cavalete {version}."),
    "synthetic": SYNTHETIC,
    "place": Text("row {row}, column {column}"),
    "places": Text("column {column}, {count} rows from {first} to {last}, listed in source_rows"),
    "no_place": Text("in no file"),
    "sum": Text("the sum of {count} cells"),
    "repeated": Text("{count} cells give it"),
    "adjustment": Text("plus {value}, for water or sewage that passed inside the company or the town"),
    "corrected": Text("CORRECTED from {old}: {reason}"),
    "no_release": Text(
        "Not shown: {years}, with no release made from the same files and settings as this one."
    ),
    "settings": Text("Settings"),
    "files": Text("Files, with their SHA-256"),
    "yes": YES,
    "no": NO,
}
