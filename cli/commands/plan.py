"""`cavalete plan`"""

from __future__ import annotations

import re
from pathlib import Path
from typing import TYPE_CHECKING

import click

from cavalete.cli.common import home_option, say, warn
from cavalete.cli.loss_common import find_rows, reference_year_option
from cavalete.documents.text import suggest
from cavalete.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

KEY = "municipality_code"
MOST_BUDGET = 1e15


def _reais(_context: click.Context, _option: click.Parameter, text: str) -> float:
    # Three digits after a point are refused, since 500.000 is half a million to a Brazilian.
    if not re.fullmatch(r"[0-9]+(\.[0-9]{1,2})?([eE][0-9]{1,2})?", text) or float(text) > MOST_BUDGET:
        raise click.BadParameter(f"`{text}` is not an amount. Write reais without grouping: 5000000 or 5e6.")
    return float(text)


@click.command("plan")
@click.option("--provider", help="A provider's code or acronym.")
@click.option("--state", metavar="UF", help="A state, such as MG. With --provider, its towns in that state.")
@click.option(
    "--budget",
    required=True,
    callback=_reais,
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
        raise click.UsageError("Give --provider, --state or both.")

    import pandas as pd

    from cavalete.cli.rows import print_rows
    from cavalete.losses.model.plan import plan
    from cavalete.store.reading import Published

    published = Published(home_path)
    towns = find_rows(published, year, lambda rows: _served(_in_state(rows, state), provider)).set_index(KEY)
    year = int(towns["year"].iloc[0])
    if published.releases[year].manifest["synthetic"]:
        say("This home holds synthetic data.")
    inputs, levels = (
        published.load(name, year).set_index(KEY).loc[towns.index]
        for name in ("loss_inputs", "economic_losses")
    )
    chosen = plan(inputs, budget)
    about = levels[["name", "state", "input_grade", "current_l_conn_day", "target_l_conn_day"]]
    rows = pd.concat([about, chosen], axis=1).sort_values("saving_brl_year", ascending=False, kind="stable")
    shown = rows.round(2).reset_index().astype(object)
    print_rows(list(shown.columns), shown.where(shown.notna(), None).itertuples(index=False))
    _summarise(rows, year, budget)


def _summarise(rows: pd.DataFrame, year: int, budget: float) -> None:
    from cavalete.losses.model.savings import DOUBTFUL_GRADES

    funded = rows[rows["status"] == "funded"]
    spent = (funded["extra_meters_brl_year"] + funded["extra_control_brl_year"]).sum()
    say(
        f"On the data of {year}, R$ {spent:,.0f} a year of the R$ {budget:,.0f} goes to {len(funded):,} of "
        f"{len(rows):,} municipalities. It saves {funded['saving_m3_year'].sum():,.0f} m³ and, net of that "
        f"spending, R$ {funded['saving_brl_year'].sum():,.0f} a year."
    )
    if unknown := (rows["status"] == "no_result").sum():
        warn(f"{unknown:,} of them lack the data. `reasons` in `economic_losses` says what.")
    if len(doubtful := funded[funded["input_grade"].isin(DOUBTFUL_GRADES)]):
        warn(
            f"R$ {doubtful['saving_brl_year'].sum():,.0f} of the saving, in {len(doubtful):,} of those "
            "funded, rests on data of grade C or D. Check `quality_findings` first."
        )


def _in_state(rows: pd.DataFrame, state: str | None) -> pd.DataFrame:
    found = rows if state is None else rows[rows["state"] == state.upper()]
    if found.empty:
        remedy = suggest(str(state), rows["state"].dropna())
        raise InputError(f"{rows['year'].iloc[0]} has no municipality in `{state}`", remedy=remedy)
    return found


def _served(rows: pd.DataFrame, provider: str | None) -> pd.DataFrame:
    if provider is None:
        return rows
    codes, acronyms = rows["provider_code"].astype("str"), rows["acronym"].astype("str")
    found = rows[(codes == provider) | (acronyms.str.casefold() == provider.casefold())]
    listing = '`cavalete query "SELECT * FROM provider_loss_savings"` lists the providers.'
    if found.empty:
        hint = suggest(provider, acronyms.dropna())
        cause = f"`{provider}` is the main water provider of no municipality in {rows['year'].iloc[0]}"
        raise InputError(cause, remedy=hint if hint.startswith("Did") else listing)
    if (count := found["provider_code"].nunique()) > 1:
        raise InputError(f"`{provider}` names {count} providers", remedy=f"Give the code of one. {listing}")
    return found
