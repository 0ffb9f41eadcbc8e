"""Why a step is stale, in words."""

from collections.abc import Mapping, Sequence
from typing import Any

from cavalete.store.comparison import differences, file_changes

_SHOWN = 3


def changes(old: Mapping[str, Any], new: Mapping[str, Any]) -> list[str]:
    """What differs between the ingredients that a step was made from and today's."""
    found = []
    for key in dict.fromkeys([*new, *old]):
        before, after = old.get(key), new.get(key)
        if before == after:
            continue
        if key == "files":
            found += [str(change) for change in file_changes(before or [], after or [])]
        elif key in ("code", "reader"):
            found.append("the code changed")
        elif key == "corrections":
            found.append("the corrections changed")
        elif key == "lineage":
            found.append("what it was made from changed")
        else:
            names = [name for name, _, _ in differences(before or {}, after or {})]
            kind = {"settings": "setting ", "prices": "the IPCA of ", "libraries": "the version of "}.get(
                key, ""
            )
            found.append(f"{kind}{_some(names)} changed")
    return list(dict.fromkeys(found))


def _some(names: Sequence[str]) -> str:
    rest = f" and {len(names) - _SHOWN} more" if len(names) > _SHOWN else ""
    return ", ".join(names[:_SHOWN]) + rest
