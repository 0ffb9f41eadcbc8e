"""`cavalete tariff-draft`"""

from pathlib import Path

import click

from cavalete.cli.common import home_option, say, warn
from cavalete.cli.numbers import YEAR
from cavalete.documents.text import Text, shown


@click.command("tariff-draft")
@click.argument("provider")
@click.option(
    "--method",
    type=click.Choice(["arsae-mg", "arsesp"]),
    default="arsae-mg",
    show_default=True,
    help="Cost of service, or price cap.",
)
@click.option("--year", type=YEAR, metavar="YEAR", help="The base year. [default: its latest]")
@click.option(
    "--form",
    type=click.Path(path_type=Path, dir_okay=False),
    metavar="FILE.xlsx",
    help="Also write the case as an Excel form in Portuguese, which `cavalete tariff` reads back.",
)
@home_option
def command(provider: str, method: str, year: int | None, form: Path | None, home_path: Path) -> None:
    """Print a tariff case for a provider, filled in from SNIS.

    PROVIDER is a SNIS code, an acronym or the town of its seat. What SNIS cannot give says "TODO",
    and each proxy is marked CHECK. Save the output, complete it, and run it with `cavalete tariff`.
    """
    from cavalete.tariffs.files.draft import draft
    from cavalete.tariffs.files.links import TODO, keys_saying
    from cavalete.tariffs.form.writing import write_form
    from cavalete.tariffs.model.arsae.sections import FN001_UNDERSTATES

    case = draft(home_path, provider, method, year)
    if form:
        write_form(case.data, form, case.remarks("pt"))
    click.echo(shown(case.text), nl=False)
    say(
        Text("{count} values say TODO and are yours to supply.").format(
            count=len(list(keys_saying(TODO, case.data)))
        )
    )
    if method == "arsae-mg":
        warn(FN001_UNDERSTATES)
    say(
        Text("The form is {path}").format(path=form)
        if form
        else Text("To fill the case in with Excel, add --form FILE.xlsx.")
    )
