"""The languages that Cavalete speaks, and the one that its user reads."""

import locale
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal, TextIO

Language = Literal["en", "pt"]
LANGUAGES: tuple[Language, ...] = ("pt", "en")
LOCALES: dict[Language, str] = {"pt": "pt_BR", "en": "en"}
VARIABLE = "CAVALETE_LANG"

_NAMES: dict[str, Language] = {"pt": "pt", "portuguese": "pt", "en": "en", "english": "en"}
_commands: list[Language | None] = []  # what the running command's `--lang` says


def named(name: str) -> Language | None:
    """The language of `pt`, `PT-br`, `pt_BR.UTF-8` or Windows's `Portuguese_Brazil`."""
    return _NAMES.get(re.split(r"[-_.@]", name.strip().lower())[0])


def asked_for() -> Language | None:
    """By `--lang`, or else by the environment variable."""
    return (_commands[-1] if _commands else None) or named(os.environ.get(VARIABLE, ""))


def spoken(stream: TextIO | None = None) -> Language:
    """The language of what goes to a stream, by default the standard output.

    Unless one is asked for, a command speaks the system's on a terminal. Scripts and programs get English.
    """
    stream = stream or sys.stdout
    return asked_for() or (_of_the_system() if _commands and stream and stream.isatty() else "en")


@contextmanager
def command_speaking(language: Language | None) -> Iterator[None]:
    _commands.append(language)
    try:
        yield
    finally:
        _commands.pop()


def _of_the_system() -> Language:
    """As gettext finds it. Windows sets none of these variables."""
    setting = next(filter(None, map(os.environ.get, ("LC_ALL", "LC_MESSAGES", "LANG"))), "")
    if setting in ("C", "POSIX"):
        return "en"
    preferred = [*os.environ.get("LANGUAGE", "").split(":"), setting or locale.setlocale(locale.LC_CTYPE)]
    return next(filter(None, map(named, preferred)), "en")
