"""Columns and rows that hold something and that no reader takes: each is named, or refuses the table."""

import re
from collections.abc import Collection, Sequence

from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.sources.cells import Body
from cavalete.sources.grid import BREAK, Grid, column_letters, listed, quoted, shorten, tidy
from cavalete.sources.numbers import is_missing, is_number

_DECIMALS = re.compile(r"[0-9]{1,6}")
_WHOLE = re.compile(r"-?[0-9]+|-?[0-9]{1,3}(\.[0-9]{3})+")


def filled(body: Body, columns: Collection[int]) -> dict[int, list[str]]:
    """The cells of those of `columns` that hold data. A mere count of the rows, as R writes one, is none."""
    inside = [column for column in columns if column < body.width]
    if not inside:
        return {}
    first, last = min(inside), max(inside)
    # A row is split only as far as needed, from its nearer end.
    if body.width - first < last:
        rows = [body.grid.rows[row].rsplit(BREAK, body.width - first) for row in body.rows]
        found = {column: [tidy(row[column - body.width]) for row in rows] for column in inside}
    else:
        rows = [body.grid.rows[row].split(BREAK, last + 1) for row in body.rows]
        found = {column: [tidy(row[column]) for row in rows] for column in inside}
    return {
        column: cells
        for column, cells in found.items()
        if not all(map(is_missing, set(cells))) and not (column == 0 and _counts_rows(cells))
    }


def _counts_rows(cells: Sequence[str]) -> bool:
    return cells[0] in ("0", "1") and all(cell == str(row) for row, cell in enumerate(cells, int(cells[0])))


def refuse_split_decimals(body: Body, headerless: dict[int, list[str]], numeric: Collection[int]) -> None:
    """Refuse a table whose `41,87` became the cells `41` and `87`, which shifts every cell after them.

    The signs are a column of mere digits with no header, right after a numeric one, and no decimals there.
    """
    for column, cells in headerless.items():
        given = [row for row, cell in enumerate(cells) if not is_missing(cell)]
        if column - 1 not in numeric or not all(_DECIMALS.fullmatch(cells[row]) for row in given):
            continue
        rows = [body.grid.cells(body.rows[row]) for row in given]
        before = [row[column - 1] for row in rows]
        if all(map(_WHOLE.fullmatch, before)):
            cause = Text(
                "column {column} has no header and holds `{cell}`: numbers seem to have been split at their "
                "decimal comma, which moves every cell after them to the next column"
            )
            raise InputError(
                cause.format(column=column_letters(column), cell=shorten(cells[given[0]])),
                where=body.grid.locate(body.rows[given[0]]),
                remedy=Text(
                    "Give the file as it was downloaded, or open it with `;` as the only separator. If the "
                    "column is your own, give it a header."
                ),
            )


def headerless_warnings(body: Body, headerless: Collection[int]) -> list[Text]:
    warning = Text("{where}: ignored columns that hold data but have no header: {columns}.")
    columns = listed([column_letters(column) for column in headerless])
    return [warning.format(where=body.grid.where, columns=columns)] if headerless else []


def unknown_warnings(where: Text | str, labels: Sequence[str]) -> list[Text]:
    warning = Text("{where}: ignored columns whose header is not known: {columns}.")
    return [warning.format(where=where, columns=quoted(labels))] if labels else []


def check_headerless(body: Body, columns: Collection[int], numeric: Collection[int]) -> list[Text]:
    """Refuse decimals that were split off, and warn of any other data in `columns`, which have no header."""
    found = filled(body, columns)
    refuse_split_decimals(body, found, numeric)
    return headerless_warnings(body, found)


def above_header_warnings(grid: Grid, header_row: int) -> list[Text]:
    """Sorting a sheet together with its header leaves rows of data above it."""
    rows = [
        row + 1
        for row in range(header_row)
        if not grid.is_blank(row) and sum(map(is_number, grid.cells(row))) > 2
    ]
    warning = Text(
        "{where}: ignored rows of numbers above the header: {rows}. If they are data, move them below it."
    )
    return [warning.format(where=grid.where, rows=listed(rows))] if rows else []
