"""The example cases, with some keys changed."""

import shutil
from functools import cache
from pathlib import Path

from cavalete.models import read_toml, validate
from cavalete.tariffs.files.case import METHODS
from cavalete.tariffs.files.histogram import read_histogram
from cavalete.tariffs.run import review

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
PASSOS, ARSAE, ARSESP, DESIGN = "passos-2011", "arsae-illustrative", "arsesp-illustrative", "tariff-design"
SOCIAL = "social-tariff"


def case(name, changes=None):
    """`changes` maps dotted keys to values. None removes a key."""
    data = read_toml(EXAMPLES / f"{name}.toml")
    for key, value in (changes or {}).items():
        *parents, last = key.split(".")
        table = data
        for parent in parents:
            table = table[int(parent)] if isinstance(table, list) else table.setdefault(parent, {})
        if value is None:
            del table[last]
        else:
            table[last] = value
    return validate(METHODS[data["method"]], data, name, folder=EXAMPLES)


@cache
def bands():
    return read_histogram(case(DESIGN))


@cache
def report(name):
    return review(EXAMPLES / f"{name}.toml")


def edited(folder, name, *replacements, saved_as=None):
    """A copy of an example in a folder, beside the histogram, with pairs of old and new text."""
    text = (EXAMPLES / f"{name}.toml").read_text(encoding="utf-8")
    for old, new in replacements:
        assert old in text
        text = text.replace(old, new, 1)
    folder.mkdir(parents=True, exist_ok=True)
    shutil.copy(EXAMPLES / "histogram.csv", folder)
    path = folder / (saved_as or f"{name}.toml")
    path.write_text(text, encoding="utf-8")
    return path
