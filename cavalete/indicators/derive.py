"""All that is derived from one year of one grain: this module feeds the SQL files and runs them in turn."""

from dataclasses import dataclass
from functools import cache
from itertools import compress

import numpy as np
import pandas as pd

from cavalete.indicators import aggregates
from cavalete.indicators.settings import IndicatorSettings
from cavalete.sql import engine
from cavalete.sql.indicators import averaged_fields, carried_fields, formulas, input_fields
from cavalete.sql.plans import planned
from cavalete.territories import COUNTRY, REGION_OF_STATE

# Up to this year SNIS often cut off the digits beyond the last, instead of rounding.
LAST_YEAR_TRUNCATED = 2010


@dataclass(frozen=True)
class Derived:
    """`recomputed` and `basis` have the index of the rows that they come from."""

    recomputed: pd.DataFrame
    basis: pd.DataFrame
    aggregates: pd.DataFrame | None
    agreement: pd.DataFrame
    without_last_year: int


def derive(
    rows: pd.DataFrame,
    previous: pd.DataFrame | None,
    key: str,
    settings: IndicatorSettings,
    year: int | None = None,
    listed: pd.DataFrame | None = None,
) -> Derived:
    """Derive from canonical rows and last year's, both identified by the column `key`.

    `listed` is what `listed_exports` gives, where the year has a list of exports.
    """
    order, rows = rows.index, rows.sort_values(key)
    this_year = _inputs(rows, key, (*input_fields(), "ES012"))
    previous_year = _inputs(rows.iloc[:0] if previous is None else previous, key, carried_fields())
    published = _numbers(rows, tuple(formulas()))
    exports = aggregates.NO_LIST if listed is None else listed
    given = {"this_year": this_year, "previous_year": previous_year, "listed_exports": exports}
    with planned(_scripts(settings.bound_shares), given) as plan:
        means = plan.fetch_numbers("means").set_axis(rows.index)
        recomputed = plan.fetch_numbers("rows").set_axis(rows.index)[published.columns]
        # Local providers alone leave out the state companies' towns: their sums describe no territory.
        territories = None if this_year["partial_coverage"].all() else aggregates.aggregates(plan)
    no_last_year = _lacks_last_year(this_year, means)
    agreement = _agreement(recomputed, published, no_last_year, this_year["partial_coverage"], year, settings)

    as_published = published.notna() & (no_last_year | recomputed.isna()) & settings.use_published
    codes = published.columns.tolist()
    taken = pd.Series(
        [";".join(compress(codes, row)) for row in as_published.to_numpy().tolist()], rows.index, "str"
    )
    known = means.pop("last_year_known").astype(bool)
    basis: list[pd.DataFrame | pd.Series] = [
        known,
        taken.rename("taken_as_published"),
        means.sort_index(axis=1),
        recomputed.mask(as_published, published),
    ]
    return Derived(
        recomputed=pd.concat([known, recomputed], axis=1).loc[order],
        basis=pd.concat(basis, axis=1).loc[order],
        aggregates=territories,
        agreement=agreement,
        without_last_year=int((~known & (this_year["AG002"].gt(0) | this_year["ES002"].gt(0))).sum()),
    )


@cache
def _scripts(bound_shares: bool) -> dict[str, str]:
    """Rows come in the order of their codes."""
    last_year, per_row, indicators = (
        engine.source(f"indicators/{name}") for name in ("last_year", "per_row", "formulas")
    )
    return {
        "means": f"{last_year} SELECT last_year_known, COLUMNS('_(last|mean)$') FROM members ORDER BY code",
        "rows": f"CREATE MACRO bound_shares() AS {bound_shares}; {per_row} {indicators} ORDER BY code",
        **aggregates.scripts(),
    }


def _numbers(rows: pd.DataFrame, fields: tuple[str, ...]) -> pd.DataFrame:
    values = rows.reindex(columns=list(fields)).to_numpy(dtype=float, na_value=np.nan)
    return pd.DataFrame(values, rows.index, list(fields))


def _inputs(rows: pd.DataFrame, key: str, fields: tuple[str, ...]) -> pd.DataFrame:
    given = rows.reindex(columns=["state", "partial_coverage", "providers"])
    identity = {
        "code": rows[key],
        "state": given["state"].astype("str"),
        "region": given["state"].map(REGION_OF_STATE).astype("str"),
        "country": pd.Series(COUNTRY, rows.index, "str"),
        "partial_coverage": given["partial_coverage"].astype("boolean").fillna(False),
        "providers": given["providers"].astype("str"),
    }
    return pd.concat([pd.DataFrame(identity), _numbers(rows, fields)], axis=1)


def _lacks_last_year(this_year: pd.DataFrame, means: pd.DataFrame) -> pd.DataFrame:
    """For each row and indicator, whether a two-year mean in it had to do with this year's value alone."""
    unknown = {
        field: (this_year[field].to_numpy() > 0) & np.isnan(means[f"{field}_last"].to_numpy())
        for field in averaged_fields()
    }
    never = np.zeros(len(means), dtype=bool)
    lacking = [np.any([never, *(unknown[x] for x in f.averaged)], axis=0) for f in formulas().values()]
    return pd.DataFrame(np.column_stack(lacking), means.index, list(formulas()))


def _agreement(
    recomputed: pd.DataFrame,
    published: pd.DataFrame,
    no_last_year: pd.DataFrame,
    partial: pd.Series,
    year: int | None,
    settings: IndicatorSettings,
) -> pd.DataFrame:
    rows, columns = np.nonzero(published.notna().to_numpy())
    pairs = {
        "indicator": columns,  # by its place, since a national year has 400,000 pairs
        "recomputed": recomputed.to_numpy()[rows, columns],
        "published": published.to_numpy()[rows, columns],
        "last_year_known": ~no_last_year.to_numpy()[rows, columns],
        "partial_coverage": partial.to_numpy(dtype=bool)[rows],
        "truncated": year is not None and year <= LAST_YEAR_TRUNCATED,
        "tolerance_pct": float(settings.tolerance_pct),
    }
    with planned(
        {"agreement": engine.source("indicators/agreement")}, {"pairs": pd.DataFrame(pairs)}
    ) as plan:
        found = plan.fetch("agreement")
    return found.assign(indicator=published.columns.take(found["indicator"].to_numpy(int)))
