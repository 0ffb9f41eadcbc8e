"""Spreadsheets (xlsx, xls, xlsb, ods) to rows of typed cells."""

import io
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum

from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.sources import delimited, extent, limits
from cavalete.sources.grid import Grid, in_sheet, shorten

Sheets = dict[str, list[list[Any]]]
_EMPTY: list[Any] = []  # shared by every empty row


def load(raw: bytes, where: Text | str) -> Sheets:
    """Every worksheet, from its cell A1 on. A row is as wide as its sheet, unless it is empty."""
    with _refusing_damage(where):
        far = extent.sparse_sheet(raw)
        return _load_sparse(raw, where, far) if far else _load_dense(raw, where)


def _load_dense(raw: bytes, where: Text | str) -> Sheets:
    sheets: Sheets = {}
    cells = 0
    with CalamineWorkbook.from_filelike(io.BytesIO(raw)) as workbook:
        for entry in workbook.sheets_metadata:
            if entry.typ == SheetTypeEnum.WorkSheet:
                sheet = workbook.get_sheet_by_name(entry.name)
                rows, columns = (last + 1 for last in sheet.end or (-1, -1))
                limits.enforce_shape(rows, columns, limits.MAX_WORKBOOK_CELLS, where)
                limits.enforce(
                    cells := cells + rows * columns, limits.MAX_WORKBOOK_CELLS, limits.CELLS, where
                )
                sheets[entry.name] = [
                    row if any(row) or row.count("") < columns else _EMPTY
                    for row in sheet.to_python(skip_empty_area=False)
                ]
    return sheets


def _load_sparse(raw: bytes, where: Text | str, far: extent.Extent) -> Sheets:
    """With a slower reader, which lays out only the rows that hold something."""
    from openpyxl import load_workbook  # it takes a third of a second to import

    refusal = InputError(
        Text(
            "has a cell at {cell}, far from the others, which puts the sheet over the limit of empty cells"
        ).format(cell=far.last),
        where=where,
        remedy=Text("Delete that cell (Ctrl+End goes to it), or save the table as CSV."),
    )
    if far.columns > limits.MAX_COLUMNS or far.rows > limits.MAX_ROWS or b"xl/workbook.xml" not in raw:
        raise refusal
    sheets: Sheets = {}
    with warnings.catch_warnings(action="ignore"):  # about features of no concern here
        for sheet in load_workbook(io.BytesIO(raw), read_only=True, data_only=True).worksheets:
            sheet.reset_dimensions()  # some programs declare them wrongly
            rows = [_trimmed(row) if row else _EMPTY for row in sheet.iter_rows(values_only=True)]
            width, filled = max(map(len, rows), default=0), list(filter(None, rows))
            if width * len(filled) > max(extent.ROOM, 10 * sum(map(len, filled))):
                raise refusal
            for row in filled:
                row += [""] * (width - len(row))
            sheets[sheet.title] = rows
    return sheets


def _trimmed(row: Sequence[Any]) -> list[Any]:
    """The cells up to the last that is filled, typed as the fast reader types them."""
    cells = ["" if cell is None else float(cell) if type(cell) is int else cell for cell in row]
    while cells and cells[-1] == "":
        cells.pop()
    return cells


@contextmanager
def _refusing_damage(where: Text | str) -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except PasswordError:
        raise InputError(
            Text("is protected by a password"), where=where, remedy=Text("Save it without one.")
        ) from None
    except BaseException as error:  # a panic in the Rust reader is not an `Exception`
        if "limit exceeded" in str(error):
            raise limits.refusal(limits.MAX_WORKBOOK_CELLS, limits.CELLS, where) from None
        cause = Text("is a damaged workbook, or not a workbook ({error})").format(
            error=shorten(str(error), 80)
        )
        raise InputError(cause, where=where, remedy=Text("Download or save it again.")) from None


def grids(sheets: Sheets, where: Text | str, score: delimited.HeaderScore) -> Iterator[Grid]:
    """The sheets that are not empty. One that holds a CSV file's lines in column A is split."""
    for name, rows in sheets.items():
        grid = Grid.of_values(rows, in_sheet(where, name) if len(sheets) > 1 else where, name)
        if rows and all(len(row) == 1 and isinstance(row[0], str) for row in rows if row):
            with suppress(InputError):  # a sheet of notes need not be valid CSV
                grid = replace(grid, rows=delimited.split("\n".join(grid.rows), grid.where, score).rows)
        if rows:
            yield grid
