"""`cavalete run`"""

from pathlib import Path

import click

from cavalete.cli.common import (
    HOME,
    Years,
    decimal_option,
    jobs_option,
    option_for_home,
    towns_option,
    year_option,
)
from cavalete.pipelines.discovery import fetched


@click.command("run")
@click.argument("paths", nargs=-1, type=click.Path(path_type=Path))
@click.option("--years", type=Years(), help="Publish only these years, such as 2002-2021.")
@year_option
@decimal_option
@towns_option
@click.option(
    "--config",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="The settings, as TOML. The home remembers the file and reads it again on every run.",
)
@jobs_option
@click.option("--force", is_flag=True, help="Recompute even what is fresh.")
@option_for_home(HOME)
def command(
    paths: tuple[Path, ...],
    years: list[int] | None,
    year: int | None,
    decimal: str | None,
    towns: Path | None,
    config: Path | None,
    jobs: int | None,
    force: bool,
    home_path: Path,
) -> None:
    """Add files or folders, then compute and publish what is stale.

    What `cavalete fetch` downloaded is added too. A file that cannot be read and a year that fails a
    blocking check are reported, the rest goes on, and the exit code is 2.
    """
    from cavalete.cli.terminal import run_and_summarise
    from cavalete.pipelines.refresh import Request
    from cavalete.pipelines.workers import default_jobs

    paths += fetched(home_path)
    run_and_summarise(
        home_path, Request(paths, years, year, decimal, config, jobs or default_jobs(), force, towns=towns)
    )
