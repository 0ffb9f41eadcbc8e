"""One year's tables of indicators, from both grains."""

from collections.abc import Callable, Sequence

import pandas as pd

from cavalete.documents.text import Text
from cavalete.indicators import reconciliation, tables
from cavalete.indicators.aggregates import listed_exports
from cavalete.indicators.derive import derive
from cavalete.indicators.settings import IndicatorSettings
from cavalete.results import Lacking, Result
from cavalete.sql.indicators import carried_fields

GRAINS = (
    ("municipality", "municipalities", tables.INDICATORS, tables.MUNICIPALITY_BASIS),
    ("provider", "providers", tables.PROVIDER_INDICATORS, tables.PROVIDER_BASIS),
)
_WITHOUT_LAST_YEAR = {
    "municipality": Text(
        "{lacking:,} of {rows:,} municipalities have no figures for {year}: their two-year means are this "
        "year's values"
    ),
    "provider": Text(
        "{lacking:,} of {rows:,} providers have no figures for {year}: their two-year means are this year's "
        "values"
    ),
}

Tables = Callable[[str, int, Sequence[str] | None], pd.DataFrame | None]  # by name, year and columns


def indicators_of(year: int, table: Tables, settings: IndicatorSettings) -> Result:
    made: dict[str, pd.DataFrame] = {}
    aggregates, agreements, notes = [], [], []
    headline: dict[str, int | float | str] = {}
    exports, towns = table("water_exports", year, None), table("municipalities", year, ["municipality_code"])
    listed = None if exports is None or towns is None else listed_exports(exports, towns["municipality_code"])
    for grain, source, indicators, basis in GRAINS:
        if (rows := table(source, year, None)) is None:
            continue
        (key,) = indicators.key
        previous = table(source, year - 1, [key, "partial_coverage", "providers", *carried_fields()])
        derived = derive(rows, previous, key, settings, year, listed)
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
        if 2 * (lacking := derived.without_last_year) > len(rows):
            notes.append(_WITHOUT_LAST_YEAR[grain].format(lacking=lacking, rows=len(rows), year=year - 1))
    if not made:
        raise Lacking(Text("no provider or municipal data"))
    made[tables.INDICATOR_AGREEMENT.name] = pd.concat(agreements, ignore_index=True)
    if not aggregates:
        return Result(made, notes, headline)
    ours = made[tables.AGGREGATE_INDICATORS.name] = pd.concat(aggregates, ignore_index=True)
    if (theirs := table("ministry_totals", year, None)) is None:
        return Result(made, notes, headline)
    points = settings.ministry_tolerance_points
    reconciled = made[tables.LOSS_RECONCILIATION.name] = reconciliation.reconcile(ours, theirs, points)
    return Result(made, notes, headline, [reconciliation.check(reconciled, points)])
