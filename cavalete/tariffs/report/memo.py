"""A review as documents: the calculation memo, and the shorter one that a workbook holds."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from cavalete.documents.model import (
    NO,
    YES,
    Block,
    Bullets,
    Document,
    Heading,
    Headline,
    Paragraph,
    Picture,
    Table,
    TableOfContents,
)
from cavalete.documents.text import Language, Text, as_text, joined
from cavalete.tariffs.report.report import ILLUSTRATIVE, Report

Draw = Callable[[str, Language], bytes]


def summary(report: Report) -> Iterator[Block]:
    yield Paragraph(report.method_title, "quiet")
    if report.illustrative:
        yield Paragraph(ILLUSTRATIVE, "warning")
    yield Headline(report.headline)
    if report.notes:
        yield from (Heading(Text("Notes")), Bullets(report.notes))


def memo(report: Report, draw: Draw) -> Document:
    blocks = [*summary(report), Heading(Text("Contents")), TableOfContents()]
    for place, table in enumerate([*report.tables, inputs_table(report)], 1):
        blocks += [Heading(joined(f"{place}.", table.title), name=table.name), Paragraph(table.explanation)]
        if table.name == "sensitivity":
            blocks.append(Picture(table.title, draw))
        blocks.append(replace(table, title=as_text(""), explanation=as_text("")))
    return Document(
        report.title,
        [*blocks, Heading(Text("Files and tables read")), files_read(report)],
        Text("Calculation memo"),
    )


def inputs_table(report: Report) -> Table:
    rows = [(each.label, each.key, typed(each.value)) for each in report.inputs]
    header = [Text("Input"), Text("Key in the case"), Text("Value")]
    about = Text("Every value that the review used, defaults included. A key ends in its unit.")
    return replace(
        Table.of(rows, header, title=Text("Inputs and assumptions")), name="inputs", explanation=about
    )


def files_read(report: Report) -> Bullets:
    return Bullets([f"{source['name']} `SHA-256 {source['sha256']}`" for source in report.sources])


def typed(value: Any) -> Text | str:
    """An input as it was given."""
    if isinstance(value, list):
        return joined(*map(typed, value), by="; ")
    if isinstance(value, bool):
        return YES if value else NO
    return Text.number(value) if isinstance(value, float) else str(value)
