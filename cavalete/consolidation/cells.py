"""A table that remembers which row of which file gave each of its cells.

The tables are hundreds of columns wide, so cells move as matrices; SQL decides on the rows.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cavalete.sources import catalogue

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
Positions = NDArray[np.intp]


def in_order(fields: Iterable[str]) -> tuple[str, ...]:
    """Each field once, in the catalogue's order."""
    given = set(fields)
    known = [code for code in catalogue.fields() if code in given]
    return (*known, *sorted(given.difference(known)))


@dataclass(frozen=True)
class Cells:
    """`values[i, j]` is `fields[j]` of the provider or municipality in row `i` of `units`.

    `origins` lists rows of files (`unit`, `source`, `row`, `provider_code`), and `gives[k, j]` says
    whether origin `k` enters field `j` of its unit.
    """

    units: pd.DataFrame
    fields: tuple[str, ...]
    values: Floats
    origins: pd.DataFrame
    gives: Mask

    @property
    def owner(self) -> Positions:
        """The unit of each origin."""
        return self.origins["unit"].to_numpy(dtype=np.intp)

    def column(self, field: str) -> Floats:
        """One field's values, all empty if there is no such field."""
        if field not in self.fields:
            return np.full(len(self.units), np.nan)
        return self.values[:, self.fields.index(field)]

    def without(self, fields: Sequence[str]) -> "Cells":
        kept = ~np.isin(self.fields, fields)
        names = tuple(name for name in self.fields if name not in fields)
        return replace(self, fields=names, values=self.values[:, kept], gives=self.gives[:, kept])

    def take(self, positions: Positions) -> "Cells":
        """These units only, in this order. The origins of one that is taken twice go to its last copy."""
        renumbered = np.full(len(self.units), -1)
        renumbered[positions] = np.arange(len(positions))
        owner = renumbered[self.owner]
        kept = owner >= 0
        return Cells(
            self.units.iloc[positions].reset_index(drop=True),
            self.fields,
            self.values[positions],
            self.origins.assign(unit=owner)[kept].reset_index(drop=True),
            self.gives[kept],
        )

    def widen(self, fields: Sequence[str]) -> "Cells":
        """The same cells under a list of fields that includes theirs."""
        if tuple(fields) == self.fields:
            return self
        columns = pd.Index(fields).get_indexer(pd.Index(self.fields))
        values = np.full((len(self.units), len(fields)), np.nan)
        gives = np.zeros((len(self.origins), len(fields)), dtype=bool)
        values[:, columns], gives[:, columns] = self.values, self.gives
        return replace(self, fields=tuple(fields), values=values, gives=gives)


def stack(tables: Sequence[Cells]) -> Cells:
    """The units of several tables one after another, under all of their fields."""
    fields = in_order(name for table in tables for name in table.fields)
    tables = [table.widen(fields) for table in tables]
    offsets = np.cumsum([0, *(len(table.units) for table in tables[:-1])])
    origins = [t.origins.assign(unit=t.owner + offset) for t, offset in zip(tables, offsets, strict=True)]
    return Cells(
        pd.concat([table.units for table in tables], ignore_index=True),
        fields,
        np.concatenate([table.values for table in tables]),
        pd.concat(origins, ignore_index=True),
        np.concatenate([table.gives for table in tables]),
    )


@dataclass
class Codebook:
    """Numbers that stand for the answers of text fields, so that every field fits one matrix."""

    fields: set[str] = field(default_factory=set)
    numbers: dict[str, int] = field(default_factory=dict)

    def matrix(self, rows: pd.DataFrame, fields: Sequence[str]) -> Floats:
        """The `fields` of `rows` as numbers, NaN where they are empty."""
        table = rows[list(fields)]
        for name, dtype in zip(fields, table.dtypes, strict=True):
            if not pd.api.types.is_numeric_dtype(dtype):
                self.fields.add(name)
                for answer in table[name].dropna().unique():
                    self.numbers.setdefault(answer, len(self.numbers))
                table[name] = table[name].map(self.numbers).astype("float64")
        return table.to_numpy(dtype=np.float64, na_value=np.nan)

    def answers(self, numbers: Floats) -> pd.Series:
        known = np.array([*self.numbers, None], dtype=object)
        return pd.Series(known[np.nan_to_num(numbers, nan=-1).astype(int)], dtype="str")

    def table(self, cells: Cells) -> pd.DataFrame:
        """The units and their fields, with the text put back."""
        values = pd.DataFrame(cells.values, columns=list(cells.fields))
        for name in sorted(self.fields.intersection(cells.fields)):
            values[name] = self.answers(values[name].to_numpy())
        return pd.concat([cells.units, values], axis=1)
