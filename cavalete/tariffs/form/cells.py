"""The rows of a saved form, and each cell as the value that its key takes."""

import datetime
import math
import re
import warnings
from collections.abc import Iterator
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import openpyxl
import pyarrow as pa
from openpyxl.utils import get_column_letter

from cavalete.documents.text import Text
from cavalete.errors import InputError, system_cause
from cavalete.sources.grid import fold, shorten
from cavalete.sources.numbers import Style, scan
from cavalete.tariffs.files.links import PIPELINE, TODO
from cavalete.tariffs.form.slots import CHOICES, FREE_TEXT, ITEM, KEY, TO_FILL, VALUE, Slot, read_name

_ALSO = {
    "s": True,
    "yes": True,
    "true": True,
    "verdadeiro": True,
    "n": False,
    "no": False,
    "false": False,
    "falso": False,
}
_LITERALS = re.compile(r'"[^"]*"|\\.')  # in a number format, a % among these does not scale
_AS_XLSX = Text("Open it and save it as an Excel workbook (.xlsx), with no password.")


@dataclass(frozen=True)
class Cell:
    sheet: str
    row: int
    column: int
    value: Any = None
    is_percent: bool = False  # typed as 5%, and so stored as 0.05
    is_formula: bool = False

    @property
    def place(self) -> Text:
        return Text("sheet {sheet}, cell {cell}").format(
            sheet=self.sheet, cell=f"{get_column_letter(self.column)}{self.row}"
        )

    def error(self, cause: Text, remedy: Text | str) -> InputError:
        return InputError(cause.format(value=shorten(str(self.value))), where=self.place, remedy=remedy)


@dataclass(frozen=True)
class Line:
    """`values` runs from the first cell for one to the last that is filled, so it has at least one."""

    key: Cell
    name: Cell
    values: list[Cell]

    @property
    def is_named(self) -> bool:
        """Whether its first cell is for the name of an item."""
        return str(self.key.value).endswith(".*")

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.values if cell.value is not None]


def lines_of(path: Path) -> list[Line]:
    """The rows under the form's header, on every sheet that has it."""
    if path.suffix.lower() not in (".xlsx", ".xlsm"):
        raise InputError(
            Text("is a form in a format that does not show how its cells were typed"), remedy=_AS_XLSX
        )
    try:
        with warnings.catch_warnings(action="ignore"):  # of parts that openpyxl does not read
            typed = _rows(path, computed=False)
            cells = (cell for rows in typed.values() for row in rows.values() for cell in row.values())
            stored = _rows(path, computed=True) if any(cell.is_formula for cell in cells) else typed
    except OSError as error:
        raise InputError(
            Text("cannot be read ({cause})").format(cause=system_cause(error)), remedy=Text("Check the path.")
        ) from None
    except Exception:  # a damaged file fails in the zip, in the XML or anywhere in openpyxl
        raise InputError(Text("is not a workbook that can be read"), remedy=_AS_XLSX) from None
    if not (lines := [line for sheet in stored for line in _lines(stored[sheet], typed[sheet], sheet)]):
        raise InputError(
            Text("is not a tariff form"), remedy=Text("Make one with `cavalete tariff-draft --form`.")
        )
    return lines


Rows = dict[int, dict[int, Cell]]


def _rows(path: Path, computed: bool) -> dict[str, Rows]:
    found: dict[str, Rows] = {}
    with (
        path.open("rb") as file,
        closing(openpyxl.load_workbook(file, read_only=True, data_only=computed)) as book,
    ):
        for sheet in book.worksheets:
            sheet.reset_dimensions()
            rows = found[sheet.title] = {}
            for cell in (cell for row in sheet.iter_rows() for cell in row):
                value = cell.value.strip() if isinstance(cell.value, str) else cell.value
                if cell.value is None and cell.data_type == "str":
                    value = ""  # a formula whose result is an empty text
                if value is not None:
                    percent = isinstance(value, int | float) and "%" in _LITERALS.sub("", cell.number_format)
                    rows.setdefault(cell.row, {})[cell.column] = Cell(
                        sheet.title, cell.row, cell.column, value, percent, cell.data_type == "f"
                    )
    return found


def _lines(stored: Rows, typed: Rows, sheet: str) -> Iterator[Line]:
    columns: dict[Any, int] = {}
    for row in sorted(typed):
        cells = {column: cell for column, cell in stored.get(row, {}).items() if cell.value != ""}
        if {ITEM, KEY, VALUE} <= (header := {cell.value: column for column, cell in cells.items()}).keys():
            columns = header
        elif columns:
            if lost := [cell for column, cell in typed[row].items() if column not in stored.get(row, {})]:
                raise lost[0].error(
                    Text("holds a formula with no result"), Text("Open the form, and save it again.")
                )
            wanted = columns[KEY], columns[ITEM], *range(columns[VALUE], max([columns[VALUE], *cells]) + 1)
            key, name, *values = (cells.get(column, Cell(sheet, row, column)) for column in wanted)
            yield Line(key, name, values)


def text_of(cell: Cell) -> str:
    return str(int(cell.value) if isinstance(cell.value, float) and cell.value.is_integer() else cell.value)


def value_of(cell: Cell, slot: Slot, key: str) -> Any:
    """As TOML would have given it."""
    word = fold(str(cell.value))
    if word in (fold(TO_FILL), fold(TODO)):
        return TODO
    if slot.choices:
        known = {fold(spelling): each for each in slot.choices for spelling in (CHOICES[each], str(each))}
        if (chosen := (known | (_ALSO if slot.kind is bool else {})).get(word)) is None:
            options = ", ".join(CHOICES[each] for each in slot.choices)
            raise cell.error(
                Text("`{value}` is not one of the choices"),
                Text("Choose from: {names}.").format(names=options),
            )
        return chosen
    if slot.kind is str:
        return text_of(cell) if key in FREE_TEXT else read_name(text_of(cell))
    if slot.kind is datetime.date:
        return _date(cell)
    if word == PIPELINE:
        return PIPELINE
    number = _number(cell, "_pct" in (slot.name if slot.name != "changes" else key))
    return int(number) if slot.kind is int and number.is_integer() else number


def _date(cell: Cell) -> datetime.date:
    if isinstance(cell.value, datetime.datetime):
        return cell.value.date()
    for pattern in ("%d/%m/%Y", "%Y-%m-%d"):
        with suppress(ValueError):
            return datetime.datetime.strptime(str(cell.value), pattern).date()
    raise cell.error(Text("`{value}` is not a date"), Text("Type it as 31/12/2025."))


def _number(cell: Cell, in_percent: bool) -> float:
    if isinstance(cell.value, int | float) and not isinstance(cell.value, bool):
        return float(f"{cell.value * 100:.15g}" if cell.is_percent and in_percent else cell.value)
    text = str(cell.value).removesuffix("%") if in_percent else str(cell.value)
    [number], [style] = scan(pa.array([text], pa.large_string()))
    if style in (Style.DOUBTFUL_POINT, Style.DOUBTFUL_COMMA):
        remedy = Text("Give the cell a number format, and type the number again.")
        raise cell.error(Text("`{value}` is stored as text, and could be a fraction or thousands"), remedy)
    if not math.isfinite(number):
        raise cell.error(Text("`{value}` is not a number"), Text("Type only the number, with no unit."))
    return float(number)
