"""From SNIS fields to the variables of a benchmarking study, with the reason where a row cannot take part."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from cavalete.benchmarking.formulas import PRICE_LEVEL, fields_of
from cavalete.evaluation import evaluate
from cavalete.expressions import Term, parse
from cavalete.frontier.arrays import Array, Labels, Mask
from cavalete.frontier.engine import efficiency
from cavalete.frontier.sample import ReturnsToScale


@dataclass(frozen=True)
class _PricedRows:
    table: pd.DataFrame
    price_level: Array | float
    _taken: dict[str, Array] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.table)

    def values(self, term: Term) -> Array:
        if term.field == PRICE_LEVEL:
            return np.broadcast_to(self.price_level, len(self))
        if term.field not in self._taken:
            self._taken[term.field] = self.table[term.field].to_numpy(np.float64, na_value=np.nan)
        return self._taken[term.field]


def measure(rows: pd.DataFrame, formulas: Iterable[str], price_level: Array | float = 1.0) -> Array:
    """One column per formula. NaN where a field is missing or a divisor is zero."""
    priced = _PricedRows(rows, price_level)
    columns = [evaluate(parse(formula), priced) for formula in formulas]
    return np.column_stack(columns) if columns else np.empty((len(rows), 0))


def missing_fields(rows: pd.DataFrame, formulas: Sequence[str]) -> tuple[Mask, list[str]]:
    """Which fields each row lacks, of those without which a formula has no value, and their codes."""
    codes = fields_of(formulas)
    reads = np.array([np.isin(codes, fields_of([formula])) for formula in formulas])
    lacking, without_value = np.hsplit(np.isnan(measure(rows, [*codes, *formulas])), [len(codes)])
    return lacking & (without_value @ reads), codes


def named(found: Mask, names: Iterable[str]) -> Labels:
    """Per row, the names of the columns that are true, joined by `;`."""
    labels = np.array(list(names), dtype=np.str_)
    patterns, each = np.unique(np.packbits(found, axis=1), axis=0, return_inverse=True)
    rows = np.unpackbits(patterns, axis=1, count=len(labels)).astype(np.bool_)
    return np.array([";".join(dict.fromkeys(labels[row])) for row in rows], dtype=np.str_)[each]


def whole(values: Array) -> pd.api.extensions.ExtensionArray:
    """A column of whole numbers, empty where they are NaN."""
    return pd.Series(values).astype("Int64").array


def screen(rows: pd.DataFrame, formulas: Mapping[str, str], values: Array) -> tuple[Labels, Labels]:
    """Each row's status (`ok`, `missing_data` or `invalid_value`) and the fields or formulas at fault."""
    (missing, codes), invalid = missing_fields(rows, list(formulas.values())), ~(values >= 0)
    causes = [missing.any(axis=1), invalid.any(axis=1)]
    return (
        np.select(causes, ["missing_data", "invalid_value"], "ok"),
        np.select(causes, [named(missing, codes), named(invalid, formulas.values())], ""),
    )


def scores_of(values: Array, input_count: int, rts: ReturnsToScale) -> Array:
    """One DEA of all the usable rows of `values` (..., variables), whatever its leading shape."""
    usable = (values >= 0).all(axis=-1)
    scores = np.full(usable.shape, np.nan)
    if usable.any():
        scores[usable] = efficiency(values[usable][:, :input_count], values[usable][:, input_count:], rts=rts)
    return scores
