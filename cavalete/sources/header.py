"""Finding the header of a SNIS table among titles, and what each of its columns holds."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from cavalete.documents.text import Text, joined
from cavalete.errors import NothingUsableError
from cavalete.sources.catalogue import fields
from cavalete.sources.delimited import HEADER_ROWS
from cavalete.sources.grid import Grid, fold
from cavalete.sources.layouts import Meaning, component_of, is_implied, meaning
from cavalete.sources.numbers import is_number

WATER = "water_and_sewer"
_COMPONENTS = {"solid waste": Text("solid waste"), "storm drainage": Text("storm drainage")}

_KEY = re.compile(r"'?\d[\d., \xa0]{5,}")
_YEAR_IN_TITLE = re.compile(
    r"(?:diagnostico d[a-z ]+|ano (?:de )?(?:referencia|base) |reference year )"
    r"((?:19|20)\d\d)\b(?! (?:a |e )?\d{4})"
)


@dataclass(frozen=True)
class Header:
    """`columns` gives the positions at which each identity column and field was found, the surest first.

    `labels` are as written in `row`, `last_row` is the row above the data, and `year` the one in the title.
    `unknown` has the label of each column that means nothing to us, which is empty if it has none.
    """

    labels: list[str]
    columns: dict[str, list[int]]
    row: int
    last_row: int
    third_party: bool
    year: int | None
    ignored: list[str]
    unknown: dict[int, str]


def score(cells: Sequence[str]) -> int:
    """How many identity columns and codes a row names."""
    return len({(found.name or found.code) for cell in set(cells) if (found := meaning(cell))})


def find_header(grid: Grid) -> Header:
    """The header, which may spread over several rows, or the reason why the table is of no use."""
    top = dict(_rows_above_data(grid))
    scores = {row: score(cells) for row, cells in top.items()}
    if not any(scores.values()):
        raise _unusable(grid, Text("has no header with SNIS codes, such as `AG006`"))
    main = max(scores, key=lambda row: scores[row])
    # Titles fill one cell. The rows of a header fill several, and the nearer ones say more.
    others = [row for row in top if row != main and sum(map(bool, top[row])) > 1]
    rows = [main, *sorted(others, key=lambda row: abs(row - main))]
    width = max(len(top[row]) for row in rows[: 1 + sum(scores[row] > 0 for row in others)])
    labels = top[main] + [""] * (width - len(top[main]))
    found = {column: known for column, label in enumerate(labels) if (known := meaning(label))}
    last_row = main
    for row, column, label in _other_labels(top, rows, width):
        known = meaning(label)
        if known and known.name and column not in found and all(known.name != f.name for f in found.values()):
            found[column], labels[column], last_row = known, label, max(last_row, row)
    _check_usable(grid, list(found.values()))
    for row in sorted(others):  # names or units below the codes
        if row == last_row + 1 and not any(map(is_number, top[row])):
            last_row = row

    positions: dict[str, list[int]] = defaultdict(list)
    ignored = []
    verbatim = {known.name for known in found.values() if known.verbatim}
    for column, known in sorted(found.items()):
        if known.name and (known.verbatim or known.name not in verbatim):
            positions[known.name].append(column)
        elif known.name or known.code in fields() or component_of(known.code) in (WATER, ""):
            ignored.append(labels[column])
    above = [top[row] for row in rows if row <= last_row]
    unknown = {
        column: label
        for column in range(width)
        if column not in found
        and not is_implied(
            label := next(filter(None, ("".join(row[column : column + 1]) for row in above)), "")
        )
    }
    titles = [fold(" ".join(cells)) for row, cells in top.items() if row < main]
    years = {int(year) for title in titles for year in _YEAR_IN_TITLE.findall(title)}
    if not years and re.fullmatch(r"(19|20)\d\d", grid.sheet):
        years = {int(grid.sheet)}
    return Header(
        labels=labels,
        columns=dict(positions),
        row=main,
        last_row=last_row,
        third_party=any(known.third_party for known in found.values())
        and not any(known.code and known.name for known in found.values()),
        year=years.pop() if len(years) == 1 else None,
        ignored=ignored,
        unknown=unknown,
    )


def _rows_above_data(grid: Grid) -> Iterator[tuple[int, list[str]]]:
    """The first rows, until one with a code follows some headers, or one with numbers follows a field's."""
    seen, has_field = 0, False
    for row in islice((row for row in range(len(grid.rows)) if not grid.is_blank(row)), HEADER_ROWS):
        cells = grid.cells(row)
        if seen > 1 and any(map(_KEY.fullmatch, cells)):
            return
        if has_field and any(map(is_number, cells)) and score(cells) <= 1:
            return
        seen = max(seen, score(cells))
        if sum(map(bool, cells)) > 1 and not any(map(is_number, cells)):
            has_field = has_field or any((known := meaning(cell)) and known.code for cell in cells)
        yield row, cells


def _other_labels(top: dict[int, list[str]], rows: list[int], width: int) -> Iterator[tuple[int, int, str]]:
    """Labels outside the main row; then those that need the merged cell above (`Prestador`, `Código`)."""
    for row in rows:
        group = ""
        for column, (above, label) in enumerate(zip(top.get(row - 1, ()), top[row][:width], strict=False)):
            group = above or group
            if fold(label) in ("codigo", "nome"):
                yield row, column, f"{group} {label}"
    for row in rows[1:]:
        for column, label in enumerate(top[row][:width]):
            yield row, column, label


def _check_usable(grid: Grid, found: list[Meaning]) -> None:
    names = {known.name for known in found}
    components = {component_of(known.code) for known in found} - {""}
    # Drainage shares the codes of water's finances, but solid waste does not.
    finances = components == {"solid waste"} and any(name.startswith("FN0") for name in names)
    if components and WATER not in components and not finances:
        held = joined(*(_COMPONENTS[name] for name in sorted(components)), by=Text(" and "))
        raise _unusable(grid, Text("holds {components} data, not water and sewer").format(components=held))
    if not any(field.aggregation != "none" for code, field in fields().items() if code in names):
        raise _unusable(
            grid, Text("has no water or sewer field: no header holds a SNIS code such as `AG006`")
        )


def require_codes(grid: Grid, header: Header) -> None:
    if not header.columns.keys() & {"municipality_code", "ibge_code", "provider_code"}:
        raise NothingUsableError(
            Text("has no column of municipality or provider codes; totals by state or region cannot be used"),
            where=grid.where,
            remedy=Text("Give a table with `Código do Município` or `Código do Prestador`."),
        )


def _unusable(grid: Grid, cause: Text) -> NothingUsableError:
    remedy = Text("Give a water and sewer export of SNIS's Série Histórica, or a SINISA workbook.")
    return NothingUsableError(cause, where=grid.where, remedy=remedy)
