"""Tables as Parquet bytes that depend on the values alone."""

from collections.abc import Sequence

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from cavalete.arrow import to_arrow, to_pandas


def to_parquet(table: pd.DataFrame | pa.Table) -> bytes:
    table = to_arrow(table) if isinstance(table, pd.DataFrame) else table
    sink = pa.BufferOutputStream()
    pq.write_table(
        table.combine_chunks(),
        sink,
        compression="zstd",
        # Floats seldom repeat: a dictionary makes them larger, and slower to write and to read.
        use_dictionary=[field.name for field in table.schema if field.type != pa.float64()],
        write_statistics=False,
        store_schema=False,
    )
    return sink.getvalue().to_pybytes()


def decode(content: bytes, columns: Sequence[str] | None = None) -> pa.Table:
    """With those of `columns` that it has."""
    file = pq.ParquetFile(pa.BufferReader(content), pre_buffer=False)
    return file.read(columns and list(dict.fromkeys(columns)), use_threads=False)


def as_frame(table: pa.Table, columns: Sequence[str] | None = None) -> pd.DataFrame:
    """Integers come back as nullable Int64. A requested column that is absent comes back as NaN."""
    if columns is None:
        return to_pandas(table)
    wanted, names = list(dict.fromkeys(columns)), set(table.column_names)
    present = [name for name in wanted if name in names]
    frame = to_pandas(table.select(present))
    return frame if wanted == present else frame.reindex(columns=wanted)


def from_parquet(content: bytes, columns: Sequence[str] | None = None) -> pd.DataFrame:
    return as_frame(decode(content, columns), columns)
