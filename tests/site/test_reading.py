"""The real pages can be read: on a phone and at a desk, in Portuguese alone, and by anyone."""

import re

import pytest

from cavalete.site.words import words
from tests.conftest import ROOT

pytestmark = pytest.mark.browser

AXE = ROOT / "node_modules" / "axe-core" / "axe.min.js"
PAGES = [
    *(
        "?",
        "state/BA?",
        "map?towns=2927408-2910800&",
        "municipalities?state=SE&",
        "trends?places=BA-BR&",
        "limits?",
    ),
    *(
        "municipality/3509502?if.gad=0.8&",
        "calculator?",
        "companies?",
        "company/29274000?",
        "ranking?",
        "quality?",
    ),
]
# Words that Portuguese does not have.
ENGLISH = re.compile(
    r"\b(the|of|and|is|are|with|from|without|since|not|year|years|water|losses|target|per|day|month|conn)\b(?!\.\w)"
)
PROSE = """() => {
    const copy = document.body.cloneNode(true);
    copy.querySelectorAll("code, var, noscript, script, [lang=en]").forEach(each => each.remove());
    const walker = document.createTreeWalker(copy, NodeFilter.SHOW_TEXT);
    const texts = [...copy.querySelectorAll("[data-tip], [aria-label], [title]")]
        .flatMap(each => [each.dataset.tip, each.ariaLabel, each.title]);
    while (walker.nextNode()) texts.push(walker.currentNode.data);
    return [...new Set(texts)].filter(Boolean);
}"""
FAULTS = """() => {
    const faults = [];
    const walker = document.createTreeWalker(document.querySelector("main"), NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) {
        for (const number of walker.currentNode.data.matchAll(/(R\\$\\u00a0)?\\b\\d[\\d.,]*\\d\\b/g)) {
            const range = new Range();
            range.setStart(walker.currentNode, number.index);
            range.setEnd(walker.currentNode, number.index + number[0].length);
            const lines = new Set([...range.getClientRects()].map(box => box.top));
            if (lines.size > 1) faults.push(`wraps: ${number[0]}`);
        }
    }
    for (const tile of document.querySelectorAll(".tile"))
        if (tile.scrollWidth > tile.clientWidth) faults.push(`spills: ${tile.textContent}`);
    for (const key of document.querySelectorAll("th.key"))
        if (key.getBoundingClientRect().right > key.closest(".scroll").getBoundingClientRect().right + 1)
            faults.push(`out of view: ${key.textContent} in ${key.closest(".table").dataset.name}`);
    if (document.documentElement.scrollWidth > innerWidth) faults.push("wider than the window");
    return faults;
}"""


def test_a_phone_shows_every_number_whole_and_no_english(visit, real_site):
    visitor = visit(real_site, "?lang=pt", width=360)
    assert visitor.page.evaluate("document.documentElement.scrollHeight") < 3300
    assert visitor.page.locator(".hero strong").bounding_box()["y"] < 500
    assert not re.search("[0-9a-f]{12}", visitor.text("body"))
    for address in [*PAGES, "?year=2023&", "?year=2010&", "methods?", "data?", "municipality/2927408?"]:
        visitor.go(f"{address}lang=pt").unfold().unfold()
        assert visitor.page.evaluate(FAULTS) == [], address
        assert [text for text in visitor.page.evaluate(PROSE) if ENGLISH.search(text)] == [], address


def test_a_desk_shows_every_key_column_and_axe_finds_nothing_serious(visit, real_site):
    if not AXE.exists():
        pytest.skip("needs npm, with which `make test` installs axe-core")
    visitor = visit(real_site, "methods", width=1366)
    visitor.page.evaluate(AXE.read_text(encoding="utf-8"))
    audit = """() => axe.run({resultTypes: ["violations"], preload: false}).then(({violations}) => violations
        .filter(({impact}) => ["serious", "critical"].includes(impact))
        .map(({id, nodes}) => [id, nodes[0].html]))"""
    for address in PAGES:
        visitor.go(f"{address}lang=en")
        assert visitor.page.evaluate(FAULTS) == [], address
        # Rows are alike, and axe is slow.
        visitor.page.evaluate(
            "document.querySelectorAll('tbody tr:nth-child(n+5)').forEach(row => row.remove())"
        )
        assert visitor.page.evaluate(audit) == [], address


def test_the_long_figures_of_tariff_cases_stay_whole(visit, demo_site):
    visitor = visit(demo_site, "methods", width=340)
    for case in demo_site.glob("tariffs/*"):
        visitor.go(f"tariffs/{case.name}?lang=pt")
        assert visitor.page.locator(".tile").count()
        assert visitor.page.evaluate(FAULTS) == [], case.name


def test_portaria_490_is_never_named_without_the_one_that_came_after_it():
    texts = [text for text in words()["messages"].values() if "490" in text.en]
    texts.append(words()["tables"]["legal_limits"]["columns"]["legal_schedule"]["values"]["portaria_490"])
    assert [text.en for text in texts if "788" not in text.en or "788" not in text.pt] == []
