"""`cavalete tariff-draft`"""

from pathlib import Path

import click

from cavalete.cli.common import home_option, say
from cavalete.cli.numbers import YEAR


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
@home_option
def command(provider: str, method: str, year: int | None, home_path: Path) -> None:
    """Print a tariff case for a provider, filled in from SNIS.

    PROVIDER is a SNIS code, an acronym or the town of its seat. What SNIS cannot give says "TODO",
    and each proxy is marked CHECK. Save the output, complete it, and run it with `cavalete tariff`.
    """
    import tomllib

    from cavalete.tariffs.files.draft import draft
    from cavalete.tariffs.files.links import TODO, keys_saying

    text = draft(home_path, provider, method, year)
    click.echo(text, nl=False)
    say(f"{len(list(keys_saying(TODO, tomllib.loads(text))))} values say {TODO} and are yours to supply.")
