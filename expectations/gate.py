"""The checks on a year's tables as a whole. Importing this module loads no numerical library.

A row can be wrong on its own account, and that is a finding. When most rows are wrong in the same
way, it is the file: a column was converted, rescaled or given another's header.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from cavalete.checks import Check, CheckOutcome
from cavalete.documents.text import Text
from cavalete.quality.check_settings import CheckSettings

if TYPE_CHECKING:
    import pandas as pd

KEYS = {"providers": "provider_code", "municipalities": "municipality_code"}
TABLE_NAMES = {"providers": Text("providers"), "municipalities": Text("municipalities")}


@dataclass(frozen=True)
class Probe:
    """A ratio of fields and its range. The ranges of sizes span under a factor of 1,000."""

    title: Text
    expression: str
    low: float | None
    high: float

    @property
    def name(self) -> str:
        return self.title.en


@dataclass(frozen=True)
class Gate:
    """One check of each table. It has probes and blocks, or else it reads the files' checksums."""

    name: str
    description: Text
    remedy: Text
    probes: tuple[Probe, ...] = ()

    def check(self, table: str) -> Check:
        return Check(f"{table}_{self.name}", table, self.description, blocking=bool(self.probes))


GATES = (
    Gate(
        "units",
        Text("Most rows have volumes and money of a size that fits SNIS's units."),
        Text("SNIS gives volumes in 1,000 m³ and money in R$. Check these columns' units and decimal mark"),
        (
            Probe(Text("m³ produced per connection a year"), "1000 * AG006 / AG002", 10, 9000),
            Probe(Text("m³ consumed per connection a year"), "1000 * AG010 / AG002", 10, 9000),
            Probe(Text("reais of water revenue per connection a year"), "FN002 / AG002", 10, 9000),
            Probe(Text("reais of operating expenses per m³ billed"), "FN015 / (1000 * AG011)", 0.1, 90),
            Probe(Text("people per connection"), "AG001 / AG002", 0.1, 90),
        ),
    ),
    Gate(
        "columns",
        Text("In most rows each part fits within its whole, so the columns stand under the right headers."),
        Text("Check that these columns were not shifted or given each other's header"),
        (
            Probe(Text("consumed over supplied volume"), "AG010 / (AG006 + coalesce(AG018, 0))", None, 1.05),
            Probe(Text("active over total connections"), "AG002 / AG021", None, 1),
            Probe(Text("personnel over operating expenses"), "FN010 / FN015", None, 1),
        ),
    ),
    Gate(
        "totals",
        Text("No file has a total row that differs from the sum of its rows."),
        Text("Rows were probably removed or edited. Download the export again unless that was meant"),
    ),
)

CHECKS: tuple[Check, ...] = tuple(gate.check(table) for table in KEYS for gate in GATES)


def validate(
    tables: Mapping[str, pd.DataFrame],
    source_findings: pd.DataFrame | None,
    year: int,
    settings: CheckSettings,
) -> list[CheckOutcome]:
    """The outcome of each check on each table that the year has."""
    from cavalete.expectations import suites

    validations = suites.run(tables, source_findings, settings, counted=False)
    return [suites.outcome(validation, year) for validation in validations]
