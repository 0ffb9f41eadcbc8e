"""Bootstraps the year's DEA scores."""

from cavalete.assets.stage import Context, Lacking, Need, Result, Stage
from cavalete.fatorx.robustness_tables import DEA_DRAWS, DEA_INTERVALS


def compute(context: Context) -> Result:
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


STAGE = Stage(
    name="dea_bootstrap",
    group="robustness",
    compute=compute,
    tables=(DEA_INTERVALS, DEA_DRAWS),
    needs=(Need("dea_scores"), Need("dea_variables")),
    settings=("fator_x", "robustness"),
    kinds=("scipy",),
    enabled=lambda settings: settings.robustness.enabled,
)
