"""Splits each company's change in productivity since last year with a Malmquist index."""

from typing import Protocol

from cavalete.assets.stage import Context, Need, Result, Stage
from cavalete.benchmarking.peers import PeerGroupSettings
from cavalete.productivity.settings import ProductivitySettings
from cavalete.productivity.tables import MALMQUIST


class Sections(Protocol):
    fator_x: PeerGroupSettings
    productivity: ProductivitySettings


def compute(context: Context[Sections]) -> Result:
    from cavalete.benchmarking.panel import IDENTITY, Panel, grade_columns
    from cavalete.productivity.model.study import core_fields, yearly_malmquist

    settings, year = context.settings.productivity, context.year
    peers, fields = settings.peers or context.settings.fator_x.peers, core_fields(settings)
    context.require("providers", ["provider_code"])
    providers = context.history("providers", [*IDENTITY, *fields])
    panel = Panel.of(providers, peers, range(year - 1, year + 1), context.ipca)
    return yearly_malmquist(panel, context.history("quality_grades", grade_columns(fields)), settings)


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
