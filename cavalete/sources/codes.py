"""The codes of a table whose header does not name them: known by their values, or from the towns' names."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

import numpy as np

from cavalete.documents.text import Text
from cavalete.errors import NothingUsableError, UnknownTownsError
from cavalete.sources import identity
from cavalete.sources.grid import BREAK, Grid, fold, listed, quoted, shorten
from cavalete.sources.layouts import is_implied, meaning
from cavalete.sources.subjects import digits_of
from cavalete.sources.towns import Towns, split_state, state_of
from cavalete.territories import STATE_CODES

FindTowns = Callable[[], Towns]  # asked only by a table that needs them

_LABELS = {"municipality_code": "Código do Município", "provider_code": "Código do Prestador"}
_HINTS = {
    "municipality_code": re.compile(r"cod|ibge|mun|geo|cidade|localidade|city|town|\b(id|cd)\b"),
    "provider_code": re.compile(r"prest|provider|empresa|companhia|operador|concession"),
}
_SINISA_CODE = re.compile(r"[A-Za-z]{3}\d{4}")
_CODE_AND_NAME = re.compile(r"([0-9]{6,7})\b[ -–]*[^\W\d].*")
_SAMPLE = 200
_MOST = 0.9  # of a column's cells; the rest may be totals and slips
_ENOUGH = 5  # so many valid codes in a row are no coincidence
_LAST_TOWN = 7_300  # Minas Gerais's codes end at 317220


@dataclass(frozen=True)
class Layout:
    """A table's header: its main and last rows, its labels, and where its known columns are."""

    grid: Grid
    row: int
    last_row: int
    labels: Sequence[str]
    columns: Mapping[str, int]

    def is_body(self, row: int) -> bool:
        grid = self.grid
        return BREAK in grid.rows[row] and not (
            grid.is_blank(row) or grid.is_note(row) or grid.rows[row] == grid.rows[self.row]
        )

    @cached_property
    def sample(self) -> list[list[str]]:
        rows = filter(self.is_body, range(self.last_row + 1, len(self.grid.rows)))
        cells = (self.grid.cells(row) + [""] * len(self.labels) for row in islice(rows, _SAMPLE))
        return [row for row in cells if not _is_total(row)]


def supplied(layout: Layout, towns: FindTowns | None, warnings: list[Text]) -> Grid:
    """The same table with a header for each column of codes, or with the codes of its towns added."""
    grid, columns = layout.grid, dict(layout.columns)
    if "ibge_code" in columns:
        columns.setdefault("municipality_code", columns["ibge_code"])
    for name, label in _LABELS.items():
        if name not in columns and (column := _by_values(layout, name, columns)) is not None:
            columns[name] = column
            grid = _relabelled(grid, layout.row, column, label)
            warning = Text("{where}: by its values, the column `{column}` is read as `{label}`.")
            warnings.append(
                warning.format(where=grid.where, column=shorten(layout.labels[column]), label=label)
            )
    if "name" in columns and not columns.keys() & _LABELS:
        return _by_names(layout, towns, warnings)
    return grid


def _by_values(layout: Layout, name: str, columns: Mapping[str, int]) -> int | None:
    """The one column of such codes. A header that hints at them is enough; else the values must prove it."""
    taken = {column for known, column in columns.items() if (known, name) != ("name", "municipality_code")}
    hinted: dict[tuple[str, ...], int] = {}
    proven: dict[tuple[str, ...], int] = {}
    for column, label in enumerate(layout.labels):
        if (
            column in taken
            or is_implied(label)
            or _SINISA_CODE.match(label)
            or ((known := meaning(label)) and known.code)
        ):
            continue
        rows = [row for row in layout.sample if row[column]]
        digits = [digits_of(row[column]) for row in rows]
        valid = [(code, row) for code, row in zip(digits, rows, strict=True) if _is_code(code, name)]
        if not valid or len(valid) < _MOST * len(layout.sample):
            continue
        codes = tuple(code[:6] if name == "municipality_code" else code for code, _ in valid)
        if _HINTS[name].search(fold(label)):
            hinted.setdefault(codes, column)
        if _proves(valid, name, columns):
            proven.setdefault(codes, column)
    found = {codes: column for codes, column in hinted.items() if codes in proven} or hinted or proven
    return next(iter(found.values())) if len(found) == 1 else None


