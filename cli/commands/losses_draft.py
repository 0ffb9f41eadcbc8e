"""`cavalete losses-draft`"""

from pathlib import Path

import click

from cavalete.cli.common import home_option, say
from cavalete.cli.language import language_option
from cavalete.cli.loss_common import reference_year_option
from cavalete.documents.text import Language, Text
from cavalete.errors import InputError


@click.command("losses-draft")
@click.argument("municipality")
@reference_year_option
@language_option
@click.option(
    "--output",
    type=click.Path(dir_okay=False, path_type=Path),
    help="A new file to write.  [default: standard output]",
)
@home_option
def command(
    municipality: str, year: int | None, language: Language, output: Path | None, home_path: Path
) -> None:
    """Draft a commented file for `cavalete losses` from a municipality's published data.

    MUNICIPALITY is a code of 6 or 7 digits, or a name such as Abaeté or "Bom Jesus/PI".
    """
    if output and output.exists():
        raise InputError(
            Text("already exists"), where=str(output), remedy=Text("Choose another name, or remove it.")
        )

    from cavalete.losses.files.draft import draft_town
    from cavalete.store.files import write_atomically
    from cavalete.store.reading import Published

    text, year = draft_town(Published(home_path), municipality, year, language)
    if output:
        write_atomically(output, text.encode())
        say(Text("Wrote {path} from the data of {year}.").format(path=output, year=year))
    else:
        click.echo(text, nl=False)
