"""Working storage: one Parquet file per table and year, and a record of how each step made its own."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, NamedTuple

from cavalete.documents.text import Text
from cavalete.store.files import read_sealed, write_sealed
from cavalete.store.home import Home


class Step(NamedTuple):
    """A stage in one year, or a product of all years (the site, a tariff case)."""

    name: str
    year: int | None = None

    def __str__(self) -> str:
        return self.name if self.year is None else f"{self.name} {self.year}"


@dataclass(frozen=True)
class Record:
    """What a step last made, and from what.

    `stopped` means that a blocking check failed, as it would again; `failed`, that the step raised an error.
    """

    ingredients: dict[str, Any]
    outcome: Literal["done", "stopped", "failed"] = "done"
    error: str = ""
    tables: dict[str, dict[str, Any]] = field(default_factory=dict)  # name: sha256 and rows
    files: dict[str, str] = field(default_factory=dict)  # path in the home: hash
    folder: str = ""  # of a product
    notes: list[str] = field(default_factory=list)
    headline: dict[str, int | float | str] = field(default_factory=dict)
    checks: list[dict[str, Any]] = field(default_factory=list)
    synthetic: bool = False
    portuguese: dict[str, str] = field(default_factory=dict)  # of the error, notes and checks' messages

    def text(self, english: str) -> Text:
        return Text.given(english, self.portuguese.get(english))


def record_path(home: Home, step: Step) -> Path:
    return home.partitions / "records" / step.name / f"{step.year or 'all'}.json"


def read_record(home: Home, step: Step) -> Record | None:
    content = read_sealed(record_path(home, step))
    return None if content is None else Record(**content)


def write_record(home: Home, step: Step, record: Record) -> None:
    write_sealed(record_path(home, step), vars(record))


def table_path(home: Home, table: str, year: int, digest: str) -> Path:
    """The name holds the hash, so a new version never overwrites a file that a record still names."""
    return home.partitions / "tables" / table / f"{year}-{digest[:12]}.parquet"
