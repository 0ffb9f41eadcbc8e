"""Recomputes SNIS's indicators for both grains, and the two-year means that the methods read."""

from __future__ import annotations

from typing import TYPE_CHECKING, Protocol

from cavalete.assets.stage import Context, Lacking, Need, Result, Stage
from cavalete.indicators import tables
from cavalete.indicators.settings import IndicatorSettings

if TYPE_CHECKING:
    import pandas as pd

GRAINS = (
    ("municipality", "municipalities", tables.INDICATORS, tables.MUNICIPALITY_BASIS),
    ("provider", "providers", tables.PROVIDER_INDICATORS, tables.PROVIDER_BASIS),
)


class Sections(Protocol):
    indicators: IndicatorSettings


def compute(context: Context[Sections]) -> Result:
    import pandas as pd

    from cavalete.indicators.derive import derive
    from cavalete.sql.indicators import carried_fields

    made: dict[str, pd.DataFrame] = {}
    aggregates, agreements, notes = [], [], []
    headline: dict[str, int | float | str] = {}
    for grain, source, indicators, basis in GRAINS:
        rows = context.table(source)
        if rows is None:
            continue
        (key,) = indicators.key
        previous = context.table(
            source, context.year - 1, [key, "partial_coverage", "providers", *carried_fields()]
        )
        derived = derive(rows, previous, key, context.settings.indicators, context.year)
        identity = rows.reindex(columns=[c.name for c in indicators.columns if c != tables.LAST_YEAR_KNOWN])
        made[indicators.name] = pd.concat([identity, derived.recomputed], axis=1)
        made[basis.name] = pd.concat([rows[key], derived.basis], axis=1)
        if derived.aggregates is not None:
            aggregates.append(derived.aggregates.assign(grain=grain))
        agreements.append(derived.agreement.assign(grain=grain))
        headline[source] = len(rows)
        if compared := derived.agreement["compared_rows"].sum():
            share = derived.agreement["agreeing_rows"].sum() / compared
            headline[f"{grain}_agreement_pct"] = round(100 * float(share), 2)
        if 2 * derived.without_last_year > len(rows):
            notes.append(
                f"{derived.without_last_year:,} of {len(rows):,} {source} have no figures for "
                f"{context.year - 1}: their two-year means are this year's values"
            )
    if not made:
        raise Lacking("no provider or municipal data")
    if aggregates:
        made[tables.AGGREGATE_INDICATORS.name] = pd.concat(aggregates, ignore_index=True)
    made[tables.INDICATOR_AGREEMENT.name] = pd.concat(agreements, ignore_index=True)
    return Result(made, notes, headline)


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
    ),
    more_assets=(tables.PROVIDER_INDICATORS,),
    needs=(Need("municipalities", 1), Need("providers", 1)),
    settings=Sections,
    kinds=("duckdb",),
)
