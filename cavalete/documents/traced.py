"""Numbers that remember how they were computed, so that a workbook can repeat a method in formulas.

The methods are written for floats. Given `Traced` inputs they return `Traced` results, with the same
values. Python's own `min`, `max`, `round` and `if` would freeze today's branch into the formula, so
a method takes those from here.
"""

import math
from collections.abc import Iterable, Sequence
from decimal import ROUND_HALF_UP, Decimal
from typing import Self

Operand = float | Sequence[float]


class Traced(float):
    """The result of an operator or of a spreadsheet function. An input has no operation."""

    __slots__ = ("operands", "operation")
    operation: str
    operands: tuple[Operand, ...]

    def __new__(cls, value: float, operation: str = "", *operands: Operand) -> Self:
        number = super().__new__(cls, value)
        number.operation, number.operands = operation, operands
        return number

    def __add__(self, other: float) -> float:
        return self if _is(other, 0) else Traced(float(self) + float(other), "+", self, other)

    def __radd__(self, other: float) -> float:
        return self if _is(other, 0) else Traced(float(other) + float(self), "+", other, self)

    def __sub__(self, other: float) -> float:
        return self if _is(other, 0) else Traced(float(self) - float(other), "-", self, other)

    def __rsub__(self, other: float) -> float:
        return Traced(float(other) - float(self), "-", other, self)

    def __mul__(self, other: float) -> float:
        return self if _is(other, 1) else Traced(float(self) * float(other), "*", self, other)

    def __rmul__(self, other: float) -> float:
        return self if _is(other, 1) else Traced(float(other) * float(self), "*", other, self)

    def __truediv__(self, other: float) -> float:
        return self if _is(other, 1) else Traced(float(self) / float(other), "/", self, other)

    def __rtruediv__(self, other: float) -> float:
        return Traced(float(other) / float(self), "/", other, self)

    def __pow__(self, other: float) -> float:  # type: ignore[override]
        if _is(other, 0):
            return 1.0
        return self if _is(other, 1) else Traced(math.pow(self, other), "^", self, other)

    def __neg__(self) -> float:
        return self * -1


def _is(number: float, constant: int) -> bool:
    return not isinstance(number, Traced) and number == constant


def numbers_in(operands: Iterable[Operand]) -> list[float]:
    return [
        each for operand in operands for each in (operand if isinstance(operand, Sequence) else [operand])
    ]


def call(value: float, function: str, *operands: Operand) -> float:
    """`value`, which a spreadsheet gets from `function` of `operands`. A sequence stands for a range."""
    if any(isinstance(number, Traced) for number in numbers_in(operands)):
        return Traced(value, function, *operands)
    return float(value)


def total(numbers: Iterable[float]) -> float:
    terms = [number for number in numbers if not _is(number, 0)]
    return terms[0] if len(terms) == 1 else call(math.fsum(terms), "SUM", terms)


def mean(numbers: Sequence[float]) -> float:
    return total(numbers) / len(numbers)


def lesser(first: float, second: float) -> float:
    return call(min(first, second), "MIN", first, second)


def greater(first: float, second: float) -> float:
    return call(max(first, second), "MAX", first, second)


def smallest(numbers: Sequence[float], position: int) -> float:
    """The number at a position, from 1, in ascending order."""
    return call(sorted(numbers)[position - 1], "SMALL", numbers, position)


def above(number: float, limit: float) -> float:
    """1 or 0."""
    return call(number > limit, ">", number, limit)


def at_least(number: float, limit: float) -> float:
    """1 or 0."""
    return call(number >= limit, ">=", number, limit)


def pick(position: float, options: Sequence[float]) -> float:
    """The option at a position, from 1."""
    return call(options[int(position) - 1], "CHOOSE", position, *options)


def log(number: float) -> float:
    return call(math.log(number), "LN", number)


def exp(number: float) -> float:
    return call(math.exp(number), "EXP", number)


def as_decimal(number: float) -> Decimal:
    """The decimal number that was meant, without the binary noise of its last digits."""
    return Decimal(f"{number:.14g}")


def rounded(number: float, decimals: int) -> float:
    """Halves go away from zero, as in a spreadsheet."""
    whole = as_decimal(number).scaleb(decimals).to_integral_value(ROUND_HALF_UP)
    return call(float(whole.scaleb(-decimals)), "ROUND", number, decimals)
