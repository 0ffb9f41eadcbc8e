"""A document as a workbook: a summary, a sheet for each table, and a formula for each `Traced` number."""

import datetime
import io
import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import product, zip_longest
from typing import Any, Protocol

import xlsxwriter

from cavalete.documents.formulas import Formulas, Place
from cavalete.documents.model import NO, YES, Bullets, Document, Headline, Paragraph, Table, Unit
from cavalete.documents.text import Language, Text, as_text, joined

SUMMARY, INPUTS, WORKINGS = (Text("Summary"), Text("Inputs"), Text("Workings"))
HEADER_ROW = 3
FIRST_VALUE_COLUMN = 2  # on the sheet of inputs
_LARGE = Unit(as_text(""), 2)
_PORTRAIT_WIDTH = 105  # in characters
_ABOUT_INPUTS = Text(
    "Change a blue cell and the formulas follow. Grey cells shape the tables: change them in the case and "
    "run it again."
)
_ABOUT_WORKINGS = Text("Intermediate steps that the formulas use and no table shows.")
_NOTES = Text("Notes, on the case as it was run")
_SHEETS = Text("Sheets")
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14},
    "about": {"italic": True, "text_wrap": True, "valign": "top", "font_color": "#555555"},
    "header": {
        "bold": True,
        "bg_color": "#17475E",
        "font_color": "#FFFFFF",
        "text_wrap": True,
        "valign": "vcenter",
    },
    "plain": {},
    "strong": {"bold": True, "top": 1},
    "input": {"font_color": "#0000FF", "bg_color": "#EAF3FB"},
    "fixed": {"font_color": "#555555", "bg_color": "#EEEEEE", "align": "right"},
}


class Input(Protocol):
    """What formulas start from. They follow a change in one that is `live`."""

    @property
    def key(self) -> str: ...
    @property
    def label(self) -> Text: ...
    @property
    def values(self) -> Sequence[Any]: ...
    @property
    def live(self) -> bool: ...


def sheet_name(position: int, table: Table, language: Language) -> str:
    """Numbered, so that cutting a title to Excel's 31 characters cannot make two alike."""
    return re.sub(r"[\[\]:*?/\\']", " ", f"{position} {table.title[language]}")[:31].strip()


def _width(texts: Iterable[str]) -> int:
    return max([14, *(min(len(text) + 3, 80) for text in texts)])


def _typed(value: Any) -> str:
    """An input, for the width of its column."""
    return _LARGE.show(value).en if isinstance(value, float) else ""


def render(document: Document, language: Language, inputs: Sequence[Input]) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        # A fixed date, so that the same case gives the same bytes.
        book.set_properties(
            {"title": as_text(document.title)[language], "created": datetime.datetime(2000, 1, 1)}
        )
        _Writer(book, document, language, inputs).write()
    return content.getvalue()


