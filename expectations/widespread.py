"""The checks on a year's findings. Importing this module loads no numerical library.

One file of several in the wrong unit spoils too few rows to stop its year, and too many to go unsaid.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from cavalete.checks import Check, CheckOutcome
from cavalete.documents.text import Text, joined
from cavalete.expectations.gate import KEYS, TABLE_NAMES
from cavalete.quality.settings import QualitySettings
from cavalete.quality.tables import KINDS, QUALITY_FINDINGS

if TYPE_CHECKING:
    import pandas as pd

ERRORS_ARE_RARE = Check(
    "errors_are_rare",
    QUALITY_FINDINGS.name,
    Text("No rule finds errors in so many rows that a file is the likelier cause."),
    blocking=False,
)
FAMILIES = {
    kind: Check(
        f"rules_{kind}",
        QUALITY_FINDINGS.name,
        Text("{family}: no rule of this family flags too many of a table's rows.").format(family=title),
        blocking=False,
    )
    for kind, title in KINDS.items()
}
CHECKS = (ERRORS_ARE_RARE, *FAMILIES.values())

# Fewer findings than this are no pattern, however small the table.
MIN_ROWS = 10
_STATES_NAMED = 3


@dataclass(frozen=True)
class Flagged:
    """The rows of one table that break one rule, among its `rows`, and how many may."""

    rule: str
    kind: str
    severity: str
    grain: str
    count: int
    rows: int
    allowed: int

    @property
    def too_many(self) -> bool:
        return self.count > self.allowed


def flagged(
    findings: pd.DataFrame, grades: pd.DataFrame, rules: pd.DataFrame, settings: QualitySettings
) -> list[Flagged]:
    """For each rule and table with a finding, the most rows first."""
    sizes, kinds = (
        grades["grain"].value_counts().to_dict(),
        dict(zip(rules["rule"], rules["kind"], strict=True)),
    )
    counts = _one_a_row(findings).value_counts(["grain", "rule", "severity"], sort=False).reset_index()
    found = []
    for grain, rule, severity, count in sorted(counts.itertuples(index=False, name=None)):
        if rows := sizes.get(grain):
            share = settings.max_error_share if severity == "error" else settings.max_warning_share
            allowed = max(MIN_ROWS - 1, int(share * rows))
            found.append(Flagged(rule, kinds[rule], severity, grain, count, rows, allowed))
    return sorted(found, key=lambda each: -each.count)


def outcomes(
    findings: pd.DataFrame, grades: pd.DataFrame, rules: pd.DataFrame, year: int, settings: QualitySettings
) -> list[CheckOutcome]:
    """Of `CHECKS`, in their order."""
    found = flagged(findings, grades, rules, settings)
    worst = {each.grain: each for each in reversed(found) if each.severity == "error"}
    with_errors = (100 * (grades["errors"] > 0).groupby(grades["grain"]).mean()).to_dict()
    details: dict[str, int | float | str] = {
        f"{grain}, % of rows with an error": round(share, 2) for grain, share in with_errors.items()
    }
    made = [_outcome(ERRORS_ARE_RARE, [worst[grain] for grain in sorted(worst)], findings, year, details)]
    counts = rules["kind"].value_counts().to_dict()
    for kind, check in FAMILIES.items():
        own = [each for each in found if each.kind == kind]
        figures: dict[str, int | float | str] = {"rules": counts.get(kind, 0)}
        if own:
            figures |= {"findings": sum(each.count for each in own), "most broken": own[0].rule}
        made.append(_outcome(check, own, findings, year, figures))
    return made


def _outcome(
    check: Check,
    found: Sequence[Flagged],
    findings: pd.DataFrame,
    year: int,
    details: dict[str, int | float | str],
) -> CheckOutcome:
    if not (causes := [_cause(each, findings) for each in found if each.too_many]):
        return CheckOutcome(check, passed=True, details=details)
    words = Text(
        "In {year}, {causes}. Read them in `quality_findings`, and check the units and headers of their file."
    )
    return CheckOutcome(check, False, words.format(year=year, causes=joined(*causes, by="; ")), details)


def _cause(found: Flagged, findings: pd.DataFrame) -> Text:
    own = _one_a_row(findings[(findings["rule"] == found.rule) & (findings["grain"] == found.grain)])
    cause = Text("`{rule}` fails in {count:,} of {rows:,} {table}").format(
        rule=found.rule, count=found.count, rows=found.rows, table=TABLE_NAMES[found.grain]
    )
    states = ", ".join(own["state"].value_counts().index[:_STATES_NAMED])
    return joined(cause, Text("(most in {states})").format(states=states)) if states else cause


def _one_a_row(findings: pd.DataFrame) -> pd.DataFrame:
    """A rule may find several faults in one row. A file's own findings are of no row."""
    of_rows = findings.dropna(subset=list(KEYS.values()), how="all")
    return of_rows.drop_duplicates(["grain", *KEYS.values(), "rule"])
