"""The settings file, as people write and save it."""

import re
from pathlib import Path

import pytest

from cavalete.catalogue.settings import Settings
from cavalete.errors import InputError
from cavalete.models import load_toml, validate

TEXT = "# Configuração\n[ranking]\nsize = 7\n"


def load(tmp_path, content):
    (path := tmp_path / "settings.toml").write_bytes(
        content if isinstance(content, bytes) else content.encode()
    )
    return load_toml(Settings, path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_any_editor_gives_the_same_settings(tmp_path, encoding, line_end):
    assert load(tmp_path, TEXT.replace("\n", line_end).encode(encoding)).ranking.size == 7


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("[ranking]\nsise = 7", "unknown key `ranking.sise`. Did you mean `size`?"),
        ("[ranking]\nsize = 1", "`ranking.size` is 1: it should be greater than or equal to 2"),
        ("[ranking]\nsize = 7,5", "is not valid TOML"),
        ('corrections = "absent.csv"', "cannot read"),
        ('[operations]\nschedule = "0 6 31 2 x"', "`operations.schedule`"),
        ('[operations]\ntimezone = "Brasilia"', "`operations.timezone`"),
        (TEXT.encode() + b"# S\xe3o", "line 4 holds a byte"),
    ],
)
def test_a_mistake_is_named(tmp_path, content, message):
    with pytest.raises(InputError, match=re.escape(message)):
        load(tmp_path, content)


def test_recorded_settings_read_back_the_same():
    assert validate(Settings, Settings().model_dump(mode="json", by_alias=True), "manifest") == Settings()


def test_the_example_in_the_page_of_settings_is_valid(tmp_path):
    page = (Path(__file__).parents[1] / "docs" / "settings.md").read_text(encoding="utf-8")
    (tmp_path / "corrections.csv").touch()
    assert load(tmp_path, page.split("```")[1].removeprefix("toml")).fator_x.tfp_years == 10
