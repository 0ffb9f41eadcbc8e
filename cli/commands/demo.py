"""`cavalete demo`"""

from pathlib import Path

import click

from cavalete.cli.common import DEMO_HOME, jobs_option, option_for_home


@click.command("demo")
@jobs_option
@option_for_home(DEMO_HOME)
def command(jobs: int | None, home_path: Path) -> None:
    """Write a synthetic sample in the layout of SNIS's exports, and run it.

    The sample and its settings are in the home's `sample` folder.
    """
    from cavalete.pipelines.workers import Workers, default_jobs

    with Workers(jobs or default_jobs()) as workers:
        if not home_path.exists():
            workers.expect_a_year()  # first of all, since it takes longer than making the sample
        from cavalete.cli.terminal import run_and_summarise
        from cavalete.pipelines.demo import prepare_demo

        run_and_summarise(home_path, prepare_demo(home_path, workers.jobs))
