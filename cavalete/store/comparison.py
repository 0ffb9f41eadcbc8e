"""Differences between two manifests, or two sets of ingredients."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from cavalete.documents.text import Text, joined, span


def differences(
    old: Mapping[str, Any], new: Mapping[str, Any], prefix: str = ""
) -> Iterator[tuple[str, Any, Any]]:
    """The dotted name, old value and new value of every leaf that differs."""
    for key in dict.fromkeys([*new, *old]):
        before, after = old.get(key), new.get(key)
        if isinstance(before, Mapping) and isinstance(after, Mapping):
            yield from differences(before, after, f"{prefix}{key}.")
        elif before != after or (key in old) != (key in new):
            yield f"{prefix}{key}", before, after


def file_changes(old: Sequence[Mapping[str, Any]], new: Sequence[Mapping[str, Any]]) -> list[Text]:
    """How one year's list of input files changed."""
    before, after = ({source["sha256"]: source for source in sources} for sources in (old, new))
    found = []
    for digest, source in (before | after).items():
        if before.get(digest) != after.get(digest):
            what = Text("{name} ({digest}) was read differently")
            if digest not in before:
                what = Text("{name} ({digest}) was added")
            elif digest not in after:
                what = Text("{name} ({digest}) was withdrawn")
            found.append(what.format(name=source["name"], digest=digest[:12]))
    return found or ([Text("the files' precedence changed")] if list(before) != list(after) else [])


@dataclass(frozen=True)
class Change:
    """`subjects` say what it touches: `year 2010`, `settings losses`, `code tfp`."""

    kind: str
    subjects: frozenset[str]
    text: Text


def _shown(value: object) -> Text | str:
    return Text("none") if value is None else re.sub(r"\b([0-9a-f]{12})[0-9a-f]{52}\b", r"\1", str(value))


def manifest_changes(old: Mapping[str, Any], new: Mapping[str, Any]) -> list[Change]:
    """Everything that two releases were made from and that differs."""
    by_change: dict[Text, list[int]] = {}
    for year in sorted({*old["inputs"], *new["inputs"]}):
        for change in file_changes(old["inputs"].get(year, []), new["inputs"].get(year, [])):
            by_change.setdefault(change, []).append(int(year))
    for year, _, _ in differences(old["corrections"], new["corrections"]):
        by_change.setdefault(Text("the corrections changed"), []).append(int(year))
    found = [
        Change("inputs", frozenset(f"year {year}" for year in years), joined(span(years), change, by=": "))
        for change, years in by_change.items()
    ]
    of_version = Text("version of {name}: {was} -> {now}")
    if old["cavalete"] != new["cavalete"]:
        text = of_version.format(name="cavalete", was=old["cavalete"], now=new["cavalete"])
        found.append(Change("code", frozenset(), text))
    sentences = {
        "settings": Text("setting {name}: {was} -> {now}"),
        "code": Text("code of {name}: {was} -> {now}"),
        "libraries": of_version,
    }
    for part, sentence in sentences.items():
        for name, was, now in differences(old[part], new[part]):
            text = sentence.format(name=name, was=_shown(was), now=_shown(now))
            found.append(Change(part, frozenset([f"{part} {name.partition('.')[0]}"]), text))
    return found
