"""`cavalete inputs`"""

import sys
from pathlib import Path

import click

from cavalete.cli.common import home_option
from cavalete.documents.text import Text, shown, span


@click.command("inputs")
@home_option
def command(home_path: Path) -> None:
    """List the archived files. Where two give the same value, the later one prevails."""
    from cavalete.cli.rows import print_rows
    from cavalete.store.home import Home
    from cavalete.store.ledger import Ledger

    word = shown if sys.stdout.isatty() else str  # what is piped stays in English
    rows = [
        (
            entry.source.sha256[:12],
            entry.source.name,
            span(entry.years),
            ", ".join(entry.kinds),
            entry.rows,
            word(Text("withdrawn") if entry.withdrawn else Text("in use")),
        )
        for entry in Ledger.load(Home.open(home_path)).entries
    ]
    header = Text("file"), Text("years"), Text("holds"), Text("rows"), Text("state", context="of an input")
    print_rows(["hash", *map(word, header)], rows)