class _Writer:
    def __init__(self, book: Any, document: Document, language: Language, inputs: Sequence[Input]) -> None:
        self.book, self.document, self.language, self.inputs = book, document, language, inputs
        tables = (block for block in document.blocks if isinstance(block, Table))
        self.tables = {sheet_name(n, table, language): table for n, table in enumerate(tables, 1)}
        self.figures = [
            each for block in document.blocks if isinstance(block, Headline) for each in block.figures
        ]
        self.formulas = Formulas(self._numbers(), Place(WORKINGS[language], HEADER_ROW, 0))
        self.style = cache(self._style)

    def _numbers(self) -> Iterator[tuple[Place, float]]:
        for row, each in enumerate(self.inputs, HEADER_ROW + 1):
            for column, value in enumerate(each.values if each.live else (), FIRST_VALUE_COLUMN):
                yield Place(INPUTS[self.language], row, column), value
        # A result's formula belongs in the row that highlights it, even if an earlier table shows it too.
        for strong, (name, table) in product((True, False), self.tables.items()):
            for row, line in enumerate(table.rows, HEADER_ROW + 1):
                for column, cell in enumerate(line.cells if line.strong == strong else ()):
                    if isinstance(cell, float):
                        yield Place(name, row, column), cell
        for row, figure in enumerate(self.figures, HEADER_ROW + 1):
            yield Place(SUMMARY[self.language], row, 1), figure.value

    def _style(self, name: str, unit: Unit | None = None, align: str = "", indented: bool = False) -> Any:
        """Text is indented so that it does not touch a number to its left."""
        extra: dict[str, Any] = ({"align": align} if align else {}) | ({"indent": 1} if indented else {})
        if unit and unit.is_flag:
            extra["num_format"] = f'"{YES[self.language]}";;"{NO[self.language]}"'
        elif unit:
            extra["num_format"] = f"#,##0.{'0' * unit.decimals}".rstrip(".")
        return self.book.add_format(_STYLES[name] | extra)

    def _sheet(self, name: str, title: str, about: str, widths: list[int]) -> Any:
        sheet = self.book.add_worksheet(name)
        sheet.hide_gridlines(2)
        if sum(widths) > _PORTRAIT_WIDTH:
            sheet.set_landscape()
        sheet.set_paper(9)  # A4
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(HEADER_ROW)
        sheet.set_footer("&L&A&R&P / &N")
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        sheet.write_string(0, 0, title, self.style("title"))
        sheet.merge_range(1, 0, 1, max(len(widths) - 1, 1), "", self.style("about"))
        sheet.write_string(1, 0, about, self.style("about"))
        sheet.set_row(1, 15 * (1 + len(about) // sum(widths)))
        return sheet

    def _header(self, sheet: Any, labels: list[Text], numeric: list[bool]) -> None:
        for column, (label, right) in enumerate(zip(labels, numeric, strict=True)):
            style = self.style(
                "header", None, "right" if right else "left", indented=column > 0 and not right
            )
            sheet.write_string(HEADER_ROW, column, label[self.language], style)
        sheet.set_row(HEADER_ROW, 32)
        sheet.freeze_panes(HEADER_ROW + 1, 0)

    def _cell(self, sheet: Any, row: int, column: int, value: Any, style: Any) -> None:
        """Text is always written as text, so that a name that starts with `=` stays a name."""
        if isinstance(value, bool):
            value = YES if value else NO
        if value is None:
            sheet.write_blank(row, column, None, style)
        elif not isinstance(value, int | float):
            sheet.write_string(
                row, column, value[self.language] if isinstance(value, Text) else str(value), style
            )
        elif formula := self.formulas.formula(Place(sheet.name, row, column), value):
            sheet.write_formula(row, column, formula, style, float(value))
        else:
            sheet.write_number(row, column, float(value), style)

    def write(self) -> None:
        self._write_summary()
        self._write_inputs()
        for name, table in self.tables.items():
            self._write_table(name, table)
        if self.formulas.workings:
            name = WORKINGS[self.language]
            sheet = self._sheet(name, name, _ABOUT_WORKINGS[self.language], [24, 60])
            for place, value in self.formulas.workings:
                self._cell(sheet, place.row, place.column, value, None)

    def _write_summary(self) -> None:
        blocks, language = self.document.blocks, self.language
        about = joined(*(block.text for block in blocks if isinstance(block, Paragraph)), by=". ")
        notes = [as_text(each) for block in blocks if isinstance(block, Bullets) for each in block.items]
        sheet = self._sheet(
            SUMMARY[language], as_text(self.document.title)[language], about[language], [80, 22]
        )
        self._header(sheet, [Text("Result"), Text("Value")], [False, True])
        for row, figure in enumerate(self.figures, HEADER_ROW + 1):
            self._cell(sheet, row, 0, figure.unit.after(figure.label), None)
            self._cell(sheet, row, 1, figure.value, self.style("plain", figure.unit))
        row = HEADER_ROW + len(self.figures) + 2
        for note in [_NOTES, *notes] if notes else []:
            self._cell(sheet, row, 0, note, self.style("strong" if note is _NOTES else "about"))
            sheet.set_row(row, 15 * (1 + len(note[language]) // 75))
            row += 1
        row += bool(notes)
        self._cell(sheet, row, 0, _SHEETS, self.style("strong"))
        titles = {INPUTS[language]: INPUTS[language]} | {
            name: f"{n}. {table.title[language]}" for n, (name, table) in enumerate(self.tables.items(), 1)
        }
        for position, (name, title) in enumerate(titles.items(), row + 1):
            sheet.write_url(position, 0, f"internal:'{name}'!A1", string=title)

    def _write_inputs(self) -> None:
        name, inputs = INPUTS[self.language], self.inputs
        widths = [
            _width(each.label[self.language] for each in inputs),
            _width(each.key for each in inputs),
            *(_width(map(_typed, values)) for values in zip_longest(*(each.values for each in inputs))),
        ]
        sheet = self._sheet(name, name, _ABOUT_INPUTS[self.language], widths[: FIRST_VALUE_COLUMN + 1])
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        labels = [Text("Input"), Text("Key in the case"), Text("Values")]
        self._header(sheet, labels, [False, False, True])
        for row, each in enumerate(self.inputs, HEADER_ROW + 1):
            self._cell(sheet, row, 0, each.label, None)
            self._cell(sheet, row, 1, each.key, self.style("plain", indented=True))
            for column, value in enumerate(each.values, FIRST_VALUE_COLUMN):
                # A small number keeps the general format, which shows whatever decimals are typed in.
                unit = _LARGE if isinstance(value, float) and abs(value) >= 10_000 else None
                align = "left" if isinstance(value, str) else ""  # so that a long title runs on
                self._cell(
                    sheet, row, column, value, self.style("input" if each.live else "fixed", unit, align)
                )

    def _write_table(self, name: str, table: Table) -> None:
        shown = [table.shown(row, self.language) for row in table.rows]
        widths = [
            _width([*texts, *textwrap.wrap(heading, len(heading) * 2 // 3 + 1)])  # a heading has two lines
            for texts, each in zip(zip(*shown, strict=True), table.columns, strict=True)
            for heading in [each.heading[self.language]]
        ]
        sheet = self._sheet(name, table.title[self.language], table.explanation[self.language], widths)
        self._header(sheet, [column.heading for column in table.columns], table.numeric())
        for row, line in enumerate(table.rows, HEADER_ROW + 1):
            for column, cell in enumerate(line.cells):
                unit = table.unit(line, column) if isinstance(cell, int | float) else None
                style = self.style(
                    "strong" if line.strong else "plain", unit, indented=column > 0 and not unit
                )
                self._cell(sheet, row, column, cell, style)
