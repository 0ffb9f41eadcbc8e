"""The working tables of a home. A process keeps the latest in memory, since its next steps read them."""

from collections.abc import Sequence
from pathlib import Path
from threading import Lock

import pandas as pd
import pyarrow as pa
from cachetools import LRUCache

from cavalete.store.files import read_checked, sha256, write_atomically
from cavalete.store.home import Home
from cavalete.store.parquet import as_frame, decode, to_parquet
from cavalete.store.partitions import table_path

_SMALL_BYTES = 2**20
# Both go by the hash of the file. The frames are of small tables, which each year's windows read again.
_tables: LRUCache[str, pa.Table] = LRUCache(
    256 * 2**20, getsizeof=lambda table: table.get_total_buffer_size()
)
_frames: LRUCache[tuple[str, tuple[str, ...] | None], pd.DataFrame] = LRUCache(256)
_lock = Lock()


def write_table(home: Home, name: str, year: int, table: pa.Table) -> str:
    """Store a conformed table, and give its hash."""
    digest = sha256(content := to_parquet(table))
    # A power cut may empty it, and the next run would make it again. A release flushes its own files.
    write_atomically(table_path(home, name, year, digest), content, durably=False)
    _remember(digest, table)
    return digest


def read_table(path: Path, digest: str, columns: Sequence[str] | None = None) -> pa.Table:
    """The table with this hash, with `columns` and maybe more."""
    content = read_checked(path, digest)
    with _lock:
        table = _tables.get(digest)
    if table is None:
        table = decode(content, columns)
        if columns is None:
            _remember(digest, table)
    return table


def read_frame(path: Path, digest: str, columns: Sequence[str] | None = None) -> pd.DataFrame:
    key = (digest, None if columns is None else tuple(columns))
    with _lock:
        frame = _frames.get(key)
    if frame is None:
        frame = as_frame(read_table(path, digest, columns), columns)
        if 8 * frame.size <= _SMALL_BYTES:
            with _lock:
                _frames[key] = frame
    return frame.copy(deep=False)


def _remember(digest: str, table: pa.Table) -> None:
    if _tables.getsizeof(table) <= _tables.maxsize:
        with _lock:
            _tables[digest] = table
