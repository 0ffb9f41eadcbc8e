"""What the readers hand to the pipeline."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

# A provider or municipality whose name holds this mark is made up, and so is whatever is computed from it.
SYNTHETIC_MARK = "(sintético)"
# The kinds of SINISA's tables whose rows are neither towns nor providers.
ANNEXES = UNITS, EXPORTS, TOTALS = "sinisa_units", "sinisa_exports", "sinisa_totals"


@dataclass(frozen=True)
class Part:
    """The rows of one year in one table of a file.

    `rows` survives a round trip through Parquet and `meta` one through JSON: the pipeline reads
    a file once and keeps its parts.
    """

    kind: str
    year: int
    rows: pd.DataFrame
    meta: dict[str, Any] = field(default_factory=dict)
    synthetic: bool = False


@dataclass(frozen=True)
class Reading:
    """All that a file holds, and what its user should be told about it."""

    parts: list[Part]
    warnings: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class InputPart:
    """A part, with the archived file that it came from."""

    file: str
    sha256: str
    part: Part
