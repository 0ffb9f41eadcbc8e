import shutil

import pytest

from tests.pipelines import toy


@pytest.fixture
def versions(monkeypatch):
    """The toy stages are in force."""
    return toy.install(monkeypatch)


@pytest.fixture
def toy_home(versions, tmp_path):
    """2010 to 2014 with the toy stages, whose window is three years."""
    for year in range(2010, 2015):
        toy.export(tmp_path / "downloads", year, 100)
    assert not toy.run(tmp_path / "home", tmp_path / "downloads").errors
    return tmp_path / "home"


@pytest.fixture
def demo_copy(demo_home, tmp_path):
    """The demo's home, moved elsewhere and free to change."""
    return shutil.copytree(demo_home, tmp_path / "home", symlinks=True)
