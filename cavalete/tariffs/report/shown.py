"""How text, numbers and their units are shown in each language."""

from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal

from cavalete.documents.text import Text, joined
from cavalete.tariffs.model.traced import as_decimal

YES, NO = Text("yes"), Text("no")
_BRAZILIAN = str.maketrans(",.", ".,")


def printable(text: str) -> str:
    """Without the control characters that would drive a terminal or break an SVG."""
    return "".join(char if char.isprintable() else " " for char in text)


def number(value: float, decimals: int | None = None) -> Text:
    """With each language's marks, rounded as a spreadsheet shows it. Without `decimals`, as typed."""
    exact = as_decimal(value)
    if decimals is not None:
        exact = exact.scaleb(decimals).to_integral_value(ROUND_HALF_UP).scaleb(-decimals)
    english = format(exact or Decimal(), ",f" if decimals is None else f",.{decimals}f")
    return Text.given(english, english.translate(_BRAZILIAN))


@dataclass(frozen=True)
class Unit:
    label: Text
    decimals: int
    is_flag: bool = False

    def show(self, value: float) -> Text:
        return (YES if value else NO) if self.is_flag else number(value, self.decimals)


BRL, BILL = Unit(Text.given("R$"), 0), Unit(Text.given("R$"), 2)
PRICE = Unit(Text.given("R$/m³"), 4)
PCT, FINE_PCT = Unit(Text.given("%"), 2), Unit(Text.given("%"), 3)
M3, MONTHLY_M3 = Unit(Text.given("m³"), 0), Unit(Text("m³/month"), 2)
COUNT, TIMES, FACTOR = Unit(Text.given(""), 0), Unit(Text.given(""), 2), Unit(Text.given(""), 5)
LITRES = Unit(Text("l/conn/day"), 0)
FLAG = Unit(Text.given(""), 0, is_flag=True)


def with_unit(label: Text, unit: Unit | None) -> Text:
    return joined(label, Text.given("({unit})").format(unit=unit.label)) if unit and unit.label.en else label
