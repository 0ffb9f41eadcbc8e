"""Doubts about what a user typed: how one is raised, and the number that was likely meant."""

import math
import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from cavalete.documents.text import Text

# 1.234 is a thousand to a Brazilian and a fraction to a program.
THOUSANDS_OR_FRACTION = re.compile(r"[-+]?[1-9][0-9]{0,2}\.[0-9]{3}")

_GROUPED = (
    (
        re.compile(r"[-+]?[1-9][0-9]{0,2}(?:[. ][0-9]{3})+(?:,[0-9]+)?|[-+]?[0-9]+,[0-9]+"),
        str.maketrans(",", ".", ". "),
    ),
    (re.compile(r"[-+]?[1-9][0-9]{0,2}(?:,[0-9]{3})+(?:\.[0-9]+)?"), str.maketrans("", "", ",")),
)
_WITH_DECIMAL_COMMA = re.compile(r"[-+]?[0-9]+(,[0-9]{1,3})?")


class InputWarning(UserWarning):
    """Something in a user's file that is read, but may not be what was meant."""

    def __init__(self, text: Text) -> None:
        super().__init__(text)
        self.text = text


def warn_of(doubt: Text) -> None:
    """From any depth. The command prints it, and a program gets a Python warning."""
    warnings.warn(InputWarning(doubt), stacklevel=2)


@contextmanager
def telling(tell: Callable[[Text], object]) -> Iterator[None]:
    """Hand each distinct doubt to `tell`, in place of showing it as a Python warning."""
    told: set[Text] = set()
    with warnings.catch_warnings():
        show_others = warnings.showwarning

        def show(message: Warning | str, *details: Any, **more: Any) -> None:
            if not isinstance(message, InputWarning):
                show_others(message, *details, **more)
            elif message.text not in told:
                told.add(message.text)
                tell(message.text)

        warnings.simplefilter("always", InputWarning)
        warnings.showwarning = show
        yield


def likely_meaning(value: float, measure: float, low: float, high: float) -> list[Text]:
    """A sentence with the number that `value` likely stands for, if it is in another unit or scale.

    `measure` grows in step with it, and should be from `low` to `high`.
    """
    scales = [scale for scale in (1e-3, 1e-2, 1e2, 1e3, 1e6) if low <= measure * scale <= high]
    best = sorted(scales, key=lambda scale: abs(math.log(measure * scale / math.sqrt(low * high))))[:1]
    return [Text("If it means {meant}, write that.").format(meant=f"{value * scale:.12g}") for scale in best]


def plain_spelling(text: str) -> str:
    """`1234.5` for `1.234,5` or `1,234.5`: what a number with thousands marks or a decimal comma means."""
    return next((text.translate(marks) for spelling, marks in _GROUPED if spelling.fullmatch(text)), "")


def with_decimal_points(items: str) -> str:
    """`2.0, 1.5` for `2,0, 1,5`: a list in which a space tells the commas between items from decimal ones."""
    numbers = re.split(r"\s*,\s+|\s*;\s*", items.strip().removesuffix(","))
    if len(numbers) > 1 and "," in "".join(numbers) and all(map(_WITH_DECIMAL_COMMA.fullmatch, numbers)):
        return ", ".join(number.replace(",", ".") for number in numbers)
    return ""
