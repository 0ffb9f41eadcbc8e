"""Searching, sharing, sorting, filtering and downloading, by mouse and by keyboard."""

import io
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from itertools import combinations

import numpy as np
import pytest
from matplotlib.image import imread

from cavalete.store.reading import load
from tests.site.sites import current

pytestmark = pytest.mark.browser


@pytest.fixture(scope="module")
def year(demo_home):
    return max(current(demo_home))


@pytest.fixture(scope="module")
def losses(demo_home, year):
    return load(demo_home, "economic_losses", year)


def test_a_town_is_found_by_keyboard_alone_and_its_address_can_be_shared(visit, demo_site, losses, year):
    town = losses[losses["name"].str.contains("Hipótese")].iloc[0]
    visitor = visit(demo_site, f"?year={year - 1}&lang=pt")
    visitor.page.keyboard.press("/")
    visitor.page.keyboard.type(town["name"].split(" (")[0].replace("ó", "o").upper())
    visitor.page.keyboard.press("Enter")
    visitor.page.wait_for_url("**municipality/**")
    assert visitor.settle().address == f"municipality/{town.ibge_code}?year={year - 1}&lang=pt"
    assert visitor.text(":focus") == town["name"]
    address, seen = visitor.address, visitor.text()
    visitor.page.go_back()
    assert "Perdas de água" in visitor.settle().text("h1")
    assert visit(demo_site, address).text() == seen


def test_the_keyboard_skips_to_the_content_and_opens_a_state(visit, demo_site):
    visitor = visit(demo_site, "map")
    for key in ("Tab", "Enter", "Tab", "ArrowDown"):  # the skip link, then the list of measures
        visitor.page.keyboard.press(key)
    visitor.page.wait_for_url("**measure=losses**")
    visitor.settle().page.keyboard.press("Tab")  # the set of municipalities
    visitor.page.keyboard.press("Tab")
    assert visitor.text(".tooltip").startswith("Rondônia: ")
    visitor.page.keyboard.press("Enter")
    visitor.page.wait_for_url("**state/RO**")
    assert visitor.settle().text("h1") == "Rondônia"


def test_the_language_follows_the_browser_until_it_is_chosen(visit, demo_site):
    visitor = visit(demo_site, "ranking", locale="pt-BR")
    portuguese = visitor.column("ranking", 4)
    assert visitor.page.get_attribute("html", "lang") == "pt-BR"
    visitor.page.click("#language")
    assert visitor.settle().text("h1") == "Sanitation ranking"
    assert all("," in score for score in portuguese)
    assert visitor.column("ranking", 4) == [score.replace(",", ".") for score in portuguese]


def test_a_table_sorts_filters_and_downloads_what_it_shows(visit, demo_site, losses, year):
    visitor = visit(demo_site, "municipalities?lang=pt")
    table = visitor.table("municipalities")
    by_target = losses.query("applicability == 'applies'").sort_values("target_l_conn_day")
    table.get_by_role("button", name="Meta l/lig./dia").press("Enter")
    assert visitor.column("municipalities", 1) == list(by_target["name"][::-1][:25])
    table.get_by_role("button", name="Meta").first.click()
    table.get_by_role("button", name="Próxima").click()
    assert visitor.column("municipalities", 1) == list(by_target["name"][25:50])

    table.get_by_label("Filtrar").fill("fabula")
    assert set(visitor.column("municipalities", 1)) == {name for name in losses["name"] if "Fábula" in name}
    table.get_by_label("Filtrar").fill("")
    table.get_by_role("combobox").first.select_option("MG")
    name, rows = visitor.download("municipalities")
    expected = by_target[by_target["state"] == "MG"]
    assert name == f"sintetico-municipalities-{year}.csv"
    assert [row["Município"] for row in rows] == list(expected["name"])
    targets = [float(row["Meta (l/lig./dia)"].replace(".", "?").replace(",", ".")) for row in rows]
    assert targets == pytest.approx(list(expected["target_l_conn_day"]), rel=1e-6)


def test_it_works_in_a_folder_of_a_web_host(visit, demo_site):
    class Quiet(SimpleHTTPRequestHandler):
        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=demo_site.parent)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            visitor = visit(f"http://127.0.0.1:{server.server_port}/{demo_site.name}", "tariffs")
            visitor.page.locator("main h3 a").first.click()
            link = visitor.settle().page.get_by_role("link", name="Calculation memo")
            assert visitor.page.request.get(link.evaluate("link => link.href")).ok
            link = visitor.go("data").page.get_by_role("link", name="(xlsx)")
            assert visitor.page.request.get(link.evaluate("link => link.href")).body().startswith(b"PK")
            assert "economic level" in visitor.go("").text("h1")
        finally:
            server.shutdown()


def lab(colour):
    """CIE 1976 L*a*b* of an sRGB colour."""
    linear = np.where(colour > 0.04045, ((colour + 0.055) / 1.055) ** 2.4, colour / 12.92)
    to_xyz = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])
    x, y, z = np.cbrt(to_xyz @ linear / to_xyz.sum(axis=1))
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


@pytest.mark.parametrize("scale", ["class", "step"])
def test_colour_blind_readers_can_tell_the_colours_apart(visit, demo_site, scale):
    visitor = visit(demo_site, "methods")
    page, session = visitor.page, visitor.devtools
    swatches = """scale => document.body.replaceChildren(...[1, 2, 3, 4, 5].map(n =>
        h("div", {class: `${scale}-${n}`, style: {height: "10px", background: "var(--tone)"}})))"""
    page.evaluate(swatches, scale)
    seen = {}
    for vision in ("protanopia", "deuteranopia", "tritanopia", "none"):
        session.send("Emulation.setEmulatedVisionDeficiency", {"type": vision})
        picture = page.screenshot(clip={"x": 0, "y": 0, "width": 4, "height": 50})
        seen[vision] = imread(io.BytesIO(picture))[5::10, 1, :3]
        # People notice a difference of about 2.3 between patches that touch.
        assert min(np.linalg.norm(lab(a) - lab(b)) for a, b in combinations(seen[vision], 2)) > 15, vision
    assert not np.allclose(seen["none"], seen["deuteranopia"], atol=0.02)
