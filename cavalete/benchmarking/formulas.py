"""Benchmarking variables, written as expressions on SNIS codes: `(FN015 - FN010) / IPCA`."""

from collections.abc import Iterable
from typing import Annotated

from pydantic import AfterValidator, Field

from cavalete.documents.text import Text, suggest
from cavalete.expressions import PEER_FUNCTIONS, parse
from cavalete.sources.catalogue import fields

# The price level of a figure's year, which is 1 in the reference year.
PRICE_LEVEL = "IPCA"


def fields_of(formulas: Iterable[str]) -> list[str]:
    """The SNIS codes that the formulas read, in order of appearance."""
    names = (term.field for formula in formulas for term in parse(formula).terms())
    return [name for name in dict.fromkeys(names) if name != PRICE_LEVEL]


def _checked(formula: str) -> str:
    expression, codes = parse(formula), fields_of([formula])
    if expression.calls(*PEER_FUNCTIONS) or any(term.source for term in expression.terms()):
        raise ValueError(
            Text("only a quality rule can look at other rows or years. Use the row's own fields")
        )
    if any(part.head == "/" and part.operands[1].head == 0 for part in expression.parts()):
        raise ValueError(Text("it divides by zero"))
    if not codes:
        raise ValueError(Text("it names no SNIS field"))
    known = [code for code, field in fields().items() if not field.is_text]
    for code in codes:
        if code not in known:
            raise ValueError(
                Text("`{code}` is not a numeric SNIS field. {remedy}").format(
                    code=code, remedy=suggest(code, [*known, PRICE_LEVEL])
                )
            )
    return formula.strip()


def distinct_names(inputs: Iterable[str], outputs: Iterable[str]) -> None:
    if both := sorted(set(inputs) & set(outputs)):
        raise ValueError(Text("`{name}` names both an input and an output. Rename one").format(name=both[0]))


Formula = Annotated[str, Field(max_length=200), AfterValidator(_checked)]
Variables = Annotated[dict[str, Formula], Field(min_length=1)]
