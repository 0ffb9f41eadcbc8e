"""Any other table that a user gives: corrections, capacities, prices, the units of a DEA."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import islice, repeat
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from cavalete.documents.text import Text
from cavalete.doubts import warn_of
from cavalete.errors import InputError, NothingUsableError
from cavalete.sources import containers, identity, unread, workbooks
from cavalete.sources.cells import Body
from cavalete.sources.containers import Document
from cavalete.sources.delimited import HEADER_ROWS, HeaderScore
from cavalete.sources.grid import BREAK, Grid, fold, listed, shorten
from cavalete.sources.numbers import (
    MARKS,
    Decimal,
    Describe,
    Numbers,
    first,
    is_number,
    mixed_marks,
    unsettled_mark,
)
from cavalete.sources.percentages import as_shown
from cavalete.sources.user_header import Names

_TOTALS = {"total", "totals", "totais", "total geral", "grand total", "total da amostra", "soma", "subtotal"}
_UNIT = re.compile(
    r"|[-–—]+|[(\[][^\d\W].*[)\]]"
    r"|[(\[]?(mil |1[.,]?000 )?(%|(r|us)?\$|m[³3]|km|kwh|l|hab\.?|un\.?)(/.*|[)\]])?",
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
    aliases: Mapping[str, Collection[str]] | None = None,
    words: Mapping[str, Mapping[str, float]] | None = None,
    no_thousandths: Collection[str] = (),
    closed: bool = False,
    decimal: Decimal | None = None,
    decimal_flag: str = "",
) -> pd.DataFrame:
    """Read a table from CSV, a workbook, Parquet or an archive holding one, however it was saved.

    Columns named in `numbers` become float64, and those in `integers` (codes, years) Int64. All
    others are text. Empty cells are missing. A column not in `required` may be absent from the result.

    Headers match without case, accents or punctuation, under their own name, their `aliases` or SNIS's
    (`Código do Município`, `Ano`). A matched column takes the name asked for, so name optional text
    columns in `texts`; the rest keep theirs. A `closed` table takes no other columns: one that resembles
    an absent name is refused, and the rest are named in a warning.

    A column with `_pct` in its name may hold `%` signs, and one in `words` the words that stand for a
    number, such as `sim`. In `no_thousandths`, `720.000` is never taken for 720.

    The index is the row number that a spreadsheet shows. Titles, blank rows, footnotes and a row of units
    are dropped, and a `Total` row with a warning. `name` stands for the path in messages.

    `decimal` settles a file whose numbers all look like `1.234`. If the command has an option for
    it, give that as `decimal_flag`; otherwise the error tells the user how to edit the file.
    """
    names = Names(list(dict.fromkeys([*required, *numbers, *integers, *texts])), aliases or {})
    document, grid, top = _find_table(path, name or str(path), names.score)
    header = grid.cells(top)
    matched = names.match(header)
    names.check(grid, top, matched, required)
    body = Body.of(grid, _data_rows(grid, top), header)

    number_columns = [column for column, label in matched.items() if label in numbers]
    integer_columns = [column for column, label in matched.items() if label in integers]
    numeric = [*number_columns, *integer_columns]
    text_columns = [column for column in range(min(body.width, len(header))) if column not in numeric]
    _check_unread(body, names, matched, number_columns, closed)
    percentages = [column for column in number_columns if "_pct" in matched[column]]
    read, strings = body.read(numeric, text_columns, percentages)
    _read_words(body, read, numeric, [(words or {}).get(matched[column], {}) for column in numeric])
    _check_numbers(body, read, numeric, len(number_columns))
    whole = [position for position, column in enumerate(number_columns) if matched[column] in no_thousandths]
    _settle(body, read.columns(slice(len(number_columns))), numeric, decimal, decimal_flag, whole)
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


def _grids(path: Path, where: Text | str, score: HeaderScore) -> Iterator[tuple[Document, Grid]]:
    for document in containers.documents(path, where):
        try:
            if document.is_workbook:
                yield from zip(repeat(document), workbooks.grids(document.sheets(), document.where, score))
            else:
                yield document, document.grid(score)
        except NothingUsableError:
            if not document.member:
                raise


def _find_table(path: Path, where: Text | str, score: HeaderScore) -> tuple[Document, Grid, int]:
    """The grid and the row that hold the most wanted headers; of equal rows, the first full one."""
    found = []
    for document, grid in _grids(path, where, score):
        filled = (row for row in range(len(grid.rows)) if not grid.is_blank(row))
        if rows := {row: grid.cells(row) for row in islice(filled, HEADER_ROWS)}:
            top = max(rows, key=lambda row: (score(rows[row]), sum(map(bool, rows[row])) > 1))
            found.append((score(rows[top]), grid, top, document))
    if not found:
        raise InputError(
            Text("holds no table"), where=where, remedy=Text("Give a CSV file or a workbook with a header.")
        )
    (best, grid, top, document), *others = sorted(found, key=lambda table: -table[0])
    if best and others and others[0][0] == best:
        cause = Text("has the same headers as {other}").format(other=others[0][1].where)
        raise InputError(cause, where=grid.where, remedy=Text("Keep only one of them."))
    for known, other, _, _ in others:
        if known > 1 and 2 * known > best:
            warn_of(
                Text("{where}: ignored, as only one table is read: {read}.").format(
                    where=other.where, read=grid.where
                )
            )
    for warning in unread.above_header_warnings(grid, top):
        warn_of(warning)
    return document, grid, top


def _data_rows(grid: Grid, top: int) -> list[int]:
    def is_total(row: int) -> bool:
        label = grid.rows[row].lstrip(BREAK).partition(BREAK)[0]
        return label.strip()[:1].isalpha() and fold(label) in _TOTALS

    rows = [
        row
        for row in range(top + 1, len(grid.rows))
        if not (grid.is_blank(row) or grid.is_note(row) or grid.rows[row] == grid.rows[top])
    ]
    totals = set(filter(is_total, rows))
    if summing := [row + 1 for row in sorted(totals) if any(map(is_number, grid.cells(row)))]:
        warn_of(
            Text("{where}: left out the rows of totals: {rows}.").format(
                where=grid.where, rows=listed(summing)
            )
        )
    rows = [row for row in rows if row not in totals]
    return rows[1:] if rows and all(map(_UNIT.fullmatch, grid.cells(rows[0]))) else rows


def _check_unread(
    body: Body, names: Names, matched: Mapping[int, str], numeric: Collection[int], closed: bool
) -> None:
    spare = {column: label for column, label in enumerate(body.header) if column not in matched}
    headerless = unread.filled(body, [column for column, label in spare.items() if not label])
    unread.refuse_split_decimals(body, headerless, numeric)
    # The first column of an open table may well name its rows.
    warnings = unread.headerless_warnings(body, [column for column in headerless if closed or column])
    if closed:
        unknown = {column: label for column, label in spare.items() if label and not names.is_remark(label)}
        names.refuse_near_misses(unknown.values(), matched, body.grid.where)
        warnings += unread.unknown_warnings(
            body.grid.where, [unknown[column] for column in unread.filled(body, unknown)]
        )
    for warning in warnings:
        warn_of(warning)


def _read_words(
    body: Body, read: Numbers, columns: Sequence[int], words: Sequence[Mapping[str, float]]
) -> None:
    for row, position in np.argwhere(
        read.unreadable() & np.array(list(map(bool, words)), dtype=bool)
    ).tolist():
        text = body.describe(row, columns[position])[1]
        if (word := fold(text) or text) in words[position]:
            read.values[row, position], read.styles[row, position] = words[position][word], 0


def _check_numbers(body: Body, read: Numbers, columns: Sequence[int], first_integer: int) -> None:
    wrong = read.unreadable()
    whole = read.values[:, first_integer:]
    wrong[:, first_integer:] |= (whole % 1 > 0) | (np.abs(whole) > 2**53)
    if wrong.any():
        row, position = first(wrong)
        where, text = body.describe(row, columns[position])
        cause = (
            Text("`{text}` is not a number")
            if position < first_integer
            else Text("`{text}` is not a whole number")
        )
        raise InputError(
            cause.format(text=shorten(text)),
            where=where,
            remedy=Text("Write the number alone, without a unit or a percent sign."),
        )


def _settle(
    body: Body,
    read: Numbers,
    columns: Sequence[int],
    decimal: Decimal | None,
    flag: str,
    whole: Collection[int],
) -> None:
    def describe(row: int, position: int) -> tuple[Text, str]:
        return body.describe(row, columns[position])

    marks = read.marks()
    if len(marks) > 1:
        raise mixed_marks(read, describe)
    if not read.doubtful().any():
        return
    if decimal and marks and marks != [decimal]:
        where, text = describe(*first(read.contradicting(decimal)))
        cause = Text("`{text}` cannot be read with the decimal {mark} that was asked for")
        raise InputError(
            cause.format(text=shorten(text), mark=MARKS[decimal]),
            where=where,
            remedy=Text("Correct the cell, or leave the decimal mark to be found from the file."),
        )
    marks = [decimal] if decimal else marks or body.marks_elsewhere(columns)
    if len(marks) != 1:
        raise unsettled_mark(read, describe, flag)
    if not decimal:
        _doubt_fractions(read, marks[0], describe, whole)
    read.apply(marks[0])


def _doubt_fractions(read: Numbers, mark: Decimal, describe: Describe, whole: Collection[int]) -> None:
    """People mix habits when they type, so another column's `12.5` does not vouch for `720.000`."""
    fractions = read.fractions(mark)
    for position in np.flatnonzero(fractions.any(axis=0)).tolist():
        row = int(fractions[:, position].argmax())
        where, text = describe(row, position)
        number = read.values[row, position]
        values = {"text": shorten(text), "whole": f"{number:.0f}", "fraction": Text.number(number / 1000)}
        if position in whole:
            raise InputError(
                Text("`{text}` could be {whole} or {fraction}").format(**values),
                where=where,
                remedy=Text("Write `{whole}` or, if it is the fraction, `{text}0`.").format(**values),
            )
        if mark == "point" and not read.columns([position]).marks():
            warning = Text(
                "{where}: `{text}` is read as {fraction}, since other columns have a decimal point. If it is "
                "{whole}, remove the thousands marks from this column."
            )
            warn_of(warning.format(where=where, **values))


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