def _is_code(digits: str, name: str) -> bool:
    lengths = (6, 7) if name == "municipality_code" else (8,)
    return (
        len(digits) in lengths
        and int(digits[:2]) in STATE_CODES.values()
        and 0 < int(digits[2:6]) < _LAST_TOWN
    )


def _proves(valid: Sequence[tuple[str, list[str]]], name: str, columns: Mapping[str, int]) -> bool:
    """Whether codes agree with their rows' town or state, or with their own check digits."""
    if name == "provider_code" and "municipality_code" in columns:
        return all(row[columns["municipality_code"]][:2] == code[:2] for code, row in valid)
    if "state" in columns:
        return all(STATE_CODES.get(state_of(row[columns["state"]])) == int(code[:2]) for code, row in valid)
    numbers = np.array([float(code) for code, _ in valid])
    if all(len(code) == 7 for code, _ in valid):
        return len(valid) > 1 and bool((identity.ibge_codes(numbers // 10) == numbers).all())
    return len(set(numbers.tolist())) >= _ENOUGH


def _relabelled(grid: Grid, header_row: int, column: int, label: str) -> Grid:
    header = grid.rows[header_row]
    cells = header.split(BREAK)
    cells += [""] * (column + 1 - len(cells))
    cells[column] = label
    return replace(grid, rows=[BREAK.join(cells) if row == header else row for row in grid.rows])


def _is_total(cells: Sequence[str]) -> bool:
    return any(cell[:8].lower().startswith(("total", "subtotal")) for cell in cells)


def _by_names(layout: Layout, find_towns: FindTowns | None, warnings: list[Text]) -> Grid:
    grid, columns = layout.grid, layout.columns
    body = list(filter(layout.is_body, range(layout.last_row + 1, len(grid.rows))))
    width = max(grid.common_width(body, layout.labels), len(layout.labels))
    towns = None
    codes: dict[int, object] = {}
    unknown: dict[int, str] = {}
    for row in body:
        cells = grid.cells(row)
        name, state = split_state(cells[columns["name"]])
        state = state or (state_of(cells[columns["state"]]) if "state" in columns else "")
        if coded := _CODE_AND_NAME.fullmatch(name):  # as DATASUS writes a town
            codes[row] = coded[1]
        elif not fold(name) or _is_total(cells):
            codes[row] = ""
        else:
            towns = towns or (find_towns() if find_towns else Towns([]))
            codes[row] = towns.code_of(name, state)
            if not codes[row]:
                unknown[row] = f"{name}/{state}".rstrip("/")
    if not any(codes.values()):
        raise _unknown_towns(grid, list(unknown.values()))
    if unknown:
        warning = Text(
            "{where}: left out the rows whose town is not known by name and state ({rows}): {names}. "
            "Correct the names, or add the column `Código do Município`."
        )
        rows, names = listed([row + 1 for row in unknown]), quoted(list(dict.fromkeys(unknown.values())))
        warnings.append(warning.format(where=grid.where, rows=rows, names=names))
    codes |= {
        row: _LABELS["municipality_code"]
        for row, text in enumerate(grid.rows)
        if text == grid.rows[layout.row]
    }

    def with_code(row: int, text: str) -> str:
        if row in unknown:
            return ""
        return f"{text}{BREAK * (width - text.count(BREAK))}{codes[row]}" if row in codes else text

    return replace(grid, rows=[with_code(row, text) for row, text in enumerate(grid.rows)])


def _unknown_towns(grid: Grid, names: Sequence[str]) -> NothingUsableError:
    if not any("/" in name for name in names):
        return NothingUsableError(
            Text("gives its towns by name alone, with no code or state"),
            where=grid.where,
            remedy=Text("Add the column `Código do Município`, or `UF`."),
        )
    return UnknownTownsError(
        Text("gives its towns by name and state, and none is known: {names}").format(names=quoted(names, 3)),
        where=grid.where,
        remedy=Text(
            "Add the column `Código do Município`; or give `--towns` a table of IBGE's codes and names; or "
            "use a home that already holds SNIS's files of those towns."
        ),
    )
