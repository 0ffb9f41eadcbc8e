"""Benchmarking variables, written as arithmetic on SNIS codes: `(FN015 - FN010) / IPCA`."""

import ast
import operator
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from typing import Annotated, Any

from pydantic import AfterValidator, Field

from cavalete.documents.text import suggest
from cavalete.sources.catalogue import fields

# The price level of a figure's year, which is 1 in the reference year.
PRICE_LEVEL = "IPCA"

_OPERATORS: dict[type[ast.AST], Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}


@cache
def _parse(formula: str) -> ast.expr:
    return ast.parse(formula.strip(), mode="eval").body


def _names(node: ast.expr) -> list[str]:
    match node:
        case ast.Name(id=name):
            return [name]
        case ast.Constant(value=int() | float()):
            return []
        case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATORS:
            return _names(left) + _names(right)
    raise SyntaxError


def fields_of(formulas: Iterable[str]) -> list[str]:
    """The SNIS codes that the formulas read, in order of appearance."""
    names = (name for formula in formulas for name in _names(_parse(formula)))
    return [name for name in dict.fromkeys(names) if name != PRICE_LEVEL]


def evaluate(formula: str, values: Mapping[str, Any]) -> Any:
    """The formula's value on numbers or arrays. The text is walked, never executed."""

    def walk(node: Any) -> Any:
        if isinstance(node, ast.BinOp):
            return _OPERATORS[type(node.op)](walk(node.left), walk(node.right))
        return values[node.id] if isinstance(node, ast.Name) else node.value

    return walk(_parse(formula))


def _checked(formula: str) -> str:
    try:
        codes = fields_of([formula])
        evaluate(formula, dict.fromkeys([*codes, PRICE_LEVEL], float("nan")))
    except (SyntaxError, ValueError, ArithmeticError):
        raise ValueError("write it with SNIS codes, IPCA, numbers, + - * / and brackets") from None
    if not codes:
        raise ValueError("it names no SNIS field")
    known = [code for code, field in fields().items() if not field.is_text]
    for code in codes:
        if code not in known:
            raise ValueError(f"`{code}` is not a numeric SNIS field. {suggest(code, [*known, PRICE_LEVEL])}")
    return formula.strip()


def distinct_names(inputs: Iterable[str], outputs: Iterable[str]) -> None:
    if both := sorted(set(inputs) & set(outputs)):
        raise ValueError(f"`{both[0]}` names both an input and an output. Rename one")


Formula = Annotated[str, Field(max_length=200), AfterValidator(_checked)]
Variables = Annotated[dict[str, Formula], Field(min_length=1)]
