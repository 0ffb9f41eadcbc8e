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
    help="A municipality's code or name, such as 530010 or 'Bom Jesus/PI'; or a provider's code or acronym.",
)
@click.option(
    "--indicator", "indicators", multiple=True, metavar="INxxx", help="Only this indicator. May be repeated."
)
@click.option(
    "--year", type=YEAR, metavar="YEAR", help="The reference year.  [default: the latest with results]"
)
@language_option
@home_option
def command(
    table: str, code: str, indicators: tuple[str, ...], year: int | None, language: Language, home_path: Path
) -> None:
    """Explain one result step by step, down to file, row and column.

    TABLE is economic_losses, loss_savings, ranking or indicators, for a municipality; or fator_x,
    productivity or provider_indicators, for a provider. Each step shows its equations, values and
    settings, and any correction.
    """
    from cavalete.catalogue.tables import tables as declared
    from cavalete.documents.terminal import render
    from cavalete.publish.memos.document import memo_document
    from cavalete.publish.memos.finding import find_dossier
    from cavalete.store.reading import Published

    dossier = find_dossier(Published(home_path, declared()), table, year, code, indicators)
    click.echo(render(memo_document(dossier), language, styled=True))
