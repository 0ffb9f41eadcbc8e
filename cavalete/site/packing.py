"""Tables as compressed script files, which a page can load from disk where `fetch` is forbidden.

A pack is two zlib streams in base 85. The first is a JSON header. The second has, for each table, a
bitmap of its filled cells and then their values, column after column. A value is a decimal: seven bytes
of digits and one of scale and sign. Each byte has its own plane, which compresses far better than whole
values do. Text is a position in the column's list of labels. `web/js/core/unpack.js` reads it.
"""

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

Packed = tuple[dict[str, Any], bytes]


class Grid:
    """A table as one matrix of doubles, from which any run of rows can be packed."""

    def __init__(self, table: pa.Table, digits: int = DIGITS) -> None:
        self.names: list[str] = table.column_names
        self.digits = digits
        self.cells = np.empty((table.num_columns, table.num_rows))
        self.labels: dict[int, NDArray[np.object_]] = {}
        self.booleans: list[int] = []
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

    def packed(self, rows: slice | NDArray[np.intp] | None = None) -> Packed:
        cells = np.array(self.cells if rows is None else self.cells[:, rows], order="C")
        filled = np.isfinite(cells)
        labels = {}
        for position, known in self.labels.items():
            codes = cells[position, filled[position]].astype(np.intp)
            used = np.bincount(codes, minlength=len(known)) > 0
            cells[position, filled[position]] = used.cumsum()[codes] - 1
            labels[position] = known[used].tolist()
        values = _decimals(cells[filled], self.digits)
        header = {
            "columns": self.names,
            "rows": cells.shape[1],
            "values": len(values),
            "labels": labels,
            "booleans": self.booleans,
        }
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
    return b'Data.receive("%b", "%b", "%b");\n' % (name.encode(), text, numbers)


def _deflate(content: bytes, strategy: int) -> bytes:
    compressor = zlib.compressobj(level=4, strategy=strategy)
    return _base85(compressor.compress(content) + compressor.flush())


def _base85(content: bytes) -> bytes:
    """Five characters from `(` on for each four bytes, with `~` for the backslash that a script would read.

    It is 6% shorter than base 64. The standard library's is pure Python, and would double the build's time.
    """
    padding = -len(content) % 4
    words = np.frombuffer(content + bytes(padding), ">u4").astype(np.uint32)
    digits = np.empty((len(words), 5), np.uint8)
    for place in reversed(range(5)):
        words, digits[:, place] = np.divmod(words, 85)
    return (digits + ord("(")).tobytes()[: digits.size - padding].replace(b"\\", b"~")
