"""How the releases of earlier versions of Cavalete differ from today's.

A release may lack only what its version did not have, and this is the only source for that: whatever a
manifest says, anybody could have written. `<version>.json` lists that version's columns, and the words
that its workbooks gave to codes.
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from importlib.resources import files
from typing import Any

from cavalete.catalogue.tables import tables
from cavalete.documents.text import Text

# Any field of the input files is a column of these, so no list could hold them all.
_AS_REPORTED = ("municipalities", "providers")


@dataclass(frozen=True)
class EarlierVersion:
    number: str
    commit: str
    # Why some tables may now come out different. This explains a difference and never excuses it.
    corrected: Mapping[tuple[str, ...], Text] = field(default_factory=dict)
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

    def corrections_of(self, table: str) -> list[Text]:
        return [reason for names, reason in self.corrected.items() if table in names]

    @cached_property
    def _facts(self) -> dict[str, Any]:
        return json.loads(files("cavalete.publish.audit").joinpath(f"{self.number}.json").read_bytes())


_FIRST = EarlierVersion(
    "0.1.0",
    "4b2abe8",
    corrected={
        ("aggregate_indicators",): Text(
            "water that one provider sells to another inside a territory is counted once in its indicators."
        ),
    },
)
EARLIER = {version.number: version for version in [_FIRST]}
