"""The languages that Cavalete speaks."""

from typing import Literal

Language = Literal["en", "pt"]
LANGUAGES: tuple[Language, ...] = ("pt", "en")
LOCALES: dict[Language, str] = {"pt": "pt_BR", "en": "en"}
