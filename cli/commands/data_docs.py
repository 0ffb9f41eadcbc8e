"""`cavalete data-docs`."""

from pathlib import Path

import click

from cavalete.cli.common import home_option
from cavalete.cli.numbers import YEAR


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

    They show each check on the year's tables, also where one stopped the year, and open with no network.
    """
    from cavalete.documents.text import span
    from cavalete.errors import InputError
    from cavalete.pipelines.recipe import Recipe
    from cavalete.store import files, partitions
    from cavalete.store.home import Home
    from cavalete.store.parquet import from_parquet

    home = Home.open(home_path)
    recipe = Recipe.of(home)
    if year not in recipe.inputs:
        remedy = f"It has {span(recipe.inputs)}." if recipe.inputs else "Add some with `cavalete run FILES`."
        raise InputError(f"the home has no files of {year}", remedy=remedy)
    record = partitions.read_record(home, partitions.Step("canonical", year))
    if record is None or not record.checks:
        raise InputError(f"{year} has no checked tables", remedy=f"Run `cavalete run --years {year}` first.")
    hashes = {name: table["sha256"] for name, table in record.tables.items()}
    tables = {
        name: from_parquet(files.read_checked(partitions.table_path(home, name, year, digest), digest), None)
        for name, digest in hashes.items()
        if name in ("providers", "municipalities", "source_findings")
    }

    from cavalete.expectations.data_docs import render

    page = render(tables, tables["source_findings"], year, recipe.settings.checks, synthetic=record.synthetic)
    path = output or home.root / "data-docs" / f"{year}.html"
    files.write_atomically(path, page.encode())
    click.echo(path)
