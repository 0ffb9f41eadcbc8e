"""Checks on a whole table of one year, which Dagster shows as asset checks."""

from dataclasses import dataclass, field

from cavalete.documents.text import Text


@dataclass(frozen=True)
class Check:
    """A blocking check that fails stops its year; any other is a warning."""

    name: str
    table: str
    description: Text | str
    blocking: bool


@dataclass(frozen=True)
class CheckOutcome:
    """How a check went. A failure's message gives the cause and the remedy."""

    check: Check
    passed: bool
    message: Text | str = ""
    details: dict[str, int | float | str] = field(default_factory=dict)
