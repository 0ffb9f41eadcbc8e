"""Long tables, which have a row for each town and field, laid out again with a column for each field."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import islice

from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.sources import limits, unread
from cavalete.sources.delimited import HEADER_ROWS
from cavalete.sources.grid import BREAK, Grid, fold, listed, shorten, tidy
from cavalete.sources.layouts import identity_of, layouts, meaning
from cavalete.sources.numbers import is_number
from cavalete.sources.parts import Part
from cavalete.sources.sinisa.header import code_of
from cavalete.sources.subjects import digits_of

_WIDEST = 60  # a long table has few columns, and an export is not split in search of one
_SAMPLE = 50
_YEAR = re.compile(r"(19|20)\d\d")
_CODE = re.compile(r"\d{6,8}")
Lines = dict[int, list[str]]  # the cells of each row, by its number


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
        cells = self._of_fields({row: grid.rows[row].split(BREAK) for row in rows}, warnings)
        others = [column for column in range(width) if column != self.fields and column not in self.values]
        sample = list(islice(cells.values(), _SAMPLE))
        kept = {column: role for column in others if (role := self._role(column, sample))}
        self._warn_of(cells, [column for column in others if column not in kept], warnings)
        if grid.open_ended and rows[-1] == len(grid.rows) - 1 and width - 1 in self.values:
            warnings.append(grid.open_end_warning())
        for column in self.values:
            for some in _by_year(cells, [column for column, role in kept.items() if role == "year"][:1]):
                yield self._wide(some, kept, column), column

    def _of_fields(self, cells: Lines, warnings: list[Text]) -> Lines:
        """The rows that name a field. Those that do not are totals, units or slips."""
        known = set(filter(_is_field, {tidy(line[self.fields]) for line in cells.values()}))
        kept = {row: line for row, line in cells.items() if tidy(line[self.fields]) in known}
        if lost := [
            row + 1
            for row, line in cells.items()
            if row not in kept and any(is_number(tidy(line[column])) for column in self.values)
        ]:
            warning = Text("{where}: left out the rows that name no field by its code: {rows}.")
            warnings.append(warning.format(where=self.grid.where, rows=listed(lost)))
        return kept

    def _label(self, column: int) -> str:
        return self.labels[column] if column < len(self.labels) else ""

    def _role(self, column: int, sample: Sequence[list[str]]) -> str:
        """What a column says of whom a row is about, if anything."""
        label = self._label(column)
        if role := identity_of(label) or code_of(label) * code_of(label).startswith("CAD"):
            return role
        return "code" if all(_CODE.fullmatch(_plain(line[column])) for line in sample) else ""

    def _warn_of(self, cells: Lines, columns: Sequence[int], warnings: list[Text]) -> None:
        """A column that merely describes the field, as its name does, holds no data."""
        fields = len({line[self.fields] for line in cells.values()})
        varying = [
            self._label(column) or str(column + 1)
            for column in columns
            if len({(line[self.fields], line[column]) for line in cells.values()}) > fields
        ]
        warnings += unread.unknown_warnings(self.grid.where, varying)

    def _wide(self, cells: Lines, kept: Mapping[int, str], column: int) -> Grid:
        grid = self.grid
        # Where a code tells the town, a name that is spelt two ways does not make two towns.
        coded = not {"municipality_code", "ibge_code"}.isdisjoint(kept.values())
        keys = [key for key, role in kept.items() if not (coded and role in ("name", "state"))]
        unit = next(
            (n for n, label in enumerate(self.labels) if fold(label) in layouts()["long"]["unit"]), None
        )
        first_rows: dict[tuple[str, ...], int] = {}
        table: dict[int, dict[str, str]] = defaultdict(dict)
        units: dict[str, str] = {}
        for row, line in cells.items():
            field, value = tidy(line[self.fields]), line[column]
            own = table[first_rows.setdefault(tuple(_plain(line[key]) for key in keys), row)]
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
        limits.enforce_shape(len(table), len(kept) + len(units), limits.MAX_CELLS, grid.where)
        year = [self.labels[column]] if _YEAR.fullmatch(self.labels[column]) else []
        labels = [f"{field} ({measure})" if measure else field for field, measure in units.items()]
        rows = [*grid.rows[: self.row], BREAK.join([*map(self._label, kept), *["Ano"] * len(year), *labels])]
        rows += [""] * (max(table) - self.row)
        for row in first_rows.values():
            who = [cells[row][key] for key in kept]
            rows[row] = BREAK.join([*who, *year, *(table[row].get(field, "") for field in units)])
        return replace(grid, rows=rows, open_ended=False)


@lru_cache(maxsize=2**14)
def _plain(cell: str) -> str:
    """The same for `3.100.104` and `3100104`, and for `São José` and `SAO JOSE`."""
    return digits_of(tidy(cell)) or fold(cell)


def _by_year(cells: Lines, year: Sequence[int]) -> Iterable[Lines]:
    """A row whose year is no year stays beside others, to be left out with the usual warning."""
    written = {row: _plain(line[column]) for row, line in cells.items() for column in year}
    first = next(filter(_YEAR.fullmatch, written.values()), "")
    groups: dict[str, Lines] = defaultdict(dict)
    for row, line in cells.items():
        groups[written[row] if _YEAR.fullmatch(written.get(row, "")) else first][row] = line
    return groups.values()


def find(grid: Grid) -> LongTable | None:
    """The header of a long table. A table of corrections, grades or findings is none, alike as it looks."""
    names = layouts()["long"]
    filled = (row for row in range(len(grid.rows)) if not grid.is_blank(row))
    top = list(islice(filled, HEADER_ROWS + _SAMPLE))
    found: list[LongTable] = []
    for position, row in enumerate(top[:HEADER_ROWS]):
        if grid.rows[row].rstrip(BREAK).count(BREAK) > _WIDEST:
            return None
        labels = grid.cells(row)
        if any(map(_is_field, labels)) and (found or sum(map(bool, labels)) > 1):
            break  # the header of a wide table, or the first row of a long one
        folded = [fold(label) for label in labels]
        values = [column for column, label in enumerate(folded) if label in names["value"]]
        years = [column for column, label in enumerate(labels) if _YEAR.fullmatch(label)]
        if not (values or years):
            continue
        if set(folded) & set(names["never"]):
            return None
        sample = [grid.cells(below) + [""] * len(labels) for below in top[position + 1 :][:_SAMPLE]]
        counts = [sum(_is_field(line[column]) for line in sample) for column in range(len(labels))]
        if 2 * max(counts) >= len(sample) > 0 and sum(map(bool, labels)) > 2:
            found.append(LongTable(grid, row, labels, counts.index(max(counts)), values[:1] or years))
    # A title above the header may say `Valores` too.
    return max(found, key=lambda table: sum(map(bool, map(identity_of, table.labels))), default=None)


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
