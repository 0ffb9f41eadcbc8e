"""How far a workbook's cells reach, found before any sheet is laid out in memory.

The fast reader builds the whole rectangle from the first cell to the last, so that one stray cell in the
last row would cost gigabytes.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass

from cavalete.sources.grid import column_letters

ROOM = 4_000_000  # cells that a sheet may span whatever it holds: about 200 MB
_EMPTY_PER_FILLED = 10
_TWO_LETTERS = 702  # the columns from A to ZZ
_CHUNK = 2**22

_XLSX_CELL = re.compile(rb' r="([A-Z]{1,3})([0-9]{1,9})"[^>/]*>')  # one that is only formatted ends in `/>`
_XLSX_ROW = re.compile(rb'.* r="[A-Z]*([0-9]{1,9})"', re.DOTALL)
_XLSX_FAR = re.compile(rb' r="[A-Z]{3}')
_ODS_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)([ /][^>]*)?>")
_ODS_REPEAT = re.compile(rb'-repeated="([0-9]{1,9})"')


@dataclass
class Extent:
    """The rectangle from A1 that holds a sheet's cells, and the last of them."""

    rows: int = 0
    columns: int = 0
    filled: int = 0
    last: str = ""

    def add(self, row: int, column: int) -> None:
        self.filled += 1
        if row > self.rows or column > self.columns:
            self.rows, self.columns = max(self.rows, row), max(self.columns, column)
            self.last = f"{column_letters(column - 1)}{row}"

    @property
    def is_sparse(self) -> bool:
        return self.rows * self.columns > max(ROOM, _EMPTY_PER_FILLED * self.filled)


def sparse_sheet(raw: bytes) -> Extent | None:
    """The extent of a sheet of an xlsx or ods file that is almost all empty, if there is one."""
    if not raw.startswith(b"PK"):
        return None  # an xls sheet has at most 65,536 rows and 256 columns
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        for member in archive.infolist():
            extents: list[Extent] = []
            if member.filename == "content.xml":
                extents = _of_ods(_chunks(archive, member))
            elif re.fullmatch(r"xl/worksheets/[^/]+\.xml", member.filename):
                room = max(ROOM, member.file_size // 2)
                if _at_most(_chunks(archive, member), room) > room:
                    extents = [_of_xlsx(_chunks(archive, member))]
            if sparse := next((extent for extent in extents if extent.is_sparse), None):
                return sparse
    return None


def _chunks(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Iterator[bytes]:
    """A member's XML in pieces that end with a tag."""
    rest = b""
    with archive.open(member) as file:
        while chunk := file.read(_CHUNK):
            whole, end, rest = (rest[-_CHUNK:] + chunk).rpartition(b">")
            yield whole + end


def _at_most(chunks: Iterator[bytes], room: int) -> int:
    """A quick bound on a sheet's rectangle, which spares an ordinary sheet a look at each cell."""
    rows, columns = 0, _TWO_LETTERS
    for chunk in chunks:
        if last := _XLSX_ROW.match(chunk):
            rows = max(rows, int(last[1]))
        if _XLSX_FAR.search(chunk):
            columns = 2**14
        if rows * columns > room:
            break
    return rows * columns


def _of_xlsx(chunks: Iterator[bytes]) -> Extent:
    extent, numbers = Extent(), dict[bytes, int]()
    for chunk in chunks:
        for letters, row in _XLSX_CELL.findall(chunk):
            if letters not in numbers:
                numbers[letters] = sum((code - 64) * 26**power for power, code in enumerate(letters[::-1]))
            extent.add(int(row), numbers[letters])
    return extent


def _of_ods(chunks: Iterator[bytes]) -> list[Extent]:
    extents, row, column = [Extent()], 0, 0
    for chunk in chunks:
        for tag, attributes in _ODS_TAG.findall(chunk):
            times = int(found[1]) if (found := _ODS_REPEAT.search(attributes)) else 1
            if tag == b"table":
                extents.append(Extent())
                row = 0
            elif tag == b"table-row":
                row, column = row + times, 0
            else:
                column += times
                if b"value-type" in attributes:
                    extents[-1].add(row, column)
    return extents
