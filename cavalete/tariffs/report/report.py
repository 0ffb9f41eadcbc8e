"""A review as titled tables in two languages. Every output is made from this."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from cavalete.documents.model import Figure, Table
from cavalete.documents.text import LANGUAGES, Text, suggest
from cavalete.errors import InputError
from cavalete.tariffs.model.keys import Input
from cavalete.tariffs.model.sensitivity import Sensitivity

if TYPE_CHECKING:
    import pandas as pd

ILLUSTRATIVE = Text("Illustrative case: its figures are made up and describe no real provider.")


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
    assumed: Sequence[Input] = ()  # the inputs that the case left at their defaults
    provenance: Sequence[Text] = ()  # the notes on figures taken from the pipeline

    @property
    def given(self) -> dict[str, Any]:
        """The inputs' values by key."""
        return {each.key: each.value for each in self.inputs}

    @property
    def results(self) -> dict[str, float]:
        """The headline figures by name."""
        return {figure.name: float(figure.value) for figure in self.headline}

    def table(self, name: str) -> Table:
        for table in self.tables:
            if table.name == name:
                return table
        raise InputError(
            Text("the review has no table `{name}`").format(name=name),
            remedy=suggest(name, [each.name for each in self.tables]),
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
            "method_title": self.method_title.plain(),
            "title": self.title,
            "illustrative": self.illustrative,
            "results": self.results,
            "headline": [
                {
                    "name": figure.name,
                    "label": figure.label.plain(),
                    "unit": figure.unit.label.plain(),
                    "value": float(figure.value),
                    "shown": figure.unit.show(figure.value).plain(),
                }
                for figure in self.headline
            ],
            "notes": [note.plain() for note in self.notes],
            "tables": [_table_data(table) for table in self.tables],
            "inputs": {each.key: _plain(each.value) for each in self.inputs},
            "sources": [dict(source) for source in self.sources],
        }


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
        "title": table.title.plain(),
        "explanation": table.explanation.plain(),
        "columns": [
            {"name": each.name, "label": each.heading.plain(), "numeric": numeric}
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
