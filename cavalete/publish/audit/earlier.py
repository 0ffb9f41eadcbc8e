"""How the releases of earlier versions of Cavalete differ from today's.

A release may lack only what its version did not have, and this is the only source for that: whatever a
manifest says, anybody could have written. `<version>.json` lists that version's columns, and the words
that its workbooks gave to codes.
"""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from functools import cached_property
from importlib.resources import files
from itertools import chain
from typing import Any

from cavalete.catalogue.tables import tables
from cavalete.documents.text import Text

# Any field of the input files is a column of these, so no list could hold them all.
_AS_REPORTED = ("municipalities", "providers")


@dataclass(frozen=True)
class Correction:
    """Why some results may now come out different. It explains a difference, and never excuses it."""

    reason: Text
    parts: str  # patterns of `table.column`, between spaces. With `table.*`, its rows may come and go too
    first_year: int = 0

    def covers(self, table: str, column: str, year: int) -> bool:
        patterns = self.parts.split() if year >= self.first_year else []
        return any(fnmatchcase(f"{table}.{column}", pattern) for pattern in patterns)


@dataclass(frozen=True)
class EarlierVersion:
    number: str
    commit: str
    corrections: tuple[Correction, ...] = ()
    # By table, the column and the codes of the rows that were added since.
    added_rows: Mapping[str, tuple[str, tuple[str, ...]]] = field(default_factory=dict)
    # By table, columns of sentences that now say the same in other words.
    reworded: Mapping[str, tuple[str, ...]] = field(default_factory=dict)

    def had_table(self, table: str) -> bool:
        return table in self._facts["columns"]

    def had_column(self, table: str, column: str) -> bool:
        if table in _AS_REPORTED and column not in (each.name for each in tables()[table].columns):
            return True
        return column in self._facts["columns"].get(table, "").split()

    def words_for(self, code: str) -> list[str]:
        return self._facts["words"].get(code, [])

    def reasons_for(self, table: str, columns: Sequence[str], year: int) -> list[Text]:
        """Why these columns differ, or the table's rows if none is given. Empty unless all are explained."""
        found = [
            [each.reason for each in self.corrections if each.covers(table, column, year)]
            for column in columns or ["(rows)"]
        ]
        return list(dict.fromkeys(chain(*found))) if all(found) else []

    @cached_property
    def _facts(self) -> dict[str, Any]:
        return json.loads(files("cavalete.publish.audit").joinpath(f"{self.number}.json").read_bytes())
