"""A document as one HTML file that needs nothing else and prints on A4."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

import jinja2

from cavalete.documents.model import Block, Document, Heading, Table
from cavalete.documents.text import Language, as_text

_WIDE_COLUMNS = 10  # from which a table is printed across the page
_SHORT_ROWS = 25  # below which it is kept on one page


def render(document: Document, language: Language) -> str:
    return _template().render(
        document=document,
        language=language,
        say=lambda words: as_text(words)[language],
        sections=[(_layout(blocks), blocks) for blocks in document.sections()],
        named_headings=[block for block in document.blocks if isinstance(block, Heading) and block.name],
    )


def _layout(blocks: Sequence[Block]) -> str:
    tables = [block for block in blocks if isinstance(block, Table)]
    if any(len(table.columns) >= _WIDE_COLUMNS for table in tables):
        return "wide"
    return "short" if 0 < sum(len(table.rows) for table in tables) < _SHORT_ROWS else "long"


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    return environment.from_string(Path(__file__).with_name("page.html").read_text(encoding="utf-8"))
