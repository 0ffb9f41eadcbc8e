"""How SINISA's columns make SNIS's fields (`mapping.csv`), and its providers' codes (`providers.csv`)."""

import csv
import re
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from cavalete.documents.text import Text

FIRST_YEAR = 2023

# A workbook is known by the codes of its columns.
WORKBOOKS = {
    "water_technical": "GTA|DFE",
    "sewer_technical": "GTE|DFE",
    "water_financial": "GFI[12]0",
    "sewer_financial": "GFI[12]1",
    "balance": "GFI3",
    "water_indicators": "IAG|IFA",
    "sewer_indicators": "IES|IFE",
}
CONNECTIONS = {"water": "AG002", "sewer": "ES002"}
# Counted from a provider's rows, and so not in the mapping.
TOWNS_SERVED = {"water": "G05A", "sewer": "G05B"}


@dataclass(frozen=True)
class Equivalence:
    """A field as the sum of `terms`. With a `service`, it counts only where that service has connections."""

    field: str
    relation: str
    terms: tuple[str, ...]
    service: str
    note: Text

    def terms_in(self, workbook: str) -> tuple[str, ...]:
        if self.service and self.service != service_of(workbook):
            return ()
        return tuple(term for term in self.terms if re.match(WORKBOOKS[workbook], term))

    @property
    def is_shared(self) -> bool:
        """Whether water and sewer each report their share of it."""
        return bool(self.terms_in("water_financial") and self.terms_in("sewer_financial"))


def service_of(workbook: str) -> str:
    return workbook.partition("_")[0]


@cache
def equivalences(year: int) -> dict[str, Equivalence]:
    """The mapping in force in a year: for each field, its last row that has begun."""
    return {
        row["field"]: Equivalence(
            row["field"],
            row["relation"],
            tuple(row["terms"].split(" + ")),
            row["service"],
            Text(row["note"]),
        )
        for row in _rows("mapping.csv")
        if int(row["since"]) <= year
    }


@cache
def telling_codes() -> frozenset[str]:
    """The codes that show a table to be SINISA's: not those that our own tables carry, nor populations."""
    terms = {term for row in _rows("mapping.csv") for term in row["terms"].split(" + ")}
    carried = {row["field"] for row in _rows("mapping.csv")}
    return frozenset(term for term in terms - carried if not term.startswith("DFE"))


def redefined(year: int) -> list[str]:
    """The fields whose figures cannot be compared with SNIS's."""
    return [field for field, each in equivalences(year).items() if each.relation == "redefined"]


@cache
def registered_codes() -> dict[str, int]:
    """The SNIS code of each regional provider, by `STATE/ACRONYM`."""
    return {row["provider"]: int(row["provider_code"]) for row in _rows("providers.csv")}


def _rows(file: str) -> list[dict[str, str]]:
    text = files("cavalete.sources.sinisa").joinpath(file).read_text(encoding="utf-8")
    return list(csv.DictReader(text.splitlines()))
