"""Every kind of page, on the demo: in both languages, at a phone's width, and with tables missing."""

import re

import pytest

from cavalete.store.reading import read_table
from tests.site.sites import altered, build, current

pytestmark = pytest.mark.browser

BROKEN = re.compile(r"\b(undefined|NaN|null|Infinity)\b|\[object|\{\w+\}")
HOSTILE = ["=1+1", "<script>alert(1)</script>", '"><img src=x onerror=alert(1)>', "@SUM(A1);\n-2"]
NAMES = (
    "name",
    "acronym",
    "provider_name",
    "peer_name",
    "peer_acronym",
    "file",
    "header",
    "reason",
    "message",
)


@pytest.fixture(scope="module")
def release(demo_home):
    return list(current(demo_home).values())[-1]


@pytest.fixture(scope="module")
def addresses(release):
    town = read_table(release, "ranking").iloc[0]
    company = read_table(release, "fator_x").iloc[0]
    return [
        *("", f"state/{town.state}", "map", "municipalities", f"municipality/{town.ibge_code}", "companies"),
        *(f"company/{company.provider_code}", "ranking", "quality", "tariffs", "methods", "data", "data/tfp"),
        *("limits", "calculator", "trends"),
    ]


def tour(visitor, addresses, query, unfold=True):
    """The text of each page, none of which may show a value that went wrong or be wider than the window."""
    pages = {}
    for address in addresses:
        visitor.go(f"{address}?{query}")
        text = pages[address] = (visitor.unfold() if unfold else visitor).text("body")
        assert not BROKEN.search(text.replace("negative or undefined", "")), address
        width = visitor.page.evaluate("document.documentElement.scrollWidth")
        assert width == visitor.page.viewport_size["width"], address
    return pages


def test_every_page_fits_a_desk_and_a_phone_and_says_that_it_is_synthetic(visit, demo_site, addresses):
    visitor = visit(demo_site, "methods")
    cases = [f"tariffs/{folder.name}" for folder in sorted(demo_site.glob("tariffs/*"))]
    assert cases
    english = tour(visitor, addresses + cases, "lang=en")
    portuguese = tour(visit(demo_site, "methods", width=340), addresses + cases, "lang=pt")
    for address in english:
        assert "SYNTHETIC DATA" in english[address]
        assert "DADOS SINTÉTICOS" in portuguese[address]
        assert "Nothing at this address" not in english[address]


@pytest.mark.parametrize("kept", [("municipalities", "providers"), ("providers", "dea_scores", "fator_x")])
def test_a_year_that_lacks_tables_says_so(visit, tmp_path, release, addresses, kept):
    bare = altered(tmp_path / "release", release, lambda name, rows: rows if name in kept else None)
    pages = tour(visit(build(tmp_path / "site", {release.year: bare}), "methods"), addresses, "lang=en")
    assert f"“Economic level of losses” is not available for {release.year}" in pages[""]
    assert f"“Sanitation ranking” is not available for {release.year}" in pages["ranking"]


def test_a_year_that_does_not_exist_points_to_one_that_does(visit, demo_site, release, addresses):
    pages = tour(visit(demo_site, "methods"), addresses, "year=1990&lang=en", unfold=False)
    assert [address for address, text in pages.items() if f"See {release.year}." not in text] == [
        *("tariffs", "methods", "data", "trends")
    ]


def test_a_site_without_years_and_a_wrong_address(visit, tmp_path, demo_site):
    assert "No year is published yet" in tour(visit(build(tmp_path, {})), ["", "methods", "data"], "")[""]
    wrong = ["nowhere", "municipality/9999999", "company/x", "state/%", "data/constructor", "tariffs/.."]
    assert all(
        "Nothing at this address" in text for text in tour(visit(demo_site, "methods"), wrong, "").values()
    )


def test_a_missing_file_is_named(visit, tmp_path, release):
    site = build(tmp_path, {release.year: release})
    (site / "data" / str(release.year) / "findings.js").unlink()
    visitor = visit(site, "quality")
    assert f"Something did not load (data/{release.year}/findings.js)" in visitor.text()
    visitor.problems.clear()
    assert "Sanitation ranking" in visitor.go("ranking").text()


def test_hostile_names_stay_text(visit, tmp_path, release, addresses):
    def rename(_, rows):
        names = [HOSTILE[position % len(HOSTILE)] for position in range(len(rows))]
        return rows.assign(**{column: names for column in NAMES if column in rows})

    site = build(tmp_path / "site", {release.year: altered(tmp_path / "release", release, rename)})
    visitor = visit(site, "methods")
    for address in addresses:
        visitor.go(address).unfold()
        assert visitor.page.locator("main script, main img").count() == 0
    assert visitor.search("<script>")[0].startswith(HOSTILE[1])
    assert HOSTILE[1] in visitor.go("municipalities").column("municipalities", 1)
    for language, header in (("en", "Municipality"), ("pt", "Município")):
        _, rows = visitor.go(f"municipalities?lang={language}").download("municipalities")
        assert {row[header] for row in rows} == {"'=1+1", HOSTILE[1], HOSTILE[2], "'@SUM(A1);\n-2"}


def test_a_municipality_prints_without_controls(visit, demo_site, addresses):
    visitor = visit(demo_site, addresses[4])
    sheets = len(re.findall(rb"/Type\s*/Page\b", visitor.page.pdf(prefer_css_page_size=True)))
    assert 2 <= sheets <= 4
    visitor.page.emulate_media(media="print")
    assert visitor.page.locator("input:visible, select:visible, nav:visible, .button:visible").count() == 0
    assert visitor.page.locator("#curves svg[role=img]:visible").count() == 2
    assert visitor.page.locator("#synthetic").is_visible()
