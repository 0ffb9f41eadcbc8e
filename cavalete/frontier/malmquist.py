"""The Malmquist productivity index (ARSESP, Nota Técnica RTS/01/2012, eq. vi) and its parts."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from cavalete.documents.text import Text, suggest
from cavalete.errors import InputError
from cavalete.frontier.arrays import Array
from cavalete.frontier.engine import efficiency
from cavalete.frontier.sample import Orientation, ReturnsToScale, as_matrix


@dataclass(frozen=True)
class Distances:
    """Scores of each period's units against each period's frontier. NaN where that is infeasible."""

    last: Array
    now: Array
    now_on_last: Array
    last_on_now: Array

    @property
    def efficiency_change(self) -> Array:
        return self.now / self.last

    @property
    def technical_change(self) -> Array:
        return np.sqrt(self.now_on_last / self.now * self.last / self.last_on_now)


def distances(
    last: Array, now: Array, input_count: int, rts: ReturnsToScale, orientation: Orientation
) -> Distances:
    """For aligned rows of inputs followed by outputs."""
    x, y = np.hsplit(np.vstack([last, now]), [input_count])
    on_last, on_now = (
        efficiency(x, y, rts=rts, orientation=orientation, reference=(x[rows], y[rows])).reshape(2, -1)
        for rows in (slice(len(last)), slice(len(last), None))
    )
    return Distances(on_last[0], on_now[1], on_last[1], on_now[0])


def malmquist(
    last: pd.DataFrame,
    now: pd.DataFrame,
    inputs: Sequence[str],
    outputs: Sequence[str],
    *,
    orientation: Orientation = "input",
) -> pd.DataFrame:
    """The Malmquist index of each unit that both tables hold, matched by their index. Above 1 is a gain.

    Parameters
    ----------
    last, now
        The two periods, with a row for each unit. Money must be at the same prices in both.
    inputs, outputs
        The names of the columns of what is used and of what is made.
    orientation
        Whether to shrink the inputs (`"input"`) or to grow the outputs (`"output"`).

    Returns
    -------
    DataFrame
        malmquist_index = technical_change × efficiency_change × scale_change, with the shift of the
        constant-returns frontier. `vrs_technical_change` and `vrs_scale_change` split it by the
        variable-returns frontier instead, against which the largest units may be infeasible: `status` and
        `vrs_status` say so, and those parts are NaN. Both frontiers are of the units in both tables.

    Raises
    ------
    InputError
        If a unit appears twice, a column is absent, or a value is missing or negative.

    References
    ----------
    Färe et al. (1994), for the first split; Ray and Desli (1997), for the second.

    Examples
    --------
    >>> last = pd.DataFrame({"staff": [2, 4], "water": [10, 10]})
    >>> malmquist(last, last.assign(water=11), ["staff"], ["water"])["malmquist_index"].round(2).tolist()
    [1.1, 1.1]
    """
    columns = [*inputs, *outputs]
    for where, table in (("last", last), ("now", now)):
        if not table.index.is_unique:
            code = table.index[table.index.duplicated()][0]
            raise InputError(
                Text("unit {code} appears twice").format(code=code),
                where=where,
                remedy=Text("Keep one row for each unit."),
            )
        if absent := [column for column in columns if column not in table]:
            raise InputError(
                Text("has no column `{column}`").format(column=absent[0]),
                where=where,
                remedy=suggest(absent[0], map(str, table)),
            )
        as_matrix(table[columns], where)
    units = last.index.intersection(now.index).sort_values()
    if units.empty:
        raise InputError(
            Text("the two tables have no unit in common"), remedy=Text("Index both by the units' codes.")
        )
    before, after = (table.loc[units, columns].to_numpy(np.float64) for table in (last, now))
    crs = distances(before, after, len(inputs), "crs", orientation)
    vrs = distances(before, after, len(inputs), "vrs", orientation)
    index = crs.efficiency_change * crs.technical_change
    return pd.DataFrame(
        {
            "status": np.where(np.isnan(index), "infeasible", "ok"),
            "crs_score_last": crs.last,
            "crs_score": crs.now,
            "crs_score_on_last_frontier": crs.now_on_last,
            "crs_score_last_on_frontier": crs.last_on_now,
            "vrs_score_last": vrs.last,
            "vrs_score": vrs.now,
            "malmquist_index": index,
            "technical_change": crs.technical_change,
            "efficiency_change": vrs.efficiency_change,
            "scale_change": crs.efficiency_change / vrs.efficiency_change,
            "vrs_status": np.where(np.isnan(vrs.technical_change), "infeasible", "ok"),
            "vrs_technical_change": vrs.technical_change,
            "vrs_scale_change": index / (vrs.efficiency_change * vrs.technical_change),
        },
        index=units,
    )
