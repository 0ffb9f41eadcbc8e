"""Scores the peer group's static efficiency with an input-oriented DEA."""

from typing import Protocol

from cavalete.assets.stage import Context, Lacking, Need, Result, Stage
from cavalete.benchmarking.tables import DEA_PEERS, DEA_SCORES, DEA_VARIABLES
from cavalete.fatorx.settings import FatorXSettings


class Sections(Protocol):
    fator_x: FatorXSettings


def compute(context: Context[Sections]) -> Result:
    from cavalete.benchmarking.panel import IDENTITY
    from cavalete.fatorx.model.static import dea_fields, score_year
    from cavalete.frontier.sample import thin_sample
    from cavalete.quality.grades import input_grade
    from cavalete.sources.sinisa.mapping import redefined

    settings = context.settings.fator_x
    fields = dea_fields(settings)
    providers = context.require("providers", [*IDENTITY, "source", *fields])
    if not providers["provider_code"].isin(settings.peers).any():
        raise Lacking("no provider of `fator_x.peers` is in the data")
    result = score_year(providers, settings)
    scores = result.scores
    grade = input_grade(context.table("quality_grades"), "provider_code", scores["provider_code"], fields)
    scored, variables = int(scores["score"].count()), len(settings.dea_inputs) + len(settings.dea_outputs)
    notes = [thin_sample(scored, variables, settings.min_units_per_variable) if scored else ""]
    if (providers["source"] == "sinisa").any() and (
        changed := sorted({*fields} & {*redefined(context.year)})
    ):
        notes.append(
            f"SINISA redefined {', '.join(changed)}, so these scores do not compare with SNIS's years"
        )
    return Result(
        {
            DEA_SCORES.name: scores.assign(input_grade=grade),
            DEA_VARIABLES.name: result.variables,
            DEA_PEERS.name: result.peers,
        },
        [note for note in notes if note],
        {"companies": scored, "on_the_frontier": int((scores["score"] == 1).sum())},
    )


STAGE = Stage[Sections](
    name="dea_scores",
    group="fator_x",
    compute=compute,
    tables=(DEA_SCORES, DEA_VARIABLES, DEA_PEERS),
    needs=(Need("providers"), Need("quality_grades")),
    settings=Sections,
    kinds=("highs",),
)
