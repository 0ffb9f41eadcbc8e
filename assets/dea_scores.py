"""Scores the peer group's static efficiency with an input-oriented DEA."""

from typing import Protocol

from cavalete.assets.stage import Context, Need, Result, Stage
from cavalete.fatorx.settings import FatorXSettings
from cavalete.fatorx.yearly_tables import DEA_PEERS, DEA_SCORES, DEA_VARIABLES, SOLVERS_AGREE


class Sections(Protocol):
    fator_x: FatorXSettings


def compute(context: Context[Sections]) -> Result:
    from cavalete.fatorx.model.scores import provider_columns, score_year

    settings = context.settings.fator_x
    providers = context.require("providers", provider_columns(settings))
    return score_year(context.year, providers, context.table("quality_grades"), settings)


STAGE = Stage[Sections](
    name="dea_scores",
    group="fator_x",
    compute=compute,
    tables=(DEA_SCORES, DEA_VARIABLES, DEA_PEERS),
    needs=(Need("providers"), Need("quality_grades")),
    settings=Sections,
    checks=(SOLVERS_AGREE,),
    kinds=("highs",),
)
