"""Why a step is stale, in words."""

from collections.abc import Mapping, Sequence
from typing import Any

from cavalete.documents.text import Text, as_text
from cavalete.store.comparison import differences, file_changes

_SHOWN = 3
_WHOLE = {
    "code": Text("the code changed"),
    "reader": Text("the code changed"),
    "corrections": Text("the corrections changed"),
    "lineage": Text("what it was made from changed"),
}
_NAMED = {
    "settings": Text("setting {names} changed"),
    "prices": Text("the IPCA of {names} changed"),
    "libraries": Text("the version of {names} changed"),
}


def changes(old: Mapping[str, Any], new: Mapping[str, Any]) -> list[Text]:
    """What differs between the ingredients that a step was made from and today's."""
    found: dict[str, Text] = {}  # by their English, which spares the planner the catalogue
    for key in dict.fromkeys([*new, *old]):
        before, after = old.get(key), new.get(key)
        if before == after:
            continue
        if key == "files":
            phrases = list(map(as_text, file_changes(before or [], after or [])))
        elif key in _WHOLE:
            phrases = [_WHOLE[key]]
        else:
            names = [name for name, _, _ in differences(before or {}, after or {})]
            phrases = [_NAMED.get(key, Text("{names} changed")).format(names=_some(names))]
        found |= {phrase.en: phrase for phrase in phrases}
    return list(found.values())


def _some(names: Sequence[str]) -> Text:
    first = ", ".join(names[:_SHOWN])
    if len(names) <= _SHOWN:
        return Text.given(first)
    return Text("{names} and {count} more").format(names=first, count=len(names) - _SHOWN)
