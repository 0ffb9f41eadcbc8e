"""The prose of the memos, which is kept apart from the tables so that it can be read as a whole."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

from cavalete.documents.text import Text


@cache
def _all() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


def explained(key: str) -> Text:
    section, name = key.split(".")
    return Text(" ".join(_all()[section][name].split()))
