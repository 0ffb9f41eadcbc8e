"""The data dictionary."""

from collections.abc import Iterable, Iterator, Sequence

from cavalete.catalogue.columns import SUFFIXES
from cavalete.catalogue.tables import tables
from cavalete.documents.text import Text
from cavalete.schema import Column, Table
from cavalete.sources.catalogue import fields

_INTRODUCTION = """\
# Data dictionary

Every published table and column, with its Portuguese label in italics. [Outputs](outputs.md) describes the
files that hold them. A year has the tables that its data and settings allow.

Each table starts with `year`, the reference year. Its key is unique within a year. A column of codes may join
several with `;`. An empty cell is a value that is not reported or cannot be computed, never a zero.

`make reference` writes this page from each subject's tables and `cavalete/sources/catalogue.csv`.
"""
_AGGREGATIONS = {
    "sum": "Adds up over providers and over municipalities",
    "once": "Describes the place: adds up over municipalities, but each provider of one repeats it",
    "recompute": "An indicator, computed again from the combined fields",
    "none": "A text or a date, which does not combine",
}


def markdown() -> str:
    published = [table for table in tables().values() if table.published]
    contents = markdown_table(
        ("Table", "Holds"), ((f"[`{t.name}`](#{t.name})", _both(t.title)) for t in published)
    )
    # A list of codes is given where it first appears, and linked to from then on.
    listed: dict[tuple[tuple[str, Text], ...], str] = {}
    blocks = [
        _INTRODUCTION.rstrip(),
        contents,
        *(block for table in published for block in _section(table, listed)),
        *_fields(),
    ]
    return "\n\n".join(blocks) + "\n"


def _section(table: Table, listed: dict[tuple[tuple[str, Text], ...], str]) -> Iterator[str]:
    yield f"## {table.name}"
    yield table.description.en
    yield f"*{table.description.pt}*"
    key = f"Key: {', '.join(f'`{name}`' for name in table.key)}." if table.key else "It has no key."
    yield key + (" Further columns are [fields](#fields)." if table.has_fields else "")

    def meaning(column: Column) -> str:
        if not column.values:
            return _both(column.label)
        codes, here = tuple(column.values.items()), f"[`{table.name}.{column.name}`](#{table.name})"
        if (first := listed.setdefault(codes, here)) != here:
            return f"{_both(column.label)}<br>Codes as in {first}"
        return "<br>".join([_both(column.label), *(f"`{code}`: {_both(text)}" for code, text in codes)])

    yield markdown_table(
        ("Column", "Meaning", "Unit"), ((f"`{c.name}`", meaning(c), c.unit) for c in table.columns)
    )


def _fields() -> Iterator[str]:
    yield "## Fields"
    yield "A field is named by its SNIS code, or by SINISA's where SNIS has none. A code may take a suffix:"
    yield markdown_table(
        ("Suffix", "Meaning"), ((f"`_{name}`", _both(text)) for name, (text, _) in SUFFIXES.items())
    )
    yield "Rows combine in one of four ways:"
    yield markdown_table(("Combines", "Meaning"), _AGGREGATIONS.items())
    rows = (
        (f"`{code}`", _both(field.name), field.unit, field.aggregation) for code, field in fields().items()
    )
    yield markdown_table(("Field", "Meaning", "Unit", "Combines"), rows)


def _both(text: Text) -> str:
    en, pt = (each.replace("*", r"\*") for each in (text.en, text.pt))
    return en if en == pt else f"{en} · *{pt}*"


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [" | ".join(cell.replace("|", r"\|") for cell in row) for row in (header, *rows)]
    return "\n".join([f"| {lines[0]} |", "|---" * len(header) + "|", *(f"| {line} |" for line in lines[1:])])
