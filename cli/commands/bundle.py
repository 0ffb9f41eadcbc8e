"""`cavalete bundle`"""

from pathlib import Path

import click

from cavalete.cli.common import home_option


@click.command("bundle")
@click.argument("reference", metavar="RELEASE")
@click.option(
    "--out", type=click.Path(path_type=Path, dir_okay=False), help="[default: cavalete-YEAR-ID.zip]"
)
@home_option
def command(reference: str, out: Path | None, home_path: Path) -> None:
    """Zip a release with all that it was made from, for anyone to verify.

    RELEASE is a year, for its current release, or an id from `cavalete releases`.
    """
    from cavalete.pipelines.recipe import inputs_of
    from cavalete.store import releases
    from cavalete.store.bundles import write_bundle
    from cavalete.store.home import Home

    home = Home.open(home_path)
    release = releases.find(home, reference)
    path = out or Path(f"cavalete-{release.year}-{release.id}.zip")
    write_bundle(home, release, path, inputs_of)
    click.echo(path)
