"""Dagster's SQLite event log, with its connections kept open. The files are the same.

The stock class makes a new engine for every statement, and so compiles the SQL again and waits for the
disk each time. It also loads every migration to start each run's file.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any, Self

import sqlalchemy
from dagster._core.storage.event_log import SqliteEventLogStorage

from cavalete.store.files import write_atomically

_INDEX, _RUNLESS = "index", ""
_BUSY_SECONDS = 60
_RUN_ID_LENGTH = 36


class HeldEventLog(SqliteEventLogStorage):
    _blank: bytes = b""  # a run's file before its first event

    @classmethod
    def from_config_value(cls, inst_data: Any, config_value: Any) -> Self:
        return cls(inst_data=inst_data, **config_value)

    @cached_property
    def _engines(self) -> dict[str, sqlalchemy.Engine]:
        return {}

    @cached_property
    def _found(self) -> set[str]:
        """Tables and columns. They are asked for before most statements, and never go away."""
        return set()

    def has_table(self, table_name: str) -> bool:
        if table_name not in self._found and super().has_table(table_name):
            self._found.add(table_name)
        return table_name in self._found

    def has_asset_key_col(self, column_name: str) -> bool:
        return column_name in self._found or super().has_asset_key_col(column_name)

    def _has_asset_key_col_on_connection(self, conn: sqlalchemy.Connection, column_name: str) -> bool:
        if column_name not in self._found and super()._has_asset_key_col_on_connection(conn, column_name):
            self._found.add(column_name)
        return column_name in self._found

    def run_connection(self, run_id: str | None = None) -> AbstractContextManager[sqlalchemy.Connection]:
        return self._held(str(run_id))

    def index_connection(self) -> AbstractContextManager[sqlalchemy.Connection]:
        return self._held(_INDEX)

    @contextmanager
    def _held(self, shard: str) -> Iterator[sqlalchemy.Connection]:
        if shard not in self._engines:
            for earlier_run in self._engines.keys() - {_INDEX, _RUNLESS}:
                self._engines.pop(earlier_run).dispose()
            self._create(shard)
            url = self.conn_string_for_shard(shard)
            engine = sqlalchemy.create_engine(url, connect_args={"timeout": _BUSY_SECONDS})
            # With a write-ahead log, a power cut can then lose the last events but not damage the file.
            sqlalchemy.event.listen(
                engine, "connect", lambda new, _: new.execute("PRAGMA synchronous = NORMAL")
            )
            self._engines[shard] = engine
        with self._engines[shard].begin() as connection:
            yield connection

    def _create(self, shard: str) -> None:
        """The shard's file with its tables. Only a run's launcher writes to it before the run exists."""
        path = Path(self.path_for_shard(shard))
        is_new_run = len(shard) == _RUN_ID_LENGTH and not path.exists()
        if is_new_run and self._blank:
            write_atomically(path, self._blank)
            return
        with super().run_connection(shard):
            pass
        if is_new_run:
            with closing(sqlite3.connect(path)) as database:
                self._blank = database.serialize()
