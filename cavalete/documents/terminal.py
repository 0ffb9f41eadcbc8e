"""A document as text for a terminal, a pipe or a log. No cell is ever cut to fit the window."""

import io
import re
import textwrap
from collections.abc import Iterator, Sequence

import rich.table
import rich.text
from rich.cells import cell_len
from rich.console import Console, RenderableType

from cavalete.documents.model import Block, Bullets, Document, Heading, Headline, Paragraph, Table, Words
from cavalete.documents.text import Language, as_text, printable

WIDTH = 100  # of prose. It does not follow the window, so that the same result is the same text.
_GAP = 2
_TRAILING = re.compile(r" +(?=(?: |\x1b\[[\d;]*m)*$)")  # spaces that end a line, in or out of a style
_NARROWEST_HEADING = 14


def render(document: Document, language: Language, *, styled: bool = False, indent: int = 2) -> str:
    """`styled` adds bold and colour, which `click.echo` removes where the output is not a terminal.

    Tables start `indent` characters from the margin.
    """
    writer = _Writer(language, styled, indent)
    parts = [writer.heading(document.title, "="), *map(writer.block, document.blocks)]
    return "\n\n".join(filter(None, parts))


def _wrapped(text: str, width: int | None = WIDTH, first: str = "", rest: str = "") -> str:
    if width is None or len(first + text) <= width:
        return first + text
    return textwrap.fill(
        text,
        width,
        initial_indent=first,
        subsequent_indent=rest,
        break_on_hyphens=False,
        break_long_words=False,
    )


def _width(text: str) -> int:
    return max(map(cell_len, text.split("\n")))


class _Writer:
    def __init__(self, language: Language, styled: bool, indent: int) -> None:
        self.language: Language = language
        self.margin = " " * indent
        self.console = Console(
            file=io.StringIO(),
            width=1_000_000,
            height=1,
            color_system="standard" if styled else None,
            force_jupyter=False,
            legacy_windows=False,
        )

    def words(self, words: Words) -> str:
        return printable(as_text(words)[self.language])

    def printed(self, content: RenderableType) -> str:
        with self.console.capture() as capture:
            self.console.print(content)
        return "\n".join(_TRAILING.sub("", line) for line in capture.get().splitlines())

    def styled(self, text: str, style: str) -> str:
        return self.printed(rich.text.Text(text, style))

    def heading(self, words: Words, rule: str) -> str:
        text = self.words(words)
        return self.styled(f"{text}\n{rule * cell_len(text)}", "bold").strip()

    def block(self, block: Block) -> str:
        match block:
            case Heading(text, level):
                return self.heading(text, "-" if level == 1 else "")
            case Paragraph(text, style):
                margin = "    " if style == "quote" else ""
                lines = _wrapped(self.words(text), WIDTH, margin, margin)
                return self.styled(lines, "yellow" if style == "warning" else "")
            case Bullets(items):
                return "\n".join(_wrapped(self.words(item), WIDTH, "- ", "  ") for item in items)
            case Headline(figures):
                return self.block(Table.of([(each.label, each.shown) for each in figures], numeric=[1]))
            case Table():
                above = self.heading(block.title, ""), _wrapped(self.words(block.explanation))
                return "\n".join(filter(None, (*above, *self.table(block))))
        return ""

    def table(self, table: Table) -> Iterator[str]:
        numeric = table.numeric()
        limits = [None if right else each.wrap for each, right in zip(table.columns, numeric, strict=True)]
        body = [
            [
                _wrapped(printable(cell), limit)
                for cell, limit in zip(table.shown(row, self.language), limits, strict=True)
            ]
            for row in table.rows
        ]
        widths = [max((_width(cells[place]) for cells in body), default=1) for place in range(len(numeric))]
        header = [
            _wrapped(printable(heading), max(width, _NARROWEST_HEADING))
            for heading, width in zip(table.header(self.language), widths, strict=False)
        ]
        for place, heading in enumerate(header):
            widths[place] = max(widths[place], _width(heading))
        # A remark spans columns, which rich cannot do: the table stops, and goes on with the same widths.
        grid, margin = _grid(header, widths, numeric), self.margin + " " * (_GAP + sum(widths[:1], _GAP))
        for row, cells in zip(table.rows, body, strict=True):
            grid.add_row(*map(rich.text.Text, cells), style="bold" if row.strong else None)
            if row.remarks:
                yield textwrap.indent(self.printed(grid), self.margin)
                yield from (_wrapped(self.words(each), WIDTH, margin, margin + "  ") for each in row.remarks)
                grid = _grid([], widths, numeric)
        yield textwrap.indent(self.printed(grid), self.margin)


def _grid(header: Sequence[str], widths: Sequence[int], numeric: Sequence[bool]) -> rich.table.Table:
    grid = rich.table.Table(box=None, show_header=bool(header), padding=(0, _GAP, 0, 0))
    for heading, width, right in zip(header or [""] * len(widths), widths, numeric, strict=True):
        grid.add_column(rich.text.Text(heading), width=max(width, 1), justify="right" if right else "left")
    return grid
