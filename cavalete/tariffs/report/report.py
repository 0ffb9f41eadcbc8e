"""A review as titled tables in two languages. Every output is made from this."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from cavalete.documents.text import LANGUAGES, Language, Text, joined, suggest
from cavalete.errors import InputError
from cavalete.tariffs.model.keys import Input
from cavalete.tariffs.model.sensitivity import Sensitivity
from cavalete.tariffs.report.shown import COUNT, Unit, with_unit

if TYPE_CHECKING:
    import pandas as pd

Cell = Text | str | float | None
ILLUSTRATIVE = Text("Illustrative case: its figures are made up and describe no real provider.")


@dataclass(frozen=True)
class Column:
    """A column without a unit holds text, or numbers in the unit of each row."""

    name: str
    label: Text
    unit: Unit | None = None

    @property
    def heading(self) -> Text:
        return with_unit(self.label, self.unit)


@dataclass(frozen=True)
class Row:
    name: str
    cells: Sequence[Cell]
    unit: Unit | None = None
    strong: bool = False


@dataclass(frozen=True)
class Table:
    name: str
    title: Text
    explanation: Text
    columns: Sequence[Column]
    rows: Sequence[Row]

    def unit(self, row: Row, place: int) -> Unit:
        return self.columns[place].unit or row.unit or COUNT

    def shown(self, row: Row, language: Language) -> list[str]:
        cells = (
            self.unit(row, place).show(cell) if isinstance(cell, int | float) else cell
            for place, cell in enumerate(row.cells)
        )
        return [cell[language] if isinstance(cell, Text) else cell or "" for cell in cells]

    def numeric(self) -> list[bool]:
        return [
            any(isinstance(row.cells[place], int | float) for row in self.rows)
            for place in range(len(self.columns))
        ]


@dataclass(frozen=True)
class Figure:
    """One named result."""

    name: str
    label: Text
    value: float
    unit: Unit

    @property
    def shown(self) -> Text:
        """With its unit, which in reais comes first."""
        value, unit = self.unit.show(self.value), self.unit.label
        if unit.en.startswith("R$"):
            return joined("R$ ", value, unit.en.removeprefix("R$"), by="")
        return joined(value, unit, by="")


ITEM = Column("item", Text("Item"))


def line(name: str, label: Text, unit: Unit, *values: float | None, strong: bool = False) -> Row:
    """A row of a table whose first column names each row and its unit."""
    return Row(name, [with_unit(label, unit), *values], unit, strong)


def figures(name: str, title: Text, explanation: Text, rows: Sequence[Row]) -> Table:
    """A table of one value in each line. Lines without a value are left out."""
    columns = [ITEM, Column("value", Text("Value"))]
    return Table(name, title, explanation, columns, [row for row in rows if row.cells[1] is not None])


def by_year(name: str, title: Text, explanation: Text, years: Sequence[int], rows: Sequence[Row]) -> Table:
    """A table of lines with a value in each year. A shorter line ends in the last year."""
    padded = [
        Row(
            row.name,
            [row.cells[0], *[None] * (len(years) + 1 - len(row.cells)), *row.cells[1:]],
            row.unit,
            row.strong,
        )
        for row in rows
    ]
    return Table(
        name,
        title,
        explanation,
        [ITEM, *(Column(str(year), Text.given(str(year))) for year in years)],
        padded,
    )


@dataclass(frozen=True)
class Chart:
    """The result that the sensitivity study follows."""

    figure: Figure
    study: Sensitivity


@dataclass(frozen=True)
class Report:
    """`sources` names what was read, with its hash: the case, its histogram and published tables."""

    method: str
    method_title: Text
    title: str
    illustrative: bool
    headline: Sequence[Figure]
    tables: Sequence[Table]
    notes: Sequence[Text]
    inputs: Sequence[Input]
    chart: Chart
    sources: Sequence[Mapping[str, Any]]

    @property
    def results(self) -> dict[str, float]:
        """The headline figures by name."""
        return {figure.name: float(figure.value) for figure in self.headline}

    def table(self, name: str) -> Table:
        for table in self.tables:
            if table.name == name:
                return table
        raise InputError(
            f"the review has no table `{name}`", remedy=suggest(name, [each.name for each in self.tables])
        )

    def frame(self, name: str) -> pd.DataFrame:
        """One table, unrounded, indexed by the names of its rows."""
        import pandas as pd

        table = self.table(name)
        values = [[_plain(cell) for cell in row.cells] for row in table.rows]
        index = pd.Index([row.name for row in table.rows], name="name")
        return pd.DataFrame(values, index=index, columns=[each.name for each in table.columns])

    def to_dict(self) -> dict[str, Any]:
        """Plain data: what `--json` prints and report.json holds."""
        return {
            "method": self.method,
            "method_title": _both(self.method_title),
            "title": self.title,
            "illustrative": self.illustrative,
            "results": self.results,
            "headline": [
                {
                    "name": figure.name,
                    "label": _both(figure.label),
                    "unit": _both(figure.unit.label),
                    "value": float(figure.value),
                    "shown": _both(figure.unit.show(figure.value)),
                }
                for figure in self.headline
            ],
            "notes": [_both(note) for note in self.notes],
            "tables": [_table_data(table) for table in self.tables],
            "inputs": {each.key: _plain(each.value) for each in self.inputs},
            "sources": [dict(source) for source in self.sources],
        }


def _both(text: Text) -> dict[str, str]:
    return {"en": text.en, "pt": text.pt}


def _plain(value: Any) -> Any:
    if isinstance(value, list):
        return [_plain(each) for each in value]
    if isinstance(value, Text):
        return value.en
    if isinstance(value, float):
        return float(value)
    return value if value is None or isinstance(value, int | str) else str(value)


def _table_data(table: Table) -> dict[str, Any]:
    return {
        "name": table.name,
        "title": _both(table.title),
        "explanation": _both(table.explanation),
        "columns": [
            {"name": each.name, "label": _both(each.heading), "numeric": numeric}
            for each, numeric in zip(table.columns, table.numeric(), strict=True)
        ],
        "rows": [
            {
                "name": row.name,
                "strong": row.strong,
                "values": [_plain(cell) for cell in row.cells],
                "shown": {language: table.shown(row, language) for language in LANGUAGES},
            }
            for row in table.rows
        ],
    }
