"""The language of the rules: arithmetic and comparisons over SNIS fields, for all rows at once.

An expression is parsed, never executed: only the nodes and functions listed here have a meaning,
so a rule from a settings file cannot reach a file, a module or a statement.

Everything is a float. A condition is 1, 0 or, where a field that it needs is missing, NaN.
"""

import ast
import operator
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, reduce
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from cavalete.documents.text import suggest
from cavalete.errors import InputError

Array = NDArray[np.float64]

MAX_LENGTH = 1000
MAX_DEPTH = 40


@dataclass(frozen=True)
class Term:
    """A field of the row itself, or its counterpart in one of `SOURCES`."""

    field: str
    source: str = ""


class Rows(Protocol):
    """What an expression can ask of a table."""

    def __len__(self) -> int: ...

    def values(self, term: Term) -> Array: ...

    def peer_median(self, values: Array) -> Array: ...

    def provider_share(self, values: Array) -> Array: ...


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


SWAP_ODDS, PROVIDER_SHARE = "swap_odds", "provider_share"
SOURCES = ("last", "own_towns", "all_towns", "recomputed", SWAP_ODDS)
_PEER_FUNCTIONS = ("peer_median", PROVIDER_SHARE)
_UNARY_FUNCTIONS: dict[str, Callable[..., Array]] = {
    "abs": np.abs,
    "log": lambda a: np.log(np.where(a > 0, a, np.nan)),
    "missing": lambda a: np.isnan(a).astype(float),
    "positive": lambda a: np.where(a > 0, a, np.nan),
}
_VARIADIC_FUNCTIONS: dict[str, Callable[..., Array]] = {
    "min": lambda *parts: reduce(np.minimum, parts),
    "max": lambda *parts: reduce(np.maximum, parts),
    "total": _total,
    "median": _median,
    "coalesce": lambda *parts: reduce(lambda a, b: np.where(np.isnan(a), b, a), parts),
}
_FUNCTIONS = _UNARY_FUNCTIONS | _VARIADIC_FUNCTIONS
_OPERATORS: dict[type[ast.AST], Callable[..., Array]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: lambda a, b: a / np.where(b == 0, np.nan, b),
    ast.USub: operator.neg,
    ast.Not: _not,
    ast.And: lambda *parts: reduce(_and, parts),
    ast.Or: lambda *parts: _not(reduce(_and, map(_not, parts))),
    ast.Lt: _comparison(operator.lt),
    ast.LtE: _comparison(operator.le),
    ast.Gt: _comparison(operator.gt),
    ast.GtE: _comparison(operator.ge),
    ast.Eq: _comparison(operator.eq),
    ast.NotEq: _comparison(operator.ne),
}
_CONDITIONS = {
    _FUNCTIONS["missing"],
    *(call for kind, call in _OPERATORS.items() if issubclass(kind, ast.Not | ast.boolop | ast.cmpop)),
}


@dataclass(frozen=True)
class Expression:
    """A number, a term, or an operation on other expressions."""

    head: float | Term | str | Callable[..., Array]
    operands: tuple["Expression", ...] = ()

    def terms(self) -> Iterator[Term]:
        """The terms from left to right, repeats included."""
        if isinstance(self.head, Term):
            yield self.head
        for operand in self.operands:
            yield from operand.terms()

    def calls(self, name: str) -> bool:
        return self.head == name or any(operand.calls(name) for operand in self.operands)

    @property
    def is_condition(self) -> bool:
        if self.head is _FUNCTIONS["coalesce"]:
            return self.operands[0].is_condition
        return self.head in _CONDITIONS

    def evaluate(self, rows: Rows) -> Array:
        if isinstance(self.head, float):
            return np.full(len(rows), self.head)
        if isinstance(self.head, Term):
            return rows.values(self.head)
        function = getattr(rows, self.head) if isinstance(self.head, str) else self.head
        with np.errstate(over="ignore", invalid="ignore"):
            result = function(*(operand.evaluate(rows) for operand in self.operands))
        return np.where(np.isinf(result), np.nan, result)


@cache
def parse(text: str) -> Expression:
    """Read an expression, or raise an `InputError` that shows the part that is not allowed."""
    if len(text) > MAX_LENGTH:
        raise InputError(f"it is longer than {MAX_LENGTH} characters", remedy="Split it into several rules.")
    try:
        tree = ast.parse(" ".join(text.split()), mode="eval")
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        remedy = "Write it like `AG010 / (AG006 + AG018)`, with a decimal point and `==` for equality."
        raise InputError(f"`{text}` is not an expression", remedy=remedy) from None
    return _build(tree.body, MAX_DEPTH)


def _build(node: ast.expr, room: int) -> Expression:
    if room == 0:
        raise InputError(f"it has more than {MAX_DEPTH} levels", remedy="Add many fields with `total`.")

    def built(*nodes: ast.expr) -> tuple[Expression, ...]:
        return tuple(_build(operand, room - 1) for operand in nodes)

    match node:
        case ast.Constant(int() | float() as number) if not isinstance(number, bool) and number < 1e300:
            return Expression(float(number))
        case ast.Name(name):
            return Expression(Term(name.upper()))
        case ast.UnaryOp(op, operand) if type(op) in _OPERATORS:
            return Expression(_OPERATORS[type(op)], built(operand))
        case ast.BinOp(left, op, right) if type(op) in _OPERATORS:
            return Expression(_OPERATORS[type(op)], built(left, right))
        case ast.BoolOp(op, values):
            return Expression(_OPERATORS[type(op)], built(*values))
        case ast.Compare(left, ops, others) if all(type(op) in _OPERATORS for op in ops):
            sides = built(left, *others)
            pairs = (Expression(_OPERATORS[type(op)], sides[i : i + 2]) for i, op in enumerate(ops))
            return Expression(_OPERATORS[ast.And], tuple(pairs)) if len(ops) > 1 else next(pairs)
        case ast.Call(ast.Name(name), [_, *_] as arguments, []):
            return _call(name.lower(), built(*arguments))
    raise InputError(
        f"`{ast.unparse(node)}` is not allowed in a rule",
        remedy="Use fields, numbers with a decimal point, + - * /, comparisons, and, or, not and functions.",
    )


def _call(name: str, operands: tuple[Expression, ...]) -> Expression:
    known = (*_FUNCTIONS, *_PEER_FUNCTIONS, *SOURCES)
    if name not in known:
        raise InputError(f"`{name}` is not a function of the rules", remedy=suggest(name, known))
    if name not in _VARIADIC_FUNCTIONS and len(operands) > 1:
        raise InputError(f"`{name}` takes one argument", remedy="Remove the others.")
    if name == PROVIDER_SHARE and not operands[0].is_condition:
        raise InputError(f"`{name}` takes a condition", remedy=f"Write it like `{name}(AG004 < AG002)`.")
    if name not in SOURCES:
        return Expression(_FUNCTIONS.get(name, name), operands)
    term = operands[0].head
    if not isinstance(term, Term) or term.source:
        raise InputError(f"`{name}` takes a single field", remedy=f"Write it like `{name}(AG006)`.")
    return Expression(Term(term.field, name))
