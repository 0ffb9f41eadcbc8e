"""Fixtures for the whole suite."""

import os
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from cavalete.cli.main import cavalete
from tests.homes import shared_home

ROOT = Path(__file__).resolve().parents[1]

# These install the package anew, start PostgreSQL, Redis or Dagster's daemon, or kill run after run.
# They take minutes each, and CI asks for them.
DEPLOYMENT = bool(os.environ.get("CAVALETE_DEPLOYMENT_TESTS"))
collect_ignore = [] if DEPLOYMENT else ["deployment"]

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=50,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """The longest tests go first, so that the other worker does the rest meanwhile."""
    items[:] = [item for item in items if DEPLOYMENT or not item.get_closest_marker("deployment")]
    items.sort(key=lambda item: item.path.stem not in ("test_install", "test_cluster", "test_unattended"))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """In CI everything is installed and the real data are present, so a skip is a failure."""
    report = yield
    if report.skipped and os.environ.get("CAVALETE_NO_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"skipped, which CAVALETE_NO_SKIPS forbids: {report.longrepr}"
    return report


@pytest.fixture(scope="session")
def data():
    """The folder of real SNIS and SINISA files, which are not part of the repository."""
    folder = Path(os.environ.get("CAVALETE_DATA", ROOT.parent / "shared" / "data"))
    if not folder.is_dir():
        pytest.skip("needs the real files in ../shared/data, or in the folder that CAVALETE_DATA names")
    return folder


@pytest.fixture(scope="session")
def cli():
    """Run the command in this process. An exception that would print a traceback fails the test."""
    return lambda *args: CliRunner().invoke(cavalete, [str(arg) for arg in args], catch_exceptions=False)


@pytest.fixture(scope="session")
def real_home(tmp_path_factory, data):
    """Every real year, with the default settings. Tests only read it."""
    return shared_home(tmp_path_factory, "real", "run", data / "snis", data / "sinisa", data / "sinisa-more")


@pytest.fixture(scope="session")
def demo_home(tmp_path_factory):
    """What `cavalete demo` leaves. Tests only read it."""
    return shared_home(tmp_path_factory, "demo", "demo")
