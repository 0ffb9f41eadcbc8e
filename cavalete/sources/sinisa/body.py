"""The rows below a SINISA header: whom each is about, its year and its numbers."""

import re
from collections.abc import Mapping

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.sources import identity
from cavalete.sources.cells import Body
from cavalete.sources.grid import BREAK, Grid, fold, shorten
from cavalete.sources.numbers import Decimal, Floats, Style
from cavalete.sources.sinisa.header import Header
from cavalete.sources.sinisa.mapping import FIRST_YEAR
from cavalete.sources.values import settle_values

SEPARATOR = " | "
PROVIDER = ("provider_name", "acronym", "scope", "legal_nature")

# What SINISA writes in a numeric cell that has no value.
_NO_VALUE = r"(?i)^\s*(n(ã|a\x{303}?)o calc|consultar dado)"
# Each edition has its own way of listing a municipality's providers in one cell.
_BETWEEN_PROVIDERS = re.compile(r"\s*[|;\n]\s*"), re.compile(r"\s{2,}")


def body_of(grid: Grid, header: Header, *, totals: bool = False) -> Body:
    """The rows below the header, without blank ones, remarks, its repeats or, unless asked for, totals."""
    above = set(grid.rows[: header.row + 1])

    def is_data(row: int) -> bool:
        text = grid.rows[row]
        if grid.is_blank(row) or grid.is_note(row) or text in above:
            return False
        return totals or not text.lstrip(BREAK).casefold().startswith("total")

    if rows := list(filter(is_data, range(header.row + 1, len(grid.rows)))):
        return Body.of(grid, rows, header.labels)
    raise InputError(Text("has a header but no rows"), where=grid.where, remedy=Text("Download it again."))


def year_of(body: Body, header: Header, given: int | None) -> int:
    """The year in the table's own column, else in its title, else the one given."""
    year = header.year or given
    if "year" in header.columns:
        years = np.unique(body.read([header.columns["year"]])[0].values)
        years = years[~np.isnan(years)] if len(years) > 1 else years  # a total row states none
        if len(years) > 1 or not identity.within(years, 0, identity.LAST_YEAR)[0] > 0:
            remedy = Text("Give each year of SINISA its own sheet, with the year in every row or in none.")
            raise InputError(Text("does not hold one reference year"), where=body.grid.where, remedy=remedy)
        year = int(years[0])
    if year is None:
        remedy = Text("Give it with `--year`, or keep the title row `Ano de referência`.")
        raise InputError(Text("states no reference year"), where=body.grid.where, remedy=remedy)
    if year < FIRST_YEAR:
        cause = Text("is dated {year}, but has the codes of SINISA, which began with {first_year}").format(
            year=year, first_year=FIRST_YEAR
        )
        raise InputError(cause, where=body.grid.where, remedy=Text("Correct the year."))
    return year


def identities(body: Body, header: Header) -> pd.DataFrame:
    """Each row's municipality and providers. Where it has several, they are joined by `SEPARATOR`."""
    key = header.columns["municipality_code"]
    named = [name for name in ("name", *PROVIDER) if name in header.columns]
    read, texts = body.read([key], [header.columns[name] for name in named])
    codes = identity.municipality_codes(read.values[:, 0])
    if np.isnan(codes).any():
        where, text = body.describe(int(np.isnan(codes).argmax()), key)
        cause = Text("`{text}` is not a municipality code of 6 or 7 digits").format(text=shorten(text))
        raise InputError(cause, where=where, remedy=Text("Correct the cell, or remove the row."))
    rows = pd.DataFrame(
        {
            "municipality_code": identity.integers(codes),
            "ibge_code": identity.integers(identity.ibge_codes(codes)),
            "state": pd.array(identity.states(codes), dtype="str"),
            **{name: pd.array(cells, dtype="str") for name, cells in zip(named, texts, strict=True)},
            "source_row": np.array(body.rows) + 1,
        }
    )
    return _with_providers_listed(rows) if "scope" in rows else rows


def _with_providers_listed(rows: pd.DataFrame) -> pd.DataFrame:
    """A scope is one word, so the scopes tell how many providers a row has."""
    scopes = {text: SEPARATOR.join(fold(text).title().split()) for text in rows["scope"].dropna().unique()}
    rows["scope"] = rows["scope"].map(scopes).astype("str")
    count = rows["scope"].str.count(r"\|") + 1
    for name in set(PROVIDER).intersection(rows):
        several = (count > 1) & rows[name].notna()
        if several.any():
            rows.loc[several, name] = list(map(_listed, rows.loc[several, name], count[several]))
    return rows


def _listed(text: str, count: int) -> str:
    for between in _BETWEEN_PROVIDERS:
        if len(members := between.split(text)) == count:
            return SEPARATOR.join(members)
    return text


def numbers(
    body: Body, header: Header, fields: Mapping[str, str], decimal: Decimal | None, warnings: list[Text]
) -> dict[str, Floats]:
    """The column of each code in `fields`, which gives a field of the same unit for each."""
    columns = [header.columns[code] for code in fields]
    read, _ = body.read(columns)
    if worded := np.flatnonzero(read.unreadable().any(axis=0)).tolist():
        _, texts = body.read([], [columns[position] for position in worded])
        for position, cells in zip(worded, texts, strict=True):
            read.styles[_says_no_value(cells), position] = Style.PLAIN
    key = header.columns["municipality_code"]
    settle_values(body, read, columns, list(fields.values()), [key], decimal, warnings)
    return dict(zip(fields, read.values.T, strict=True))


def _says_no_value(cells: pa.Array) -> NDArray[np.bool_]:
    return np.asarray(pc.match_substring_regex(cells, _NO_VALUE).fill_null(False), dtype=bool)
