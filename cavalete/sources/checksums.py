"""An export's total rows, compared with the rows that they sum."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cavalete.documents.text import Text
from cavalete.sources.catalogue import fields
from cavalete.sources.cells import Body
from cavalete.sources.grid import fold
from cavalete.sources.numbers import Floats
from cavalete.territories import REGIONS, STATE_CODES

Mask = NDArray[np.bool_]

# SNIS prints cents, and a spreadsheet that saves a large number keeps ten digits of it.
_ABSOLUTE_TOLERANCE = 0.015
_RELATIVE_TOLERANCE = 1e-9
_ROWS_AT_ONCE = 256
_MOST_TOTALS = 2_000  # 30 years of state and regional subtotals are about 1,000
_TERRITORIES = {fold(state): [code] for state, code in STATE_CODES.items()} | {
    fold(region): [STATE_CODES[state] for state in states] for region, states in REGIONS.items()
}


@dataclass(frozen=True)
class Checksum:
    """The total row at `position`. `mismatches` has the total and the sum of each field that differs."""

    position: int
    years: frozenset[int]
    compared: int
    mismatches: dict[str, tuple[float, float]]


def compare(
    values: Floats, codes: Sequence[str], totals: Mapping[int, str], years: Floats, states: Floats
) -> list[Checksum]:
    """Check each total row, given by position with its label, in the fields that add up.

    `years` is NaN in the rows that are not data, and `states` holds IBGE's code of each row's state.
    """
    additive = np.array([fields()[code].aggregation == "sum" for code in codes], dtype=bool)
    is_data = ~np.isnan(years)
    checksums = []
    for position in list(totals)[-_MOST_TOTALS:]:
        stated = values[position]
        checked = additive & ~np.isnan(stated)
        trials = []
        for scope in _scopes(position, totals, states):
            rows = np.flatnonzero(scope & is_data)
            summed = _sum(values, rows)
            wrong = checked & ~np.isclose(summed, stated, rtol=_RELATIVE_TOLERANCE, atol=_ABSOLUTE_TOLERANCE)
            mismatches = {
                codes[c]: (float(stated[c]), float(summed[c])) for c in np.flatnonzero(wrong).tolist()
            }
            covered = frozenset(int(year) for year in np.unique(years[rows] if len(rows) else years[is_data]))
            trials.append(Checksum(position, covered, int(checked.sum()), mismatches))
            if not mismatches:
                break
        checksums.append(trials[0] if trials[-1].mismatches else trials[-1])
    return checksums


def warnings(body: Body, checks: Sequence[Checksum]) -> list[Text]:
    if not (failed := [check for check in checks if check.mismatches]):
        return []
    code, (total, summed) = next(iter(failed[-1].mismatches.items()))
    count = len({code for check in failed for code in check.mismatches})
    warning = Text(
        "{where}: the total row differs from the sum of the rows in {fields} ({code}: total {total:.15g}, "
        "sum {sum:.15g}). Rows were removed or edited after the export; if not on purpose, download it again."
    )
    where = body.grid.locate(body.rows[failed[-1].position])
    many = Text("1 field") if count == 1 else Text("{count} fields").format(count=count)
    return [warning.format(where=where, fields=many, code=code, total=total, sum=summed)]


def is_sum(values: Floats, position: int, is_data: Mask) -> bool:
    """Whether most numbers of a row are the sums of their columns. The rest may be means."""
    stated = ~np.isnan(values[position])
    summed = _sum(values, np.flatnonzero(is_data))
    equal = np.isclose(summed, values[position], rtol=_RELATIVE_TOLERANCE, atol=_ABSOLUTE_TOLERANCE)
    return bool(2 * equal.sum() >= stated.sum() > 0)


def _sum(values: Floats, rows: NDArray[np.intp]) -> Floats:
    """Column sums without a copy of the whole table, rounded past any digit that SNIS prints."""
    total = np.zeros(values.shape[1])
    with np.errstate(over="ignore", invalid="ignore"):
        for start in range(0, len(rows), _ROWS_AT_ONCE):
            block = values[rows[start : start + _ROWS_AT_ONCE]]
            total += np.fmax(block, 0).sum(axis=0) + np.fmin(block, 0).sum(axis=0)  # faster than nansum
        return np.nan_to_num(total.round(4))


def _scopes(position: int, totals: Mapping[int, str], states: Floats) -> Iterator[Mask]:
    """The rows that a total may sum, the likeliest first.

    A label names its state or region (`TOTAL da AMOSTRA AC:`), which holds even in a sorted file. In
    exports that were joined or grouped otherwise, a total sums the rows since an earlier one.
    """
    rows = np.arange(len(states))
    territory = territory_of(totals[position])
    within = np.isin(states, _TERRITORIES[territory]) if territory else np.ones(len(states), dtype=bool)
    yield within
    earlier = [row for row in totals if row < position]
    namesakes = [row for row in earlier if totals[row] == totals[position]]
    for start in dict.fromkeys(max(group, default=-1) for group in (namesakes, earlier)):
        yield within & (rows > start) & (rows < position)


def territory_of(label: str) -> str:
    """The state or region that a subtotal's label names, or nothing."""
    name = fold(label).removeprefix("total").strip().removeprefix("da amostra").strip()
    return name if name in _TERRITORIES else ""
