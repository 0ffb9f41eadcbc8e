"""`cavalete explain`"""

from pathlib import Path

import click

from cavalete.cli.common import home_option
from cavalete.cli.language import language_option
from cavalete.cli.numbers import YEAR
from cavalete.documents.text import Language


@click.command("explain")
@click.argument("table")
@click.option(
    "--code",
    required=True,
    metavar="CODE",
    help="A municipality's code, of 6 or 7 digits; for fator_x, a company's code or acronym.",
)
@click.option(
    "--year", type=YEAR, metavar="YEAR", help="The reference year.  [default: the latest with results]"
)
@language_option
@home_option
def command(table: str, code: str, year: int | None, language: Language, home_path: Path) -> None:
    """Explain one result step by step, down to file, row and column.

    TABLE is economic_losses, ranking or fator_x. Each step shows its equations, values and settings,
    and any correction.
    """
    from cavalete.catalogue.tables import tables as declared
    from cavalete.documents.terminal import render
    from cavalete.publish.memos.document import memo_document
    from cavalete.publish.memos.finding import find_dossier
    from cavalete.store.reading import Published

    dossier = find_dossier(Published(home_path, declared()), table, year, code)
    click.echo(render(memo_document(dossier), language, styled=True))
