"""SQL that is planned once and run on one year after another.

DuckDB takes longer to plan 84 formulas than to run them on the whole country. It keeps a prepared plan only
if its optimiser is off and the tables stay the same, so each run fills empty tables and is rolled back.
"""

import re
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

import duckdb
import pandas as pd
import pyarrow as pa

from cavalete.arrow import to_arrow
from cavalete.sql import engine

_MAKES_TABLE = re.compile(r"\s*CREATE TABLE (?P<name>\w+) AS(?P<query>.*)", re.DOTALL)
_per_thread = threading.local()


class Plan:
    """Named scripts that each end in a query, to be fetched in their order.

    Each sees the tables, views and macros of those before it, and may replace them.
    """

    def __init__(self, scripts: Mapping[str, str], tables: Mapping[str, pa.Schema]) -> None:
        self._database = database = duckdb.connect(config=engine.CONFIG)
        self._steps: dict[str, list[str]] = {}
        database.execute("PRAGMA disable_optimizer")
        for name, schema in tables.items():
            database.from_arrow(schema.empty_table()).create(name)
        path = "main"
        queries: list[str] = []
        for name, script in scripts.items():
            path = f"{name}_script,{path}"
            self._steps[name] = step = [f"SET search_path = '{path}'"]
            database.execute(f"CREATE SCHEMA {name}_script; {step[0]}")
            for statement in database.extract_statements(script):
                query = statement.query
                if statement.type != duckdb.StatementType.SELECT:
                    database.execute(query)
                    if not (made := _MAKES_TABLE.match(query)):
                        continue
                    query = f"INSERT INTO {made['name']} {made['query']}"
                step.append(f"EXECUTE query_{len(queries)}")
                queries.append(f"{step[0]}; PREPARE query_{len(queries)} AS {query}")
        for query in queries:  # last, since any change of the catalogue would have them planned again
            database.execute(query)

    def fetch(self, script: str) -> pd.DataFrame:
        return engine.fetch(self._database, self._up_to_its_query(script))

    def fetch_numbers(self, script: str) -> pd.DataFrame:
        return engine.fetch_numbers(self._database, self._up_to_its_query(script))

    def _up_to_its_query(self, script: str) -> str:
        *before, query = self._steps[script]
        self._database.execute(";".join(before))
        return query

    @contextmanager
    def holding(self, tables: Mapping[str, pa.Table]) -> Iterator[None]:
        self._database.execute("BEGIN")
        try:
            for name, table in tables.items():
                self._database.from_arrow(table).insert_into(name)
            yield
        finally:
            self._database.execute("ROLLBACK")


@contextmanager
def planned(scripts: Mapping[str, str], frames: Mapping[str, pd.DataFrame]) -> Iterator[Plan]:
    """The scripts' plan, with each DataFrame as a table and NaN as NULL."""
    tables = {name: to_arrow(frame) for name, frame in frames.items()}
    schemas = {name: table.schema for name, table in tables.items()}
    key = tuple(scripts.items()), tuple(schemas.items())
    known: dict[object, Plan] = vars(_per_thread).setdefault("plans", {})
    if key not in known:
        known[key] = Plan(scripts, schemas)
    with known[key].holding(tables):
        yield known[key]
