"""Numbers as people write them, and which of comma and point is a file's decimal mark.

Each cell is first read on its own. `1.234,5` and `0,25` prove a decimal comma, `12.5` and `1,234,567`
a decimal point, and `1.234` proves nothing: it waits for the verdict of the whole file.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache
from typing import Literal

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.sources.grid import BREAK, TYPED, shorten

Decimal = Literal["comma", "point"]
Floats = NDArray[np.float64]
Styles = NDArray[np.uint8]
# The place and the text of the cell in a given row and column of some `Numbers`.
Describe = Callable[[int, int], tuple[Text, str]]


class Style(IntEnum):
    """What a cell's spelling says about the decimal mark."""

    PLAIN = 0  # empty, whole, or stored as a number
    COMMA = 1
    POINT = 2
    DOUBTFUL_POINT = 3  # 1.234
    DOUBTFUL_COMMA = 4  # 1,234
    UNREADABLE = 5


_PROOF: dict[Decimal, Style] = {"comma": Style.COMMA, "point": Style.POINT}
_FRACTION: dict[Decimal, Style] = {"comma": Style.DOUBTFUL_COMMA, "point": Style.DOUBTFUL_POINT}
_OTHER: dict[Decimal, Decimal] = {"comma": "point", "point": "comma"}
MARKS: dict[Decimal, Text] = {"comma": Text("comma"), "point": Text("point")}

_MISSING = re.compile(r"|[-–—]+|\.{1,3}|n[/.]?[ad]\.?|#n/[ad]|nan|null|none|<na>|\\n", re.IGNORECASE)
_DRESSED = re.compile(r"([-+]?) ?(?:R\$ ?)?([-+]?)([0-9., ]*[0-9][.,]?)(e[-+]?[0-9]{1,3})?", re.IGNORECASE)
_SPELLINGS = tuple(
    (style, re.compile(pattern))
    for style, pattern in (
        (Style.PLAIN, r"(\d+|\d{1,3}(?: \d{3})+)()"),
        (Style.DOUBTFUL_POINT, r"(\d{1,3}\.\d{3})()"),
        (Style.DOUBTFUL_COMMA, r"(\d{1,3},\d{3})()"),
        (Style.COMMA, r"(\d*|\d{1,3}(?:\.\d{3})+|\d{1,3}(?: \d{3})+)(?:,(\d*))?"),
        (Style.POINT, r"(\d*|\d{1,3}(?:,\d{3})+|\d{1,3}(?: \d{3})+)(?:\.(\d*))?"),
    )
)
# No thousands are marked before an exponent, so 7.300E+03 is beyond doubt.
_MANTISSAS = (
    (Style.PLAIN, re.compile(r"(\d+)()")),
    (Style.COMMA, re.compile(r"(\d*),(\d*)")),
    (Style.POINT, re.compile(r"(\d*)\.(\d*)")),
)
_TYPOGRAPHY = str.maketrans("\xa0\u202f\u2009−–", "   --", "\u200b")
_TO_SHAPE = bytes.maketrans(b"012345678", b"9" * 9)
_NOT_DIGITS = bytes(set(range(256)) - set(b"0123456789"))
_EXACT_DIGITS = 15  # so many digits over a power of ten give the nearest double, as `float` would


