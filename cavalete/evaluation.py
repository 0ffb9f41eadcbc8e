"""The value of an expression, for all the rows of a table at once.

Everything is a float. A condition is 1, 0 or, where a field that it needs is missing, NaN.
"""

import operator
from collections.abc import Callable
from functools import reduce
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from cavalete.expressions import Expression, Term

Array = NDArray[np.float64]


class Rows(Protocol):
    """What an expression asks of a table. One that allows `PEER_FUNCTIONS` has them as methods too."""

    def __len__(self) -> int: ...

    def values(self, term: Term) -> Array: ...


def _total(*parts: Array) -> Array:
    """The sum of the parts that are reported; missing where none is."""
    stacked = np.stack(parts)
    return np.where(np.isnan(stacked).all(axis=0), np.nan, np.nansum(stacked, axis=0))


def _median(*parts: Array) -> Array:
    """The median of the parts that are reported; missing where none is."""
    ordered = np.sort(np.stack(parts), axis=0)  # NaN sorts last
    count, rows = (~np.isnan(ordered)).sum(axis=0), np.arange(ordered.shape[1])
    return (ordered[(count - 1) // 2, rows] + ordered[count // 2, rows]) / 2


def _and(a: Array, b: Array) -> Array:
    return np.where((a == 0) | (b == 0), 0.0, np.where(np.isnan(a + b), np.nan, 1.0))


def _not(a: Array) -> Array:
    return np.where(np.isnan(a), np.nan, a == 0)


def _comparison(holds: Callable[[Array, Array], object]) -> Callable[[Array, Array], Array]:
    return lambda a, b: np.where(np.isnan(a + b), np.nan, np.asarray(holds(a, b)))


_OPERATIONS: dict[str, Callable[..., Array]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda a, b: a / np.where(b == 0, np.nan, b),
    "negative": operator.neg,
    "not": _not,
    "and": lambda *parts: reduce(_and, parts),
    "or": lambda *parts: _not(reduce(_and, map(_not, parts))),
    "<": _comparison(operator.lt),
    "<=": _comparison(operator.le),
    ">": _comparison(operator.gt),
    ">=": _comparison(operator.ge),
    "==": _comparison(operator.eq),
    "!=": _comparison(operator.ne),
    "abs": np.abs,
    "log": lambda a: np.log(np.where(a > 0, a, np.nan)),
    "missing": lambda a: np.isnan(a).astype(float),
    "positive": lambda a: np.where(a > 0, a, np.nan),
    "min": lambda *parts: reduce(np.minimum, parts),
    "max": lambda *parts: reduce(np.maximum, parts),
    "total": _total,
    "median": _median,
    "coalesce": lambda *parts: reduce(lambda a, b: np.where(np.isnan(a), b, a), parts),
}
_NEVER_OVERFLOW = {"not", "and", "or", "<", "<=", ">", ">=", "==", "!=", "missing"}


def evaluate(expression: Expression, rows: Rows) -> Array:
    """NaN where a field is missing, a divisor is zero or the result overflows."""
    with np.errstate(over="ignore", invalid="ignore"):
        return _value(expression, rows)


def _value(expression: Expression, rows: Rows) -> Array:
    head = expression.head
    if isinstance(head, float):
        return np.full(len(rows), head)
    if isinstance(head, Term):
        return rows.values(head)
    function = _OPERATIONS.get(head) or getattr(rows, head)
    result = function(*[_value(operand, rows) for operand in expression.operands])
    if head in _NEVER_OVERFLOW or not np.count_nonzero(overflown := np.isinf(result)):
        return result
    return np.where(overflown, np.nan, result)
