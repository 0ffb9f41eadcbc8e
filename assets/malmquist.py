"""Splits each company's change in productivity since last year with a Malmquist index."""

from typing import Protocol

from cavalete.assets.stage import Context, Lacking, Need, Result, Stage
from cavalete.fatorx.settings import FatorXSettings
from cavalete.productivity.settings import ProductivitySettings
from cavalete.productivity.tables import MALMQUIST


class Sections(Protocol):
    fator_x: FatorXSettings
    productivity: ProductivitySettings


def compute(context: Context[Sections]) -> Result:
    from cavalete.benchmarking.panel import IDENTITY, Panel
    from cavalete.productivity.model.study import core_fields, yearly_malmquist
    from cavalete.quality.grades import input_grade

    settings, year = context.settings.productivity, context.year
    peers, fields = settings.peers or context.settings.fator_x.peers, core_fields(settings)
    if not context.require("providers", ["provider_code"])["provider_code"].isin(peers).any():
        raise Lacking("no provider of the peer group is in the data")
    panel = Panel.of(
        context.history("providers", [*IDENTITY, *fields]), peers, range(year - 1, year + 1), context.ipca
    )
    table = yearly_malmquist(panel, settings)
    if table is None:
        raise Lacking(f"no company of the peer group has figures for both {year - 1} and {year}")
    grades = context.history("quality_grades", ["provider_code", *(f"{field}_grade" for field in fields)])
    grade = input_grade(grades, "provider_code", table["provider_code"], fields)
    return Result(
        {MALMQUIST.name: table.assign(input_grade=grade)},
        headline={
            "companies": int(table["malmquist_index"].count()),
            "infeasible_under_vrs": int((table["vrs_status"] == "infeasible").sum()),
        },
    )


STAGE = Stage[Sections](
    name="malmquist",
    group="productivity",
    compute=compute,
    tables=(MALMQUIST,),
    needs=(Need("providers", 1), Need("quality_grades", 1)),
    settings=Sections,
    price_years=lambda year, settings: (year - 1, year),
    kinds=("highs",),
    enabled=lambda settings: settings.productivity.enabled,
)
