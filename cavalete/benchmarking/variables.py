"""From SNIS fields to the variables of a benchmarking study, with the reason where a row cannot take part."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from cavalete.benchmarking.formulas import PRICE_LEVEL, evaluate, fields_of
from cavalete.frontier.arrays import Array, Index, Labels, Mask


def measure(rows: pd.DataFrame, formulas: Iterable[str], price_level: Array | float = 1.0) -> Array:
    """One column per formula. NaN where a field is missing or a divisor is zero."""
    formulas = list(formulas)
    values = {code: rows[code].to_numpy(np.float64, na_value=np.nan) for code in fields_of(formulas)}
    with np.errstate(all="ignore"):
        columns = [
            evaluate(formula, {**values, PRICE_LEVEL: np.asarray(price_level)}) for formula in formulas
        ]
    matrix = np.column_stack(columns) if columns else np.empty((len(rows), 0))
    return np.where(np.isfinite(matrix), matrix, np.nan)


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
    codes = fields_of(formulas.values())
    missing, invalid = np.isnan(measure(rows, codes)), ~(values >= 0)
    causes = [missing.any(axis=1), invalid.any(axis=1)]
    return (
        np.select(causes, ["missing_data", "invalid_value"], "ok"),
        np.select(causes, [named(missing, codes), named(invalid, formulas.values())], ""),
    )


def peer_rows(peers: csr_array) -> tuple[Index, Index, Array]:
    """(unit, peer, λ) of every positive weight, by unit and then from the heaviest peer down."""
    pairs = peers.tocoo()
    order = np.lexsort((pairs.col, -pairs.data.round(12), pairs.row))
    return pairs.row[order].astype(np.intp), pairs.col[order].astype(np.intp), pairs.data[order]
