"""A table of SNIS fields to its parts, one for each year."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.sources import checksums, identity, relabelled, unread
from cavalete.sources.catalogue import fields
from cavalete.sources.cells import Body
from cavalete.sources.grid import Grid, quoted
from cavalete.sources.header import Header, require_codes
from cavalete.sources.kinds import kind_of
from cavalete.sources.numbers import Decimal, Floats
from cavalete.sources.parts import SYNTHETIC_MARK, Part, Reading
from cavalete.sources.rows import Keys, body_rows, read_keys
from cavalete.sources.values import settle_values


@dataclass(frozen=True)
class _Table:
    """All the rows below a header, with `values` in the order of `codes`."""

    keys: Keys
    texts: dict[str, pa.Array]
    codes: list[str]
    values: Floats


def read_export(grid: Grid, header: Header, year: int | None, decimal: Decimal | None) -> Reading:
    """Read a Série Histórica export, or any table that names its columns in a known way."""
    require_codes(grid, header)
    body = Body.of(grid, body_rows(grid, header), header.labels)
    warnings = _unread_warnings(body, header)
    warnings += relabelled.unit_warnings(header, grid.where)
    table = _read_table(body, header, year, decimal, warnings)
    keys = table.keys
    is_data = ~np.isnan(keys.years)
    years = np.unique(keys.years[is_data]).astype(int).tolist()
    relabelled.refuse_other_years(header, years, grid.where)

    who = _identities(table, body)
    kind, doubt = kind_of(header, who[is_data], grid.where)
    checks = checksums.compare(table.values, table.codes, keys.totals, keys.years, keys.states)
    warnings += filter(
        None, [doubt, *checksums.warnings(body, checks), _ending_warning(body, header, keys, kind)]
    )
    synthetic = _is_synthetic(table)
    columns = {
        name: [positions[0] + 1, header.labels[positions[0]]]
        for name in fields()
        if (positions := header.columns.get(name))
    }
    who = who.drop(columns="year")
    parts = []
    for each in years:
        rows = _selector(np.flatnonzero(keys.years == each))
        numbers = pd.DataFrame(table.values[rows], columns=table.codes, copy=False)
        frame = pd.concat([who.iloc[rows].reset_index(drop=True), numbers], axis="columns")
        meta = {"columns": columns, "sheet": grid.sheet, **_checksum_meta(body, checks, each)}
        parts.append(Part(kind, each, frame, meta, synthetic))
    return Reading(parts, warnings)


def _unread_warnings(body: Body, header: Header) -> list[Text]:
    """All that the table holds and that is not read, but for the fields of solid waste and drainage."""
    where, unknown = body.grid.where, header.unknown
    numeric = {column for code, columns in header.columns.items() if code in fields() for column in columns}
    headerless = [column for column, label in unknown.items() if not label]
    warnings = unread.check_headerless(body, headerless, numeric)
    labelled = unread.filled(body, unknown.keys() - set(headerless))
    if header.ignored:
        warning = Text(
            "{where}: ignored columns that repeat a field, derive from one or have an unknown code: "
            "{columns}."
        )
        warnings.append(warning.format(where=where, columns=quoted(header.ignored, 5)))
    warnings += unread.unknown_warnings(where, [unknown[column] for column in sorted(labelled)])
    return warnings + unread.above_header_warnings(body.grid, header.row)


def _selector(rows: NDArray[np.intp]) -> slice | NDArray[np.intp]:
    """A slice for rows that lie together, as it spares a copy of the table."""
    return slice(rows[0], rows[-1] + 1) if rows[-1] - rows[0] < len(rows) else rows


def _read_table(
    body: Body, header: Header, year: int | None, decimal: Decimal | None, warnings: list[Text]
) -> _Table:
    present = header.columns
    keyed = [name for name in identity.CODES if name in present]
    codes = [code for code, field in fields().items() if code in present and not field.is_text]
    named = [name for name in present if name not in keyed and name not in codes]
    # A column that is given twice is read twice, so that its copies can be compared.
    copies = [(name, column) for name in codes for column in present[name][1:]]
    value_columns = [*(present[code][0] for code in codes), *(column for _, column in copies)]
    key_columns = [present[name][0] for name in keyed]
    percentages = {column for code in codes if fields()[code].unit == "%" for column in present[code]}
    read, strings = body.read(
        [*key_columns, *value_columns], [present[name][0] for name in named], percentages
    )

    numbers = read.columns(slice(len(keyed), None))
    keys = read_keys(body, header, dict(zip(keyed, read.values.T, strict=False)), numbers, year, warnings)
    names = [*codes, *(name for name, _ in copies)]
    settle_values(body, numbers, value_columns, names, key_columns, decimal, warnings)
    for position, (name, column) in enumerate(copies, len(codes)):
        if not np.array_equal(
            numbers.values[:, position], numbers.values[:, codes.index(name)], equal_nan=True
        ):
            raise InputError(
                Text("columns {first} and {second} both hold {name}, with different values").format(
                    first=present[name][0] + 1, second=column + 1, name=name
                ),
                where=body.grid.where,
                remedy=Text("Keep one of them. Give each year its own rows, not its own columns."),
            )
    texts = {name: identity.texts(name, cells) for name, cells in zip(named, strings, strict=True)}
    return _Table(keys, texts, codes, numbers.values[:, : len(codes)])


def _identities(table: _Table, body: Body) -> pd.DataFrame:
    """Every column but the numeric fields."""
    keys, texts = table.keys, dict(table.texts)
    columns: dict[str, Any] = {}
    if keys.municipalities is not None:
        columns["municipality_code"] = identity.integers(keys.municipalities)
        columns["ibge_code"] = identity.integers(identity.ibge_codes(keys.municipalities))
        states = identity.states(keys.municipalities).cast(pa.large_string())
        texts["state"] = pc.coalesce(states, texts.get("state", states))
    if keys.providers is not None:
        columns["provider_code"] = identity.integers(keys.providers)
    columns |= {name: pd.array(cells, dtype="str") for name, cells in texts.items()}
    columns |= {"year": keys.years, "source_row": np.array(body.rows) + 1}
    order = ("year", *identity.ORDER, "source_row", *fields())
    return pd.DataFrame({name: columns[name] for name in order if name in columns}, copy=False)


def _is_synthetic(table: _Table) -> bool:
    names = (table.texts[name] for name in ("name", "provider_name") if name in table.texts)
    return any(pc.any(pc.match_substring(pc.utf8_lower(cells), SYNTHETIC_MARK)).as_py() for cells in names)


def _checksum_meta(body: Body, checks: Sequence[checksums.Checksum], year: int) -> dict[str, Any]:
    ours = [check for check in checks if year in check.years]
    return {
        "checksums": [
            {"field": code, "total": total, "sum": summed, "row": body.rows[check.position] + 1}
            for check in ours
            for code, (total, summed) in check.mismatches.items()
        ],
        "checksums_compared": sum(check.compared for check in ours),
    }


def _ending_warning(body: Body, header: Header, keys: Keys, kind: str) -> Text | None:
    """The signs of a download that stopped at the end of a row, or in its last cell."""
    grid, last = body.grid, body.rows[-1]
    if np.isnan(keys.years[-1]):
        return None
    in_a_field = any(body.width - 1 in header.columns.get(code, ()) for code in fields())
    if grid.open_ended and last == len(grid.rows) - 1 and in_a_field:
        return grid.open_end_warning()
    as_exported = body.width == len(body.header) + 1 and kind in ("agregado", "desagregado")
    if (as_exported or keys.totals) and all(map(checksums.territory_of, keys.totals.values())):
        return Text(
            "{where}: lacks the `TOTAL da AMOSTRA` row with which exports end. Unless it was removed on "
            "purpose, the download is incomplete."
        ).format(where=grid.where)
    return None
