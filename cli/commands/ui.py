"""`cavalete ui`"""

from pathlib import Path

import click

from cavalete.cli.common import home_option, say, warn
from cavalete.cli.numbers import Number


@click.command("ui")
@click.option("--host", default="127.0.0.1", show_default=True, help="The UI has no login: widen with care.")
@click.option("--port", type=Number(1, 65535, whole=True), default=3000, show_default=True)
@home_option
def command(host: str, port: int, home_path: Path) -> None:
    """Serve Dagster's UI on this home, and run its schedule and its inbox sensor."""
    from cavalete.pipelines.server import serve

    raise click.exceptions.Exit(serve(home_path, host, port, say, warn))
