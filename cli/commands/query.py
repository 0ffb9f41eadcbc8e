"""`cavalete query`"""

from itertools import chain, islice
from pathlib import Path

import click

from cavalete.cli.common import home_option, say
from cavalete.documents.text import Text


# SQL may start with a `--` comment, which is no option.
@click.command("query", context_settings={"ignore_unknown_options": True})
@click.argument("sql")
@home_option
def command(sql: str, home_path: Path) -> None:
    """Run SQL over the published tables of all years.

    Prints CSV when piped and a table on a terminal. `SHOW TABLES` lists the tables, and
    `DESCRIBE fator_x` the columns of one.
    """
    from cavalete.catalogue.tables import tables as declared
    from cavalete.cli.rows import print_rows
    from cavalete.store.query import query
    from cavalete.store.reading import Published

    published = Published(home_path, declared())
    if any(release.manifest["synthetic"] for release in published.releases.values()):
        say(Text("This home holds synthetic data."))
    with query(published, sql) as result:
        if result is not None:
            rows = result.iter_rows()
            first = list(islice(rows, 1))  # a query that fails should print no header
            print_rows(result.columns, chain(first, rows))
