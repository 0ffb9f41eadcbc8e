"""Text in both languages: written in English, and translated in gettext catalogues.

Each folder under `cavalete` keeps the Portuguese of its own messages in `pt_BR.po`, so a reviewer reads
one subject at a time and a process loads only what it shows. `make translations` brings them up to date.
"""

import inspect
from collections.abc import Callable, Iterable
from difflib import get_close_matches
from functools import cache
from importlib.resources import files
from numbers import Real
from string import Formatter
from typing import Any, Self, TextIO, cast

from cavalete.documents import numbers
from cavalete.documents.language import LANGUAGES as LANGUAGES
from cavalete.documents.language import Language as Language
from cavalete.documents.language import spoken

CATALOGUE = "pt_BR.po"


class Text:
    """One phrase in English and Brazilian Portuguese. As a string, it is the English.

    `message` is a literal, looked up in the catalogue of the caller's folder. `context` tells apart two
    uses of the same English that differ in Portuguese.
    """

    __slots__ = ("_render", "_rendered")

    def __init__(self, message: str, /, *, context: str = "") -> None:
        caller = getattr(inspect.currentframe(), "f_back").f_globals["__package__"]  # noqa: B009 (not None)
        folder = ".".join((caller or "cavalete").split(".")[:2])
        self._render: Callable[[Language], str] = lambda _: _catalogue(folder).get(
            (context, message), message
        )
        self._rendered: dict[Language, str] = {"en": message}

    @classmethod
    def of(cls, render: Callable[[Language], str]) -> Self:
        """A text that is worked out for each language, when it is first asked for."""
        text = cls.__new__(cls)
        text._render, text._rendered = render, {}
        return text

    @classmethod
    def given(cls, en: str, pt: str | None = None) -> Self:
        """Words that come from data and not from a catalogue: a name, a symbol, a user's own title."""
        return cls.of(lambda language: pt if language == "pt" and pt is not None else en)

    @classmethod
    def number(cls, value: float | None, decimals: int | None = None) -> Self:
        """A number with so many decimals, or as it was typed."""
        return cls.of(lambda language: numbers.fixed(value, language, decimals))

    @classmethod
    def significant(cls, value: float | None, digits: int = 6) -> Self:
        """A number with so many significant digits, or all of its whole part."""
        return cls.of(lambda language: numbers.significant(value, language, digits))

    def __getitem__(self, language: Language) -> str:
        if language not in self._rendered:
            self._rendered[language] = self._render(language)
        return self._rendered[language]

    @property
    def en(self) -> str:
        return self["en"]

    @property
    def pt(self) -> str:
        return self["pt"]

    def format(self, **values: object) -> "Text":
        """Fill the placeholders. A value that is itself a `Text` goes in in the same language.

        So does a number whose placeholder has a format, such as `{count:,}` or `{share:.1f}`. A bare
        `{year}` is left as Python writes it.
        """
        return Text.of(lambda language: _Filler(language).vformat(self[language], (), values))

    def plain(self) -> dict[str, str]:
        """As JSON holds it."""
        return {"en": self.en, "pt": self.pt}

    def __str__(self) -> str:
        return self.en

    def __bool__(self) -> bool:
        return bool(self.en)

    def __repr__(self) -> str:
        return f"Text(en={self.en!r}, pt={self.pt!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Text) and self.en == other.en and self.pt == other.pt

    def __hash__(self) -> int:
        return hash(self.en)

    def __reduce__(self) -> tuple[Any, ...]:
        return Text.given, (self.en, self.pt)

    def __deepcopy__(self, memo: object) -> Self:
        return self

    __iter__ = None  # or `__getitem__` would make it look like a sequence


class _Filler(Formatter):
    def __init__(self, language: Language) -> None:
        self.language: Language = language

    def format_field(self, value: object, format_spec: str) -> str:
        if format_spec and isinstance(value, Real):
            return numbers.by_spec(cast(float, value), self.language, format_spec)
        return format(value[self.language] if isinstance(value, Text) else value, format_spec)


def as_text(words: Text | str) -> Text:
    return words if isinstance(words, Text) else Text.given(words)


def shown(words: Text | str, stream: TextIO | None = None) -> str:
    """In the language of whoever is using Cavalete. What is stored or piped takes `str(words)` instead."""
    return as_text(words)[spoken(stream)]


def portuguese_of(phrases: Iterable[Text | str]) -> dict[str, str]:
    """By their English, to store beside it. `Text.given(english, stored.get(english))` reads one back."""
    return {each.en: each.pt for each in map(as_text, phrases) if each.pt != each.en}


def joined(*parts: Text | str, by: Text | str = " ") -> Text:
    return Text.of(lambda language: as_text(by)[language].join(as_text(part)[language] for part in parts))


def paragraphs(prose: str) -> list[str]:
    """Each on one line, as the catalogues hold them. One that click must not wrap starts with `\\b`."""
    return [each if each.startswith("\b") else " ".join(each.split()) for each in prose.split("\n\n")]


def printable(text: str) -> str:
    """Without the control characters that would drive a terminal or break an SVG."""
    return text if text.isprintable() else "".join(char if char.isprintable() else " " for char in text)


@cache
def _catalogue(folder: str) -> dict[tuple[str, str], str]:
    """A folder's translations, by context and English."""
    from babel.messages.pofile import read_po  # nothing in English needs it

    path = files(folder) / CATALOGUE
    if not path.is_file():
        return {}
    with path.open("rb") as file:
        messages = read_po(file)
    return {
        (each.context or "", str(each.id)): str(each.string) for each in messages if each.id and each.string
    }


def nearest(word: str, known: Iterable[str]) -> str | None:
    """The known name that a mistyped one most resembles."""
    names = {name.casefold(): name for name in known}
    return next((names[match] for match in get_close_matches(word.casefold(), names, n=1)), None)


def suggest(word: str, known: Iterable[str], otherwise: Text | str = "") -> Text:
    """A remedy for a mistyped name: the nearest known one, or else `otherwise`, or else all of them."""
    names = sorted(set(known))
    if name := nearest(word, names):
        return Text("Did you mean `{name}`?").format(name=name)
    if otherwise:
        return as_text(otherwise)
    return Text("Choose from: {names}.").format(names=", ".join(names)) if names else Text("Remove it.")


def span(years: Iterable[int]) -> str:
    """Years as people write them: `1995-2010, 2016`."""
    runs: list[list[int]] = []
    for year in sorted(set(years)):
        if runs and year == runs[-1][1] + 1:
            runs[-1][1] = year
        else:
            runs.append([year, year])
    return ", ".join(str(first) if first == last else f"{first}-{last}" for first, last in runs)