@dataclass(frozen=True)
class Numbers:
    """Cells read on their own. Until the mark is settled, a doubtful `1.234` holds 1234."""

    values: Floats
    styles: Styles

    def columns(self, chosen: slice | list[int]) -> "Numbers":
        return Numbers(self.values[:, chosen], self.styles[:, chosen])

    def marks(self) -> list[Decimal]:
        """The decimal marks that these cells prove."""
        return [mark for mark, style in _PROOF.items() if (self.styles == style.value).any()]

    def doubtful(self) -> NDArray[np.bool_]:
        return (self.styles == Style.DOUBTFUL_POINT.value) | (self.styles == Style.DOUBTFUL_COMMA.value)

    def fractions(self, mark: Decimal) -> NDArray[np.bool_]:
        """The doubtful cells that this decimal mark makes fractions."""
        return self.styles == _FRACTION[mark].value

    def contradicting(self, mark: Decimal) -> NDArray[np.bool_]:
        return self.styles == _PROOF[_OTHER[mark]].value

    def unreadable(self) -> NDArray[np.bool_]:
        return self.styles == Style.UNREADABLE.value

    def apply(self, mark: Decimal) -> None:
        """Read the doubtful cells with this decimal mark. Those that contradict it become unreadable."""
        self.values[self.fractions(mark)] /= 1000
        wrong = self.contradicting(mark)
        self.values[wrong] = np.nan
        self.styles[wrong] = Style.UNREADABLE


def scan(cells: pa.Array) -> tuple[Floats, Styles]:
    """Read an array of texts, each on its own.

    Millions of cells have only a few hundred shapes (`9.999,99`). Each shape is judged once; a cell's
    value is then its digits over the shape's power of ten.
    """
    if len(cells) == 0:
        return np.empty(0), np.empty(0, np.uint8)
    offsets = np.frombuffer(cells.buffers()[1], np.int64)[cells.offset : cells.offset + len(cells) + 1]
    data = cells.buffers()[2][offsets[0] : offsets[-1]].to_pybytes()
    shapes = _strings(offsets - offsets[0], data.translate(_TO_SHAPE)).dictionary_encode()
    shape = shapes.indices.to_numpy().astype(np.intp)
    judged = np.array([_judge(text) for text in shapes.dictionary.to_pylist()])
    styles = judged[:, 0].astype(np.uint8)[shape]
    divisors = judged[:, 2][shape]
    usual = divisors != 0

    np.cumsum(judged[:, 1].astype(np.int64)[shape], out=(offsets := np.zeros(len(cells) + 1, np.int64))[1:])
    digits = _strings(offsets, data.translate(None, _NOT_DIGITS), usual).cast(pa.int64())
    values = np.empty(len(cells))
    np.divide(np.frombuffer(digits.buffers()[1], np.int64, len(cells)), divisors, out=values, where=usual)
    if not usual.all():
        others = cells.filter(pa.array(~usual)).dictionary_encode()
        read = np.array([_read(text) for text in others.dictionary.to_pylist()])[others.indices.to_numpy()]
        styles[~usual], values[~usual] = read[:, 0], read[:, 1]

    # No thousands start with a zero, so 0.123 is a fraction.
    for mark, style in _FRACTION.items():
        doubtful = np.flatnonzero(styles == style.value)
        small = doubtful[np.abs(values[doubtful]) < 1000]
        values[small] /= 1000
        styles[small] = _PROOF[mark]
    values += 0.0  # -0,00 is zero
    return values, styles


def _strings(offsets: NDArray[np.int64], data: bytes, valid: NDArray[np.bool_] | None = None) -> pa.Array:
    bitmap = None if valid is None else pa.py_buffer(np.packbits(valid, bitorder="little"))
    buffers = [bitmap, pa.py_buffer(offsets), pa.py_buffer(data)]
    return pa.Array.from_buffers(pa.large_string(), len(offsets) - 1, buffers)


@lru_cache(maxsize=2**12)
def _judge(shape: str) -> tuple[int, int, float]:
    """A shape's style, its count of digits, and what to divide them by (0 if it needs a closer look)."""
    style, number = _respell(shape)
    digits = shape.count("9")
    if digits > _EXACT_DIGITS or not re.fullmatch(r"-?9*\.?9*", number) or number in ("", "."):
        return style, digits, 0.0
    return style, digits, (-1.0 if number[0] == "-" else 1.0) * 10 ** len(number.partition(".")[2])


def _read(text: str) -> tuple[int, float]:
    style, number = _respell(text)
    value = float(number)
    return (Style.UNREADABLE, np.nan) if np.isinf(value) else (style, value)


