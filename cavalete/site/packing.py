"""Tables as compressed script files, which a page can load from disk where `fetch` is forbidden.

A pack is two zlib streams, written as text. The first is a JSON header. The second has, for each table, a
bitmap of its filled cells and then their values, column after column. A value is a decimal: seven bytes
of digits and one of scale and sign. Each byte has its own plane, which compresses far better than whole
values do. Text is a position in the column's list of labels. Eight zero bytes stand for the same cell of
the table's twin. `web/js/core/unpack.js` reads it.
"""

import codecs
import json
import zlib
from collections.abc import Mapping
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from cavalete.documents.text import Text

# Computed values keep one digit more than any page shows, or the centavos. The rest would double the site.
DIGITS, DECIMALS = 7, 2
ALL_DIGITS = 15
# A scale is stored with this offset, beside the sign. 10²² is the last power that a double holds exactly.
_SCALE_OFFSET, _FINEST, _LARGEST = 100, 22, 1e90
_POWERS = 10.0 ** np.arange(-_SCALE_OFFSET, _FINEST + 1)
_FIRST_CHARACTER, _GROUP = 0x3000, 15

Packed = tuple[dict[str, Any], bytes]


class Grid:
    """A table as one matrix of doubles, from which any run of rows can be packed."""

    def __init__(self, table: pa.Table, digits: int = DIGITS) -> None:
        self.names: list[str] = table.column_names
        self.digits = digits
        self.cells = np.empty((table.num_columns, table.num_rows))
        self.labels: dict[int, NDArray[np.object_]] = {}
        self.booleans: list[int] = []
        self.twin: tuple[str, NDArray[np.bool_]] | None = None
        for position, column in enumerate(table.columns):
            if column.null_count == table.num_rows:
                self.cells[position] = np.nan
                continue
            values = column.chunk(0) if column.num_chunks == 1 else column.combine_chunks()
            if pa.types.is_boolean(values.type):
                self.booleans.append(position)
                values = values.cast(pa.float64())
            elif not (pa.types.is_floating(values.type) or pa.types.is_integer(values.type)):
                encoded = values.dictionary_encode()
                self.labels[position] = encoded.dictionary.to_numpy(zero_copy_only=False)
                values = encoded.indices
            self.cells[position] = values.to_numpy(zero_copy_only=False)

    def column(self, name: str) -> NDArray[np.float64]:
        return self.cells[self.names.index(name)]

    def lean_on(self, name: str, twin: "Grid", key: str) -> None:
        """Leave out the numbers that another table of the pack repeats, if it has the same rows."""
        if np.array_equal(self.column(key), twin.column(key)):
            same = np.zeros(self.cells.shape, bool)
            for position, column in enumerate(self.names):
                if column in twin.names and position not in self.labels:
                    same[position] = self.cells[position] == twin.column(column)
            self.twin = name, same

    def packed(self, rows: slice | NDArray[np.intp] | None = None) -> Packed:
        rows = slice(None) if rows is None else rows
        cells = np.array(self.cells[:, rows], order="C")
        filled = np.isfinite(cells)
        labels = {}
        for position, known in self.labels.items():
            codes = cells[position, filled[position]].astype(np.intp)
            used = np.bincount(codes, minlength=len(known)) > 0
            cells[position, filled[position]] = used.cumsum()[codes] - 1
            labels[position] = known[used].tolist()
        values = _decimals(cells[filled], self.digits)
        header: dict[str, Any] = {
            "columns": self.names,
            "rows": cells.shape[1],
            "values": len(values),
            "labels": labels,
            "booleans": self.booleans,
        }
        if self.twin:
            header["twin"], same = self.twin
            values[same[:, rows][filled]] = 0
        planes = values.astype("<u8", copy=False).view(np.uint8).reshape(-1, 8).T
        return header, np.packbits(filled).tobytes() + planes.tobytes()


def _decimals(values: NDArray[np.float64], digits: int) -> NDArray[np.uint64]:
    """Each value as `whole / 10 ** scale`, with no trailing zeros."""
    sizes = np.minimum(np.abs(values), _LARGEST)
    exponents = np.floor(np.log10(np.where(sizes > 0, sizes, 1))).astype(np.int16)
    scales = np.clip(digits - 1 - exponents, np.minimum(DECIMALS, ALL_DIGITS - 1 - exponents), _FINEST)
    powers = _POWERS[scales + _SCALE_OFFSET]
    wholes = np.rint(sizes * powers).astype(np.uint64)
    if digits < ALL_DIGITS:
        # 1.2345649 must not become 1.234565, or the page would round it up a second time.
        last_two = (wholes - wholes // 100 * 100).astype(np.uint8)
        wholes -= ((last_two % 10 == 5) | (last_two == 50)) & (wholes / powers > sizes)
    for zeros in (8, 4, 2, 1):
        shorter = wholes // 10**zeros
        divides = shorter * 10**zeros == wholes
        wholes = np.where(divides, shorter, wholes)
        scales -= divides * np.int16(zeros)
    return wholes | (scales + _SCALE_OFFSET + 128 * (values < 0)).astype(np.uint64) << np.uint64(56)


def pack(name: str, tables: Mapping[str, Packed], **plain: object) -> bytes:
    """The script that hands some tables, and any plain data, to the page that asked for `name`."""
    described = {"tables": {table: header for table, (header, _) in tables.items()}, **plain}
    head = json.dumps(described, ensure_ascii=False, default=Text.plain, separators=(",", ":")).encode(
        errors="replace"
    )
    # Text gains from a search for repeats; planes gain as much from runs alone, several times faster.
    text = _deflate(head, zlib.Z_DEFAULT_STRATEGY)
    numbers = _deflate(b"".join(body for _, body in tables.values()), zlib.Z_RLE)
    # A browser obeys the byte order mark, whatever encoding a web host declares.
    return codecs.BOM_UTF16_LE + f'Data.receive("{name}", "{text}", "{numbers}");\n'.encode("utf-16-le")


def _deflate(content: bytes, strategy: int) -> str:
    compressor = zlib.compressobj(level=4, strategy=strategy)
    return _as_text(compressor.compress(content) + compressor.flush())


def _as_text(content: bytes) -> str:
    """Fifteen bits to a character: in UTF-16 that adds 7% to the bytes, where base 64 adds 33%.

    The first character counts the bytes of padding. Then, for each 15 words of two bytes, come their low
    bits and one character with their high bits.
    """
    padding = -len(content) % (2 * _GROUP)
    words = np.frombuffer(content + bytes(padding), "<u2").reshape(-1, _GROUP)
    high = ((words >> 15) << np.arange(_GROUP, dtype=np.uint16)).sum(axis=1, dtype=np.uint16)
    characters = np.column_stack([words & 0x7FFF, high]) + _FIRST_CHARACTER
    return chr(_FIRST_CHARACTER + padding) + characters.astype("<u2").tobytes().decode("utf-16-le")
