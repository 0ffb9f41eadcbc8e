"""`cavalete prune`"""

from pathlib import Path

import click

from cavalete.cli.common import home_option, say
from cavalete.cli.numbers import Number
from cavalete.documents.text import Text, shown


@click.command("prune")
@click.argument("references", nargs=-1, metavar="[RELEASE]...")
@click.option(
    "--keep",
    type=Number(0, whole=True),
    metavar="N",
    help="Delete all but each year's last N earlier releases.",
)
@click.option("--yes", is_flag=True, help="Delete. Without it, the releases are only listed.")
@home_option
def command(references: tuple[str, ...], keep: int | None, yes: bool, home_path: Path) -> None:
    """Delete earlier releases, which nothing else ever does. Current releases and inputs stay."""
    from cavalete.errors import InputError
    from cavalete.store import releases
    from cavalete.store.home import Home

    if bool(references) == (keep is not None):
        raise click.UsageError(shown(Text("Name the releases to delete, or give --keep.")))
    home = Home.open(home_path)
    with home.lock(say=say):
        chosen = list(dict.fromkeys(releases.find(home, reference) for reference in references))
        if keep is not None:
            chosen = [old for year in releases.years(home) for old in releases.earlier(home, year)[keep:]]
        for release in chosen:
            if release not in releases.earlier(home, release.year):
                raise InputError(
                    Text("{release} is current").format(release=release),
                    remedy=Text("Only earlier releases can be deleted."),
                )
        for release in chosen:
            if yes:
                releases.delete(home, release)
            done = Text("Deleted {release}") if yes else Text("Would delete {release}")
            click.echo(shown(done.format(release=release)))
    if not chosen or not yes:
        say(Text("Add --yes to delete them.") if chosen else Text("There is nothing to delete."))
