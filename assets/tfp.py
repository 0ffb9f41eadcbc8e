"""Measures each company's change in productivity since last year with a Törnqvist index."""

from typing import Protocol

from cavalete.assets.stage import Context, Need, Result, Stage
from cavalete.fatorx.settings import FatorXSettings
from cavalete.fatorx.yearly_tables import TFP, TFP_FIGURES, TFP_TERMS


class Sections(Protocol):
    fator_x: FatorXSettings


def compute(context: Context[Sections]) -> Result:
    from cavalete.benchmarking.panel import IDENTITY, grade_columns
    from cavalete.fatorx.model.tornqvist import change_year, figure_fields

    settings, year = context.settings.fator_x, context.year
    fields = figure_fields(settings)
    providers = context.require("providers", [*IDENTITY, *fields])
    last = context.table("providers", year - 1, [*IDENTITY, *fields])
    grades = context.history("quality_grades", grade_columns(fields))
    return change_year(year, last, providers, grades, context.ipca, settings)


STAGE = Stage[Sections](
    name="tfp",
    group="fator_x",
    compute=compute,
    tables=(TFP, TFP_TERMS, TFP_FIGURES),
    needs=(Need("providers", 1), Need("quality_grades", 1)),
    settings=Sections,
    price_years=lambda year, settings: (year - 1, year),
)
