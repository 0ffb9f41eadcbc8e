"""Settling the decimal mark of a SNIS table, and reporting the cells that hold no number."""

from collections.abc import Sequence

import numpy as np

from cavalete.documents.text import Text, joined
from cavalete.errors import InputError
from cavalete.sources.catalogue import Field, fields
from cavalete.sources.cells import Body
from cavalete.sources.grid import place, shorten
from cavalete.sources.numbers import MARKS, Decimal, Describe, Numbers, first, mixed_marks, unsettled_mark

_COUNTED = {
    *("inhabitants", "connections", "economias", "employees", "localities", "stoppages", "samples"),
    *("overflows", "interruptions", "requests", "jobs"),
}
_SLIPS = 2  # so many fractions in one column may be the providers' own
_LISTED = 5


def settle_values(
    body: Body,
    numbers: Numbers,
    columns: Sequence[int],
    codes: Sequence[str],
    key_columns: Sequence[int],
    decimal: Decimal | None,
    warnings: list[Text],
) -> None:
    """Finish reading `numbers`, which come from these `columns` of the body and hold these `codes`.

    What the file proves prevails over `decimal`, which may have been given for another file of the run.
    """

    def describe(row: int, position: int) -> tuple[Text, str]:
        return body.describe(row, columns[position])

    marks = numbers.marks()
    if len(marks) > 1 and not decimal:
        remedy = Text(
            "Write every number with the same decimal mark, or name the mark with `--decimal` to leave the "
            "odd cells empty."
        )
        raise mixed_marks(numbers, describe, remedy)
    if not marks and numbers.doubtful().any():
        marks = body.marks_elsewhere([*columns, *key_columns])
        if len(marks) != 1 and not decimal:
            raise unsettled_mark(numbers, describe, "--decimal")
    mark = marks[0] if len(marks) == 1 else decimal
    if decimal and mark and mark != decimal and numbers.doubtful().any():
        warning = Text("{where}: its numbers show a decimal {mark}, so `--decimal` is not applied.")
        warnings.append(warning.format(where=body.grid.where, mark=MARKS[mark]))
    if mark:
        numbers.apply(mark)

    if error := _fractional_counts(numbers, codes, describe):
        if not decimal or mark != decimal:
            raise error
        warnings.append(error.text)
    if (unreadable := numbers.unreadable()).any():
        cells = [(row, columns[position]) for row, position in np.argwhere(unreadable)[:_LISTED].tolist()]
        warnings.append(_not_numbers(body, cells, int(unreadable.sum())))


def _not_numbers(body: Body, cells: Sequence[tuple[int, int]], count: int) -> Text:
    examples = [
        Text("`{text}` in {place}").format(
            text=shorten(body.describe(row, column)[1]),
            place=place("", body.rows[row] + 1, body.header[column]),
        )
        for row, column in cells
    ]
    warning = (
        Text("{where}: 1 cell is not readable as a number and left empty: {cells}.")
        if count == 1
        else Text("{where}: {count} cells are not readable as a number and left empty: {cells}.")
    )
    more = ["…"] * (count > len(cells))
    return warning.format(where=body.grid.where, count=count, cells=joined(*examples, *more, by="; "))


def _is_count(field: Field) -> bool:
    return field.aggregation != "recompute" and field.unit.removesuffix("/year") in _COUNTED


def _fractional_counts(numbers: Numbers, codes: Sequence[str], describe: Describe) -> InputError | None:
    """The trace of a program that took `1.234` connections for a fraction and saved it so.

    Every count from 1,000 to 999,999 is then a fraction under 1,000. A real export has none, and one
    slip of a provider is for the quality rules to report.
    """
    counted = [position for position, code in enumerate(codes) if _is_count(fields()[code])]
    counts = numbers.values[:, counted]
    fractions = (counts > np.floor(counts)) & (counts > 1) & (counts < 1000)
    found, intact = fractions.sum(axis=0), ((counts >= 1000) & (counts < 1_000_000)).sum(axis=0)
    if found.sum() <= intact.sum():
        fractions &= found > np.maximum(intact, _SLIPS)  # a single column may have been pasted in
    if not fractions.any():
        return None
    row, position = first(fractions)
    where, text = describe(row, counted[position])
    return InputError(
        Text(
            "`{text}` is read as a fraction, but the field is a count: a program seems to have taken "
            "the thousands marks for decimal ones"
        ).format(text=shorten(text)),
        where=where,
        remedy=Text("Give the file as it was downloaded, or import it again with Brazilian number settings."),
    )
