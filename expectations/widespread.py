"""The check on a year's findings. Importing this module loads no numerical library.

One file of several in the wrong unit spoils too few rows to stop its year, and too many to go unsaid.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from cavalete.checks import Check, CheckOutcome
from cavalete.expectations.gate import KEYS
from cavalete.quality.tables import QUALITY_FINDINGS

if TYPE_CHECKING:
    import pandas as pd

CHECK = Check(
    "errors_are_rare",
    QUALITY_FINDINGS.name,
    "No rule finds errors in so many rows that a file is the likelier cause.",
    blocking=False,
)

# Fewer errors than this are no pattern, however small the table.
MIN_ROWS = 10
_STATES_NAMED = 3


def outcome(findings: pd.DataFrame, grades: pd.DataFrame, year: int, max_share: float) -> CheckOutcome:
    """Fails where one rule finds errors in more than `max_share` of a table's rows."""
    errors = findings[findings["severity"] == "error"].drop_duplicates(["grain", *KEYS.values(), "rule"])
    details: dict[str, int | float | str] = {}
    causes = []
    for grain, rows in grades.groupby("grain"):
        details[f"{grain}, % of rows with an error"] = round(100 * float((rows["errors"] > 0).mean()), 2)
        found = errors[errors["grain"] == grain]
        counts = found.groupby("rule").size()
        if len(counts) and counts.max() >= MIN_ROWS and counts.max() > max_share * len(rows):
            states = found.loc[found["rule"] == counts.idxmax(), "state"].value_counts()
            where = f" (most in {', '.join(states.index[:_STATES_NAMED])})" if len(states) else ""
            causes.append(f"`{counts.idxmax()}` fails in {counts.max():,} of {len(rows):,} {grain}{where}")
    if not causes:
        return CheckOutcome(CHECK, passed=True, details=details)
    remedy = "Read them in `quality_findings`, and check the units and headers of their file"
    return CheckOutcome(CHECK, False, f"In {year}, {'; '.join(causes)}. {remedy}.", details)
