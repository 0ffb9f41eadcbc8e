"""The calculation memo: one HTML file that needs nothing else and prints on A4."""

from functools import cache
from pathlib import Path
from typing import Any

import jinja2

from cavalete.documents.text import Language, Text
from cavalete.tariffs.report.report import ILLUSTRATIVE, Report
from cavalete.tariffs.report.shown import NO, YES, number

WORDS = {
    "memo": Text("Calculation memo"),
    "illustrative": ILLUSTRATIVE,
    "notes": Text("Notes"),
    "contents": Text("Contents"),
    "inputs": Text("Inputs and assumptions"),
    "about_inputs": Text("Every value that the review used, defaults included. A key ends in its unit."),
    "input": Text("Input"),
    "key": Text("Key in the case"),
    "value": Text("Value"),
    "sources": Text("Files and tables read"),
}


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    return environment.from_string(Path(__file__).with_name("memo.html").read_text(encoding="utf-8"))


def memo(report: Report, language: Language, chart_svg: str | None) -> str:
    def typed(value: Any) -> str:
        if isinstance(value, list):
            return "; ".join(map(typed, value))
        if isinstance(value, bool):
            return (YES if value else NO)[language]
        return number(value)[language] if isinstance(value, float) else str(value)

    words = {name: text[language] for name, text in WORDS.items()}
    return _template().render(report=report, language=language, words=words, chart=chart_svg, typed=typed)
