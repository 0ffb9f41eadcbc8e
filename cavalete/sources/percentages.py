"""Cells that a spreadsheet shows as `12%` and stores as 0.12."""

import io
import warnings
from collections.abc import Sequence

import numpy as np

from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.sources.cells import Body
from cavalete.sources.containers import Document
from cavalete.sources.grid import BREAK, TYPED
from cavalete.sources.numbers import Floats


def as_shown(document: Document, body: Body, stored: Floats, columns: Sequence[int]) -> Floats:
    """The values `stored` in these `columns` of a workbook, times 100 where it shows them with a `%`."""
    values = stored.copy()
    shown = _shown_as_percent(document.raw, body.grid.sheet, columns)
    for row, position in np.argwhere(np.abs(values) > 0).tolist():
        column = columns[position]
        if shown is not None:
            if (body.rows[row], column) in shown:
                values[row, position] = round(values[row, position] * 100, 12)
        elif (
            abs(values[row, position]) < 1 and body.grid.rows[body.rows[row]].split(BREAK)[column][0] == TYPED
        ):
            where, text = body.describe(row, column)
            raise InputError(
                Text(
                    "holds {text}, and this kind of workbook does not tell whether that is {text}% or "
                    "{scaled:g}%"
                ).format(text=text, scaled=values[row, position] * 100),
                where=where,
                remedy=Text("Save it as xlsx or CSV."),
            )
    return values


def _shown_as_percent(raw: bytes, sheet: str, columns: Sequence[int]) -> set[tuple[int, int]] | None:
    """The row and column of each such number, or None if the formats cannot be read, as in xls and ods."""
    from openpyxl import load_workbook  # calamine gives values without their formats

    try:
        with warnings.catch_warnings(action="ignore"):  # about features of no concern here
            cells = load_workbook(io.BytesIO(raw), read_only=True, data_only=True)[sheet]
            cells.reset_dimensions()  # some programs declare them wrongly
            return {
                (cell.row - 1, cell.column - 1)
                for row in cells.iter_rows(max_col=max(columns) + 1)
                for cell in row
                if isinstance(cell.value, int | float) and _scales(cell.number_format)
            }
    except Exception:  # openpyxl has no error of its own for what it cannot open
        return None


def _scales(number_format: str) -> bool:
    """Whether a format multiplies by 100, which a quoted or escaped percent sign does not."""
    return any("%" in piece for piece in number_format.replace("\\%", "").split('"')[::2])
