"""Sites to test, and a browser that fails a test on any console error or outside request."""

import shutil
from functools import partial

import pytest

from tests.site.browsing import Visitor
from tests.site.sites import build, current


@pytest.fixture(scope="session")
def demo_site(tmp_path_factory, demo_home):
    cases = sorted((demo_home / "tariffs").glob("*"))
    return build(tmp_path_factory.mktemp("demo-site"), current(demo_home), cases, last=demo_home / "site")


@pytest.fixture(scope="session")
def real_site(tmp_path_factory, real_home, data):
    """Every real year, with the municipal boundaries."""
    folder = tmp_path_factory.mktemp("real-site")
    boundaries = data / "reference" / "municipios.topojson"
    yield build(folder, current(real_home), boundaries=boundaries, last=real_home / "site")
    shutil.rmtree(folder)


# Not for the session: Playwright keeps an event loop running, which other tests' libraries trip over.
@pytest.fixture(scope="module")
def visitor():
    names = ("chromium", "chromium-browser", "google-chrome")
    program = next(filter(None, map(shutil.which, names)), None)
    if program is None:
        pytest.skip("needs Chromium")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield Visitor(playwright.chromium.launch(executable_path=program, args=["--disable-gpu"]))


@pytest.fixture
def visit(visitor):
    """`visit(site, address)` loads a page afresh. A new window for each would double the time."""
    yield visitor.arrive
    assert visitor.leave() == []


@pytest.fixture
def real(visit, visitor, real_site):
    """`real(address)` moves about the real site. Unpacking a national year for each test is slow."""
    return partial(visitor.browse, real_site)


@pytest.fixture(scope="module")
def blank(visitor, tmp_path_factory):
    """A site without data, for tests of its scripts."""
    yield visitor.arrive(build(tmp_path_factory.mktemp("empty"), {}))
    assert visitor.leave() == []
