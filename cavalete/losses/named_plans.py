"""A year's table of the budget plans that the settings name."""

import pandas as pd

from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.losses.budget import KEY, plan_rows
from cavalete.losses.budget_settings import BudgetSettings
from cavalete.losses.tables.plans import BUDGET_PLANS
from cavalete.losses.towns import in_state, served_by
from cavalete.results import Result


def plan_table(
    year: int, inputs: pd.DataFrame, levels: pd.DataFrame, savings: pd.DataFrame, settings: BudgetSettings
) -> Result:
    """From the year's `loss_inputs`, `economic_losses` and `loss_savings`."""
    inputs, levels = inputs.set_index(KEY), levels.set_index(KEY)
    plans, notes = [], []
    headline: dict[str, int | float | str] = {}
    for name, plan in sorted(settings.plans.items()):
        if year < (plan.first_year or year):
            continue
        try:
            towns = served_by(in_state(savings, plan.state), str(plan.provider) if plan.provider else None)
        except InputError as error:  # as in the years before a provider existed
            notes.append(Text("no plan `{name}`: {why}").format(name=name, why=error.text))
            continue
        rows = plan_rows(inputs.loc[towns[KEY]], levels.loc[towns[KEY]], plan.budget_brl_year)
        plans.append(rows.reset_index().assign(plan=name))
        headline[f"{name}, funded"] = int((rows["status"] == "funded").sum())
    if not plans:
        return Result({}, notes)
    table = pd.concat(plans, ignore_index=True)[[column.name for column in BUDGET_PLANS.columns]]
    return Result({BUDGET_PLANS.name: table}, notes, headline)
