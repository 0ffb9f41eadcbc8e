"""All that is derived from one year of one grain: this module feeds the SQL files and runs them in turn."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from duckdb import DuckDBPyConnection

from cavalete.indicators.aggregates import aggregates
from cavalete.indicators.settings import IndicatorSettings
from cavalete.sql import engine
from cavalete.sql.indicators import averaged_fields, carried_fields, formulas, input_fields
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
    with engine.connect({"this_year": this_year, "previous_year": previous_year}) as database:
        database.execute("SET VARIABLE bound_shares = ?", [settings.bound_shares])
        database.execute(engine.source("indicators/last_year"))
        means = _fetch(database, "SELECT last_year_known, COLUMNS('_(last|mean)$') FROM members", rows.index)
        database.execute(engine.source("indicators/per_row"))
        recomputed = _fetch(database, engine.source("indicators/formulas"), rows.index)[published.columns]
        no_last_year = _lacks_last_year(this_year, means)
        pairs = _pairs(recomputed, published, no_last_year, this_year["partial_coverage"])
        agreement = _agreement(database, pairs, year, settings)
        # Local providers alone leave out the state companies' towns: their sums describe no territory.
        territories = None if this_year["partial_coverage"].all() else aggregates(database, listed)

    as_published = published.notna() & (no_last_year | recomputed.isna()) & settings.use_published
    codes = published.columns.to_numpy()
    taken = pd.Series([";".join(codes[row]) for row in as_published.to_numpy()], rows.index, "str")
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


def _fetch(database: DuckDBPyConnection, sql: str, index: pd.Index) -> pd.DataFrame:
    """A query's numbers in the order of their codes, under the index of the rows that they belong to."""
    numbers = engine.fetch_numbers(database, f"{sql} ORDER BY code")
    return numbers.drop(columns="code", errors="ignore").set_axis(index)


def _lacks_last_year(this_year: pd.DataFrame, means: pd.DataFrame) -> pd.DataFrame:
    """For each row and indicator, whether a two-year mean in it had to do with this year's value alone."""
    unknown = {
        field: (this_year[field].to_numpy() > 0) & np.isnan(means[f"{field}_last"].to_numpy())
        for field in averaged_fields()
    }
    never = np.zeros(len(means), dtype=bool)
    lacking = [np.any([never, *(unknown[x] for x in f.averaged)], axis=0) for f in formulas().values()]
    return pd.DataFrame(np.column_stack(lacking), means.index, list(formulas()))


def _pairs(
    recomputed: pd.DataFrame, published: pd.DataFrame, no_last_year: pd.DataFrame, partial: pd.Series
) -> pd.DataFrame:
    """One row per published value, as agreement.sql reads them."""
    rows, columns = np.nonzero(published.notna().to_numpy())
    pairs = {
        "indicator": published.columns.take(columns),
        "recomputed": recomputed.to_numpy()[rows, columns],
        "published": published.to_numpy()[rows, columns],
        "last_year_known": ~no_last_year.to_numpy()[rows, columns],
        "partial_coverage": partial.to_numpy(dtype=bool)[rows],
    }
    return pd.DataFrame(pairs)


def _agreement(
    database: DuckDBPyConnection, pairs: pd.DataFrame, year: int | None, settings: IndicatorSettings
) -> pd.DataFrame:
    engine.register(database, "pairs", pairs)
    truncated = year is not None and year <= LAST_YEAR_TRUNCATED
    parameters = {"truncated": truncated, "tolerance_pct": settings.tolerance_pct}
    return engine.fetch(database, engine.source("indicators/agreement"), parameters)
