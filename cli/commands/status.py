"""`cavalete status`"""

from pathlib import Path

import click

from cavalete.cli.common import EXIT_NOT_SOUND, home_option, warn
from cavalete.documents.text import Text, joined, shown, span

_HEADER = (Text("year"), Text("files"), Text("state", context="freshness"), Text("release"), Text("why"))
_STATES = {
    "fresh": Text("fresh"),
    "stale": Text("stale"),
    "failed": Text("failed"),
    "stopped": Text("stopped"),
}


@click.command("status")
@click.option("--notes", is_flag=True, help="Also say what each year lacks and what was assumed.")
@click.option("--check", is_flag=True, help="Hash every stored file, and exit with 1 if any is damaged.")
@home_option
def command(notes: bool, check: bool, home_path: Path) -> None:
    """Show what is loaded, and what is fresh, stale or failed, and why."""
    from cavalete.cli.rows import print_table
    from cavalete.pipelines import expected
    from cavalete.pipelines.survey import Survey
    from cavalete.store.files import fault
    from cavalete.store.home import Home

    survey = Survey(Home.open(home_path), warn, thorough=check)
    in_use = sum(not entry.withdrawn for entry in survey.ledger.entries)
    about = {
        Text("Home"): joined(str(home_path), *([Text("(SYNTHETIC data)")] if survey.is_synthetic() else [])),
        Text("Settings"): joined(str(survey.configuration.path or "") or Text("defaults")),
        Text("Inputs"): Text("{count} files; `cavalete inputs` lists them").format(count=in_use),
    }
    width = max(len(shown(label)) for label in about)
    for label, value in about.items():
        click.echo(f"{shown(label):<{width}}  {shown(value)}")
    click.echo()

    rows: list[tuple[object, ...]] = [
        (str(each.year), each.files, shown(_STATES[each.state]), each.release, shown(each.why))
        for each in survey.years()
    ]
    rows += [
        (name, None, shown(_STATES[status.state]), "", shown(status.why))
        for name, status in survey.products().items()
    ]
    print_table(list(map(shown, _HEADER)), rows)
    if missing := expected.warning(survey.home, survey.planner.recipe.inputs):
        warn(missing)

    if notes:
        click.echo()
        for note, noted in survey.notes().items():
            click.echo(f"{span(noted)}, {shown(note)}")
    if check:
        damaged = survey.damaged_files()
        click.echo()
        for path in damaged:
            click.echo(shown(joined(str(path), fault(path))))
        if damaged:
            raise click.exceptions.Exit(EXIT_NOT_SOUND)
        click.echo(shown(Text("Every stored file matches its hash.")))
