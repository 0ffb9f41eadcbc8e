"""The form of a memo: plain data that points at published columns, and holds no value itself.

`cavalete explain` and the site each fill the same templates, so neither computes anything.
"""

import re
from dataclasses import dataclass

from cavalete.documents.text import Text

# Stands for a table in a `Ref` whose column is a dotted key of the release's settings.
SETTINGS = "settings"

# Columns and the values that rows must hold, besides the memo's key where the table has that column.
Match = tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class YearsIn:
    """The years in a column of the memo's release. One without that table has those of a `setting`."""

    table: str
    column: str
    setting: str


# How many years before the memo's, each; or the key of a setting that counts the years, ending in the memo's;
# or those that a table names.
Years = tuple[int, ...] | str | YearsIn


@dataclass(frozen=True)
class Ref:
    """A cell of the memo's year."""

    table: str
    column: str
    match: Match = ()


@dataclass(frozen=True)
class Condition:
    """That a cell is neither empty nor false; or holds one of some `;`-joined codes; or reaches a number."""

    ref: Ref
    codes: tuple[str, ...] = ()
    at_least: float | None = None
    negated: bool = False


When = tuple[Condition, ...]


@dataclass(frozen=True)
class Way:
    """How a value came about. A formula names fields, settings and the symbols of lines."""

    formula: Text | None = None
    note: Text | None = None
    when: When = ()


@dataclass(frozen=True)
class Line:
    """One value, with the first of its `ways` that holds. Label and unit are the column's unless given."""

    ref: Ref
    symbol: str = ""
    ways: tuple[Way, ...] = ()
    when: When = ()
    label: Text | None = None
    unit: str = ""


@dataclass(frozen=True)
class Cells:
    """Reported fields, each with its file, row, column and correction.

    They are `fields`, then those named in `formulas`, which are columns or settings.
    `optional` ones show only with a value.
    """

    table: str
    fields: tuple[str, ...] = ()
    formulas: tuple[Ref, ...] = ()
    years: Years = (0,)
    optional: bool = False
    when: When = ()


@dataclass(frozen=True)
class Listing:
    """Rows of a table, oldest year first, under its title."""

    table: str
    columns: tuple[str, ...]
    match: Match = ()
    years: Years = (0,)


@dataclass(frozen=True)
class Step:
    """Shown in the order of these fields, if every condition holds."""

    title: Text
    text: Text | None = None
    cells: tuple[Cells, ...] = ()
    listings: tuple[Listing, ...] = ()
    lines: tuple[Line, ...] = ()
    settings: tuple[str, ...] = ()
    when: When = ()


@dataclass(frozen=True)
class Absence:
    """Why a known town or provider has no row, if the conditions hold.

    The words may name its `{name}`, `{code}` and `{state}`, the `{year}`, and settings: `{section[key]}`.
    """

    cause: Text
    remedy: Text
    when: When = ()


@dataclass(frozen=True)
class Memo:
    """The steps behind a row of `table`, which the column `key` identifies.

    A year counts as having results if the column `result` has a value. `yearly_settings` hold an entry for
    each year, and so differ between the releases of one run.
    """

    table: str
    key: str
    title: Text
    method: Text
    steps: tuple[Step, ...]
    result: str = ""
    yearly_settings: tuple[str, ...] = ()
    absences: tuple[Absence, ...] = ()


def has(ref: Ref, *codes: str) -> Condition:
    return Condition(ref, codes)


def lacks(ref: Ref, *codes: str) -> Condition:
    return Condition(ref, codes, negated=True)


def positive(ref: Ref, *, negated: bool = False) -> Condition:
    return Condition(ref, at_least=1e-12, negated=negated)


def by_formula(formula: str, source: str | Text = "", *when: Condition) -> Way:
    """A formula, with the number of its equation or a remark. `;` separates arguments in both languages."""
    note = (Text.given(f"eq. {source}") if source else None) if isinstance(source, str) else source
    return Way(Text.given(formula, re.sub(r"(?<=\d)\.(?=\d)", ",", formula)), note, when)


def in_words(note: Text, *when: Condition) -> Way:
    return Way(None, note, when)


def line(ref: Ref, symbol: str = "", *ways: Way) -> Line:
    return Line(ref, symbol, ways)


def if_any(ref: Ref, symbol: str = "", *ways: Way) -> Line:
    """A line that is left out where it has no value."""
    return Line(ref, symbol, ways, (has(ref),))
