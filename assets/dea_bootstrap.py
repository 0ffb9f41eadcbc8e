"""Bootstraps the year's DEA scores."""

from typing import Protocol

from cavalete.assets.stage import Context, Lacking, Need, Result, Stage
from cavalete.fatorx.robustness_settings import RobustnessSettings
from cavalete.fatorx.robustness_tables import DEA_DRAWS, DEA_INTERVALS
from cavalete.fatorx.settings import FatorXSettings


class Sections(Protocol):
    fator_x: FatorXSettings
    robustness: RobustnessSettings


def compute(context: Context[Sections]) -> Result:
    from cavalete.fatorx.model.robustness import sample_year

    scores = context.require("dea_scores")
    if not scores["score"].count():
        raise Lacking("no company has a DEA score")
    settings = context.settings
    result = sample_year(scores, context.require("dea_variables"), settings.fator_x, settings.robustness)
    return Result(
        {DEA_INTERVALS.name: result.intervals, DEA_DRAWS.name: result.draws},
        headline={"draws": settings.robustness.draws},
    )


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
