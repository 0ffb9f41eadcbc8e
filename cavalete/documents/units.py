"""Units in both languages. Tables and the field catalogue declare them in English."""

import re

from cavalete.documents.text import Text

# fmt: off
_PORTUGUESE = {
    "1,000": "1.000", "conn": "lig.", "connection": "lig.", "connections": "ligações", "day": "dia",
    "days": "dias", "employee": "empregado", "employees": "empregados", "inhabitant": "hab.",
    "inhabitants": "habitantes", "interruption": "interrupção", "interruptions": "interrupções",
    "jobs": "serviços", "localities": "localidades", "month": "mês", "months": "meses",
    "municipalities": "municípios", "overflows": "extravasamentos", "person": "hab.", "point": "ponto",
    "points": "pontos", "requests": "reclamações", "samples": "amostras", "seats": "sedes",
    "stoppage": "paralisação", "stoppages": "paralisações", "year": "ano", "years": "anos",
}
# fmt: on


def unit_text(unit: str) -> Text:
    """`l/conn/day` is `l/lig./dia` in Portuguese. Symbols stay as they are."""
    return Text.given(unit, re.sub(r"1,000|[a-z]+", lambda word: _PORTUGUESE.get(word[0], word[0]), unit))
