"""A year's tables as an Excel workbook for people to read: labels, units, and words in place of codes."""

import datetime
import io
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
import xlsxwriter

from cavalete.documents.text import Language, Text
from cavalete.documents.units import unit_text
from cavalete.publish.formats import sheet_rows
from cavalete.publish.formats.about import SYNTHETIC, title
from cavalete.publish.formats.notes_sheet import write_notes
from cavalete.schema import Column, Glossary, is_identifier

# The table's title, then each column's label, unit and name.
HEADER_ROWS = 4
_YES, _NO = Text("yes"), Text("no")
# The sheet stays frozen up to the last of these among its first columns.
_NAMES, _MOST_FROZEN = ("name", "acronym", "territory", "state"), 5
_HEADER = {"bg_color": "#17475E", "font_color": "#FFFFFF", "text_wrap": True, "valign": "top"}
# The column that orders a sheet, where its readers expect another order than the key's.
_ORDER = {"ranking": "rank"}
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 13},
    "heading": {"bold": True, "bottom": 1},
    "prose": {"text_wrap": True, "valign": "top"},
    "link": {"font_color": "#0B5CAD", "underline": 1, "valign": "top"},
    "label": {**_HEADER, "bold": True, "align": "center"},
    "unit": {**_HEADER, "align": "center"},
    "name": {"bg_color": "#E3EDF2", "font_color": "#44525A", "font_size": 9, "shrink": True},
    # The prefix keeps `=1+1` a text even after someone edits its cell.
    "text": {"quote_prefix": True, "indent": 1},
    "code": {"num_format": "0"},
    "whole": {"num_format": "#,##0"},
    "hundredths": {"num_format": "#,##0.00"},
    "fine": {"num_format": "#,##0.0000"},
}


@dataclass(frozen=True)
class _Column:
    about: Column
    values: pa.ChunkedArray
    style: str
    width: float

    @property
    def is_translated(self) -> bool:
        return pa.types.is_boolean(self.values.type) or any(map(_is_worded, self.about.values))


def workbooks(
    tables: Mapping[str, pa.Table],
    manifest: Mapping[str, Any],
    languages: tuple[Language, ...],
    glossary: Glossary,
) -> dict[Language, bytes]:
    """A notes sheet, then a sheet for each table that has rows and fits in one."""
    ordered = {name: rows.sort_by(_ORDER[name]) if name in _ORDER else rows for name, rows in tables.items()}
    sheets = {
        name: [_column(glossary.describe(name, column), table[column]) for column in table.column_names]
        for name, table in ordered.items()
        if 0 < table.num_rows <= sheet_rows.MAX_ROWS - HEADER_ROWS
    }
    # Most columns are the same in every language, and so are the numbers of the styles.
    made: dict[tuple[str, str], pa.Array | pa.ChunkedArray] = {}
    result = {}
    for language in languages:
        layout, styles = _layout(sheets, manifest, language, glossary)
        rows = {}
        for position, (name, columns) in enumerate(sheets.items(), start=2):
            for column in columns:
                if (name, column.about.name) not in made or column.is_translated:
                    made[name, column.about.name] = _cells(column, styles[column.style], language)
            cells = [made[name, column.about.name] for column in columns]
            rows[position] = sheet_rows.rows_xml(cells, HEADER_ROWS + 1)
        result[language] = sheet_rows.with_rows(layout, rows)
    return result


def _cells(column: _Column, style: int, language: Language) -> pa.Array | pa.ChunkedArray:
    if column.style == "text":
        return sheet_rows.text_cells(column.values, style, partial(_word, column.about, language))
    return sheet_rows.number_cells(column.values, style)


def _is_worded(code: str) -> bool:
    """Our own codes give way to their meaning. A grade or a class is known by its letter or number."""
    return code[:1].islower()


def _word(column: Column, language: Language, value: object) -> str:
    if isinstance(value, bool):
        return (_YES if value else _NO)[language]
    if not column.values:
        return str(value)
    codes = str(value).split(";")
    return "; ".join(column.values[c][language] if c in column.values and _is_worded(c) else c for c in codes)


def _column(about: Column, values: pa.ChunkedArray) -> _Column:
    if pa.types.is_boolean(values.type):
        return _Column(about, values, "text", 14)
    if pa.types.is_string(values.type):
        longest = 30 if any(map(_is_worded, about.values)) else pc.max(pc.utf8_length(values)).as_py() or 0
        return _Column(about, values, "text", min(max(longest + 3, 12), 100 if longest > 120 else 30))
    if is_identifier(about.name):
        return _Column(about, values, "code", 11)
    sizes = pc.abs(values)
    typical, largest = pc.approximate_median(sizes).as_py() or 0, pc.max(sizes).as_py() or 0
    whole = pa.types.is_integer(values.type) or typical >= 1000
    style = "whole" if whole else "hundredths" if typical >= 1 or about.unit else "fine"
    # A number too wide for its column shows as ####.
    return _Column(about, values, style, min(max(len(f"-{largest:,.4f}"), 16), 30))


def _layout(
    sheets: Mapping[str, list[_Column]], manifest: Mapping[str, Any], language: Language, glossary: Glossary
) -> tuple[bytes, dict[str, int]]:
    """The workbook without its rows of data, and the number by which its cells know each style."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        # A fixed date, so that the same tables give the same bytes.
        book.set_properties({"title": title(manifest)[language], "created": datetime.datetime(2000, 1, 1)})
        styles = {name: book.add_format(style) for name, style in _STYLES.items()}
        numbers = {name: style._get_xf_index() for name, style in styles.items()}
        tabs = {
            name: _tab(position, glossary.tables[name].title[language])
            for position, name in enumerate(sheets, start=1)
        }
        legend = {
            column.about.name: column.about
            for columns in sheets.values()
            for column in columns
            if column.about.values and not any(map(_is_worded, column.about.values))
        }
        write_notes(book, styles, manifest, tabs, list(legend.values()), language, glossary)
        for name, columns in sheets.items():
            sheet = book.add_worksheet(tabs[name])
            heading = f"{glossary.tables[name].title[language]}, {manifest['year']}"
            warning = f". {SYNTHETIC[language]}" if manifest["synthetic"] else ""
            sheet.write_string(0, 0, heading + warning, styles["title"])
            _write_header(sheet, columns, styles, language)
    return content.getvalue(), numbers


def _write_header(sheet: Any, columns: list[_Column], styles: Mapping[str, Any], language: Language) -> None:
    for position, column in enumerate(columns):
        sheet.set_column(position, position, column.width)
        sheet.write_string(1, position, column.about.label[language], styles["label"])
        sheet.write_string(2, position, unit_text(column.about.unit)[language], styles["unit"])
        sheet.write_string(3, position, column.about.name, styles["name"])
    sheet.set_row(1, 64)
    names = [
        position for position, column in enumerate(columns[:_MOST_FROZEN]) if column.about.name in _NAMES
    ]
    sheet.freeze_panes(HEADER_ROWS, max(names, default=-1) + 1)
    sheet.autofilter(HEADER_ROWS - 1, 0, HEADER_ROWS - 1 + len(columns[0].values), len(columns) - 1)


def _tab(position: int, table_title: str) -> str:
    """Numbered, so that cutting titles to Excel's 31 characters cannot make two alike."""
    words = re.sub(r"[\[\]:*?/\\]", " ", f"{position} {table_title}").replace("'", "’")
    return words if len(words) <= 31 else f"{words[:30].rstrip()}…"
