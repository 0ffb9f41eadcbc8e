"""`cavalete withdraw`"""

from pathlib import Path

import click

from cavalete.cli.common import home_option, say
from cavalete.documents.text import Text, shown, span


@click.command("withdraw")
@click.argument("inputs", nargs=-1, required=True, metavar="NAME_OR_HASH...")
@home_option
def command(inputs: tuple[str, ...], home_path: Path) -> None:
    """Stop using input files.

    They stay in the archive, so that earlier releases can still be verified. To use one again, give it
    to `cavalete run` by its own name.
    """
    from cavalete.store.home import Home
    from cavalete.store.ledger import Ledger

    home = Home.open(home_path)
    with home.lock(say=say):
        ledger = Ledger.load(home)
        entries = [ledger.find(wanted) for wanted in inputs]
        for entry in entries:
            entry.withdrawn = True
        ledger.save(home)
    for entry in entries:
        click.echo(
            shown(Text("Withdrew {name} ({years}).").format(name=entry.source.name, years=span(entry.years)))
        )
    say(Text("The published results still use it until the next `cavalete run`."))
