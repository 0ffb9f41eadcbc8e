"""Finding the row of codes in a SINISA sheet, below its titles, names and units."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice

from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.sources.delimited import HEADER_ROWS
from cavalete.sources.grid import Grid, fold
from cavalete.sources.layouts import identity_of
from cavalete.sources.sinisa.mapping import telling_codes

_CODE = re.compile(r"[A-Z]{3}\d{4}(?=$|\s)")
_ANY_CODE = re.compile(r"[A-Za-z]{3}[0-9]{4}")
_YEAR = re.compile(r"ano de referencia (\d{4})\b")
_ISSUED = re.compile(r"data d[ae] (?:publicacao|retificacao) (\d\d) (\d\d) (\d{4})\b")
_IDENTITY = {
    "CAD0002": "legal_nature",
    "CAD0003": "scope",
    "CAD0005": "provider_name",
    "CAD0006": "acronym",
    "ibge_code": "municipality_code",
}


@dataclass(frozen=True)
class Header:
    """`columns` gives the position of each code and identity column. `year` is the title's.

    `issued` is the last date of publication or rectification in the titles, as `2026-04-01`, or nothing.
    """

    row: int
    labels: list[str]
    columns: dict[str, int]
    year: int | None
    issued: str = ""


def code_of(label: str) -> str:
    found = _CODE.match(label.strip().upper())
    return found[0] if found else ""


def row_of_codes(rows: Iterable[Sequence[object]], *, keyed: bool = True) -> int | None:
    """The first row that names some of SINISA's fields and, if `keyed`, a municipality's code."""
    for number, row in enumerate(islice(rows, HEADER_ROWS)):
        labels = [cell for cell in row if isinstance(cell, str)]
        if not telling_codes().isdisjoint(map(code_of, labels)) and (
            not keyed or "municipality_code" in map(_name, labels)
        ):
            return number
    return None


def coded_rows(grid: Grid) -> Iterable[Sequence[str]]:
    """Every SNIS export comes this way, so only rows that may hold a code are split."""
    return (grid.cells(n) if _ANY_CODE.search(text) else () for n, text in enumerate(grid.rows))


def find_header(grid: Grid, *, keyed: bool = True) -> Header | None:
    row = row_of_codes(coded_rows(grid), keyed=keyed)
    if row is None:
        return None
    labels = grid.cells(row)
    columns: dict[str, int] = {}
    for column, label in enumerate(labels):
        name = _name(label)
        if name and columns.setdefault(name, column) != column and name in telling_codes():
            raise InputError(
                Text("has two columns for {name}").format(name=name),
                where=grid.locate(row),
                remedy=Text("Remove one."),
            )
    dates = [found for above in range(row) for found in _ISSUED.findall(fold(grid.rows[above]))]
    issued = max((f"{year}-{month}-{day}" for day, month, year in dates), default="")
    return Header(row, labels, columns, title_year(grid, row), issued)


def title_year(grid: Grid, header_row: int) -> int | None:
    years = {int(year) for above in range(header_row) for year in _YEAR.findall(fold(grid.rows[above]))}
    return years.pop() if len(years) == 1 else None


def _name(label: str) -> str:
    name = code_of(label) or identity_of(label)
    return _IDENTITY.get(name, name)
