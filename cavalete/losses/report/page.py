"""Plain text in one language: headings, wrapped paragraphs and aligned tables."""

import textwrap
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from cavalete.documents.text import Language, Text
from cavalete.documents.units import unit_text
from cavalete.schema import Column

WIDTH = 100
# Decimal places by unit. Other values keep four significant digits, or all of their whole part.
_PLACES = {
    "%": 2,
    "%/year": 2,
    "points": 2,
    "l/conn/day": 2,
    "years": 1,
    "R$/year": 0,
    "m³/year": 0,
    "%/%": 3,
}
_SWAP = str.maketrans(",.", ".,")


def number(value: float | None, language: Language, unit: str = "") -> str:
    if value is None:
        return "-"
    if isinstance(value, int) or (unit not in _PLACES and abs(value) >= 1000):
        text = f"{value:,.0f}"
    else:
        text = f"{value:z,.{_PLACES[unit]}f}" if unit in _PLACES else f"{value:z.4g}"
    return text.translate(_SWAP) if language == "pt" else text


def printable(text: str) -> str:
    return "".join(char if char.isprintable() else " " for char in text)


class Page:
    """Collects the lines of a report."""

    def __init__(self, language: Language) -> None:
        self.language: Language = language
        self._blocks: list[str] = []

    def __str__(self) -> str:
        return "\n\n".join(self._blocks)

    def number(self, value: float | None, unit: str = "") -> str:
        return number(value, self.language, unit)

    def unit(self, unit: str) -> str:
        return unit_text(unit)[self.language]

    def heading(self, title: Text, rule: str = "-") -> None:
        text = printable(title[self.language])
        self._blocks.append(f"{text}\n{rule * len(text)}")

    def say(self, text: Text, **values: object) -> None:
        filled = text[self.language].format(**values) if values else text[self.language]
        self._blocks.append(textwrap.fill(filled, WIDTH, break_on_hyphens=False))

    def items(self, lines: Iterable[str]) -> None:
        filled = [textwrap.fill(line, WIDTH, initial_indent="- ", subsequent_indent="  ") for line in lines]
        if filled:
            self._blocks.append("\n".join(filled))

    def table(self, rows: Sequence[Sequence[str | Text]], left: Sequence[int] = (0,)) -> None:
        """Columns at the positions in `left` are aligned to the left, and the others to the right."""
        cells = [[printable(c) if isinstance(c, str) else c[self.language] for c in row] for row in rows]
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        lines = [
            "  ".join(
                cell.ljust(width) if position in left else cell.rjust(width)
                for position, (cell, width) in enumerate(zip(row, widths, strict=True))
            )
            for row in cells
        ]
        if lines:
            self._blocks.append("\n".join(f"  {line}".rstrip() for line in lines if line.strip()))

    def values(self, columns: Iterable[Column], row: Mapping[str, Any]) -> None:
        """A line for each column that has a value."""
        known = [column for column in columns if row.get(column.name) is not None]
        self.table(
            [(c.label, self.number(row[c.name], c.unit), self.unit(c.unit)) for c in known], left=(0, 2)
        )

    def listing(self, columns: Sequence[Column], rows: Sequence[Mapping[str, Any]]) -> None:
        """A line for each row, under labels and units. Columns with no value at all are left out."""
        shown = [column for column in columns if any(row[column.name] is not None for row in rows)]

        def cell(column: Column, value: Any) -> str | Text:
            return (
                column.values.get(value, value) if isinstance(value, str) else self.number(value, column.unit)
            )

        body = [[cell(column, row[column.name]) for column in shown] for row in rows]
        self.table([[column.label for column in shown], [self.unit(column.unit) for column in shown], *body])
