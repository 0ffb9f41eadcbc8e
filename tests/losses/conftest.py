import json
from functools import cache
from pathlib import Path

import pytest

from cavalete.losses.files.system import study_file


@pytest.fixture(scope="session")
def examples():
    return Path(__file__).resolve().parents[2] / "examples"


@pytest.fixture(scope="session")
def example(examples):
    """The study of a shipped example, by name."""
    return cache(lambda name: study_file(examples / f"{name}.toml"))


@pytest.fixture
def system_file(tmp_path):
    """Write keys, and then any further text, as a system's file."""

    def write(keys, more=""):
        lines = [f"{name} = {json.dumps(value)}" for name, value in keys.items() if value is not None]
        path = tmp_path / "system.toml"
        path.write_text("\n".join([*lines, more]), encoding="utf-8")
        return path

    return write
