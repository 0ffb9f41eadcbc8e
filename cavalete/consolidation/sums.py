"""Adding up rows of cells: a town's providers, a provider's towns, the workbooks of one year."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cavalete.consolidation.cells import Cells, Floats, Mask, Positions
from cavalete.sources import catalogue
from cavalete.sql import indicators


@dataclass(frozen=True)
class Groups:
    """Cells sorted by a key. Group `g` has the code `codes[g]` and begins at row `starts[g]`."""

    cells: Cells
    codes: Positions
    starts: Positions
    of_row: Positions

    @classmethod
    def by(cls, key: str, cells: Cells) -> "Groups":
        codes = cells.units[key].to_numpy(dtype=np.intp)
        order = np.argsort(codes, kind="stable")
        return cls(cells.take(order), *np.unique(codes[order], return_index=True, return_inverse=True))

    def any(self, mask: Mask) -> Mask:
        return np.logical_or.reduceat(mask, self.starts)

    def total(self, values: Floats) -> Floats:
        """Sums, empty where every term is, and without the binary dust that 0.1 + 0.2 leaves."""
        empty = np.isnan(values)
        total = np.add.reduceat(np.where(empty, 0, values), self.starts)
        several = np.diff(self.starts, append=len(values)) > 1
        total[several] = total[several].round(6)
        return np.where(self.any(~empty), total, np.nan)

    def result(self, units: pd.DataFrame, values: Floats, enters: Mask) -> Cells:
        """One row per group. `enters` says which cells of the rows went into it."""
        cells = self.cells
        origins = cells.origins.assign(unit=self.of_row[cells.owner])
        return Cells(units, cells.fields, values, origins, cells.gives & enters[cells.owner])


def add_up(groups: Groups, units: pd.DataFrame) -> Cells:
    """The rows of one place as one.

    A field that does not add up takes the largest value where it describes the place (its
    population), and otherwise stands only where the rows that give it agree (an indicator).
    """
    rows, known = groups.cells.values, catalogue.fields()
    rule = np.array([known[name].aggregation if name in known else "none" for name in groups.cells.fields])
    largest, smallest = (extreme.reduceat(rows, groups.starts) for extreme in (np.fmax, np.fmin))
    single = np.where((rule == "once") | (largest == smallest), largest, np.nan)
    values = np.where(rule == "sum", groups.total(rows), single)
    return groups.result(units, values, (rule == "sum") | (rows == values[groups.of_row]))


def left_out_of_indicators(groups: Groups) -> Mask:
    """For each group and indicator, whether a row that does not give it has a figure that enters it."""
    rows = groups.cells.values
    reports = (np.nan_to_num(rows) != 0).astype(np.float32) @ _enters(groups.cells.fields) > 0
    return groups.any(reports & np.isnan(rows))


def _enters(fields: Sequence[str]) -> NDArray[np.float32]:
    """`[i, j]` is 1 if `fields[i]` adds up and is in the formula of `fields[j]`."""
    known, position = catalogue.fields(), {name: number for number, name in enumerate(fields)}
    enters = np.zeros((len(fields), len(fields)), dtype=np.float32)
    for code, formula in indicators.formulas().items():
        if code in position:
            terms = [position[f] for f in formula.fields if f in position and known[f].aggregation == "sum"]
            enters[terms, position[code]] = 1
    return enters
