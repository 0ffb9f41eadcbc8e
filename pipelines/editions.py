"""Which of two files is the later download or the rectified edition of the other."""

import re
from dataclasses import dataclass
from pathlib import PurePath
from typing import Self

from cavalete.store.ledger import Entry

# What browsers add to a name that is taken. A number of four digits is a year.
_COPY = re.compile(r" ?\(([0-9]{1,3})\)$")
_RECTIFIED = r"(?:retif|rectif|corrigid|revisad|errata)[^\W\d_]*\.?(?:[ _-]?([0-9]{1,2}))?"
_VERSION = r"v(?:ers[aã]o)?[ _.]?([0-9]{1,2})"
_MARK = re.compile(rf"(?:^|[ _.(-]+)(?:{_RECTIFIED}|{_VERSION})(?![^\W_])\)?", re.IGNORECASE)


@dataclass(frozen=True, order=True)
class Edition:
    """What a file's name tells. `family` is the name without its marks, so families sort as names do."""

    family: str
    rectification: int
    copy: int

    @classmethod
    def of(cls, name: str) -> Self:
        path = PurePath(name)
        copy = _COPY.search(path.stem)
        stem = _COPY.sub("", path.stem)
        marks = [int(version) - 1 if version else int(count or 1) for count, version in _MARK.findall(stem)]
        family = _MARK.sub("", stem).lstrip(" _-") if marks else stem
        return cls(family + path.suffix, sum(marks), int(copy[1]) if copy else 0)


def are_editions(one: Entry, other: Entry) -> bool:
    """Whether two files are the same download or workbook, by their names or by what they hold."""
    named_alike = Edition.of(one.source.name).family == Edition.of(other.source.name).family
    return bool(set(one.years) & set(other.years)) and (named_alike or _dated_apart(one, other))


def rectifies(one: Entry, other: Entry) -> bool:
    """Whether an edition prevails whichever came first. A browser's `(1)` does not: its numbers recur."""
    if _dated_apart(one, other):
        return one.issued > other.issued
    return Edition.of(one.source.name).rectification > Edition.of(other.source.name).rectification


def _dated_apart(one: Entry, other: Entry) -> bool:
    return (
        bool(one.issued and other.issued) and one.issued != other.issued and one.workbooks == other.workbooks
    )
