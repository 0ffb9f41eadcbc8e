"""Scores every municipality with sound data, and names its nearest efficient peers."""

from typing import Protocol

from cavalete.assets.stage import Context, Need, Result, Stage
from cavalete.productivity.municipal_settings import MunicipalEfficiencySettings
from cavalete.productivity.municipal_tables import MUNICIPAL_EFFICIENCY, MUNICIPAL_PEERS


class Sections(Protocol):
    municipal_efficiency: MunicipalEfficiencySettings


def compute(context: Context[Sections]) -> Result:
    from cavalete.benchmarking.panel import grade_columns
    from cavalete.productivity.model.municipalities import model_fields, score_municipalities, town_columns

    settings = context.settings.municipal_efficiency
    towns = context.require("municipalities", town_columns(settings))
    columns = grade_columns(model_fields(settings), "municipality_code")
    return score_municipalities(towns, context.table("quality_grades", columns=columns), settings)


STAGE = Stage[Sections](
    name="municipal_efficiency",
    group="municipal_efficiency",
    compute=compute,
    tables=(MUNICIPAL_EFFICIENCY, MUNICIPAL_PEERS),
    needs=(Need("municipalities"), Need("quality_grades")),
    settings=Sections,
    kinds=("highs",),
    enabled=lambda settings: settings.municipal_efficiency.enabled,
)
