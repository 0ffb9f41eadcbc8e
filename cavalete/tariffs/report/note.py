"""A review as a technical note: what a regulator's board reads, with draft wording for its resolution."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from cavalete.documents.model import (
    Block,
    Bullets,
    Column,
    Document,
    Heading,
    Headline,
    Paragraph,
    Picture,
    Table,
)
from cavalete.documents.text import Text, joined
from cavalete.tariffs.report import chart
from cavalete.tariffs.report.lines import BRL, PRICE, explained
from cavalete.tariffs.report.memo import Draw, files_read, typed
from cavalete.tariffs.report.report import ILLUSTRATIVE, Report
from cavalete.tariffs.report.resolution import resolution

# The tables that carry each method's argument. The memo has all the others.
_METHOD_TABLES = {
    "arsae-mg": ("required_revenue", "repositioning", "losses", "fator_x", "adjustments"),
    "arsesp": (
        "wacc",
        "opex",
        "asset_base",
        "cash_flow",
        "p0",
        "last_cycle",
        "repositioning",
        "fator_x",
        "ratios",
    ),
    "design": ("current_tariffs",),
}
_MOST_INFLUENTIAL = 6
_UNREMARKABLE = (
    "illustrative",
    "sensitivity_pct",
    "impacts.",
    "pipeline.",
    "drafted_from.",
    "design.max_nodes",
)


def technical_note(report: Report, tornado: Draw) -> Document:
    sections = {
        Text("Result"): _result(report),
        Text("Method"): _method(report),
        Text("Effect on bills"): _bills(report),
        Text("Data and their quality"): _data(report, tornado),
        Text("Sources"): _sources(report),
        Text("Draft resolution"): resolution(report),
    }
    blocks: list[Block] = [Paragraph(report.method_title, "quiet")]
    blocks += [Paragraph(ILLUSTRATIVE, "warning")] * report.illustrative
    filled = [(title, body) for title, each in sections.items() if (body := list(each))]
    for place, (title, body) in enumerate(filled, 1):
        blocks += [Heading(joined(f"{place}.", title)), *body]
    return Document(report.title, blocks, Text("Technical note"))


def _tables(report: Report, *names: str) -> list[Table]:
    return [table for name in names for table in report.tables if table.name == name]


def _result(report: Report) -> Iterator[Block]:
    shown = {figure.name: figure.shown for figure in report.headline}
    sentences = [explained(f"result.{report.method}")]
    sentences += [
        explained(f"result.{name}")
        for name in ("billed_rt_pct", "repositioning_pct", "social_cost_pct")
        if name in shown
    ]
    if report.method == "arsesp" and "repositioning_pct" not in shown:
        sentences.append(explained("result.no_repositioning"))
    yield Paragraph(joined(*sentences).format(**shown))
    yield Headline(report.headline)
    if notes := [note for note in report.notes if note not in report.provenance]:
        yield from (Heading(Text("Points of attention"), 2), Bullets(notes))


def _method(report: Report) -> Iterator[Block]:
    yield from (
        Paragraph(explained(f"method.{report.method}")),
        Paragraph(explained(f"terms.{report.method}")),
    )
    if report.method == "arsae-mg":
        costs = report.table("required_revenue")
        items = [row for row in costs.rows if not (row.strong or row.name.startswith("other_revenue"))]
        bars = [(row.cells[0], row.cells[-1]) for row in items]
        yield Picture(
            Text("What the required revenue pays for, in R$ a year"), partial(chart.bars, bars, BRL)
        )
    elif report.method == "arsesp":
        path = report.table("price_path")
        bars = [
            (column.label, price)
            for column, price in zip(path.columns[1:], path.rows[-1].cells[1:], strict=True)
        ]
        bars[:0] = [(Text("Today"), each.rows[0].cells[1]) for each in _tables(report, "repositioning")]
        yield Picture(Text("Average tariff in constant reais, in R$/m³"), partial(chart.bars, bars, PRICE))
    yield from _tables(report, *_METHOD_TABLES[report.method])


def _bills(report: Report) -> Iterator[Block]:
    for impacts in _tables(report, "impacts"):
        yield Picture(Text("Monthly bill for water and sewer, by consumption"), partial(chart.bills, impacts))
    yield from _tables(report, "social_cost", "impacts")


def _data(report: Report, tornado: Draw) -> Iterator[Block]:
    given = report.given
    remarks = [explained("data.unaudited")]
    if year := given.get("drafted_from.year"):
        remarks.append(explained("data.drafted").format(year=year))
    if grade := given.get("drafted_from.grade"):
        remarks.append(explained("data.grade").format(grade=grade))
    if fields := given.get("drafted_from.doubtful_fields"):
        remarks.append(explained("data.doubtful").format(fields=", ".join(fields)))
    remarks.append(explained("data.histogram" if _tables(report, "current_revenue") else "data.no_histogram"))
    yield Bullets([*remarks, *report.provenance])
    for study in _tables(report, "sensitivity"):
        yield from (
            Heading(study.title, 2),
            Paragraph(explained("data.sensitivity").format(change=report.chart.study.change_pct)),
        )
        yield Picture(Text("The inputs that move the result most"), tornado)
        rows = [
            [row.cells[0], typed(given[row.name]), *row.cells[2:4]] for row in study.rows[:_MOST_INFLUENTIAL]
        ]
        columns = [study.columns[0], Column("", Text("Value used")), *study.columns[2:4]]
        yield replace(Table.of(rows), columns=columns)
    # A default of zero or "no" adds nothing to the result, and the memo lists it.
    if assumed := [
        each for each in report.assumed if any(each.values) and not each.key.startswith(_UNREMARKABLE)
    ]:
        yield from (
            Heading(Text("Assumptions that the case left at their defaults"), 2),
            Table.of(
                [(each.label, each.key, typed(each.value)) for each in assumed],
                [Text("Input"), Text("Key in the case"), Text("Value")],
            ),
        )


def _sources(report: Report) -> Iterator[Block]:
    references = [explained(f"sources.{report.method}"), explained("sources.law")]
    if any(row.name.endswith(".excess") for table in _tables(report, "new_tariffs") for row in table.rows):
        references.append(explained("sources.social"))
    yield Bullets(references)
    yield from (Paragraph(explained("sources.files")), files_read(report))
