"""The reference of keys stays complete."""

import re

from cavalete.tariffs.files.case import METHODS
from tests.tariffs.cases import EXAMPLES


def test_every_key_is_in_the_reference():
    page = (EXAMPLES.parent / "docs" / "tariff-keys.md").read_text(encoding="utf-8")
    documented = {word for code in re.findall("`([^`\n]+)`", page) for word in re.findall(r"\w+", code)}
    found = set()
    for model in METHODS.values():
        schema = model.model_json_schema()
        for section in (schema, *(each for name, each in schema["$defs"].items() if name != "UserFile")):
            found |= section["properties"].keys()
    assert len(found) > 150
    assert found <= documented
