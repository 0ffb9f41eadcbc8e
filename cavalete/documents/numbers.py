"""The one way to write a number: each language's marks, and the rounding of a spreadsheet.

A half goes away from zero, on the decimal as it was typed: -2.675 is -2.68, although the nearest float lies
just inside it. What rounds to zero has no sign. The minus is the locale's own, which a spreadsheet reads.
"""

import math
import re
from decimal import MAX_PREC, ROUND_HALF_UP, Context, Decimal
from functools import cache

from cavalete.documents.language import LOCALES, Language

MISSING = "—"
TYPED_DIGITS = 15  # all that a spreadsheet keeps, and that any decimal keeps through a float
_ROUNDING = Context(prec=MAX_PREC, rounding=ROUND_HALF_UP)
_PLAIN_EXPONENTS = range(-9, 21)
_SAFELY_SCALED = 1e12  # below it, cutting to the typed digits moves no number across a tie
_SPEC = re.compile(r"(?P<plus>\+?)z?(?P<grouped>,?)(?:\.(?P<digits>\d+))?(?P<kind>[dfg%]?)")


def fixed(value: float | None, language: Language, decimals: int | None = None) -> str:
    """So many decimals: 1,234.50 or 1.234,50. Without `decimals`, as many as were typed."""
    if value is None or not math.isfinite(value):
        return _not_a_number(value)
    if decimals is None:
        return significant(value, language, TYPED_DIGITS)
    scaled = abs(value) * 10**decimals
    if decimals >= 0 and scaled < _SAFELY_SCALED and abs(scaled % 1 - 0.5) > 0.01:  # far from a tie
        return f"{value:z,.{decimals}f}".translate(_marks(language))
    return _written(_rounded(_typed(value), decimals), language)


def significant(value: float | None, language: Language, digits: int = 6) -> str:
    """So many significant digits, or all of the whole part, with no zeros after the last decimal."""
    if value is None or not math.isfinite(value):
        return _not_a_number(value)
    exact = _typed(value)
    decimals = digits - 1 - exact.adjusted()
    if exact.adjusted() in _PLAIN_EXPONENTS:
        return _written(_rounded(exact, max(decimals, 0)).normalize(_ROUNDING), language)
    return _written(_rounded(exact, decimals).normalize(_ROUNDING), language, "e")


def by_spec(value: float, language: Language, spec: str) -> str:
    """As a placeholder asks: `{n:,}`, `{x:,.2f}`, `{x:+.1f}`, `{x:.3g}` or `{share:.0%}`."""
    if not (asked := _SPEC.fullmatch(spec)):
        return format(value, spec)
    digits, kind = int(asked["digits"] or 6), asked["kind"]
    if kind == "%":
        text = fixed(100 * value, language, digits) + "%"
    elif kind == "f":
        text = fixed(value, language, digits)
    else:
        text = significant(value, language, digits if kind == "g" or asked["digits"] else TYPED_DIGITS)
    if not asked["grouped"]:
        text = text.replace(_marks(language)[ord(",")], "")
    return asked["plus"] + text if value > 0 else text


def _typed(value: float) -> Decimal:
    return Decimal(value if isinstance(value, int) else f"{value:.{TYPED_DIGITS}g}")


def _rounded(exact: Decimal, decimals: int) -> Decimal:
    return _ROUNDING.quantize(exact, Decimal((0, (1,), -decimals)))


def _written(exact: Decimal, language: Language, notation: str = "f") -> str:
    return format(exact, f"z,{notation}").translate(_marks(language))


def _not_a_number(value: float | None) -> str:
    return MISSING if value is None or math.isnan(value) else "∞" if value > 0 else "-∞"


@cache
def _marks(language: Language) -> dict[int, str]:
    """Babel's marks for Python's. Its `format_decimal` is too slow for a year's findings."""
    from babel import numbers  # most commands write no number

    locale = LOCALES[language]
    return {
        ord(","): numbers.get_group_symbol(locale),
        ord("."): numbers.get_decimal_symbol(locale),
        ord("-"): numbers.get_minus_sign_symbol(locale),
    }
