"""The `[checks]` section of the settings."""

from pydantic import Field

from cavalete.models import Model


class CheckSettings(Model):
    """The checks that can stop a year."""

    max_failing_share: float = Field(
        default=0.5,
        gt=0,
        le=1,
        description="A year stops when more than this share of a table's rows fails one test. 1 stops none.",
    )
    min_rows: int = Field(
        default=10,
        ge=2,
        description="A test that fewer rows can take says nothing of the table, and is left out.",
    )
