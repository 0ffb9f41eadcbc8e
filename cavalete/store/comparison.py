"""Differences between two manifests, or two sets of ingredients."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from cavalete.documents.text import span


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


def file_changes(old: Sequence[Mapping[str, Any]], new: Sequence[Mapping[str, Any]]) -> list[str]:
    """How one year's list of input files changed."""
    before, after = ({source["sha256"]: source for source in sources} for sources in (old, new))
    found = []
    for digest, source in (before | after).items():
        if before.get(digest) != after.get(digest):
            what = (
                "added"
                if digest not in before
                else "withdrawn"
                if digest not in after
                else "read differently"
            )
            found.append(f"{source['name']} ({digest[:12]}) was {what}")
    return found or (["the files' precedence changed"] if list(before) != list(after) else [])


@dataclass(frozen=True)
class Change:
    """`subjects` say what it touches: `year 2010`, `settings losses`, `code tfp`."""

    kind: str
    subjects: frozenset[str]
    text: str


def _shown(value: object) -> str:
    return "none" if value is None else re.sub(r"\b([0-9a-f]{12})[0-9a-f]{52}\b", r"\1", str(value))


def manifest_changes(old: Mapping[str, Any], new: Mapping[str, Any]) -> list[Change]:
    """Everything that two releases were made from and that differs."""
    by_change: dict[str, list[int]] = {}
    for year in sorted({*old["inputs"], *new["inputs"]}):
        for change in file_changes(old["inputs"].get(year, []), new["inputs"].get(year, [])):
            by_change.setdefault(change, []).append(int(year))
    for year, _, _ in differences(old["corrections"], new["corrections"]):
        by_change.setdefault("the corrections changed", []).append(int(year))
    found = [
        Change("inputs", frozenset(f"year {year}" for year in years), f"{span(years)}: {change}")
        for change, years in by_change.items()
    ]
    if old["cavalete"] != new["cavalete"]:
        found.append(
            Change("code", frozenset(), f"version of cavalete: {old['cavalete']} -> {new['cavalete']}")
        )
    for part, label in (("settings", "setting"), ("code", "code of"), ("libraries", "version of")):
        found += [
            Change(
                part,
                frozenset([f"{part} {name.partition('.')[0]}"]),
                f"{label} {name}: {_shown(was)} -> {_shown(now)}",
            )
            for name, was, now in differences(old[part], new[part])
        ]
    return found
