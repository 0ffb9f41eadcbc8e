"""Between pandas and Arrow, a block of floats at a time.

The libraries' own conversions go column by column, and most of our tables are hundreds of columns of floats.
"""

import numpy as np
import pandas as pd
import pyarrow as pa

_WIDE = 60  # columns


def to_arrow(frame: pd.DataFrame) -> pa.Table:
    """Without the index, and with NaN as null."""
    if frame.shape[1] < _WIDE:
        return pa.table({name: _array(column) for name, column in frame.items()})
    is_float = (frame.dtypes == np.float64).to_numpy()
    block = np.ascontiguousarray(frame.iloc[:, is_float].to_numpy(dtype=np.float64).T)
    valid = np.packbits(~np.isnan(block), axis=1, bitorder="little")
    floats = (
        pa.Array.from_buffers(pa.float64(), len(frame), [pa.py_buffer(bits), pa.py_buffer(values)])
        for bits, values in zip(valid, block, strict=True)
    )
    others = (_array(column) for _, column in frame.iloc[:, ~is_float].items())
    return pa.table([next(floats if each else others) for each in is_float], names=frame.columns.tolist())


def _array(column: pd.Series) -> pa.Array | pa.ChunkedArray:
    """Arrow asks a Series for attributes that it lacks, and pandas looks for each among its labels."""
    return pa.array(
        column.to_numpy() if isinstance(column.dtype, np.dtype) else column.array, from_pandas=True
    )


def to_pandas(table: pa.Table) -> pd.DataFrame:
    """Integers come back as Int64, and truth values with a gap as `boolean`."""
    frame = table.to_pandas(types_mapper={pa.int64(): pd.Int64Dtype()}.get, use_threads=False)
    for position, kind in enumerate(table.schema.types):
        if kind == pa.bool_() and table.column(position).null_count:
            name = table.column_names[position]
            frame[name] = frame[name].astype("boolean")
    return frame
