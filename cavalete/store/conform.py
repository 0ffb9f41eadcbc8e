"""Hold a computed table to its declaration before it is stored."""

import re
from typing import Any

import pandas as pd

from cavalete.schema import Table
from cavalete.store.parquet import to_parquet

_CODES = ("municipality_code", "ibge_code", "provider_code")
_FIELD = re.compile(r"[A-Z][A-Z0-9_]*[A-Z0-9](_[a-z_]+)?")


def encode(frame: pd.DataFrame, table: Table, year: int) -> bytes:
    """The table as Parquet: `year`, the declared columns in order, then the SNIS fields; sorted by key."""
    declared = [column.name for column in table.columns if column.name != "year"]
    known = {"year", *declared}
    fields = [name for name in frame.columns if name not in known]
    if undeclared := [name for name in fields if not (table.has_fields and _FIELD.fullmatch(name))]:
        raise ValueError(f"`{table.name}` has undeclared columns: {undeclared}")  # for programmers
    if absent := [name for name in declared if name not in frame.columns]:
        raise ValueError(f"`{table.name}` lacks declared columns: {absent}")  # for programmers
    frame = frame[declared + fields]
    if key := [name for name in table.key if name != "year"]:
        if frame.duplicated(key).any():
            raise ValueError(f"`{table.name}` repeats its key {key}")  # for programmers
        frame = frame.sort_values(key, kind="stable")
    types = {
        name: kind for name, dtype in frame.dtypes.items() if (kind := _stored_type(frame, str(name), dtype))
    }
    frame = frame.assign(**{str(name): frame[name].astype(kind) for name, kind in types.items()})
    dated = pd.concat(
        [pd.Series(year, index=range(len(frame)), name="year"), frame.reset_index(drop=True)], axis=1
    )
    return to_parquet(dated)


def _stored_type(frame: pd.DataFrame, name: str, dtype: Any) -> "pd.api.extensions.ExtensionDtype | None":
    """One type per kind of column, so that the years of a table stack."""
    if name in _CODES or (pd.api.types.is_integer_dtype(dtype) and str(dtype).lower() != "int64"):
        return pd.Int64Dtype()
    if isinstance(dtype, pd.CategoricalDtype) or (str(dtype) == "object" and frame[name].isna().all()):
        return pd.StringDtype()
    return None
