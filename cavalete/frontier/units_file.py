"""The units of a DEA, from any table that a user gives."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.frontier.spread import check_spread
from cavalete.sources.grid import place
from cavalete.sources.numbers import Decimal
from cavalete.sources.user_table import read_user_table


@dataclass(frozen=True)
class Units:
    """The columns that name each unit, which together are unique, and the values of its variables."""

    names: pd.DataFrame
    values: pd.DataFrame

    @property
    def labels(self) -> list[str]:
        return [" ".join(row) for row in self.names.to_numpy().tolist()]


def read_units(path: Path, variables: Sequence[str], ids: Sequence[str], decimal: Decimal | None) -> Units:
    """Without `ids`, the first other column names the units. Where names repeat, `unit` numbers them."""
    table = read_user_table(
        path,
        numbers=variables,
        texts=ids,
        required=[*variables, *ids],
        decimal=decimal,
        decimal_flag="--decimal",
    )
    if table.empty:
        raise InputError(
            Text("has a header and no rows"), where=str(path), remedy=Text("Give one row for each unit.")
        )
    values = table[list(variables)]
    if len(bad := np.argwhere(~((values >= 0) & np.isfinite(values)).to_numpy())):
        row, column = bad[0]
        value = values.to_numpy()[row, column]
        cause = (
            Text("the value is missing")
            if np.isnan(value)
            else Text("the value is {value:g}").format(value=value)
        )
        if len(bad) > 1:
            cause = Text("{cause} (the first of {count} such cells)").format(cause=cause, count=len(bad))
        raise InputError(
            cause,
            where=place(str(path), table.index[row], variables[column]),
            remedy=Text("DEA needs quantities of zero or more: correct the cell, or remove the unit's row."),
        )
    check_spread(values.to_numpy(), variables, str(path))
    names = table[list(ids) or [column for column in table.columns if column not in variables][:1]].fillna("")
    if names.empty or names.duplicated().any() or (names == "").all(axis=1).any():
        names.insert(
            0, "unit_number" if "unit" in names else "unit", np.arange(1, len(names) + 1).astype(str)
        )
    return Units(names, values)
