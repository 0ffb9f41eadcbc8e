"""The corrections file: audited figures that prevail over what SNIS or SINISA published."""

import csv
import io
from collections.abc import Iterable, Mapping
from dataclasses import astuple, dataclass, fields, replace
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import pandas as pd

from cavalete.documents.text import suggest
from cavalete.errors import InputError
from cavalete.sources import catalogue
from cavalete.sources.grid import fold, shorten
from cavalete.sources.identity import FIRST_YEAR, LAST_YEAR
from cavalete.sources.user_table import read_user_table

# Each column, and the other headers that it may have.
HEADERS = {
    "field": ("campo",),
    "value": ("valor",),
    "expected": ("expected_value", "esperado", "valor_esperado"),
    "reason": ("motivo", "justificativa"),
}
WHO = ("code", "who", "codigo", "municipality_code", "ibge_code", "provider_code")


@dataclass(frozen=True)
class Correction:
    """One cell of one year. A `value` of None withdraws the figure; an `expected` of None accepts any.

    A `carried` correction was declared for the year before, and aims at this year's restatement of
    that figure: `AG002` of 2020 is `AG002A` of 2021.
    """

    table: str
    code: int
    field: str
    value: float | None
    expected: float | None
    reason: str
    carried: bool = False

    @property
    def cell(self) -> tuple[str, int, str]:
        return self.table, self.code, self.field


def split_corrections(path: Path, name: str = "") -> dict[int, bytes]:
    """Validate a user's whole file, and give each year's corrections as CSV for `load_corrections`.

    A year's bytes depend on its own corrections alone, not on their order, spelling or row numbers,
    so that editing one year leaves the others fresh. A correction to a stock also appears in the
    following year, as `carried`, whether or not there are data for that year.
    """
    declared = _read(path, name or str(path))
    years: dict[int, list[Correction]] = {}
    for (year, _), correction in declared.items():
        years.setdefault(year, []).append(correction)
        carried = replace(correction, field=f"{correction.field}A", carried=True)
        if carried.field in catalogue.fields() and (year + 1, carried.cell) not in declared:
            years.setdefault(year + 1, []).append(carried)
    return {year: _to_csv(years[year]) for year in sorted(years)}


def load_corrections(path: Path) -> list[Correction]:
    """One year's corrections, from a file that holds what `split_corrections` gave for it."""

    def number(text: str) -> float | None:
        return float(text) if text else None

    with path.open(encoding="utf-8", newline="") as file:
        _, *rows = csv.reader(file)
    return [
        Correction(table, int(code), field, number(value), number(expected), reason, carried == "True")
        for table, code, field, value, expected, reason, carried in rows
    ]


def _to_csv(corrections: Iterable[Correction]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(column.name for column in fields(Correction))
    writer.writerows(astuple(correction) for correction in sorted(corrections, key=lambda each: each.cell))
    return text.getvalue().encode()


def _read(path: Path, where: str) -> dict[tuple[int, tuple[str, int, str]], Correction]:
    def spellings(*columns: str) -> list[str]:
        return [header for column in columns for header in (column, *HEADERS[column])]

    table = read_user_table(
        path,
        name=where,
        required=["year"],
        integers=["year", *WHO],
        numbers=spellings("value", "expected"),
        texts=spellings("field", "reason"),
    )
    table = table.rename(columns={other: column for column, others in HEADERS.items() for other in others})
    _check_columns([str(column) for column in table.columns], where)

    declared: dict[tuple[int, tuple[str, int, str]], Correction] = {}
    rows: dict[object, object] = {}
    for row, cells in table.to_dict("index").items():
        given = {str(column): cell for column, cell in cells.items() if pd.notna(cell)}
        year, correction = _correction(given, f"{where}, row {row}")
        key = year, correction.cell
        if declared.setdefault(key, correction) != correction:
            raise InputError(
                f"corrects {correction.field} of {correction.code} in {year}, as row {rows[key]} does",
                where=f"{where}, row {row}",
                remedy="Keep one of the two rows.",
            )
        rows.setdefault(key, row)
    return declared


def _check_columns(columns: list[str], where: str) -> None:
    layout = "The columns are year, code, field, value, reason and, optionally, expected."
    for column in HEADERS:
        if columns.count(column) > 1:
            raise InputError(f"has two columns for `{column}`", where=where, remedy="Remove one.")
        if column in columns:
            continue
        # A mistyped `expected` would silently switch off the guard that it stands for.
        spare = {fold(other): other for other in columns if other not in (*HEADERS, *WHO, "year")}
        if near := get_close_matches(column, spare, n=1, cutoff=0.75):
            raise InputError(
                f"has a column `{shorten(spare[near[0]])}`", where=where, remedy=f"Did you mean `{column}`?"
            )
        if column != "expected":
            raise InputError(f"has no column `{column}`", where=where, remedy=layout)
    if not set(WHO).intersection(columns):
        raise InputError("has no column `code`", where=where, remedy=layout)


def _correction(cells: Mapping[str, Any], where: str) -> tuple[int, Correction]:
    year = cells.get("year", 0)
    if not FIRST_YEAR <= year <= LAST_YEAR:
        cause = f"{year} is not a reference year" if year else "has no year"
        raise InputError(cause, where=where, remedy=f"Give one of four digits, from {FIRST_YEAR} on.")
    table, code = _who([cells[column] for column in WHO if column in cells], where)
    field = _field(cells.get("field", ""), where)
    if "value" not in cells and "expected" not in cells:
        remedy = "Give one; or, to withdraw a figure, leave it empty and state the figure under `expected`."
        raise InputError("has no value", where=where, remedy=remedy)
    if "reason" not in cells:
        raise InputError("has no reason", where=where, remedy="Say which document gives the figure.")
    reason = " ".join(cells["reason"].split())
    return int(year), Correction(table, code, field, cells.get("value"), cells.get("expected"), reason)


def _who(codes: list[int], where: str) -> tuple[str, int]:
    remedy = "Give one code: a municipality's (6 or 7 digits) or a provider's (8)."
    named = set()
    for code in codes:
        if not 10**5 <= code < 10**8:
            raise InputError(f"{code} is not a code", where=where, remedy=remedy)
        six = code if code < 10**6 else code // 10
        named.add(("providers", int(code)) if code >= 10**7 else ("municipalities", int(six)))
    if len(named) != 1:
        cause = "has the codes of more than one provider or municipality" if named else "has no code"
        raise InputError(cause, where=where, remedy=remedy)
    return named.pop()


def _field(text: str, where: str) -> str:
    known = catalogue.fields()
    code = text.partition(" - ")[0].strip().upper().removesuffix("_AE")
    if code not in known:
        raise InputError(
            f"`{shorten(text)}` is not a field" if text else "has no field",
            where=where,
            remedy=suggest(code, known, "Give a SNIS code, such as AG006."),
        )
    if known[code].aggregation == "recompute":
        remedy = "Correct the fields that it is computed from."
        raise InputError(f"{code} is an indicator", where=where, remedy=remedy)
    if known[code].is_text:
        raise InputError(f"{code} is text, which no method uses", where=where, remedy="Remove the row.")
    return code
