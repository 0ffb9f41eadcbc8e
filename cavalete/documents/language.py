"""The languages that Cavalete speaks."""

import os
from typing import Literal

Language = Literal["en", "pt"]
LANGUAGES: tuple[Language, ...] = ("pt", "en")
LOCALES: dict[Language, str] = {"pt": "pt_BR", "en": "en"}
VARIABLE = "CAVALETE_LANG"


def spoken() -> Language:
    """The language of help, errors and notes."""
    return "pt" if os.environ.get(VARIABLE, "").lower().startswith("pt") else "en"
