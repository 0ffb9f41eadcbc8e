"""`cavalete note`"""

from pathlib import Path

import click

from cavalete.cli.common import home_option, say
from cavalete.cli.numbers import YEAR
from cavalete.documents.language import asked_for
from cavalete.documents.text import Text, suggest
from cavalete.errors import InputError


@click.command("note")
@click.argument("table")
@click.option(
    "--code",
    required=True,
    metavar="CODE",
    help="A municipality's code or name, such as 530010 or 'Bom Jesus/PI'; or a provider's code or acronym.",
)
@click.option(
    "--year", type=YEAR, metavar="YEAR", help="The reference year.  [default: the latest with results]"
)
@click.option(
    "--out",
    type=click.Path(dir_okay=False, path_type=Path),
    metavar="FILE.docx",
    help="The file to write. One of that name is replaced.  [default: a new file, here]",
)
@home_option
def command(table: str, code: str, year: int | None, out: Path | None, home_path: Path) -> None:
    """Write a technical note in Word, with draft wording for the resolution.

    TABLE is economic_losses, for a municipality, or fator_x, for a company. The note gives the result, the
    method, the data and their quality, charts and sources. It is in Portuguese, unless English is asked for.
    """
    if out and out.suffix.lower() != ".docx":
        raise InputError(Text("is not a Word file"), where=str(out), remedy=Text("End its name in .docx."))

    from cavalete.catalogue.tables import tables as declared
    from cavalete.documents import word
    from cavalete.publish.memos.finding import find_dossier
    from cavalete.publish.notes.fator_x import fator_x_note
    from cavalete.publish.notes.losses import loss_note
    from cavalete.store.files import write_atomically
    from cavalete.store.reading import Published

    notes = {"economic_losses": loss_note, "fator_x": fator_x_note}
    if table not in notes:
        cause = Text("there is no technical note for `{table}`").format(table=table)
        raise InputError(cause, remedy=suggest(table, notes))
    dossier = find_dossier(Published(home_path, declared()), table, year, code)
    year = dossier.evidence.release.year
    path = out or Path(f"{table}-{dossier.code}-{year}.docx")
    if not out and path.exists():  # somebody may have gone on writing it
        raise InputError(Text("already exists"), where=str(path), remedy=Text("Name a file with --out."))
    write_atomically(path, word.render(notes[table](dossier), asked_for() or "pt", draft=True))
    say(Text("Wrote {path}: {name}, {year}.").format(path=path, name=dossier.name, year=year))
