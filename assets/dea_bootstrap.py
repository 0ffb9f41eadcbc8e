"""Bootstraps the year's DEA scores."""

from typing import Protocol

from cavalete.assets.stage import Context, Need, Result, Stage
from cavalete.fatorx.robustness_settings import RobustnessSettings
from cavalete.fatorx.robustness_tables import DEA_DRAWS, DEA_INTERVALS
from cavalete.fatorx.settings import FatorXSettings


class Sections(Protocol):
    fator_x: FatorXSettings
    robustness: RobustnessSettings


def compute(context: Context[Sections]) -> Result:
    from cavalete.fatorx.model.sampling import sample_year

    scores, variables = context.require("dea_scores"), context.require("dea_variables")
    return sample_year(scores, variables, context.settings.fator_x, context.settings.robustness)


STAGE = Stage[Sections](
    name="dea_bootstrap",
    group="robustness",
    compute=compute,
    tables=(DEA_INTERVALS, DEA_DRAWS),
    needs=(Need("dea_scores"), Need("dea_variables")),
    settings=Sections,
    kinds=("scipy",),
    enabled=lambda settings: settings.robustness.enabled,
)
