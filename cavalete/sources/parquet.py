"""A Parquet file to a grid."""

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.sources import limits
from cavalete.sources.grid import BREAK, TYPED, Grid, shorten


def load(raw: bytes, where: Text | str) -> Grid:
    """The column names as the first row, and then the file's rows."""
    try:
        file = pq.ParquetFile(pa.BufferReader(raw))
        groups = [file.metadata.row_group(index) for index in range(file.num_row_groups)]
        rows = max(file.metadata.num_rows, sum(group.num_rows for group in groups))
        limits.enforce_shape(rows, file.metadata.num_columns, limits.MAX_CELLS, where)
        limits.enforce_unpacked(sum(group.total_byte_size for group in groups), where)
        grid = Grid.of_values([file.schema_arrow.names], where)
        size = 0
        for batch in file.iter_batches(batch_size=4096, use_threads=False):
            # A repeated text is stored once, so the declared size can be far too small.
            limits.enforce_unpacked(size := size + batch.nbytes, where)
            cells = map(_spell, batch.columns)
            grid.rows.extend(pc.binary_join_element_wise(*cells, BREAK, null_handling="replace").to_pylist())
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError, OverflowError) as error:
        cause = Text("is a damaged or cut off Parquet file ({error})").format(error=shorten(str(error), 80))
        raise InputError(cause, where=where, remedy=Text("Download or save it again.")) from None
    return grid


def _spell(column: pa.Array) -> pa.Array:
    if pa.types.is_dictionary(column.type):
        column = column.dictionary_decode()
    kind = column.type
    if pa.types.is_floating(kind) or pa.types.is_decimal(kind):
        return pc.binary_join_element_wise(TYPED, column.cast(pa.string()), "")
    if pa.types.is_nested(kind) or kind in (pa.binary(), pa.large_binary()):
        return pa.nulls(len(column), pa.string())  # a list or a geometry is no cell of a table
    return pc.replace_substring_regex(column.cast(pa.string()), f"[{BREAK}{TYPED}]", " ")
