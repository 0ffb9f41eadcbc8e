"""What a subject gives for one year: its tables, or the reason why it has none."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from cavalete.checks import CheckOutcome
from cavalete.documents.text import Text, as_text

if TYPE_CHECKING:
    import pandas as pd


class Lacking(Exception):
    """The year does not hold what the stage needs. The message says what, and the year goes on."""

    def __init__(self, message: Text | str) -> None:
        self.text = as_text(message)
        super().__init__(message)


@dataclass(frozen=True)
class Result:
    """What a stage made. `notes` reach the summary and the manifest; `headline`, Dagster too."""

    tables: dict[str, pd.DataFrame]
    notes: Sequence[Text | str] = ()
    headline: dict[str, int | float | str] = field(default_factory=dict)
    checks: Sequence[CheckOutcome] = ()
