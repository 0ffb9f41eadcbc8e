"""A year's tables as an Excel workbook for people to read: labels, units, and words in place of codes."""

import datetime
import io
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
import xlsxwriter
from xlsxwriter.utility import xl_rowcol_to_cell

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
# The columns with which a sheet opens. All the others follow, in the table's order.
_FIRST = {
    "economic_losses": (
        *("municipality_code", "name", "state", "input_grade", "applicability", "current_l_conn_day"),
        *("proposed_target_l_conn_day", "proposed_target_pct", "proposed_target_year"),
        *("peer_target_l_conn_day", "target_l_conn_day", "performance_class"),
    )
}
_NARROW = 12  # so that those fit a small screen
_NO_VERDICT = Text("In grey rows the model does not apply: their figures are not a verdict.")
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
    "no_verdict": {"italic": True, "font_color": "#767676", "bg_color": "#F0F0F0"},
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


@dataclass(frozen=True)
class _Sheet:
    """A table, or one part of a table that has more rows than a sheet takes."""

    table: str
    columns: list[_Column]
    part: str  # such as "2/3"


def workbooks(
    tables: Mapping[str, pa.Table],
    manifest: Mapping[str, Any],
    languages: tuple[Language, ...],
    glossary: Glossary,
) -> dict[Language, bytes]:
    """A notes sheet, then each table that has rows, on as many sheets as it needs."""
    sheets = [sheet for name, table in tables.items() for sheet in _sheets(name, table, glossary)]
    layouts = {language: _layout(sheets, manifest, language, glossary) for language in languages}
    if not layouts:
        return {}
    styles = layouts[languages[0]][1]  # every language uses them in the same order
    first = place = max(sheet_rows.count_texts(layout) for layout, _ in layouts.values())
    rows, texts = {}, []
    for position, sheet in enumerate(sheets, start=2):
        cells = []
        for column in sheet.columns:
            if column.style == "text":
                made, values = sheet_rows.text_cells(column.values, styles["text"], place)
                texts.append(_texts(column, values, languages))
                place += len(values)
            else:
                made = sheet_rows.number_cells(column.values, styles[column.style])
            cells.append(made)
        rows[position] = sheet_rows.rows_xml(cells, HEADER_ROWS + 1)
    return {
        language: sheet_rows.with_rows(layout, rows, b"".join(each[language] for each in texts), first)
        for language, (layout, _) in layouts.items()
    }


def _sheets(name: str, table: pa.Table, glossary: Glossary) -> Iterator[_Sheet]:
    table = table.sort_by(_ORDER[name]) if name in _ORDER else table
    first = [each for each in _FIRST.get(name, ()) if each in table.column_names]
    columns = [
        _column(glossary.describe(name, each), table[each])
        for each in dict.fromkeys([*first, *table.column_names])
    ]
    for place, column in enumerate(columns[: len(first)]):
        if column.about.name not in ("name", "applicability"):
            columns[place] = replace(column, width=_NARROW)
    size = sheet_rows.MAX_ROWS - HEADER_ROWS
    starts = range(0, table.num_rows, size)
    for number, start in enumerate(starts, 1):
        part = [replace(column, values=column.values.slice(start, size)) for column in columns]
        yield _Sheet(name, part, f"{number}/{len(starts)}" if len(starts) > 1 else "")


def _texts(column: _Column, values: list[object], languages: tuple[Language, ...]) -> dict[Language, bytes]:
    def written(language: Language) -> bytes:
        return sheet_rows.texts_xml(cell_word(column.about, language, value) for value in values)

    if column.is_translated:
        return {language: written(language) for language in languages}
    return dict.fromkeys(languages, written(languages[0]))


def _is_worded(code: str) -> bool:
    """Our own codes give way to their meaning. A grade or a class is known by its letter or number."""
    return code[:1].islower()


def cell_word(column: Column, language: Language, value: object) -> str:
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
    sheets: Sequence[_Sheet], manifest: Mapping[str, Any], language: Language, glossary: Glossary
) -> tuple[bytes, dict[str, int]]:
    """The workbook without its rows of data, and the numbers by which cells know their styles."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        # A fixed date, so that the same tables give the same bytes.
        book.set_properties({"title": title(manifest)[language], "created": datetime.datetime(2000, 1, 1)})
        styles = {name: book.add_format(style) for name, style in _STYLES.items()}
        tabs = [
            (_tab(position, glossary.tables[each.table].title[language]), each.table, each.part)
            for position, each in enumerate(sheets, start=1)
        ]
        legend = {
            column.about.name: column.about
            for each in sheets
            for column in each.columns
            if column.about.values and not any(map(_is_worded, column.about.values))
        }
        write_notes(book, styles, manifest, tabs, list(legend.values()), language, glossary)
        for (tab, name, part), each in zip(tabs, sheets, strict=True):
            sheet = book.add_worksheet(tab)
            heading = [f"{glossary.tables[name].title[language]}, {manifest['year']}{part and f' ({part})'}"]
            heading += [SYNTHETIC[language]] * bool(manifest["synthetic"])
            if _grey_where_no_verdict(sheet, each.columns, styles["no_verdict"], language):
                heading.append(_NO_VERDICT[language])
            sheet.write_string(
                0, 0, " ".join([heading[0] + "." * (len(heading) > 1), *heading[1:]]), styles["title"]
            )
            _write_header(sheet, each.columns, styles, language)
    return content.getvalue(), {name: style.xf_index for name, style in styles.items()}


def _grey_where_no_verdict(sheet: Any, columns: list[_Column], style: Any, language: Language) -> bool:
    for place, column in enumerate(columns):
        if column.about.name == "applicability":
            applies = cell_word(column.about, language, "applies").replace('"', '""')
            rule = f'={xl_rowcol_to_cell(HEADER_ROWS, place, col_abs=True)}<>"{applies}"'
            area = HEADER_ROWS, place + 1, HEADER_ROWS - 1 + len(column.values), len(columns) - 1
            sheet.conditional_format(*area, {"type": "formula", "criteria": rule, "format": style})
            return True
    return False


def _write_header(sheet: Any, columns: list[_Column], styles: Mapping[str, Any], language: Language) -> None:
    for position, column in enumerate(columns):
        sheet.set_column(position, position, column.width, styles[column.style])
        sheet.write_string(1, position, column.about.label[language], styles["label"])
        sheet.write_string(2, position, unit_text(column.about.unit)[language], styles["unit"])
        sheet.write_string(3, position, column.about.name, styles["name"])
    sheet.set_row(1, 92)
    names = [
        position for position, column in enumerate(columns[:_MOST_FROZEN]) if column.about.name in _NAMES
    ]
    sheet.freeze_panes(HEADER_ROWS, max(names, default=-1) + 1)
    sheet.autofilter(HEADER_ROWS - 1, 0, HEADER_ROWS - 1 + len(columns[0].values), len(columns) - 1)


def _tab(position: int, table_title: str) -> str:
    """Numbered, so that cutting titles to Excel's 31 characters cannot make two alike."""
    words = re.sub(r"[\[\]:*?/\\]", " ", f"{position} {table_title}").replace("'", "’")
    return words if len(words) <= 31 else f"{words[:30].rstrip()}…"
