"""Runs the packaged SQL files on DataFrames."""

import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from importlib.resources import files

import duckdb
import numpy as np
import pandas as pd
import pyarrow as pa

from cavalete.arrow import to_arrow
from cavalete.sql.text import plain_sql

# One thread adds floats in the order of the rows, so the same input gives the same bytes.
CONFIG: dict[str, str | bool | int | float | list[str]] = {
    "threads": 1,
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "enable_external_access": False,
}
NULLABLE_TYPES = {pa.int8(), pa.int16(), pa.int32(), pa.int64()}
_per_thread = threading.local()


@cache
def source(name: str) -> str:
    """The text of a file under `sql/`, less its comments. `name` has no suffix: `indicators/formulas`."""
    return plain_sql(files("cavalete.sql").joinpath(f"{name}.sql").read_text(encoding="utf-8"))


def _instance() -> duckdb.DuckDBPyConnection:
    """One for each thread: two cursors of an instance cannot create the same name at the same time."""
    if not hasattr(_per_thread, "instance"):
        _per_thread.instance = duckdb.connect(config=CONFIG)
    return _per_thread.instance


@contextmanager
def connect(tables: Mapping[str, pd.DataFrame]) -> Iterator[duckdb.DuckDBPyConnection]:
    """An in-memory database that sees each DataFrame as a view, with NaN as NULL."""
    with _instance().cursor() as database:
        database.execute("BEGIN")  # and never committed: what a caller creates goes with its cursor
        for name, table in tables.items():
            database.register(name, to_arrow(table))
        yield database


def fetch(
    database: duckdb.DuckDBPyConnection, sql: str, parameters: Mapping[str, object] | None = None
) -> pd.DataFrame:
    """The result of the last statement, which alone may use `$parameters`. Integers come back as Int64."""
    result = database.sql(sql, params=dict(parameters or {})).to_arrow_table()
    return result.to_pandas(
        use_threads=False, types_mapper=lambda kind: pd.Int64Dtype() if kind in NULLABLE_TYPES else None
    )


def fetch_numbers(database: duckdb.DuckDBPyConnection, sql: str) -> pd.DataFrame:
    """Every column as floats. `fetch` binds a query twice, which doubles the time of a wide one."""
    columns = database.execute(sql).fetchnumpy()
    values: list[np.ndarray] = [
        np.ma.filled(np.ma.asarray(column, dtype=float), np.nan) for column in columns.values()
    ]
    return pd.DataFrame(np.column_stack(values), columns=list(columns))


def run(
    name: str, tables: Mapping[str, pd.DataFrame], parameters: Mapping[str, object] | None = None
) -> pd.DataFrame:
    """Run one packaged file on named DataFrames."""
    with connect(tables) as database:
        return fetch(database, source(name), parameters)
