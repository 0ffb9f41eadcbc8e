"""The rows of a worksheet as XML, written a column at a time.

XlsxWriter lays the workbook out, but takes a Python call for each cell, and a national year has
hundreds of thousands. So the rows are made here with Arrow, and put into the sheets that it wrote.
"""

import io
import re
import zipfile
from collections.abc import Callable, Mapping, Sequence
from xml.etree import ElementTree
from xml.sax.saxutils import escape

import pyarrow as pa
import pyarrow.compute as pc

MAX_ROWS, MAX_TEXT = 1_048_576, 32_767
_BATCH_ROWS = 50_000  # an Arrow array of strings holds at most 2 GiB
# Excel writes what XML cannot hold as `_x0007_`, so a text that looks like that is escaped too.
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def column_styles(layout: bytes, sheet: int) -> list[int]:
    """The number by which cells know the style of each column. XlsxWriter tells it only in its file."""
    with zipfile.ZipFile(io.BytesIO(layout)) as book:
        spans = ElementTree.fromstring(book.read(f"xl/worksheets/sheet{sheet}.xml")).iterfind(
            "{*}cols/{*}col"
        )
    return [
        int(each.attrib["style"])
        for each in spans
        for _ in range(int(each.attrib["min"]), int(each.attrib["max"]) + 1)
    ]


def number_cells(column: pa.ChunkedArray, style: int) -> pa.ChunkedArray:
    """Every digit is kept. Excel has no infinity, so that is an empty cell."""
    if pa.types.is_floating(column.type):
        column = pc.if_else(pc.is_finite(column), column, None)
    cells = pc.binary_join_element_wise(f'<c s="{style}"><v>', column.cast(pa.string()), "</v></c>", "")
    return cells.fill_null("<c/>")


def text_cells(column: pa.ChunkedArray, style: int, word: Callable[[object], str]) -> pa.Array:
    """Cells of the type string, which no spreadsheet takes for a formula."""
    coded = column.combine_chunks().dictionary_encode()
    cells = [_text_cell(word(value), style) for value in coded.dictionary.to_pylist()]
    return pa.array(cells, pa.string()).take(coded.indices).fill_null("<c/>")


def _text_cell(text: str, style: int) -> str:
    if not text:
        return "<c/>"
    safe = _UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", escape(text[:MAX_TEXT]))
    space = ' xml:space="preserve"' if text != text.strip() else ""
    return f'<c s="{style}" t="inlineStr"><is><t{space}>{safe}</t></is></c>'


def rows_xml(cells: Sequence[pa.Array | pa.ChunkedArray], first_row: int) -> bytes:
    """Rows are numbered from 1. A cell needs no address, since it follows the one before."""
    numbers = pa.array(range(first_row, first_row + len(cells[0])), pa.int64()).cast(pa.string())
    written = []
    for start in range(0, len(numbers), _BATCH_ROWS):
        number, *own = (each.slice(start, _BATCH_ROWS) for each in (numbers, *cells))
        rows = pc.binary_join_element_wise('<row r="', number, '">', *own, "</row>", "")
        written += rows.cast(pa.binary()).to_pylist()
    return b"".join(written)


def with_rows(layout: bytes, rows: Mapping[int, bytes]) -> bytes:
    """The workbook with more rows at the end of some filtered sheets, which are counted from 1."""
    additions = {f"xl/worksheets/sheet{number}.xml": xml for number, xml in rows.items()}
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(layout)) as source, zipfile.ZipFile(result, "w") as target:
        for name in source.namelist():
            content = source.read(name)
            if name in additions:
                # The sheet's stated size becomes that of its filter: some readers stop where it says.
                (area,) = re.findall(rb'<autoFilter ref="\w+:(\w+)"', content)
                content = re.sub(rb'(?<=<dimension ref=")[^"]*', b"A1:" + area, content)
                before, end, after = content.rpartition(b"</sheetData>")
                content = b"".join((before, additions[name], end, after))
            entry = zipfile.ZipInfo(name)  # dated 1980
            entry.create_system = 0  # the default differs on Windows
            target.writestr(entry, content, zipfile.ZIP_DEFLATED, compresslevel=1)
    return result.getvalue()
