"""The pages that come from the code are current and complete."""

import re
from pathlib import Path

import pytest

from cavalete.catalogue.settings import Settings
from cavalete.cli.reference import pages
from cavalete.fatorx.model.regulator import RegulatorFigures
from cavalete.losses.system_keys import System
from cavalete.publish.key_reference import TABLES
from cavalete.tariffs.files.case import METHODS

DOCS = Path(__file__).parents[1] / "docs"


def test_the_generated_pages_are_current():
    stale = [page.name for page, content in pages(DOCS) if page.read_text(encoding="utf-8") != content]
    assert stale == [], "Run `make reference`."


@pytest.mark.parametrize("model", [Settings, System, RegulatorFigures, *METHODS.values()])
def test_every_key_is_declared_and_so_listed(model):
    listed = {word for table in TABLES.values() for word in re.findall(r"\w+", table())}
    manual = "".join(page.read_text(encoding="utf-8") for page in DOCS.rglob("*.md"))
    assert set(re.findall(r"<!-- keys: (\w+)", manual)) == set(TABLES)
    schema = model.model_json_schema()
    tables = [schema, *(each for name, each in schema["$defs"].items() if name != "UserFile")]
    keys = {
        name for table in tables for name, shape in table["properties"].items() if "$ref" not in str(shape)
    }
    assert keys - listed == set()
