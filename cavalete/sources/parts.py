"""What the readers hand to the pipeline."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

    from cavalete.documents.text import Text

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
    """All that a file holds, and what its user should be told about it.

    `remarks` are for someone who looks at the file alone: a run makes them needless. `issued` is the date
    of publication that the file states, if any.
    """

    parts: list[Part]
    warnings: list[Text] = field(default_factory=list)
    remarks: list[Text] = field(default_factory=list)
    issued: str = ""

    @classmethod
    def joined(cls, readings: Sequence[Reading]) -> Reading:
        return cls(
            [part for reading in readings for part in reading.parts],
            list(dict.fromkeys(warning for reading in readings for warning in reading.warnings)),
            [remark for reading in readings for remark in reading.remarks],
            max((reading.issued for reading in readings), default=""),
        )


@dataclass(frozen=True)
class InputPart:
    """A part, with the archived file that it came from."""

    file: str
    sha256: str
    part: Part
