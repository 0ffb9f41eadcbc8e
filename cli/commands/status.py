"""`cavalete status`"""

from pathlib import Path

import click

from cavalete.cli.common import EXIT_NOT_SOUND, home_option, warn


@click.command("status")
@click.option("--notes", is_flag=True, help="Also say what each year lacks and what was assumed.")
@click.option("--check", is_flag=True, help="Hash every stored file, and exit with 1 if any is damaged.")
@home_option
def command(notes: bool, check: bool, home_path: Path) -> None:
    """Show what is loaded, and what is fresh, stale or failed, and why."""
    from cavalete.cli.rows import print_table
    from cavalete.documents.text import span
    from cavalete.pipelines.planner import State
    from cavalete.pipelines.survey import Survey
    from cavalete.store.files import fault
    from cavalete.store.home import Home

    survey = Survey(Home.open(home_path), warn, thorough=check)
    in_use = [entry for entry in survey.ledger.entries if not entry.withdrawn]
    click.echo(f"Home      {home_path}{' (SYNTHETIC data)' if survey.is_synthetic() else ''}")
    click.echo(f"Settings  {survey.configuration.path or 'defaults'}")
    click.echo(f"Inputs    {len(in_use)} files; `cavalete inputs` lists them\n")

    years = list(survey.years())
    rows: list[tuple[object, ...]] = [
        (str(each.year), each.files, each.state.value, each.release, each.why) for each in years
    ]
    settled = all(each.state in (State.FRESH, State.STOPPED) for each in years)
    for name, status in survey.products().items():
        waits = status.state is State.FRESH and not settled
        rows.append(
            (
                name,
                None,
                *(
                    ("stale", "", "it follows the years")
                    if waits
                    else (status.state.value, "", status.reason)
                ),
            )
        )
    print_table(("year", "files", "state", "release", "why"), rows)

    if notes:
        click.echo()
        for note, noted in survey.notes().items():
            click.echo(f"{span(noted)}, {note}")
    if check:
        damaged = survey.damaged_files()
        click.echo("" if damaged else "\nEvery stored file matches its hash.")
        for path in damaged:
            click.echo(f"{path} {fault(path)}")
        if damaged:
            raise click.exceptions.Exit(EXIT_NOT_SOUND)
