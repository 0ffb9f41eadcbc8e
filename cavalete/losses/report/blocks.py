"""Declared columns as the tables of a report, each number with the decimals that suit its unit."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from cavalete import schema
from cavalete.documents.model import Table, Words
from cavalete.documents.text import Text
from cavalete.documents.units import unit_text
from cavalete.schema import Column, is_identifier

_DECIMALS = {
    "%": 2,
    "%/year": 2,
    "points": 2,
    "l/conn/day": 2,
    "years": 1,
    "R$/year": 0,
    "m³/year": 0,
    "%/%": 3,
}


def number(value: float | None, unit: str = "") -> Text:
    if unit in _DECIMALS and not isinstance(value, int):
        return Text.number(value, _DECIMALS[unit])
    return Text.significant(value, 4)


def _cell(column: Column, value: Any) -> Words:
    if isinstance(value, str):
        return column.values.get(value, value)
    return str(value) if is_identifier(column.name) else number(value, column.unit)


def values(columns: Iterable[Column], row: Mapping[str, Any]) -> Table:
    """A line for each column that has a value."""
    known = [column for column in columns if row.get(column.name) is not None]
    return Table.of([(c.label, _cell(c, row[c.name]), unit_text(c.unit)) for c in known], numeric=[1])


def listing(columns: Sequence[Column], rows: Sequence[Mapping[str, Any]]) -> Table:
    """A line for each row. Columns with no value at all are left out."""
    shown = [column for column in columns if any(row[column.name] is not None for row in rows)]
    body = [[_cell(column, row[column.name]) for column in shown] for row in rows]
    return Table.of(body, [column.heading for column in shown], numeric=range(1, len(shown)))


def pick(table: schema.Table, *names: str) -> list[Column]:
    by_name = {each.name: each for each in table.columns}
    return [by_name[name] for name in names]
