"""Units in both languages. Tables and the field catalogue declare them in English."""

import re
from functools import cache

from cavalete.documents.text import Text

# fmt: off
_WORDS = {word.en: word for word in (
    Text("1,000"), Text("conn"), Text("connection"), Text("connections"), Text("day"), Text("days"),
    Text("employee"), Text("employees"), Text("inhabitant"), Text("inhabitants"), Text("interruption"),
    Text("interruptions"), Text("jobs"), Text("localities"), Text("month"), Text("months"),
    Text("municipalities"), Text("overflows"), Text("person"), Text("point"), Text("points"),
    Text("requests"), Text("samples"), Text("seats"), Text("stoppage"), Text("stoppages"), Text("year"),
    Text("years"),
)}
# fmt: on
_WORD = re.compile(r"1,000|[a-z]+")


@cache
def unit_text(unit: str) -> Text:
    """`l/conn/day` is `l/lig./dia` in Portuguese. Symbols stay as they are."""
    return Text.of(
        lambda language: _WORD.sub(lambda at: _WORDS[at[0]][language] if at[0] in _WORDS else at[0], unit)
    )


def with_unit(amount: str, unit: str) -> str:
    """A written number with its unit where people put it: R$ 2/m³, 5%, 3 km, 7 × 1,000 m³/year."""
    before, after = _around(unit)
    return before + amount + after


@cache
def _around(unit: str) -> tuple[str, str]:
    if re.match(r"R\$(?! \d)", unit):
        return "R$ ", unit.removeprefix("R$")
    if unit.startswith("%") or unit in ("", "0-10"):
        return "", unit.removeprefix("0-10")
    return "", f" × {unit}" if re.match(r"(R\$ )?\d", unit) else f" {unit}"
