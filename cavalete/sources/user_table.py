"""Any other table that a user gives: corrections, capacities, prices, the units of a DEA."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import islice, repeat
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from cavalete.documents.text import suggest
from cavalete.errors import InputError, NothingUsableError
from cavalete.sources import containers, identity, workbooks
from cavalete.sources.cells import Body
from cavalete.sources.containers import Document
from cavalete.sources.delimited import HEADER_ROWS, HeaderScore
from cavalete.sources.grid import BREAK, Grid, fold, shorten
from cavalete.sources.layouts import identity_of
from cavalete.sources.numbers import Decimal, Numbers, first, mixed_marks, unsettled_mark
from cavalete.sources.percentages import as_shown

_TOTALS = {"total", "totals", "totais", "total geral", "grand total", "total da amostra"}
_UNIT = re.compile(
    r"|[-–—]+|[(\[][^\d\W].*[)\]]|[(\[]?(mil |1[.,]?000 )?(%|r\$|m[³3]|km|kwh|l|hab\.?|un\.?)(/.*|[)\]])?",
    re.IGNORECASE,
)


def read_user_table(
    path: Path,
    *,
    name: str = "",
    numbers: Collection[str] = (),
    integers: Collection[str] = (),
    texts: Collection[str] = (),
    required: Collection[str] = (),
    decimal: Decimal | None = None,
    decimal_flag: str = "",
) -> pd.DataFrame:
    """Read a table from CSV, a workbook, Parquet or an archive holding one, however it was saved.

    Columns named in `numbers` become float64, and those in `integers` (codes, years) Int64. All
    others are text. Empty cells are missing. A column not in `required` may be absent from the result.

    Headers match without case, accents or punctuation, and SNIS's own (`Código do Município`, `Ano`)
    match the canonical names. A matched column takes the spelling asked for, so name optional text
    columns in `texts`; the rest keep theirs. A column with `_pct` in its name may hold `%` signs.

    The index is the row number that a spreadsheet shows. Titles, blank rows, footnotes, a row of units and
    a `Total` row are dropped. `name` stands for the path in messages.

    `decimal` settles a file whose numbers all look like `1.234`. If the command has an option for
    it, give that as `decimal_flag`; otherwise the error tells the user how to edit the file.
    """
    wanted = list(dict.fromkeys([*required, *numbers, *integers, *texts]))

    def score(cells: Sequence[str]) -> int:
        return len(set(_match(cells, wanted).values()))

    document, grid, top = _find_table(path, name or str(path), score)
    header = grid.cells(top)
    matched = _match(header, wanted)
    _check_header(grid, top, matched, required)
    body = Body.of(grid, _data_rows(grid, top), header)

    number_columns = [column for column, label in matched.items() if label in numbers]
    integer_columns = [column for column, label in matched.items() if label in integers]
    numeric = [*number_columns, *integer_columns]
    text_columns = [column for column in range(min(body.width, len(header))) if column not in numeric]
    percentages = [column for column in number_columns if "_pct" in matched[column]]
    read, strings = body.read(numeric, text_columns, percentages)
    _check_numbers(body, read, numeric, len(number_columns))
    _settle(body, read.columns(slice(len(number_columns))), numeric, decimal, decimal_flag)
    if percentages and document.is_workbook:
        positions = [numeric.index(column) for column in percentages]
        read.values[:, positions] = as_shown(document, body, read.values[:, positions], percentages)

    columns: dict[int, Any] = {
        column: identity.integers(values) if column in integer_columns else values
        for column, values in zip(numeric, read.values.T, strict=True)
    }
    for column, cells in zip(text_columns, strings, strict=True):
        if header[column] or cells.null_count < len(cells):
            columns[column] = pd.array(cells, dtype="str")
    labels = _unique_labels(header, matched)
    return pd.DataFrame(
        {labels[column]: columns[column] for column in sorted(columns)},
        index=pd.Index([row + 1 for row in body.rows], dtype="int64", name="row"),
    )


def _match(header: Sequence[str], wanted: Sequence[str]) -> dict[int, str]:
    """The wanted name that each column bears. A closer spelling goes before a looser one."""
    matched: dict[int, str] = {}
    for ours, theirs in ((str.strip, str.strip), (_squeeze, _squeeze), (str.strip, identity_of)):
        left = {ours(label): label for label in wanted if label not in matched.values()}
        for column, cell in enumerate(header if left else ()):
            if column not in matched and (spelling := theirs(cell)) and spelling in left:
                matched[column] = left[spelling]
    return matched


def _squeeze(label: str) -> str:
    return fold(label).replace(" ", "")


def _grids(path: Path, where: str, score: HeaderScore) -> Iterator[tuple[Document, Grid]]:
    for document in containers.documents(path, where):
        try:
            if document.is_workbook:
                yield from zip(repeat(document), workbooks.grids(document.sheets(), document.where, score))
            else:
                yield document, document.grid(score)
        except NothingUsableError:
            if not document.member:
                raise


def _find_table(path: Path, where: str, score: HeaderScore) -> tuple[Document, Grid, int]:
    """The grid and the row that hold the most wanted headers; of equal rows, the first full one."""
    found = []
    for document, grid in _grids(path, where, score):
        filled = (row for row in range(len(grid.rows)) if not grid.is_blank(row))
        if rows := {row: grid.cells(row) for row in islice(filled, HEADER_ROWS)}:
            top = max(rows, key=lambda row: (score(rows[row]), sum(map(bool, rows[row])) > 1))
            found.append((score(rows[top]), grid, top, document))
    if not found:
        raise InputError("holds no table", where=where, remedy="Give a CSV file or a workbook with a header.")
    (best, grid, top, document), *others = sorted(found, key=lambda table: -table[0])
    if best and others and others[0][0] == best:
        raise InputError(
            f"has the same headers as {others[0][1].where}", where=grid.where, remedy="Keep only one of them."
        )
    return document, grid, top


def _check_header(grid: Grid, top: int, matched: Mapping[int, str], required: Collection[str]) -> None:
    labels = list(matched.values())
    for label in required:
        if label not in labels:
            spare = [cell for column, cell in enumerate(grid.cells(top)) if cell and column not in matched]
            found = ", ".join(f"`{shorten(cell)}`" for cell in islice(filter(None, grid.cells(top)), 20))
            raise InputError(
                f"has no column `{label}`; its header, in row {top + 1}, has {found}",
                where=grid.where,
                remedy=suggest(label, map(shorten, spare), "Add the column, or correct its name."),
            )
    for label in labels:
        if labels.count(label) > 1:
            raise InputError(
                f"has two columns for `{label}`", where=grid.locate(top), remedy="Remove or rename one."
            )


def _data_rows(grid: Grid, top: int) -> list[int]:
    def is_total(row: int) -> bool:
        label = grid.rows[row].lstrip(BREAK).partition(BREAK)[0]
        return "tot" in label.lower() and fold(label) in _TOTALS

    rows = [
        row
        for row in range(top + 1, len(grid.rows))
        if not (grid.is_blank(row) or grid.is_note(row) or is_total(row) or grid.rows[row] == grid.rows[top])
    ]
    return rows[1:] if rows and all(map(_UNIT.fullmatch, grid.cells(rows[0]))) else rows


def _check_numbers(body: Body, read: Numbers, columns: Sequence[int], first_integer: int) -> None:
    wrong = read.unreadable()
    whole = read.values[:, first_integer:]
    wrong[:, first_integer:] |= (whole % 1 > 0) | (np.abs(whole) > 2**53)
    if wrong.any():
        row, position = first(wrong)
        where, text = body.describe(row, columns[position])
        raise InputError(
            f"`{shorten(text)}` is not a {'whole ' * (position >= first_integer)}number",
            where=where,
            remedy="Write the number alone, without a unit or a percent sign.",
        )


def _settle(body: Body, read: Numbers, columns: Sequence[int], decimal: Decimal | None, flag: str) -> None:
    def describe(row: int, position: int) -> tuple[str, str]:
        return body.describe(row, columns[position])

    marks = read.marks()
    if len(marks) > 1:
        raise mixed_marks(read, describe)
    if not read.doubtful().any():
        return
    if decimal and marks and marks != [decimal]:
        where, text = describe(*first(read.contradicting(decimal)))
        raise InputError(
            f"`{shorten(text)}` cannot be read with the decimal {decimal} that was asked for",
            where=where,
            remedy="Correct the cell, or leave the decimal mark to be found from the file.",
        )
    marks = [decimal] if decimal else marks or body.marks_elsewhere(columns)
    if len(marks) != 1:
        raise unsettled_mark(read, describe, flag)
    read.apply(marks[0])


def _unique_labels(header: Sequence[str], matched: Mapping[int, str]) -> dict[int, str]:
    """An unnamed or repeated header is told apart by its column's number."""
    labels, taken = dict(matched), set(matched.values())
    for column, label in enumerate(header):
        if column not in matched:
            while not label or label in taken:
                label = f"{label or 'column'}_{column + 1}"
            labels[column] = label
            taken.add(label)
    return labels
