"""The catalogue of SNIS water and sewer fields, kept in `catalogue.csv`."""

import csv
import re
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Literal, cast

from cavalete.documents.text import LANGUAGES, Text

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


def code_in(text: str) -> str:
    """The code in `ag006`, `IN049_AE` or `AG006 - Volume`, or that of the one field with this name."""
    code = re.split(r"\s*[-–:]\s|\s+(?=\D)", text.strip())[0].replace(" ", "").upper().removesuffix("_AE")
    if code in fields():
        return code
    wanted = " ".join(text.casefold().split())
    named = {
        code
        for code, field in fields().items()
        for each in LANGUAGES
        if field.name[each].casefold() == wanted
    }
    return named.pop() if len(named) == 1 else code
