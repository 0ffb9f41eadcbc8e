"""Long tables, which have a row for each town and field, laid out again with a column for each field."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.sources import limits, unread
from cavalete.sources.delimited import HEADER_ROWS
from cavalete.sources.grid import BREAK, Grid, fold, shorten, tidy
from cavalete.sources.layouts import identity_of, layouts, meaning
from cavalete.sources.parts import Part
from cavalete.sources.sinisa.header import code_of

_WIDEST = 60  # a long table has few columns, and an export is not split in search of one
_SAMPLE = 50
_YEAR = re.compile(r"(19|20)\d\d")
_CODE = re.compile(r"\d{6,8}")


@dataclass(frozen=True)
class LongTable:
    """`fields` is the column of codes. `values` has the column of values, or one for each year."""

    grid: Grid
    row: int
    labels: list[str]
    fields: int
    values: list[int]

    def widened(self, warnings: list[Text]) -> Iterator[tuple[Grid, int]]:
        """A wide table for each year, and the column of its values. A town keeps its first row's number."""
        grid, header = self.grid, self.grid.rows[self.row]
        below = range(self.row + 1, len(grid.rows))
        rows = [n for n in below if not (grid.is_blank(n) or grid.is_note(n) or grid.rows[n] == header)]
        width = grid.common_width(rows, self.labels)
        cells = {row: grid.rows[row].split(BREAK) for row in rows}
        others = [column for column in range(width) if column != self.fields and column not in self.values]
        keys = [column for column in others if self._is_key(column, list(islice(cells.values(), _SAMPLE)))]
        self._warn_of(cells, [column for column in others if column not in keys], warnings)
        if grid.open_ended and rows[-1] == len(grid.rows) - 1 and width - 1 in self.values:
            warnings.append(grid.open_end_warning())
        year = next((column for column in keys if identity_of(self._label(column)) == "year"), None)
        by_year: dict[str, dict[int, list[str]]] = defaultdict(dict)
        for row, line in cells.items():
            written = "" if year is None else tidy(line[year])
            # A row whose year is no year stays beside others, to be left out with the usual warning.
            by_year[written if _YEAR.fullmatch(written) else next(iter(by_year), "")][row] = line
        for column in self.values:
            for some in by_year.values():
                yield self._wide(some, keys, column), column

    def _label(self, column: int) -> str:
        return self.labels[column] if column < len(self.labels) else ""

    def _is_key(self, column: int, sample: Sequence[list[str]]) -> bool:
        label = self._label(column)
        coded = all(_CODE.fullmatch(tidy(line[column])) for line in sample)
        return bool(identity_of(label) or code_of(label).startswith("CAD") or coded)

    def _warn_of(self, cells: dict[int, list[str]], columns: Sequence[int], warnings: list[Text]) -> None:
        """A column that merely describes the field, as its name does, holds no data."""
        fields = len({line[self.fields] for line in cells.values()})
        varying = [
            self._label(column) or str(column + 1)
            for column in columns
            if len({(line[self.fields], line[column]) for line in cells.values()}) > fields
        ]
        warnings += unread.unknown_warnings(self.grid.where, varying)

    def _wide(self, cells: dict[int, list[str]], keys: Sequence[int], column: int) -> Grid:
        grid = self.grid
        unit = next(
            (n for n, label in enumerate(self.labels) if fold(label) in layouts()["long"]["unit"]), None
        )
        first_rows: dict[tuple[str, ...], int] = {}
        table: dict[int, dict[str, str]] = defaultdict(dict)
        units: dict[str, str] = {}
        for row, line in cells.items():
            field, value = tidy(line[self.fields]), line[column]
            own = table[first_rows.setdefault(tuple(tidy(line[key]) for key in keys), row)]
            measure = "" if unit is None else tidy(line[unit])
            if (
                tidy(own.setdefault(field, value)) != tidy(value)
                or units.setdefault(field, measure) != measure
            ):
                raise InputError(
                    Text("gives `{field}` again, with another value or unit").format(field=shorten(field)),
                    where=grid.locate(row),
                    remedy=Text("Keep one row for each place, year and field, and one unit for each field."),
                )
        limits.enforce_shape(len(table), len(keys) + len(units), limits.MAX_CELLS, grid.where)
        year = [self.labels[column]] if _YEAR.fullmatch(self.labels[column]) else []
        labels = [f"{field} ({measure})" if measure else field for field, measure in units.items()]
        rows = [*grid.rows[: self.row], BREAK.join([*map(self._label, keys), *["Ano"] * len(year), *labels])]
        rows += [""] * (max(table) - self.row)
        for who, row in first_rows.items():
            rows[row] = BREAK.join([*who, *year, *(table[row].get(field, "") for field in units)])
        return replace(grid, rows=rows, open_ended=False)


def find(grid: Grid) -> LongTable | None:
    """The header of a long table. A table of corrections, grades or findings is none, alike as it looks."""
    names = layouts()["long"]
    filled = (row for row in range(len(grid.rows)) if not grid.is_blank(row))
    top = list(islice(filled, HEADER_ROWS + _SAMPLE))
    for position, row in enumerate(top[:HEADER_ROWS]):
        if grid.rows[row].rstrip(BREAK).count(BREAK) > _WIDEST:
            return None
        labels = grid.cells(row)
        folded = [fold(label) for label in labels]
        values = [column for column, label in enumerate(folded) if label in names["value"]]
        years = [column for column, label in enumerate(labels) if _YEAR.fullmatch(label)]
        if not (values or years):
            continue
        if set(folded) & set(names["never"]) or any(map(_is_field, labels)):
            return None
        sample = [grid.cells(below) + [""] * len(labels) for below in top[position + 1 :][:_SAMPLE]]
        counts = [sum(_is_field(line[column]) for line in sample) for column in range(len(labels))]
        if 2 * max(counts) > len(sample) and any(map(identity_of, labels)) | bool(values):
            return LongTable(grid, row, labels, counts.index(max(counts)), values[:1] or years)
    return None


def _is_field(text: str) -> bool:
    known = meaning(text)
    return bool(known and (known.code or known.third_party)) or code_of(text)[:3] not in ("", "CAD")


def from_column(part: Part, column: int) -> Part:
    """A part whose lineage points at the long table's column of values."""
    meta = dict(part.meta)
    if "columns" in meta:
        meta["columns"] = {name: [column + 1, label] for name, (_, label) in meta["columns"].items()}
    if "terms" in meta:
        meta["terms"] = [[field, column + 1, label] for field, _, label in meta["terms"]]
    return replace(part, meta=meta)
