"""The rows of a SINISA table that are about no municipality: totals, which are checked, and the rest."""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.sources import checksums
from cavalete.sources.cells import Body
from cavalete.sources.grid import BREAK, PADDING
from cavalete.sources.numbers import Floats
from cavalete.sources.rows import left_out_warnings, total_label
from cavalete.sources.sinisa.header import Header

_DIGITS = re.compile(r"[0-9]")


def without_sums(
    body: Body, header: Header, fields: Mapping[str, str], columns: dict[str, Floats], warnings: list[Text]
) -> tuple[Body, dict[str, Floats]]:
    """The rows that have a code, and their numbers. `fields` gives a field of the same unit for each code."""
    key = header.columns["municipality_code"]
    codes = [body.grid.rows[row].split(BREAK, key + 1)[key].strip(PADDING) for row in body.rows]
    is_data = np.array([bool(_DIGITS.search(code)) and "total" not in code.lower() for code in codes])
    if is_data.all():
        return body, columns
    if not is_data.any():
        raise InputError(
            Text("has no rows of data"), where=body.grid.where, remedy=Text("Download it again.")
        )
    values = np.column_stack(list(columns.values()))
    labels = {row: total_label(body.grid.cells(body.rows[row])) for row in np.flatnonzero(~is_data).tolist()}
    aside = [row for row, label in labels.items() if not label and not np.isnan(values[row]).all()]
    if aside:
        cause = Text("has no municipality code")
        error = InputError(cause, where=body.describe(aside[0], key)[0], remedy=Text("Correct the cell."))
        warnings += left_out_warnings(body, values, is_data, aside, lambda _: error)
    states = np.array([float(code[:2]) if code[:2].isdecimal() else np.nan for code in codes])
    totals = {row: label for row, label in labels.items() if label}
    years = np.where(is_data, 0.0, np.nan)
    warnings += checksums.warnings(
        body, checksums.compare(values, list(fields.values()), totals, years, states)
    )
    rows = [row for row, kept in zip(body.rows, is_data.tolist(), strict=True) if kept]
    return replace(body, rows=rows), {code: column[is_data] for code, column in columns.items()}
