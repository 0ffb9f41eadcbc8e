"""How a table is declared. The pipeline, the data dictionary and every export read these."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from cavalete.documents.text import Text, joined
from cavalete.documents.units import unit_text


@dataclass(frozen=True)
class Column:
    """A column, with the meaning of each code where it holds codes (a status, a class)."""

    name: str
    label: Text
    unit: str = ""
    values: Mapping[str, Text] = field(default_factory=dict)

    @property
    def heading(self) -> Text:
        """The label, with the unit in brackets."""
        return joined(self.label, " (", unit_text(self.unit), ")", by="") if self.unit else self.label


@dataclass(frozen=True)
class Table:
    """A table of one reference year. The pipeline adds `year` and sorts the rows by `key`.

    `key` is unique; a table without one leaves it empty and orders its own rows. With `has_fields`,
    further columns are named by SNIS code (`AG006`), alone or with a suffix (`AG002_mean`), and the
    field catalogue describes them.
    """

    name: str
    title: Text
    description: Text
    key: tuple[str, ...]
    columns: tuple[Column, ...]
    has_fields: bool = False
    published: bool = True


@dataclass(frozen=True)
class Glossary:
    """What a file format is told of the tables that it writes."""

    tables: Mapping[str, Table]
    describe: Callable[[str, str], Column]  # by the names of the table and the column


YEAR = Column("year", Text("Reference year"))
MUNICIPALITY_CODE = Column("municipality_code", Text("Municipality code (SNIS, 6 digits)"))
IBGE_CODE = Column("ibge_code", Text("IBGE code (7 digits)"))
NAME = Column("name", Text("Municipality"))
STATE = Column("state", Text("State"))
PROVIDER_CODE = Column("provider_code", Text("Provider code (SNIS)"))
ACRONYM = Column("acronym", Text("Provider's acronym"))
INPUT_GRADE = Column("input_grade", Text("Lowest desk-check grade among the inputs used"))


def is_identifier(name: str) -> bool:
    """Whether a column's numbers are names, to be written without a thousands mark."""
    years = ("path_year", "change_year", "target_year", "limit_year", "score_year", "earlier_year")
    return name in ("year", "code") or name.endswith(("_code", *years))
