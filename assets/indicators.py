"""Recomputes SNIS's indicators for both grains, and the two-year means that the methods read."""

from typing import Protocol

from cavalete.assets.stage import Context, Need, Result, Stage
from cavalete.indicators import tables
from cavalete.indicators.settings import IndicatorSettings


class Sections(Protocol):
    indicators: IndicatorSettings


def compute(context: Context[Sections]) -> Result:
    from cavalete.indicators.year import indicators_of

    return indicators_of(context.year, context.table, context.settings.indicators)


STAGE = Stage[Sections](
    name="indicators",
    group="indicators",
    compute=compute,
    tables=(
        tables.INDICATORS,
        tables.PROVIDER_INDICATORS,
        tables.MUNICIPALITY_BASIS,
        tables.PROVIDER_BASIS,
        tables.AGGREGATE_INDICATORS,
        tables.INDICATOR_AGREEMENT,
        tables.LOSS_RECONCILIATION,
    ),
    more_assets=(tables.PROVIDER_INDICATORS,),
    needs=(Need("municipalities", 1), Need("providers", 1), Need("water_exports"), Need("ministry_totals")),
    settings=Sections,
    checks=(tables.MATCHES_MINISTRY,),
    kinds=("duckdb",),
)