def _respell(text: str) -> tuple[Style, str]:
    """A cell's style, and its number as Python writes one."""
    text = text.removesuffix(BREAK)
    if text.startswith(TYPED):
        return Style.PLAIN, text[1:]
    # `'12` and `="12"` are how spreadsheets keep a number as text.
    text = text.translate(_TYPOGRAPHY).strip().removeprefix("'")
    if text.startswith('="') and text.endswith('"'):
        text = text[2:-1]
    if _MISSING.fullmatch(text):
        return Style.PLAIN, "nan"
    if text.startswith("(") and text.endswith(")"):
        text = f"-{text[1:-1]}"
    if len(text) > 100 or not (dressed := _DRESSED.fullmatch(text)) or (dressed[1] and dressed[2]):
        return Style.UNREADABLE, "nan"
    sign, body, exponent = (dressed[1] + dressed[2]).strip("+"), dressed[3].strip(), dressed[4] or ""
    for style, spelling in _MANTISSAS if exponent else _SPELLINGS:
        if found := spelling.fullmatch(body):
            return style, f"{sign}{re.sub('[., ]', '', found[1])}.{found[2] or ''}{exponent}"
    return Style.UNREADABLE, "nan"


def is_missing(text: str) -> bool:
    return bool(_MISSING.fullmatch(text))


def is_number(text: str) -> bool:
    """Whether a cell holds a number in any spelling, with or without a percent sign."""
    is_word = text[1:2].isalpha() and text[:1].isalpha()  # most cells of a header, told at a glance
    return not is_word and _respell(text.rstrip("% "))[1] != "nan"


def first(mask: NDArray[np.bool_]) -> tuple[int, int]:
    """The row and column of the first true cell."""
    return divmod(int(mask.argmax()), mask.shape[1])


def mixed_marks(numbers: Numbers, describe: Describe, remedy: Text | None = None) -> InputError:
    """The error for a table that proves both marks. It points at a cell of the rarer one."""
    usual: Decimal = min(_PROOF, key=lambda mark: numbers.contradicting(mark).sum())
    where, text = describe(*first(numbers.contradicting(usual)))
    _, example = describe(*first(numbers.contradicting(_OTHER[usual])))
    cause = Text(
        "`{text}` implies a decimal {odd}, but other cells, such as `{example}`, imply a decimal {usual}"
    )
    return InputError(
        cause.format(
            text=shorten(text), odd=MARKS[_OTHER[usual]], example=shorten(example), usual=MARKS[usual]
        ),
        where=where,
        remedy=remedy or Text("Write every number with the same decimal mark."),
    )


def unsettled_mark(numbers: Numbers, describe: Describe, flag: str = "") -> InputError:
    """The error for a table that proves neither mark. Without a flag, it says how to edit the file."""
    row, column = first(numbers.doubtful())
    where, text = describe(row, column)
    whole = f"{numbers.values[row, column]:.0f}"
    mark: Decimal = "point" if numbers.styles[row, column] == Style.DOUBTFUL_POINT else "comma"
    if flag:
        remedy = Text("Pass `{flag} {other}` if it is {whole}, or `{flag} {mark}` if it is a fraction.")
    else:
        remedy = Text(
            "If it is {whole}, remove the thousands marks from the file. If it is a fraction, add a zero "
            "to it in a text editor (`{fraction}`), which settles the other cells too."
        )
    cause = Text(
        "`{text}` could be {whole} or a fraction with three decimals, and no other number in the file shows "
        "which decimal mark it uses"
    )
    fraction = f"{whole[:-3]}{'.' if mark == 'point' else ','}{whole[-3:]}0"
    return InputError(
        cause.format(text=shorten(text), whole=whole),
        where=where,
        remedy=remedy.format(flag=flag, other=_OTHER[mark], mark=mark, whole=whole, fraction=fraction),
    )
