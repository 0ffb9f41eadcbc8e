"""The language of quality rules and benchmarking variables: arithmetic and comparisons over SNIS fields.

An expression is parsed, never executed: only the nodes and functions listed here have a meaning, so a
settings file cannot reach a file, a module or a statement. Settings are validated with this module, which
imports no numerical library; `evaluation` works out the values.
"""

import ast
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from cavalete.documents.text import Text, suggest
from cavalete.errors import InputError

MAX_LENGTH = 1000
MAX_DEPTH = 100

SWAP_ODDS, PROVIDER_SHARE = "swap_odds", "provider_share"
SOURCES = ("last", "own_towns", "all_towns", "recomputed", SWAP_ODDS)
PEER_FUNCTIONS = ("peer_median", PROVIDER_SHARE)
_UNARY_FUNCTIONS = ("abs", "log", "missing", "positive")
_VARIADIC_FUNCTIONS = ("min", "max", "total", "median", "coalesce")
_COMPARISONS = {ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!="}
_LOGIC = {ast.Not: "not", ast.And: "and", ast.Or: "or"}
_ARITHMETIC = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.USub: "negative"}
_OPERATORS: dict[object, str] = dict([*_COMPARISONS.items(), *_LOGIC.items(), *_ARITHMETIC.items()])


class Term(NamedTuple):
    """A field of the row itself, or its counterpart in one of `SOURCES`."""

    field: str
    source: str = ""


@dataclass(frozen=True)
class Expression:
    """A number, a term, or the name of an operation on other expressions."""

    head: float | Term | str
    operands: tuple["Expression", ...] = ()

    def parts(self) -> Iterator["Expression"]:
        """Itself and all that it holds, from left to right."""
        yield self
        for operand in self.operands:
            yield from operand.parts()

    def terms(self) -> Iterator[Term]:
        """Repeats included."""
        return (part.head for part in self.parts() if isinstance(part.head, Term))

    def calls(self, *names: str) -> bool:
        return any(part.head in names for part in self.parts())

    @property
    def is_condition(self) -> bool:
        if self.head == "coalesce":
            return self.operands[0].is_condition
        return self.head in ("missing", *_COMPARISONS.values(), *_LOGIC.values())


@cache
def parse(text: str) -> Expression:
    """Read an expression, or raise an `InputError` that shows the part that is not allowed."""
    if len(text) > MAX_LENGTH:
        raise InputError(
            Text("it is longer than {most} characters").format(most=MAX_LENGTH),
            remedy=Text("Shorten it, or split it into several."),
        )
    try:
        tree = ast.parse(" ".join(text.split()), mode="eval")
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        remedy = Text("Write it like `AG010 / (AG006 + AG018)`, with a decimal point and `==` for equality.")
        raise InputError(Text("`{text}` is not an expression").format(text=text), remedy=remedy) from None
    return _build(tree.body, MAX_DEPTH)


def _build(node: ast.expr, room: int) -> Expression:
    if room == 0:
        raise InputError(
            Text("it has more than {most} levels").format(most=MAX_DEPTH),
            remedy=Text("Add many fields with `total`."),
        )

    def built(*nodes: ast.expr) -> tuple[Expression, ...]:
        return tuple(_build(operand, room - 1) for operand in nodes)

    match node:
        case ast.Constant(int() | float() as number) if number <= sys.float_info.max:
            return Expression(float(number))
        case ast.Name(name):
            return Expression(Term(name.upper()))
        case ast.UnaryOp(op, operand) if type(op) in _OPERATORS:
            return Expression(_OPERATORS[type(op)], built(operand))
        case ast.BinOp(left, op, right) if type(op) in _OPERATORS:
            return Expression(_OPERATORS[type(op)], built(left, right))
        case ast.BoolOp(op, values):
            return Expression(_OPERATORS[type(op)], built(*values))
        case ast.Compare(left, ops, others) if all(type(op) in _COMPARISONS for op in ops):
            sides = built(left, *others)
            pairs = (Expression(_OPERATORS[type(op)], sides[i : i + 2]) for i, op in enumerate(ops))
            return Expression("and", tuple(pairs)) if len(ops) > 1 else next(pairs)
        case ast.Call(ast.Name(name), [_, *_] as arguments, []):
            return _call(name.lower(), built(*arguments))
    raise InputError(
        Text("`{part}` is not allowed in an expression").format(part=ast.unparse(node)),
        remedy=Text(
            "Use fields, numbers with a decimal point, + - * /, comparisons, and, or, not and functions."
        ),
    )


def _call(name: str, operands: tuple[Expression, ...]) -> Expression:
    known = (*_UNARY_FUNCTIONS, *_VARIADIC_FUNCTIONS, *PEER_FUNCTIONS, *SOURCES)
    if name not in known:
        raise InputError(
            Text("`{name}` is not a known function").format(name=name), remedy=suggest(name, known)
        )
    if name not in _VARIADIC_FUNCTIONS and len(operands) > 1:
        raise InputError(
            Text("`{name}` takes one argument").format(name=name), remedy=Text("Remove the others.")
        )
    if name == PROVIDER_SHARE and not operands[0].is_condition:
        raise InputError(
            Text("`{name}` takes a condition").format(name=name),
            remedy=Text("Write it like `{name}(AG004 < AG002)`.").format(name=name),
        )
    if name not in SOURCES:
        return Expression(name, operands)
    term = operands[0].head
    if not isinstance(term, Term) or term.source:
        raise InputError(
            Text("`{name}` takes a single field").format(name=name),
            remedy=Text("Write it like `{name}(AG006)`.").format(name=name),
        )
    return Expression(Term(term.field, name))
