"""Text that is published in both languages."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Literal

Language = Literal["en", "pt"]


@dataclass(frozen=True)
class Text:
    """One phrase in English and Brazilian Portuguese."""

    en: str
    pt: str

    def __getitem__(self, language: Language) -> str:
        return self.pt if language == "pt" else self.en

    def format(self, **values: object) -> "Text":
        return Text(self.en.format(**values), self.pt.format(**values))


def suggest(word: str, known: Iterable[str]) -> str:
    """A remedy for a mistyped name: the nearest known one, or else all of them."""
    names = {name.casefold(): name for name in known}
    if nearest := get_close_matches(word.casefold(), names, n=1):
        return f"Did you mean `{names[nearest[0]]}`?"
    return f"Choose from: {', '.join(sorted(names.values()))}." if names else "Remove it."


def span(years: Iterable[int]) -> str:
    """Years as people write them: `1995-2010, 2016`."""
    runs: list[list[int]] = []
    for year in sorted(set(years)):
        if runs and year == runs[-1][1] + 1:
            runs[-1][1] = year
        else:
            runs.append([year, year])
    return ", ".join(str(first) if first == last else f"{first}-{last}" for first, last in runs)
