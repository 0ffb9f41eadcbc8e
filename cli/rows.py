"""Rows on standard output: CSV when piped, a table on a terminal."""

import csv
import sys
from collections.abc import Iterable, Sequence
from itertools import islice

import click

from cavalete.cli.common import say
from cavalete.documents.model import Document, Table
from cavalete.documents.numbers import by_spec
from cavalete.documents.terminal import render
from cavalete.documents.text import Text, printable

_ROWS_ON_A_TERMINAL = 200


def print_rows(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    if sys.stdout.isatty():
        remaining = iter(rows)
        print_table(header, islice(remaining, _ROWS_ON_A_TERMINAL))
        if next(remaining, None) is not None:
            say(
                Text("These are the first {count} rows. Redirect the output to get all, as CSV.").format(
                    count=_ROWS_ON_A_TERMINAL
                )
            )
    else:
        writer = csv.writer(sys.stdout, lineterminator="\n")
        writer.writerow(header)
        writer.writerows(rows)


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Aligned columns, with numbers to the right. No cell is ever cut to fit the window."""
    values = list(rows)
    numeric = [
        place for place in range(len(header)) if any(isinstance(row[place], int | float) for row in values)
    ]
    table = Table.of([[shown(value) for value in row] for row in values], header, numeric=numeric)
    click.echo(render(Document("", [table]), "en", styled=True, indent=0))


def shown(value: object) -> str:
    """Integers are often codes or years, so no number has its thousands marked."""
    if isinstance(value, float):
        return by_spec(value, "en", ".2f" if abs(value) >= 1e4 else ".6g")
    return "" if value is None else printable(str(value))
