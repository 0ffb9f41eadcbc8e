"""How text, numbers and their units are shown in each language."""

from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal

from cavalete.documents.text import Text
from cavalete.tariffs.model.traced import as_decimal

YES, NO = Text("yes", "sim"), Text("no", "não")
_BRAZILIAN = str.maketrans(",.", ".,")


def same(text: str) -> Text:
    return Text(text, text)


def joined(*parts: Text | str, by: str = " ") -> Text:
    texts = [part if isinstance(part, Text) else same(part) for part in parts]
    return Text(by.join(text.en for text in texts), by.join(text.pt for text in texts))


def printable(text: str) -> str:
    """Without the control characters that would drive a terminal or break an SVG."""
    return "".join(char if char.isprintable() else " " for char in text)


def number(value: float, decimals: int | None = None) -> Text:
    """With each language's marks, rounded as a spreadsheet shows it. Without `decimals`, as typed."""
    exact = as_decimal(value)
    if decimals is not None:
        exact = exact.scaleb(decimals).to_integral_value(ROUND_HALF_UP).scaleb(-decimals)
    english = format(exact or Decimal(), ",f" if decimals is None else f",.{decimals}f")
    return Text(english, english.translate(_BRAZILIAN))


def filled(template: Text, **values: Text) -> Text:
    en, pt = ({name: value[language] for name, value in values.items()} for language in ("en", "pt"))
    return Text(template.en.format(**en), template.pt.format(**pt))


@dataclass(frozen=True)
class Unit:
    label: Text
    decimals: int
    is_flag: bool = False

    def show(self, value: float) -> Text:
        return (YES if value else NO) if self.is_flag else number(value, self.decimals)


BRL, BILL = Unit(same("R$"), 0), Unit(same("R$"), 2)
PRICE = Unit(same("R$/m³"), 4)
PCT, FINE_PCT = Unit(same("%"), 2), Unit(same("%"), 3)
M3, MONTHLY_M3 = Unit(same("m³"), 0), Unit(Text("m³/month", "m³/mês"), 2)
COUNT, TIMES, FACTOR = Unit(same(""), 0), Unit(same(""), 2), Unit(same(""), 5)
LITRES = Unit(Text("l/conn/day", "l/lig/dia"), 0)
FLAG = Unit(same(""), 0, is_flag=True)


def with_unit(label: Text, unit: Unit | None) -> Text:
    return joined(label, filled(same("({unit})"), unit=unit.label)) if unit and unit.label.en else label
