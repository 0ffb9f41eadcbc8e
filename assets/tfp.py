"""Measures each company's change in productivity since last year with a Törnqvist index."""

from typing import Protocol

from cavalete.assets.stage import Context, Lacking, Need, Result, Stage
from cavalete.benchmarking.tables import TFP, TFP_TERMS
from cavalete.fatorx.settings import FatorXSettings


class Sections(Protocol):
    fator_x: FatorXSettings


def compute(context: Context[Sections]) -> Result:
    from cavalete.benchmarking.panel import IDENTITY
    from cavalete.fatorx.model.tornqvist import change_year, tfp_fields
    from cavalete.quality.grades import input_grade

    settings, year = context.settings.fator_x, context.year
    fields = tfp_fields(settings)
    providers = context.require("providers", [*IDENTITY, *fields])
    if not providers["provider_code"].isin(settings.peers).any():
        raise Lacking("no provider of `fator_x.peers` is in the data")
    last = context.table("providers", year - 1, [*IDENTITY, *fields])
    inflation = 1.0 if last is None else context.ipca(year) / context.ipca(year - 1)
    result = change_year(last, providers, inflation, settings)
    changes = result.changes
    grades = context.history("quality_grades", ["provider_code", *(f"{field}_grade" for field in fields)])
    grade = input_grade(grades, "provider_code", changes["provider_code"], fields)
    return Result(
        {TFP.name: changes.assign(input_grade=grade), TFP_TERMS.name: result.terms},
        headline={"companies": int(changes["tfp_index"].count())},
    )


STAGE = Stage[Sections](
    name="tfp",
    group="fator_x",
    compute=compute,
    tables=(TFP, TFP_TERMS),
    needs=(Need("providers", 1), Need("quality_grades", 1)),
    settings=Sections,
    price_years=lambda year, settings: (year - 1, year),
)
