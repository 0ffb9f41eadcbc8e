"""Text to a grid: finding the separator, and splitting at it."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import islice

from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.sources import limits
from cavalete.sources.grid import BREAK, Grid, place

# How many of a row's cells are headers that the caller knows.
HeaderScore = Callable[[Sequence[str]], int]

HEADER_ROWS = 60  # a header must be among this many rows that are not blank

_SEPARATORS = ";\t,|"
_SURELY_A_HEADER = 10
_DECLARATION = re.compile(r'"?sep=(.)"?[;,\t]*', re.IGNORECASE)


def split(text: str, where: Text | str, score: HeaderScore) -> Grid:
    """Split a text at the separator under which it shows the most known headers."""
    lines = text.split("\n", limits.MAX_ROWS + 1)
    limits.enforce(len(lines) - 1, limits.MAX_ROWS, limits.ROWS, where)
    open_ended = bool(lines[-1])
    if not open_ended:
        lines.pop()
    if lines and (declared := _DECLARATION.fullmatch(lines[0])) and declared[1] in _SEPARATORS:
        separator, has_header = declared[1], True
        del lines[0]  # Excel does not show this line, so it does not count as a row
    else:
        separator, has_header = _find_separator(lines, score)
    try:
        rows = list(_rows(lines, separator, where))
    except InputError:
        if has_header:
            raise
        rows = [line.replace(separator, BREAK) for line in lines]  # prose need not close its quotes
    widest = max((row.count(BREAK) + 1 for row in rows if len(row) >= limits.MAX_COLUMNS), default=0)
    limits.enforce(widest, limits.MAX_COLUMNS, limits.COLUMNS, where)
    return Grid(rows, where, open_ended=open_ended)


def _find_separator(lines: list[str], score: HeaderScore) -> tuple[str, bool]:
    """The separator, and whether known headers chose it. Failing those, the most rows of one width do."""
    known = dict.fromkeys(_SEPARATORS, 0)
    widths: dict[str, Counter[int]] = {separator: Counter() for separator in _SEPARATORS}
    for line in islice(filter(str.strip, lines), HEADER_ROWS):
        for separator in _SEPARATORS:
            if separator in line:
                cells = _loose_cells(line[:100_000], separator)
                known[separator] = max(known[separator], score(cells[: limits.MAX_COLUMNS]))
                widths[separator][len(cells)] += len(cells) > 1
        if max(known.values()) >= _SURELY_A_HEADER:
            break
        if not any(known.values()) and score([line.strip('" ')]) and not set(line) & set(_SEPARATORS):
            known[BREAK], widths[BREAK] = 1, Counter([1] * HEADER_ROWS)  # one column: its commas are decimal
    best = max(known, key=lambda separator: (known[separator], max(widths[separator].values(), default=0)))
    return best, known[best] > 0


def _loose_cells(line: str, separator: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return line.split(separator)


def _rows(lines: list[str], separator: str, where: Text | str) -> Iterator[str]:
    """Only lines with quotes need the CSV parser, and in an export that is the header alone."""
    position = row = 0
    while position < len(lines):
        line = lines[position]
        row += 1
        if '"' not in line:
            yield line.replace(separator, BREAK)
            position += 1
            continue
        rest = (f"{lines[index]}\n" for index in range(position, len(lines)))
        reader = csv.reader(rest, delimiter=separator, skipinitialspace=True, strict=True)
        try:
            yield BREAK.join(next(reader))
        except csv.Error:
            if reader.line_num > 1 or line.count('"') % 2:
                raise InputError(
                    Text(
                        "a quote is opened and not closed: the file is cut off, or a cell holds a stray quote"
                    ),
                    where=place(where, row),
                    remedy=Text("Download it again, or remove the quote."),
                ) from None
            yield BREAK.join(_loose_cells(line, separator))  # `"Águas" do Sul`, which SNIS does not escape
        position += reader.line_num
