"""Longer words are kept in TOML, apart from the code, so that they can be read as a whole."""

import tomllib
from functools import cache
from pathlib import Path

from cavalete.documents.text import Text


@cache
def prose(path: Path) -> dict[str, dict[str, Text]]:
    """By section and name."""
    sections = tomllib.loads(path.read_text(encoding="utf-8"))
    return {
        section: {name: Text(" ".join(words.split())) for name, words in entries.items()}
        for section, entries in sections.items()
    }
