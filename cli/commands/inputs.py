"""`cavalete inputs`"""

from pathlib import Path

import click

from cavalete.cli.common import home_option


@click.command("inputs")
@home_option
def command(home_path: Path) -> None:
    """List the archived files. Where two give the same value, the later one prevails."""
    from cavalete.cli.rows import print_rows
    from cavalete.documents.text import span
    from cavalete.store.home import Home
    from cavalete.store.ledger import Ledger

    rows = [
        (
            entry.source.sha256[:12],
            entry.source.name,
            span(entry.years),
            ", ".join(entry.kinds),
            entry.rows,
            "withdrawn" if entry.withdrawn else "in use",
        )
        for entry in Ledger.load(Home.open(home_path)).entries
    ]
    print_rows(("hash", "file", "years", "holds", "rows", "state"), rows)
