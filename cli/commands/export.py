"""`cavalete export`"""

from pathlib import Path

import click

from cavalete.cli.common import home_option, say
from cavalete.cli.language import language_option
from cavalete.cli.numbers import YEAR
from cavalete.documents.text import Language


@click.command("export")
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@click.option(
    "--year", type=YEAR, metavar="YEAR", help="Only this year.  [default: all; for a workbook, the latest]"
)
@click.option("--table", "tables", multiple=True, metavar="NAME", help="Only this table. May be repeated.")
@language_option
@home_option
def command(
    file: Path, year: int | None, tables: tuple[str, ...], language: Language, home_path: Path
) -> None:
    """Write the published tables to one DuckDB file or Excel workbook.

    FILE.duckdb holds all years. FILE.xlsx holds one, with every table; the workbook in each release
    has the main results only. A file of that name is replaced.
    """
    from cavalete.catalogue.tables import tables as declared
    from cavalete.publish.export import export
    from cavalete.store.reading import Published

    say(export(Published(home_path, declared()), file, year, tables, language))
