"""Rows of cells, whatever kind of file held them."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, time
from functools import lru_cache
from typing import Any

import numpy as np
import pyarrow as pa

from cavalete.documents.text import Text, joined
from cavalete.errors import InputError

BREAK = "\x01"  # between the cells of a row
TYPED = "\x02"  # before a number that the file stored as a number, so that its point is surely decimal

PADDING = f"{TYPED} \t\n\r\xa0\u2007\u2009\u200b\u202f"

_BLANK = BREAK + PADDING
_BLOCK_CELLS = 64_000  # fits the processor's cache, and bounds memory on a 30-year export
# The colon tells a footnote from the town of Fonte Boa.
_CAPTION = re.compile(r"(fontes?|notas?|obs|observa\w+|sources?|notes?|elabora\w+)[ .\d]*:", re.IGNORECASE)
_FIGURE = re.compile(rf"{BREAK}{TYPED}?(?!(?:19|20)\d\d\b)[\d.,]+(?={BREAK}|$)")
_REMARK = re.compile(
    r"[#*¹²(`]|(obs|observa\w+|elabora\w+|gerado|exportado|generated|exported)\b"
    r"|(fonte|nota|source|note)s? ?[-–]",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Grid:
    """One table. Each row is one string, which keeps a national export small and quick to split.

    `where` names the table in messages. `open_ended` says that the last line of a text file has no
    line end, as when a download is cut off.
    """

    rows: list[str]
    where: Text | str
    sheet: str = ""
    open_ended: bool = False

    @classmethod
    def of_values(cls, rows: Iterable[Iterable[Any]], where: Text | str, sheet: str = "") -> "Grid":
        """A table from typed cells, as a workbook holds them."""
        return cls([BREAK.join(_spelt(row)) for row in rows], where, sheet)

    def cells(self, row: int) -> list[str]:
        return [cell.strip(PADDING) for cell in unicodedata.normalize("NFC", self.rows[row]).split(BREAK)]

    def is_blank(self, row: int) -> bool:
        return not self.rows[row].strip(_BLANK)

    def is_note(self, row: int) -> bool:
        """Whether a row is a remark. `Fonte: SNIS, 2021` is one even if its comma splits it."""
        text = self.rows[row].strip(_BLANK)
        if _CAPTION.match(text):  # with figures beside it, it is a remark in the first column of some data
            return len(_FIGURE.findall(text)) < 2
        return BREAK not in text and bool(_REMARK.match(text))

    def open_end_warning(self) -> Text:
        warning = Text("{where}: has no line end. If the file was cut off, its last value is incomplete.")
        return warning.format(where=self.locate(len(self.rows) - 1))

    def locate(self, row: int, column: str = "") -> Text:
        """A place for a message, with the row counted as a spreadsheet shows it."""
        return place(self.where, row + 1, column)

    def common_width(self, rows: Sequence[int], header: Sequence[str]) -> int:
        """The number of cells in each of `rows`, or an error naming the first row that differs.

        Rows may end in empty cells past the header, as SNIS's do, but only if all of them do:
        otherwise a lost or a stray separator would shift a row unnoticed.
        """
        named = max((index + 1 for index, label in enumerate(header) if label), default=1)
        widths = [self.rows[row].count(BREAK) + 1 for row in rows]
        counts = Counter(width for width in widths if width >= named)
        expected = max(counts, key=lambda width: (counts[width], width == len(header)), default=named)
        spare = expected - len(header)
        empty = BREAK * spare
        for row, width in zip(rows, widths, strict=True):
            if width != expected:
                raise self._wrong_width(row, width, expected)
            text = self.rows[row]
            if spare > 0 and not text.endswith(empty) and any(map(str.strip, text.rsplit(BREAK, spare)[1:])):
                raise self._wrong_width(row, width, len(header))
        return expected

    def _wrong_width(self, row: int, width: int, expected: int) -> InputError:
        if width < expected and self.open_ended and row == len(self.rows) - 1:
            cause = Text("the file is cut off inside this row, after {width} of {expected} cells").format(
                width=width, expected=expected
            )
            return InputError(cause, where=self.locate(row), remedy=Text("Download or save it again."))
        return InputError(
            (
                Text("has {width} cells where {expected} are expected")
                if width > 1
                else Text("has 1 cell where {expected} are expected")
            ).format(width=width, expected=expected),
            where=self.locate(row),
            remedy=Text(
                "Give every column a cell, even if empty, and put quotes around a cell that holds "
                "the separator."
            ),
        )

    def blocks(self, rows: Sequence[int], width: int) -> Iterator[tuple[slice, pa.Array]]:
        """The cells of `rows`, all `width` wide, a few rows at a time and row after row in one array.

        Each cell keeps the break that ends it, so that the array is a mere view of the rows' text.
        """
        step = max(1, _BLOCK_CELLS // width)
        for start in range(0, len(rows), step):
            lines = [self.rows[row] for row in rows[start : start + step]]
            text = BREAK.join(["", *lines, ""]).encode()
            offsets = (
                np.flatnonzero(np.frombuffer(text, np.uint8) == ord(BREAK)).astype(np.int64, copy=False) + 1
            )
            cells = pa.LargeStringArray.from_buffers(
                len(offsets) - 1, pa.py_buffer(offsets), pa.py_buffer(text)
            )
            yield slice(start, start + len(lines)), cells


def place(where: Text | str, row: object, column: str = "") -> Text:
    """A row or a cell of a table, for a message. Without `where`, the row and column alone."""
    words = Text("row {row}, column `{column}`") if column else Text("row {row}")
    return joined(*filter(None, [where]), words.format(row=row, column=shorten(column)), by=", ")


def column_letters(column: int) -> str:
    """As a spreadsheet calls a column: A for 0, AA for 26."""
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def in_sheet(where: Text | str, name: str) -> Text:
    return Text("{where}, sheet `{name}`").format(where=where, name=shorten(name))


def _spelt(row: Iterable[Any]) -> list[str]:
    """Nearly every cell is a number or plain text, and a call for each would double the time."""
    return [
        TYPED + repr(cell).removesuffix(".0")
        if isinstance(cell, float)
        else (cell if isinstance(cell, str) and cell.isprintable() else _spell(cell))
        for cell in row
    ]


def _spell(value: object) -> str:
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return "" if value is None else str(value).replace(BREAK, " ").replace(TYPED, " ")


def tidy(cell: str) -> str:
    """A cell's text without padding, with accents in one Unicode form."""
    return unicodedata.normalize("NFC", cell.strip(PADDING))


@lru_cache(maxsize=2**14)
def fold(label: str) -> str:
    """A label without case, accents or punctuation: `Código do Município` is `codigo do municipio`."""
    letters = unicodedata.normalize("NFKD", label.casefold())
    return " ".join(re.findall(r"[^\W_]+", re.sub("[\u0300-\u036f]", "", letters)))


def shorten(text: str, limit: int = 40) -> str:
    """A user's text, fit for one line of a message."""
    line = "".join(letter if letter.isprintable() else " " for letter in text[: limit + 1])
    return line if len(line) <= limit else f"{line[: limit - 1]}…"


def listed(items: Sequence[object], most: int = 10) -> str:
    """The first few of some rows or names, for a message."""
    return ", ".join(map(str, items[:most])) + ", …" * (len(items) > most)


def quoted(labels: Sequence[str], most: int = 10) -> str:
    return listed([f"`{shorten(label)}`" for label in labels], most)
