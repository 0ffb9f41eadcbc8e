"""The way in for a SINISA workbook, or for one of its sheets saved as text."""

from collections.abc import Sequence

from cavalete.documents.text import Text
from cavalete.errors import NothingUsableError
from cavalete.sources.grid import Grid, fold, in_sheet
from cavalete.sources.numbers import Decimal
from cavalete.sources.parts import Reading
from cavalete.sources.sinisa.annexes import find_annex, read_annex
from cavalete.sources.sinisa.header import coded_rows, find_header, row_of_codes
from cavalete.sources.sinisa.table import read_grid
from cavalete.sources.workbooks import Sheets

# How the sheet of notes opens on each base.
_OPENINGS = {"base municipal": "municipal", "dados dos prestadores de servicos": "provider"}
_OPENING_ROWS = 5


def recognises(sheets: Sheets) -> bool:
    return any(map(_is_table, sheets.values()))


def read(sheets: Sheets, where: Text | str, year: int | None, decimal: Decimal | None = None) -> Reading:
    """The sheets with a row for each municipality or provider, and the annexes. Notes are passed over."""
    stated = _stated_base(sheets)
    readings = []
    for name, rows in sheets.items():
        if _is_table(rows):
            grid = Grid.of_values(rows, in_sheet(where, name), name)
            readings.append(_read(grid, year, decimal, stated))
    return _joined(readings, where)


def recognises_table(grid: Grid) -> bool:
    return find_annex(coded_rows(grid)) is not None or find_header(grid) is not None


def read_table(grid: Grid, year: int | None, decimal: Decimal | None = None) -> Reading:
    return _joined([_read(grid, year, decimal, stated="")], grid.where)


def _is_table(rows: Sequence[Sequence[object]]) -> bool:
    return row_of_codes(rows) is not None or find_annex(rows) is not None


def _read(grid: Grid, year: int | None, decimal: Decimal | None, stated: str) -> Reading:
    if annex := find_annex(coded_rows(grid)):
        return read_annex(grid, *annex, year, decimal)
    header = find_header(grid)
    return Reading([]) if header is None else read_grid(grid, header, year, decimal, stated)


def _joined(readings: list[Reading], where: Text | str) -> Reading:
    if (reading := Reading.joined(readings)).parts:
        return reading
    remedy = Text("Give the workbook with all of its columns.")
    raise NothingUsableError(
        Text("has too few of SINISA's columns to make a field"), where=where, remedy=remedy
    )


def _stated_base(sheets: Sheets) -> str:
    notes = (rows[:_OPENING_ROWS] for name, rows in sheets.items() if fold(name).startswith("nota"))
    text = fold(" ".join(str(cell) for rows in notes for row in rows for cell in row))
    return next((base for opening, base in _OPENINGS.items() if opening in text), "")
