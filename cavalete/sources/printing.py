"""Parts as canonical CSV."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from cavalete.sources.catalogue import fields
from cavalete.sources.parts import ANNEXES, Part

KEYS = ("year", "municipality_code", "provider_code")


def canonical_csv(parts: Sequence[Part]) -> Iterator[str]:
    """The header, then each part's rows by year. The columns' order is the catalogue's, not the file's."""
    tables: Iterable[pd.DataFrame]
    if main := main_parts(parts):
        columns = [*KEYS, *(code for code in fields() if any(code in part.rows for part in main))]
        tables = side_by_side(main)
    else:
        tables = [annexed := annex_rows(parts)]
        columns = list(annexed.columns)
    yield ",".join(columns) + "\n"
    for table in tables:
        rows = table.reindex(columns=columns)
        lines = pc.binary_join_element_wise(*(_spell(rows[column]) for column in columns), ",")
        yield "".join(f"{line}\n" for line in lines.to_pylist())


def main_parts(parts: Sequence[Part]) -> list[Part]:
    """The tables of towns or providers, by year. A file that has them is shown without its annexes."""
    return sorted((part for part in parts if part.kind not in ANNEXES), key=lambda part: part.year)


def annex_rows(parts: Sequence[Part]) -> pd.DataFrame:
    rows = pd.concat([part.rows.assign(year=part.year) for part in parts], ignore_index=True)
    return rows[["year", *rows.columns.drop(["year", "source_row"])]]


def side_by_side(parts: Sequence[Part]) -> Iterator[pd.DataFrame]:
    """Sheets that give different fields of one year's rows become one table."""
    for _, alike in groupby(parts, key=lambda part: (part.year, part.kind)):
        table, *others = (part.rows.assign(year=part.year).filter([*KEYS, *fields()]) for part in alike)
        for other in others:
            keys = [key for key in KEYS if key in table]
            shared = set(table.columns) & set(other.columns)
            if shared == set(keys) and not any(rows.duplicated(keys).any() for rows in (table, other)):
                table = table.merge(other, on=keys, how="outer")
            else:
                yield table
                table = other
        yield table


def _spell(column: pd.Series) -> pa.Array:
    """Numbers in their shortest exact form, and text in quotes where CSV needs them."""
    values = pa.array(column, from_pandas=True)
    texts = values.cast(pa.string()).fill_null("")
    if not pa.types.is_floating(values.type):
        # The apostrophe keeps a spreadsheet from running a cell as a formula.
        texts = pc.replace_substring_regex(texts, "^([=+@-])", r"'\1")
        quoted = pc.binary_join_element_wise('"', pc.replace_substring(texts, '"', '""'), '"', "")
        return pc.if_else(pc.match_substring_regex(texts, '[",\r\n]'), quoted, texts)
    if pc.any(pc.match_substring(texts, "e")).as_py():  # Arrow writes ten billion with an exponent
        return pa.array(
            ["" if value is None else repr(value).removesuffix(".0") for value in values.to_pylist()]
        )
    return texts
