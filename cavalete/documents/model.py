"""A document in both languages: headings, paragraphs, lists, tables, headline figures and charts.

It knows no subject and no file format. `terminal`, `html` and `workbook` render it. Words that are a plain
`str` are a user's own, and are the same in both languages.
"""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, Self

from cavalete.documents.text import Language, Text, as_text, joined
from cavalete.documents.units import with_unit

Words = Text | str
Cell = Words | float | None
YES, NO = Text("yes"), Text("no")


@dataclass(frozen=True)
class Unit:
    """How numbers are shown. A flag is 1 or 0, and shows as yes or no."""

    label: Text
    decimals: int
    is_flag: bool = False

    def show(self, value: float) -> Text:
        return (YES if value else NO) if self.is_flag else Text.number(value, self.decimals)

    def after(self, label: Text) -> Text:
        """A label with this unit in brackets."""
        return joined(label, " (", self.label, ")", by="") if self.label else label


COUNT = Unit(Text.given(""), 0)


@dataclass(frozen=True)
class Heading:
    """`name` is what a link to it says."""

    text: Words
    level: Literal[1, 2] = 1
    name: str = ""


@dataclass(frozen=True)
class Paragraph:
    """Here and in lists, what stands between backticks is code."""

    text: Words
    style: Literal["plain", "quiet", "warning", "quote"] = "plain"


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Words]


@dataclass(frozen=True)
class Column:
    """A column without a unit holds words, or numbers in the unit of each row.

    `numeric` aligns it as numbers although its cells are already words. On a terminal, cells longer than
    `wrap` characters take several lines.
    """

    name: str
    label: Text
    unit: Unit | None = None
    numeric: bool = False
    wrap: int | None = None

    @property
    def heading(self) -> Text:
        return self.unit.after(self.label) if self.unit else self.label


@dataclass(frozen=True)
class Row:
    """`remarks` stand under the row, from its second column on: a formula, a source."""

    name: str
    cells: Sequence[Cell]
    unit: Unit | None = None
    strong: bool = False
    remarks: Sequence[Words] = ()


@dataclass(frozen=True)
class Table:
    """An empty title or explanation is not shown, nor is a header whose labels are all empty."""

    name: str
    title: Text
    explanation: Text
    columns: Sequence[Column]
    rows: Sequence[Row]

    @classmethod
    def of(
        cls,
        rows: Iterable[Row | Sequence[Cell]],
        header: Sequence[Words] = (),
        *,
        numeric: Collection[int] = (),
        wrap: int | None = None,
        title: Words = "",
    ) -> Self:
        """A table whose parts need no names. `numeric` lists columns by position, and the others `wrap`."""
        lines = [row if isinstance(row, Row) else Row("", row) for row in rows]
        labels = header or [""] * max((len(row.cells) for row in lines), default=0)
        columns = [
            Column("", as_text(label), numeric=place in numeric, wrap=wrap)
            for place, label in enumerate(labels)
        ]
        return cls("", as_text(title), as_text(""), columns, lines)

    def unit(self, row: Row, place: int) -> Unit:
        return self.columns[place].unit or row.unit or COUNT

    def header(self, language: Language) -> list[str]:
        headings = [column.heading[language] for column in self.columns]
        return headings if any(headings) else []

    def shown(self, row: Row, language: Language) -> list[str]:
        cells = (
            self.unit(row, place).show(cell) if isinstance(cell, int | float) else cell
            for place, cell in enumerate(row.cells)
        )
        return [cell[language] if isinstance(cell, Text) else cell or "" for cell in cells]

    def numeric(self) -> list[bool]:
        return [
            column.numeric or any(isinstance(row.cells[place], int | float) for row in self.rows)
            for place, column in enumerate(self.columns)
        ]


@dataclass(frozen=True)
class Figure:
    """One named result."""

    name: str
    label: Text
    value: float
    unit: Unit

    @property
    def shown(self) -> Text:
        amount, unit = self.unit.show(self.value), self.unit.label
        return Text.of(lambda language: with_unit(amount[language], unit[language]))


@dataclass(frozen=True)
class Headline:
    figures: Sequence[Figure]


@dataclass(frozen=True)
class Picture:
    """A chart. `draw` takes a file format (`svg` or `png`) and a language. A terminal leaves it out."""

    description: Text
    draw: Callable[[str, Language], bytes]


@dataclass(frozen=True)
class TableOfContents:
    """Links to the named headings, where the format has links."""


Block = Heading | Paragraph | Bullets | Table | Headline | Picture | TableOfContents


@dataclass(frozen=True)
class Document:
    """`kind` stands above the title: "Calculation memo", "Technical note"."""

    title: Words
    blocks: Sequence[Block]
    kind: Words = ""

    def sections(self) -> list[Sequence[Block]]:
        """The blocks before the first main heading, and from each to the next."""
        starts = [at for at, each in enumerate(self.blocks) if isinstance(each, Heading) and each.level == 1]
        return [self.blocks[start:end] for start, end in pairwise([0, *starts, len(self.blocks)])]
