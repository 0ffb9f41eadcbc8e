"""The corrections file: audited figures that prevail over what SNIS or SINISA published."""

import csv
import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import astuple, dataclass, fields, replace
from pathlib import Path
from typing import Any

import pandas as pd

from cavalete.documents.text import Text, suggest
from cavalete.doubts import warn_of
from cavalete.errors import InputError
from cavalete.sources import catalogue, subjects
from cavalete.sources.grid import listed, place, shorten
from cavalete.sources.identity import FIRST_YEAR, LAST_YEAR
from cavalete.sources.user_table import read_user_table

# Each column, and the other headers that it may have.
HEADERS = {
    "field": ("campo", "informação", "código do campo", "código da informação", "variável"),
    "value": (
        "valor",
        "valor correto",
        "valor corrigido",
        "novo valor",
        "valor novo",
        "valor auditado",
        "correct value",
        "new value",
    ),
    "expected": (
        *("valor anterior", "expected_value", "esperado", "valor esperado", "anterior", "valor antigo"),
        *("valor original", "valor publicado", "valor SNIS", "valor SINISA", "old value", "previous value"),
    ),
    # Of a form that a provider fills in: a row with no value is unanswered, and withdraws nothing.
    "reported": ("valor informado", "reported value"),
    "reason": ("motivo", "justificativa", "razão", "justificação", "fundamento"),
}
Key = tuple[int, tuple[str, int, str]]  # a year, and a cell of it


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


def split_corrections(path: Path, name: str = "", others: Sequence[Path] = ()) -> dict[int, bytes]:
    """Validate a user's file and any `others`, and give each year's as CSV for `load_corrections`.

    A year's bytes depend on its own corrections alone, not on their order, spelling or row numbers,
    so that editing one year leaves the others fresh. A correction to a stock also appears in the
    following year, as `carried`, whether or not there are data for that year.
    """
    declared: dict[Key, Correction] = {}
    places: dict[Key, tuple[str, object]] = {}
    for file, where in [(path, name or str(path)), *((other, str(other)) for other in others)]:
        for row, year, correction in _read(file, where):
            key = year, correction.cell
            earlier_file, earlier_row = places.setdefault(key, (where, row))
            if declared.setdefault(key, correction) != correction:
                cause = Text("corrects {field} of {code} in {year}, as {other} does")
                other = place("" if earlier_file == where else earlier_file, earlier_row)
                raise InputError(
                    cause.format(field=correction.field, code=correction.code, year=year, other=other),
                    where=place(where, row),
                    remedy=Text("Keep one of the two rows."),
                )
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


def _read(path: Path, where: str) -> Iterator[tuple[object, int, Correction]]:
    """Each row's number, year and correction."""
    figures = ("value", "expected", "reported")
    table = read_user_table(
        path,
        name=where,
        required=["year", "field", "value", "reason"],
        integers=["year"],
        numbers=figures,
        texts=subjects.COLUMNS,
        aliases=HEADERS | subjects.ALIASES,
        no_thousandths=figures,  # SNIS prints two decimals
        closed=True,
    )
    subjects.require_column(table, where)
    if "reported" in table:
        unanswered = table["value"].isna()
        if explained := table.index[unanswered & table["reason"].notna()].tolist():
            warning = Text("{where}: rows with a reason and no value correct nothing: {rows}.")
            warn_of(warning.format(where=where, rows=listed(explained)))
        table = table[~unanswered]
        table["expected"] = table.get("expected", table["reported"]).fillna(table["reported"])
    for row, cells in table.to_dict("index").items():
        given = {str(column): cell for column, cell in cells.items() if pd.notna(cell)}
        yield row, *_correction(given, place(where, row))


def _correction(cells: Mapping[str, Any], where: Text) -> tuple[int, Correction]:
    year = cells.get("year", 0)
    if not FIRST_YEAR <= year <= LAST_YEAR:
        cause = Text("{year} is not a reference year").format(year=year) if year else Text("has no year")
        raise InputError(
            cause,
            where=where,
            remedy=Text("Give one of four digits, from {first_year} on.").format(first_year=FIRST_YEAR),
        )
    table, code = subjects.subject_of(cells, where)
    field = _field(cells.get("field", ""), where)
    if "value" not in cells and "expected" not in cells:
        remedy = Text(
            "Give one; or, to withdraw a figure, leave it empty and state the figure under `expected`."
        )
        raise InputError(Text("has no value"), where=where, remedy=remedy)
    if "reason" not in cells:
        raise InputError(
            Text("has no reason"), where=where, remedy=Text("Say which document gives the figure.")
        )
    reason = " ".join(cells["reason"].split())
    return int(year), Correction(table, code, field, cells.get("value"), cells.get("expected"), reason)


def _field(text: str, where: Text) -> str:
    known, code = catalogue.fields(), catalogue.code_in(text)
    if code not in known:
        raise InputError(
            Text("`{text}` is not a field").format(text=shorten(text)) if text else Text("has no field"),
            where=where,
            remedy=suggest(code, known, Text("Give a SNIS code, such as AG006.")),
        )
    if known[code].aggregation == "recompute":
        remedy = Text("Correct the fields that it is computed from.")
        raise InputError(Text("{code} is an indicator").format(code=code), where=where, remedy=remedy)
    if known[code].is_text:
        raise InputError(
            Text("{code} is text, which no method uses").format(code=code),
            where=where,
            remedy=Text("Remove the row."),
        )
    return code
