"""SQL over the published tables of all years."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

import duckdb

from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.store.reading import Published

_LISTS_TABLES = {"show", "information_schema", "duckdb_views", "duckdb_columns", "show_tables"}


def connect(published: Published, tables: list[str]) -> duckdb.DuckDBPyConnection:
    """An in-memory database with one view per table, over files that were checked against their hashes."""
    connection = duckdb.connect(config={"autoinstall_known_extensions": False})
    connection.execute("SET enable_progress_bar = false")
    for table in tables:
        paths = [published.releases[year].checked(f"{table}.parquet") for year in published.years(table)]
        # A home may be called `data [2024]`, and DuckDB takes brackets and stars for patterns.
        listed = ", ".join(literal(re.sub(r"([\[*?])", r"[\1]", path.as_posix())) for path in paths)
        options = "union_by_name = true, hive_partitioning = false"
        connection.execute(f'CREATE VIEW "{table}" AS FROM read_parquet([{listed}], {options})')
    return connection


@contextmanager
def query(published: Published, sql: str) -> Iterator[duckdb.DuckDBPyRelation | None]:
    """The result of some SQL. DuckDB's errors, which may come as late as the last row, become ours."""
    words = set(re.findall(r"\w+", sql.lower()))
    if not words:
        raise InputError(Text("the query is empty"), remedy=Text('Try `cavalete query "SHOW TABLES"`.'))
    tables = published.tables()
    named = [table for table in tables if table in words]
    lists = words & _LISTS_TABLES or ("describe" in words and not named)
    try:
        with connect(published, tables if lists else named) as connection:
            yield connection.sql(sql)
    except duckdb.Error as error:
        if missing := re.search(r'Table with name "?(\w+)"? does not exist', str(error)):
            raise published.unknown(missing[1].lower()) from None
        raise InputError(Text("the query failed: {error}").format(error=error)) from None


def literal(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"
