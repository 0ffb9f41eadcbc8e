"""Scores every municipality with sound data, and names its nearest efficient peers."""

from typing import Protocol

from cavalete.assets.stage import Context, Lacking, Need, Result, Stage
from cavalete.productivity.municipal_settings import MunicipalEfficiencySettings
from cavalete.productivity.municipal_tables import MUNICIPAL_EFFICIENCY, MUNICIPAL_PEERS


class Sections(Protocol):
    municipal_efficiency: MunicipalEfficiencySettings


def compute(context: Context[Sections]) -> Result:
    from cavalete.frontier.sample import thin_sample
    from cavalete.productivity.model.municipalities import (
        IDENTITY,
        SEWER_SIGNS,
        model_fields,
        score_municipalities,
    )
    from cavalete.quality.grades import input_grade

    settings = context.settings.municipal_efficiency
    fields = model_fields(settings)
    columns = list(dict.fromkeys([*IDENTITY, "partial_coverage", *fields, *SEWER_SIGNS]))
    towns = context.require("municipalities", columns)
    grades = context.table("quality_grades", columns=["municipality_code", *(f"{f}_grade" for f in fields)])
    grade = input_grade(grades, "municipality_code", towns["municipality_code"], fields)
    result = score_municipalities(towns.assign(input_grade=grade), settings)
    if result is None:
        raise Lacking(
            f"fewer than {settings.min_municipalities} municipalities have sound figures for the whole town "
            f"in {', '.join(fields)}"
        )
    scored = int(result.scores["score"].count())
    warning = thin_sample(scored, len(settings.inputs) + len(settings.outputs))
    return Result(
        {MUNICIPAL_EFFICIENCY.name: result.scores, MUNICIPAL_PEERS.name: result.peers},
        [warning] if warning else [],
        {"municipalities": scored, "efficient": int(result.scores["efficient"].sum())},
    )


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
