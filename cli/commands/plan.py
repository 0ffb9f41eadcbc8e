"""`cavalete plan`"""

from pathlib import Path

import click

from cavalete.cli.common import home_option, say, warn
from cavalete.cli.loss_common import reference_year_option
from cavalete.cli.numbers import Number
from cavalete.documents.text import Text, shown

MOST_BUDGET = 1e15


@click.command("plan")
@click.option("--provider", help="A provider's code or acronym.")
@click.option("--state", metavar="UF", help="A state, such as MG. With --provider, its towns in that state.")
@click.option(
    "--budget",
    required=True,
    type=Number(0, MOST_BUDGET, money=True),
    metavar="REAIS",
    help="Further spending on meters and leaks, each year.",
)
@reference_year_option
@home_option
def command(
    provider: str | None, state: str | None, budget: float, year: int | None, home_path: Path
) -> None:
    """Choose how far to cut each municipality's losses on a yearly budget, for the largest net saving.

    Prints a row for each municipality, the largest savings first: CSV when piped, a table on a terminal.
    Money is in the reference year's reais.
    """
    if not (provider or state):
        raise click.UsageError(shown(Text("Give --provider, --state or both.")))

    from cavalete.cli.rows import print_rows
    from cavalete.losses.budget import share_budget
    from cavalete.store.reading import Published

    plan = share_budget(Published(home_path), budget, provider, state, year)
    if plan.synthetic:
        say(Text("This home holds synthetic data."))
    rows = plan.rows.round(2).reset_index().astype(object)
    print_rows(list(rows.columns), rows.where(rows.notna(), None).itertuples(index=False))
    say(plan.summary())
    for warning in plan.warnings():
        warn(warning)
