"""Whether a workbook's cells hold its release's tables, whichever version of Cavalete laid it out."""

import io
import math
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from functools import cache
from zipfile import BadZipFile, ZipFile

import pyarrow as pa

from cavalete.catalogue.columns import glossary
from cavalete.documents.text import Language, Text
from cavalete.errors import InputError
from cavalete.publish.audit.earlier import EarlierVersion
from cavalete.publish.formats.sheet_rows import MAX_TEXT
from cavalete.publish.formats.workbook import HEADER_ROWS, cell_word
from cavalete.schema import Column
from cavalete.sources import workbooks

_FORMULA = re.compile(rb"<(?:[\w.-]+:)?f[\s>/]")
_MOST_UNPACKED_BYTES = 2**31


def workbook_difference(
    content: bytes, tables: Mapping[str, pa.Table], language: Language, earlier: EarlierVersion | None
) -> Text | None:
    """After the notes, it must have all the rows of `tables` and nothing else, in any order."""
    try:
        with ZipFile(io.BytesIO(content)) as parts:
            if sum(part.file_size for part in parts.infolist()) > _MOST_UNPACKED_BYTES:
                return Text("it is not a whole workbook")
            _, *sheets = workbooks.load(content, "").items()
            # What a formula shows once it is opened need not be the value that was saved with it.
            if any(_FORMULA.search(parts.read(part)) for part in parts.infolist()):
                return Text("it has formulas")
    except (BadZipFile, InputError, ValueError):
        return Text("it is not a whole workbook")

    # A sheet's table is the one with its columns.
    by_columns = {tuple(sorted(table.column_names)): name for name, table in tables.items()}
    describe = glossary().describe
    found: dict[str, Counter[tuple[object, ...]]] = defaultdict(Counter)
    for title, rows in sheets:
        body = [row for row in rows[HEADER_ROWS:] if row]
        names = list(map(str, rows[HEADER_ROWS - 1])) if body else []
        if (name := by_columns.get(tuple(sorted(names)))) is None:
            return Text("its sheet `{title}` is no table of the release").format(title=title)
        cells = dict(zip(names, zip(*body, strict=True), strict=True))
        columns = (
            map(_in_todays_words(describe(name, column), language, earlier), cells[column])
            for column in tables[name].column_names
        )
        found[name].update(zip(*columns, strict=True))
    for name, table in tables.items():
        expected = (_cells(describe(name, column), table[column], language) for column in table.column_names)
        if found[name] != Counter(zip(*expected, strict=True)):
            return Text("it does not hold the rows of `{table}`").format(table=name)
    return None


def _cells(about: Column, values: pa.ChunkedArray, language: Language) -> list[object]:
    if pa.types.is_string(values.type) or pa.types.is_boolean(values.type):
        return [
            "" if each is None else cell_word(about, language, each)[:MAX_TEXT] for each in values.to_pylist()
        ]
    return ["" if each is None or not math.isfinite(each) else each for each in values.to_pylist()]


def _in_todays_words(
    about: Column, language: Language, earlier: EarlierVersion | None
) -> Callable[[object], object]:
    todays = {code: cell_word(about, language, code) for code in about.values}
    words = {
        old: word for code, word in todays.items() for old in (earlier.words_for(code) if earlier else ())
    }
    if not words:
        return lambda cell: cell
    words |= {word: word for word in todays.values()}
    pattern = re.compile("|".join(map(re.escape, sorted(words, key=len, reverse=True))))
    return cache(lambda cell: pattern.sub(lambda old: words[old[0]], cell) if isinstance(cell, str) else cell)
