"""Runs ARSESP's productivity study: expected technical change, catch-up, and agreement across models."""

from typing import Protocol

from cavalete.assets.stage import Context, Need, Result, Stage
from cavalete.benchmarking.peers import PeerGroupSettings
from cavalete.productivity import tables
from cavalete.productivity.settings import ProductivitySettings


class Sections(Protocol):
    fator_x: PeerGroupSettings
    productivity: ProductivitySettings


def _reach(settings: Sections) -> int:
    return max(settings.productivity.years, settings.productivity.window_years - 1)


def _years(year: int, settings: Sections) -> range:
    return range(year - _reach(settings), year + 1)


def compute(context: Context[Sections]) -> Result:
    from cavalete.benchmarking.panel import IDENTITY, Panel
    from cavalete.productivity.model.study import PARTS, study, study_fields

    settings, group = context.settings.productivity, context.settings.fator_x
    context.require("providers", ["provider_code"])
    providers = context.history("providers", [*IDENTITY, *study_fields(settings)])
    years = _years(context.year, context.settings)
    panel = Panel.of(providers, settings.peers or group.peers, years, context.ipca)
    indices = context.history("malmquist", ["provider_code", *PARTS])
    grades, other = (
        context.table("quality_grades"),
        (context.table("dea_scores"), context.table("dea_variables")),
    )
    return study(panel, indices, grades, other, settings, group.min_units_per_variable)


STAGE = Stage[Sections](
    name="productivity",
    group="productivity",
    compute=compute,
    tables=(
        tables.PRODUCTIVITY,
        tables.PRODUCTIVITY_SUMMARY,
        tables.EFFICIENCY_COMPARISON,
        tables.PRODUCTIVITY_WINDOW,
        tables.PRODUCTIVITY_REGRESSION,
        tables.PRODUCTIVITY_SPECIFICATIONS,
        tables.PRODUCTIVITY_AGREEMENT,
    ),
    needs=(
        Need("providers", _reach),
        Need("malmquist", lambda settings: settings.productivity.years - 1),
        *map(Need, ("quality_grades", "dea_scores", "dea_variables")),
    ),
    settings=Sections,
    price_years=_years,
    kinds=("highs",),
    enabled=lambda settings: settings.productivity.enabled,
)
