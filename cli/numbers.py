"""Numbers typed after a flag. A decimal comma is understood, and thousands marks are never guessed at."""

import math
import re

import click

from cavalete.documents.text import Text, joined, shown
from cavalete.doubts import THOUSANDS_OR_FRACTION, plain_spelling, warn_of, with_decimal_points
from cavalete.keys import Key

_PLAIN = re.compile(r"[-+]?(?:[0-9]{1,30}[.,]?[0-9]{0,30}|[.,][0-9]{1,30})(?:[eE][-+]?[0-9]{1,3})?")


class Number(click.ParamType):  # type: ignore[type-arg]
    """A number from `low` to `high`. A `whole` one is an int; `money` has cents at most."""

    def __init__(
        self, low: float = 0, high: float = math.inf, *, whole: bool = False, money: bool = False
    ) -> None:
        self.range = Key(Text.given(""), low=low, high=high)
        self.whole, self.money = whole, money
        self.name = "integer" if whole else "number"

    def convert(self, value: object, param: click.Parameter | None, ctx: click.Context | None) -> float:
        try:
            return self.read(str(value))
        except ValueError as error:
            self.fail(shown(error.args[0]), param, ctx)

    def read(self, typed: str) -> float:
        """Raises a `ValueError` that holds a `Text`."""
        text = typed.strip().removeprefix("R$").strip() if self.money else typed.strip()
        pointed = text.replace(",", ".")
        doubtful = THOUSANDS_OR_FRACTION.fullmatch(pointed) and self.range.admits(1000 * float(pointed))
        if not _PLAIN.fullmatch(text) or (doubtful and (self.whole or self.money)):
            raise ValueError(self._not_a_number(typed, plain_spelling(pointed if doubtful else text)))
        number = float(pointed)
        if not math.isfinite(number) or (self.whole and not number.is_integer()):
            raise ValueError(self._not_a_number(typed, ""))
        if not self.range.admits(number):
            cause = Text("`{typed}` is not in the range: it must be {range}.")
            raise ValueError(cause.format(typed=typed, range=self.range.valid_range))
        if doubtful and "." in text:
            warning = Text("`{typed}` is read as {number:g}. If it means {whole}, write that.")
            warn_of(warning.format(typed=typed, number=number, whole=plain_spelling(text)))
        return int(number) if self.whole else number

    def _not_a_number(self, typed: str, meant: str) -> Text:
        if self.money:
            cause = Text("`{typed}` is not an amount. Write reais without grouping: 5000000 or 5e6.")
        elif self.whole:
            cause = Text("`{typed}` is not a valid integer. Write digits alone.")
        else:
            cause = Text("`{typed}` is not a number. Write it as 1234.5, without grouping.")
        hint = [Text("If it means {meant}, write that.").format(meant=meant)] if meant else []
        return joined(cause.format(typed=typed), *hint)


class Numbers(click.ParamType):  # type: ignore[type-arg]
    """A list: `4,7.5`, or `4;7,5` with decimal commas."""

    name = "numbers"

    def __init__(self, each: Number) -> None:
        self.each = each

    def convert(self, value: object, param: click.Parameter | None, ctx: click.Context | None) -> list[float]:
        text = str(value)
        if ";" not in text and (meant := with_decimal_points(text)):
            cause = Text("`{typed}` seems to use a decimal comma. If it means {meant}, write that.")
            self.fail(shown(cause.format(typed=text, meant=meant.replace(" ", ""))), param, ctx)
        try:
            return [self.each.read(piece) for piece in text.strip("; ").split(";" if ";" in text else ",")]
        except ValueError as error:
            cause = Text("`{typed}` is not a list of numbers such as 4,7.5: {reason}")
            self.fail(shown(cause.format(typed=text, reason=error.args[0])), param, ctx)


YEAR = Number(1995, 2200, whole=True)
