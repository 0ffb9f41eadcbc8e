"""The `[checks]` section of the settings."""

from cavalete.documents.text import Text
from cavalete.keys import key
from cavalete.models import Model


class CheckSettings(Model):
    """The checks that can stop a year."""

    max_failing_share: float = key(
        Text("A year stops when more than this share of a table's rows fails one test. 1 stops none."),
        0.5,
        gt=0,
        le=1,
    )
    min_rows: int = key(
        Text("A test that fewer rows can take says nothing of the table, and is left out"), 10, ge=2
    )
