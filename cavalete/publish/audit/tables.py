"""Whether a stored table holds the values that came out of the recomputation."""

import math
from dataclasses import dataclass, field

import pyarrow as pa
import pyarrow.compute as pc

from cavalete.documents.text import Text
from cavalete.publish.audit.earlier import EarlierVersion

_COLUMNS_SHOWN = 4
# Other code may add or multiply in another order, which moves a float's last digits. A difference of two
# nearly equal floats, such as a yearly change, keeps that error while it shrinks: hence the absolute part.
_RELATIVE_ROUNDING, _ABSOLUTE_ROUNDING = 1e-11, 1e-12


@dataclass
class TableComparison:
    difference: Text | None = None
    unequal: list[str] = field(default_factory=list)  # columns, where the rows could be matched
    added_since: list[str] = field(default_factory=list)  # columns, and codes of rows
    rounded: list[str] = field(default_factory=list)  # columns that differ in their last digits alone
    reworded: list[str] = field(default_factory=list)  # columns, which could not be compared


def compare_table(
    name: str, stored: pa.Table, again: pa.Table, earlier: EarlierVersion | None
) -> TableComparison:
    """For a release of other versions. Every value must be equal, and the rows in the same order."""
    found = TableComparison()
    held = stored.column_names
    if unknown := [each for each in held if each not in again.column_names]:
        return TableComparison(Text("it has the extra columns {names}").format(names=_some(unknown)))
    absent = [each for each in again.column_names if each not in held]
    if lost := [each for each in absent if not earlier or earlier.had_column(name, each)]:
        return TableComparison(Text("it lacks the columns {names}").format(names=_some(lost)))
    found.added_since += absent
    if earlier and name in earlier.added_rows:
        column, codes = earlier.added_rows[name]
        new = sorted(set(codes) & set(again[column].to_pylist()) - set(stored[column].to_pylist()))
        again = again.filter(pc.invert(pc.is_in(again[column], pa.array(new, pa.string()))))
        found.added_since += new
    if len(stored) != len(again):
        counts = Text("it has {stored:,} rows, and the recomputation {again:,}")
        return TableComparison(counts.format(stored=len(stored), again=len(again)))

    unequal = {}
    for column in (each for each in held if not stored[each].equals(again[each])):
        pairs = list(zip(stored[column].to_pylist(), again[column].to_pylist(), strict=True))
        if rows := [row for row, pair in enumerate(pairs) if not _agree(*pair)]:
            unequal[column] = rows
        elif any(one != other for one, other in pairs):
            found.rounded.append(column)
    found.reworded = [each for each in unequal if earlier and each in earlier.reworded.get(name, ())]
    if columns := [each for each in unequal if each not in found.reworded]:
        count = len({row for column in columns for row in unequal[column]})
        cells = Text("in {count:,} of its {rows:,} rows, at {names}")
        found.unequal = columns
        found.difference = cells.format(count=count, rows=len(stored), names=_some(columns))
    return found


def _agree(one: object, other: object) -> bool:
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=_RELATIVE_ROUNDING, abs_tol=_ABSOLUTE_ROUNDING)
    return one == other


def _some(names: list[str]) -> str:
    return ", ".join(names[:_COLUMNS_SHOWN]) + (", …" if len(names) > _COLUMNS_SHOWN else "")
