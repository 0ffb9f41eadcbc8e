"""`cavalete data-docs`."""

from pathlib import Path

import click

from cavalete.cli.common import home_option
from cavalete.cli.numbers import YEAR
from cavalete.documents.language import spoken


@click.command("data-docs")
@click.option("--year", type=YEAR, required=True, metavar="YEAR", help="The reference year.")
@click.option(
    "--output",
    type=click.Path(dir_okay=False, path_type=Path),
    help="The HTML file to write.  [default: data-docs/YEAR.html in the home]",
)
@home_option
def command(year: int, output: Path | None, home_path: Path) -> None:
    """Write Great Expectations' Data Docs for a year, and print their path.

    They show each check on the year's tables, also where one stopped the year, and each rule with the
    rows that break it. They open with no network.
    """
    from cavalete.pipelines.data_docs import data_docs
    from cavalete.store import files
    from cavalete.store.home import Home

    home = Home.open(home_path)
    path = output or home.root / "data-docs" / f"{year}.html"
    files.write_atomically(path, data_docs(home, year, spoken()).encode())
    click.echo(path)
