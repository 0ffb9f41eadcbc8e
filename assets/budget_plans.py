"""Shares out each yearly budget that the settings name."""

from typing import Protocol

from cavalete.assets.stage import Context, Need, Result, Stage
from cavalete.losses.budget_settings import BudgetSettings
from cavalete.losses.tables.plans import BUDGET_PLANS

READS = ("loss_inputs", "economic_losses", "loss_savings")


class Sections(Protocol):
    budget: BudgetSettings


def compute(context: Context[Sections]) -> Result:
    inputs, levels, savings = map(context.require, READS)

    from cavalete.losses.named_plans import plan_table

    return plan_table(context.year, inputs, levels, savings, context.settings.budget)


STAGE = Stage[Sections](
    name="budget_plans",
    group="losses",
    compute=compute,
    tables=(BUDGET_PLANS,),
    needs=tuple(map(Need, READS)),
    settings=Sections,
    kinds=("highs",),
    enabled=lambda settings: bool(settings.budget.plans),
)
