"""A SINISA table to its parts: one for each workbook whose columns it holds, in SNIS's fields."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cavalete.documents.text import Text
from cavalete.errors import InputError, NothingUsableError
from cavalete.sources import unread
from cavalete.sources.cells import Body
from cavalete.sources.grid import Grid
from cavalete.sources.numbers import Decimal, Floats
from cavalete.sources.parts import Part, Reading
from cavalete.sources.sinisa import body as below
from cavalete.sources.sinisa import mapping
from cavalete.sources.sinisa.header import Header, code_of
from cavalete.sources.sinisa.sums import without_sums

Terms = dict[str, tuple[str, ...]]


def read_grid(grid: Grid, header: Header, year: int | None, decimal: Decimal | None, stated: str) -> Reading:
    """`stated` is the base that the workbook's notes give, if any: `municipal` or `provider`."""
    body = below.body_of(grid, header, totals=True)
    year = below.year_of(body, header, year)
    warnings: list[Text] = []
    workbooks = {
        workbook: terms
        for workbook in mapping.WORKBOOKS
        if (terms := _terms(workbook, year, header, grid.where, warnings))
    }
    if not workbooks:
        return Reading([], warnings)
    units = {code: field for terms in workbooks.values() for field, codes in terms.items() for code in codes}
    columns = below.numbers(body, header, units, decimal, warnings)
    warnings += _unread_warnings(body, header)
    body, columns = without_sums(body, header, units, columns, warnings)
    who = below.identities(body, header)

    parts = []
    remarks: list[Text] = []
    for workbook, terms in workbooks.items():
        base = _base(workbook, who, stated, grid.where, warnings)
        rows = who.drop(columns=list(below.PROVIDER), errors="ignore") if "indicators" in workbook else who
        meta = {
            "sheet": grid.sheet,
            "workbook": workbook,
            "base": base,
            "terms": [
                [field, header.columns[code] + 1, header.labels[header.columns[code]]]
                for field, codes in terms.items()
                for code in codes
            ],
            "remark": _remark(workbook, terms, year).en,
        }
        remarks += filter(None, [_remark(workbook, terms, year)])
        parts.append(Part("sinisa", year, pd.concat([rows, _fields(terms, columns, year)], axis=1), meta))
    return Reading(parts, warnings, remarks, header.issued)


def _unread_warnings(body: Body, header: Header) -> list[Text]:
    """SINISA has hundreds of fields that no method uses. Only a column with no header at all is named."""
    above = [body.grid.cells(row) for row in range(max(header.row - 2, 0), header.row + 1)]
    labelled = {column for row in above for column, label in enumerate(row) if label}
    headerless = [column for column in range(body.width) if column not in labelled]
    numeric = [column for column, label in enumerate(header.labels) if code_of(label)]
    return unread.check_headerless(body, headerless, numeric) + unread.above_header_warnings(
        body.grid, header.row
    )


def _terms(workbook: str, year: int, header: Header, where: Text | str, warnings: list[Text]) -> Terms:
    """The fields for which the table has all of this workbook's terms."""
    wanted = {field: each.terms_in(workbook) for field, each in mapping.equivalences(year).items()}
    held = {code for codes in wanted.values() for code in codes if code in header.columns}
    if held.isdisjoint(mapping.telling_codes()):
        return {}
    if halves := [field for field, codes in wanted.items() if held & set(codes) and not held >= set(codes)]:
        absent = sorted({code for field in halves for code in wanted[field]} - held)
        warning = Text("{where}: without {codes}, it cannot give {fields}.")
        warnings.append(warning.format(where=where, codes=", ".join(absent), fields=", ".join(halves)))
    return {field: codes for field, codes in wanted.items() if codes and held >= set(codes)}


def _fields(terms: Terms, columns: Mapping[str, Floats], year: int) -> pd.DataFrame:
    unconnected = {
        service: ~(columns[terms[field][0]] > 0)
        for service, field in mapping.CONNECTIONS.items()
        if field in terms
    }
    fields = {}
    for field, codes in terms.items():
        values = _sum([columns[code] for code in codes], next(iter(unconnected.values()), False))
        service = mapping.equivalences(year)[field].service
        fields[field] = np.where(unconnected.get(service, False), np.nan, values)
    return pd.DataFrame(fields)


def _sum(terms: Sequence[Floats], in_bulk: NDArray[np.bool_] | bool) -> Floats:
    """The later terms (rural, inactive, exported) are left blank where there are none.

    The first is needed, except of a provider without connections, which only supplies others in bulk.
    """
    if len(terms) == 1:
        return terms[0]
    blank = np.isnan(terms)
    return np.where(np.where(in_bulk, blank.all(axis=0), blank[0]), np.nan, np.nansum(terms, axis=0).round(6))


def _base(workbook: str, who: pd.DataFrame, stated: str, where: Text | str, warnings: list[Text]) -> str:
    """Whether a row is a whole municipality, or one provider's part of it. The headers are the same."""
    named = {"acronym", "scope"}.issubset(who)
    if workbook == "balance":
        base = "provider"
    elif "scope" in who and who["scope"].str.contains(below.SEPARATOR, regex=False).any():
        base = "municipal"
    elif (
        "acronym" in who
        and who.drop_duplicates(["municipality_code", "acronym"])["municipality_code"].duplicated().any()
    ):
        base = "provider"
    elif not (base := stated):
        base = "municipal"
        if named and "indicators" not in workbook:
            warnings.append(
                Text(
                    "{where}: each municipality has one provider, so it is read as the municipal base. If "
                    "the rows were picked from the workbook by provider, keep its sheet `Nota metodológica`."
                ).format(where=where)
            )
    if base == "provider" and "indicators" in workbook:
        remedy = Text("Give the workbooks of information (`Informações`), from which they are computed.")
        raise NothingUsableError(Text("holds SINISA's indicators by provider"), where=where, remedy=remedy)
    if base == "provider" and not named:
        remedy = Text("Keep the columns CAD0003 (Abrangência) and CAD0006 (Sigla).")
        raise InputError(Text("has rows by provider, but does not say whose"), where=where, remedy=remedy)
    return base


def _remark(workbook: str, terms: Terms, year: int) -> Text:
    if not any(mapping.equivalences(year)[field].is_shared for field in terms):
        return Text.given("")
    return Text(
        "FN015 and the other fields that SNIS gave for both services hold the share of {service} alone. "
        "`cavalete run` adds up the two financial workbooks."
    ).format(service=Text("water") if mapping.service_of(workbook) == "water" else Text("sewer"))
