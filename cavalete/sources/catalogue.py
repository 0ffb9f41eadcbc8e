"""The catalogue of SNIS water and sewer fields, kept in `catalogue.csv`."""

import csv
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Literal, cast

from cavalete.documents.text import Text

Aggregation = Literal["sum", "once", "recompute", "none"]


@dataclass(frozen=True)
class Field:
    """One SNIS field. `unit` is in English, and empty for text and pure ratios.

    `aggregation` says how rows combine:

    - `sum`: adds up over providers and over municipalities.
    - `once`: describes the place, as its resident population does. It adds up over municipalities,
      but the providers of one municipality each repeat it.
    - `recompute`: an indicator, to be computed again from the combined fields.
    - `none`: a text or a date, which does not combine.
    """

    code: str
    name: Text
    unit: str
    aggregation: Aggregation
    is_text: bool


@cache
def fields() -> dict[str, Field]:
    """Every field by its code, in the order in which tables show them."""
    lines = files("cavalete.sources").joinpath("catalogue.csv").read_text(encoding="utf-8").splitlines()
    return {
        row["code"]: Field(
            code=row["code"],
            name=Text.given(en=row["name_en"], pt=row["name_pt"]),
            unit=row["unit"],
            aggregation=cast(Aggregation, row["aggregation"]),
            is_text=row["type"] == "text",
        )
        for row in csv.DictReader(lines)
    }
