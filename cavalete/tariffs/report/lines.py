"""The units of a review, and the two shapes that most of its tables have."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from cavalete.documents.model import Column, Row, Table, Unit
from cavalete.documents.text import Text
from cavalete.tariffs.prose import prose

BRL, BILL = Unit(Text.given("R$"), 0), Unit(Text.given("R$"), 2)
PRICE = Unit(Text.given("R$/m³"), 4)
PCT, FINE_PCT = Unit(Text.given("%"), 2), Unit(Text.given("%"), 3)
M3, MONTHLY_M3 = Unit(Text.given("m³"), 0), Unit(Text("m³/month"), 2)
TIMES, FACTOR = Unit(Text.given(""), 2), Unit(Text.given(""), 5)
LITRES = Unit(Text("l/conn/day"), 0)
FLAG = Unit(Text.given(""), 0, is_flag=True)
ITEM = Column("item", Text("Item"))


def explained(key: str) -> Text:
    section, name = key.split(".")
    return prose(Path(__file__).with_name("explanations.toml"))[section][name]


def line(name: str, label: Text, unit: Unit, *values: float | None, strong: bool = False) -> Row:
    """A row of a table whose first column names each row and its unit."""
    return Row(name, [unit.after(label), *values], unit, strong)


def explained_table(key: str, title: Text, columns: Sequence[Column], rows: Sequence[Row]) -> Table:
    """`key` is that of its explanation, and ends in its name."""
    return Table(key.partition(".")[2], title, explained(key), columns, rows)


def figures(key: str, title: Text, *rows: Row) -> Table:
    """A table of one value in each line. Lines without a value are left out."""
    columns = [ITEM, Column("value", Text("Value"))]
    return explained_table(key, title, columns, [row for row in rows if row.cells[1] is not None])


def by_year(key: str, title: Text, years: Sequence[int], *rows: Row) -> Table:
    """A table of lines with a value in each year. A shorter line ends in the last year."""
    padded = [
        replace(row, cells=[row.cells[0], *[None] * (len(years) + 1 - len(row.cells)), *row.cells[1:]])
        for row in rows
    ]
    return explained_table(
        key, title, [ITEM, *(Column(str(year), Text.given(str(year))) for year in years)], padded
    )
