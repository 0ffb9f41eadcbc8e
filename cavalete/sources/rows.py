"""Which rows of a SNIS table are data, which are totals, and which are neither."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.sources import checksums, identity
from cavalete.sources.cells import Body
from cavalete.sources.checksums import Mask
from cavalete.sources.grid import BREAK, Grid, fold, listed, shorten
from cavalete.sources.header import Header
from cavalete.sources.layouts import identity_of
from cavalete.sources.numbers import Floats, Numbers

_MUNICIPALITY = Text("a municipality code of 6 or 7 digits")
_EXPECTED = {
    "municipality_code": _MUNICIPALITY,
    "ibge_code": _MUNICIPALITY,
    "provider_code": Text("a provider code of 8 digits"),
    "year": Text("a year from {year} on").format(year=identity.FIRST_YEAR),
}
_MOST_SUMS = 10  # rows without a code that are tried as sums


@dataclass(frozen=True)
class Keys:
    """Each row's year, which is NaN where the row is not data, its codes, and the total rows' labels."""

    years: Floats
    municipalities: Floats | None
    providers: Floats | None
    totals: dict[int, str]

    @property
    def states(self) -> Floats:
        if self.municipalities is not None:
            return self.municipalities // 10_000
        return np.full(len(self.years), np.nan) if self.providers is None else self.providers // 1_000_000


def body_rows(grid: Grid, header: Header) -> list[int]:
    """The rows below the header, without blank ones, remarks, and repeats of the header in joined files."""
    headers = set(grid.rows[: header.last_row + 1])
    longest = max(map(len, headers))

    def is_body(row: int) -> bool:
        text = grid.rows[row]
        if text[:1].isdigit():
            return True
        if grid.is_blank(row) or grid.is_note(row) or (len(text) <= longest and text in headers):
            return False
        return BREAK in text or (grid.open_ended and row == len(grid.rows) - 1)

    if rows := list(filter(is_body, range(header.last_row + 1, len(grid.rows)))):
        return rows
    raise InputError(
        Text("has a header but no rows"), where=grid.where, remedy=Text("Download or export it again.")
    )


def read_keys(
    body: Body,
    header: Header,
    written: Mapping[str, Floats],
    numbers: Numbers,
    year: int | None,
    warnings: list[Text],
) -> Keys:
    """Tell the rows apart by the codes `written` in them. Rows set aside are emptied in `numbers`."""
    valid: dict[str, Floats] = {}
    for name in ("municipality_code", "ibge_code"):
        if name in written and not np.isnan(codes := identity.municipality_codes(written[name])).all():
            known = next(iter(valid), name)
            valid[known] = np.where(np.isnan(valid.get(known, codes)), codes, valid.get(known, codes))
    municipalities = next(iter(valid.values()), None)
    providers = None
    if _is_filled(body, header, written, "provider_code"):
        providers = valid["provider_code"] = identity.within(written["provider_code"], 10_000_000, 99_999_999)
    if not valid:
        name = next(name for name in written if name != "year")
        raise _bad_key(body, header, 0, name)
    valid["year"] = _years(body, header, written, year)

    missing = {name: np.isnan(values) for name, values in valid.items()}
    is_data = ~np.any(list(missing.values()), axis=0)
    has_code = ~np.all([mask for name, mask in missing.items() if name != "year"], axis=0)
    totals, aside, emptied = {}, [], []
    for position in np.flatnonzero(~is_data).tolist():
        cells = body.grid.cells(body.rows[position])
        if not has_code[position] and (label := _total_label(cells, header)):
            totals[position] = label
            continue
        _refuse_other_header(body, position, cells)
        emptied.append(position)
        if has_code[position] or not np.isnan(numbers.values[position]).all():
            aside.append(position)

    def fault(position: int) -> InputError:
        return _bad_key(body, header, position, next(name for name in missing if missing[name][position]))

    if aside:
        if not is_data.any():
            raise fault(aside[0])
        coded = [position for position in aside if has_code[position]]
        warnings += left_out_warnings(body, numbers.values, is_data, aside, fault, never_sums=coded)
    numbers.values[emptied], numbers.styles[emptied] = np.nan, 0
    if not is_data.any():
        raise InputError(
            Text("has no rows of data"), where=body.grid.where, remedy=Text("Download or export it again.")
        )
    return Keys(np.where(is_data, valid["year"], np.nan), municipalities, providers, totals)


def left_out_warnings(
    body: Body,
    values: Floats,
    is_data: Mask,
    aside: Sequence[int],
    fault: Callable[[int], InputError],
    never_sums: Sequence[int] = (),
) -> list[Text]:
    """Of the rows that lack a code or a year, which merely sum the others, and which are lost."""
    tried = [row for row in aside[-_MOST_SUMS:] if row not in never_sums]
    sums = [row for row in tried if checksums.is_sum(values, row, is_data)] if is_data.sum() > 1 else []
    summing = Text("{where}: has no code and holds the sums of the other rows, so it is left out.")
    warnings = [summing.format(where=body.grid.locate(body.rows[row])) for row in sums]
    if lost := [row for row in aside if row not in sums]:
        warning = (
            Text("{fault} Left out for want of a code or year: row {rows}.")
            if len(lost) == 1
            else Text("{fault} Left out for want of a code or year: rows {rows}.")
        )
        rows = listed([body.rows[row] + 1 for row in lost])
        warnings.append(warning.format(fault=fault(lost[0]).text, rows=rows))
    return warnings


def _is_filled(body: Body, header: Header, written: Mapping[str, Floats], name: str) -> bool:
    """Whether a column exists and holds anything, be it only text."""
    if name not in written:
        return False
    return not np.isnan(written[name]).all() or len(body.describe(0, header.columns[name][0])[1]) > len(
        "NULL"
    )


def _years(body: Body, header: Header, written: Mapping[str, Floats], given: int | None) -> Floats:
    if _is_filled(body, header, written, "year"):
        return identity.within(written["year"], identity.FIRST_YEAR, identity.LAST_YEAR)
    if year := header.year or given:
        return np.full(len(body.rows), float(year))
    raise InputError(
        Text("states no reference year"),
        where=body.grid.where,
        remedy=Text("Give it with `--year`, or add the column `Ano de Referência`."),
    )


def total_label(cells: Sequence[str]) -> str:
    """The label by which a row says that it is a total, or nothing."""
    labels = [cell for cell in cells if "total" in cell.lower()]
    if starting := [label for label in labels if fold(label).startswith(("total", "subtotal"))]:
        return starting[0]
    return fold(labels[0]).removesuffix("total da amostra") if labels else ""


def _total_label(cells: list[str], header: Header) -> str:
    """`TOTAL da AMOSTRA:`, or the dashes that remain of it where its column was deleted."""
    if any("total" in cell.lower() for cell in cells):
        return total_label(cells)
    dashed = any(cells[header.columns[name][0]] == "---" for name in identity.CODES if name in header.columns)
    return "total" if dashed else ""


def _refuse_other_header(body: Body, position: int, cells: list[str]) -> None:
    names = {identity_of(cell) for cell in cells}
    if names & set(identity.CODES) and any(
        fold(a) != fold(b) for a, b in zip(cells, body.header, strict=False) if a
    ):
        raise InputError(
            Text("starts a second table, with other columns"),
            where=body.grid.locate(body.rows[position]),
            remedy=Text("Save each table in a file or sheet of its own."),
        )


def _bad_key(body: Body, header: Header, position: int, name: str) -> InputError:
    where, text = body.describe(position, header.columns[name][0])
    cause = Text("`{text}` is not {expected}") if text else Text("an empty cell is not {expected}")
    cause = cause.format(text=shorten(text), expected=_EXPECTED[name])
    return InputError(cause, where=where, remedy=Text("Correct the cell."))
