"""Hold a computed table to its declaration before it is stored."""

import re

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from cavalete.arrow import to_arrow
from cavalete.schema import Table

_CODES = ("municipality_code", "ibge_code", "provider_code")
_FIELD = re.compile(r"[A-Z][A-Z0-9_]*[A-Z0-9](_[a-z_]+)?")


def conform(frame: pd.DataFrame, table: Table, year: int) -> pa.Table:
    """As it is stored: `year`, the declared columns in order, then the SNIS fields; sorted by key."""
    declared = [column.name for column in table.columns if column.name != "year"]
    known, given = {"year", *declared}, dict.fromkeys(frame.columns.tolist())
    fields = [name for name in given if name not in known]
    if undeclared := [name for name in fields if not (table.has_fields and _FIELD.fullmatch(name))]:
        raise ValueError(f"`{table.name}` has undeclared columns: {undeclared}")  # for programmers
    if absent := [name for name in declared if name not in given]:
        raise ValueError(f"`{table.name}` lacks declared columns: {absent}")  # for programmers
    rows = to_arrow(frame).select(declared + fields)
    rows = pa.table(
        [_stored(name, column) for name, column in zip(rows.column_names, rows.columns, strict=True)],
        rows.column_names,
    )
    if key := [name for name in table.key if name != "year"]:
        if len(rows.select(key).group_by(key, use_threads=False).aggregate([])) < len(rows):
            raise ValueError(f"`{table.name}` repeats its key {key}")  # for programmers
        order = pc.sort_indices(rows.select(key), [(name, "ascending") for name in key]).to_numpy()
        if (order[:-1] > order[1:]).any():
            rows = rows.take(order)
    return rows.add_column(0, "year", pa.array(np.full(len(rows), year, dtype=np.int64)))


def _stored(name: str, column: pa.ChunkedArray) -> pa.ChunkedArray:
    """One type per kind of column, so that the years of a table stack."""
    kind = column.type
    if name in _CODES or pa.types.is_integer(kind):
        return column if pa.types.is_int64(kind) else column.cast(pa.int64())
    if pa.types.is_large_string(kind) or pa.types.is_null(kind) or pa.types.is_dictionary(kind):
        return column.cast(pa.string())
    return column
