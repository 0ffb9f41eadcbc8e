"""The rows of a worksheet as XML, written a column at a time.

XlsxWriter lays the workbook out, but takes a Python call for each cell, and a national year has hundreds of
thousands. So the rows are made here with Arrow, and put into the sheets that it wrote. A text cell holds only
its place in the workbook's list of texts, so the rows are made and compressed once for all languages.
"""

import io
import re
import zipfile
import zlib
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple
from xml.sax.saxutils import escape

import pyarrow as pa
import pyarrow.compute as pc

MAX_ROWS, MAX_TEXT = 1_048_576, 32_767
_BATCH_ROWS = 50_000  # an Arrow array of strings holds at most 2 GiB
# Excel writes what XML cannot hold as `_x0007_`, so a text that looks like that is escaped too.
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_TEXTS = "xl/sharedStrings.xml"


class Piece(NamedTuple):
    """A stretch of a file, compressed so that another can follow it."""

    plain: bytes
    deflated: bytes

    @classmethod
    def of(cls, plain: bytes) -> "Piece":
        compressor = zlib.compressobj(level=1, wbits=-zlib.MAX_WBITS)
        return cls(plain, compressor.compress(plain) + compressor.flush(zlib.Z_SYNC_FLUSH))


_LAST_BLOCK = zlib.compress(b"", wbits=-zlib.MAX_WBITS)


def number_cells(column: pa.ChunkedArray, style: int) -> pa.ChunkedArray:
    """Every digit is kept. Excel has no infinity, so that is an empty cell."""
    if pa.types.is_floating(column.type):
        column = pc.if_else(pc.is_finite(column), column, None)
    return _cells(f'<c s="{style}"><v>', column)


def text_cells(column: pa.ChunkedArray, style: int, first: int) -> tuple[pa.Array, list[object]]:
    """Cells that no spreadsheet takes for formulas, and the values of their texts, counted from `first`."""
    if pa.types.is_string(column.type):
        column = pc.if_else(pc.equal(column, ""), None, column)
    coded = column.combine_chunks().dictionary_encode()
    return _cells(f'<c s="{style}" t="s"><v>', pc.add(coded.indices, first)), coded.dictionary.to_pylist()


def _cells(opening: str, values: pa.Array | pa.ChunkedArray) -> pa.Array | pa.ChunkedArray:
    return pc.binary_join_element_wise(opening, values.cast(pa.string()), "</v></c>", "").fill_null("<c/>")


def texts_xml(texts: Iterable[str]) -> bytes:
    return "".join(map(_text, texts)).encode()


def _text(text: str) -> str:
    safe = _UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", escape(text[:MAX_TEXT]))
    space = ' xml:space="preserve"' if text != text.strip() else ""
    return f"<si><t{space}>{safe}</t></si>"


def rows_xml(cells: Sequence[pa.Array | pa.ChunkedArray], first_row: int) -> Piece:
    """Rows are numbered from 1. A cell needs no address, since it follows the one before."""
    numbers = pa.array(range(first_row, first_row + len(cells[0])), pa.int64()).cast(pa.string())
    written = []
    for start in range(0, len(numbers), _BATCH_ROWS):
        number, *own = (each.slice(start, _BATCH_ROWS) for each in (numbers, *cells))
        rows = pc.binary_join_element_wise('<row r="', number, '">', *own, "</row>", "")
        written += rows.cast(pa.binary()).to_pylist()
    return Piece.of(b"".join(written))


def count_texts(layout: bytes) -> int:
    with zipfile.ZipFile(io.BytesIO(layout)) as book:
        return book.read(_TEXTS).count(b"<si>")


def with_rows(layout: bytes, rows: Mapping[int, Piece], texts: bytes, first: int) -> bytes:
    """The workbook with more rows at the end of some filtered sheets, which are counted from 1.

    `texts` join its list from the place `first` on.
    """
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
                _add(target, result, name, Piece.of(before), additions[name], Piece.of(end + after))
                continue
            if name == _TEXTS:
                unused = texts_xml(f"{place}" for place in range(content.count(b"<si>"), first))
                content = re.sub(rb' count="\d+" uniqueCount="\d+"', b"", content, count=1)  # both optional
                content = content.replace(b"</sst>", b"".join((unused, texts, b"</sst>")))
            _add(target, result, name, Piece.of(content))
    return result.getvalue()


def _add(archive: zipfile.ZipFile, stream: io.BytesIO, name: str, *pieces: Piece) -> None:
    """`zipfile` takes nothing that is compressed already. It still writes the header and the directory."""
    entry = zipfile.ZipInfo(name)  # dated 1980
    entry.create_system = 0  # the default differs on Windows
    entry.compress_type, entry.header_offset, entry.CRC = zipfile.ZIP_DEFLATED, stream.tell(), 0
    for piece in pieces:
        entry.CRC, entry.file_size = zlib.crc32(piece.plain, entry.CRC), entry.file_size + len(piece.plain)
    deflated = b"".join([*(piece.deflated for piece in pieces), _LAST_BLOCK])
    entry.compress_size = len(deflated)
    stream.write(entry.FileHeader() + deflated)
    archive.filelist.append(entry)
    archive.start_dir = stream.tell()
