"""The site as a product of the pipeline: the same bytes however it is reached, and within its size."""

import shutil

import pytest

from cavalete.assets.site import products
from cavalete.catalogue.settings import Settings
from cavalete.pipelines.graph import Graph
from cavalete.site import years
from cavalete.site.build import build_ahead, build_site
from cavalete.store.files import hash_folder
from cavalete.store.home import Home
from tests.site.sites import altered, build, current


@pytest.fixture(scope="module")
def two_years(demo_home):
    return dict(list(current(demo_home).items())[-2:])


@pytest.fixture
def packed(monkeypatch):
    """The files of years that were packed, and not taken from the last site."""
    names, pack = [], years.pack
    monkeypatch.setattr(
        years, "pack", lambda name, *rest, **plain: names.append(name) or pack(name, *rest, **plain)
    )
    return names


def test_the_demo_ends_with_a_site(demo_home, demo_site):
    assert hash_folder(demo_home / "site") == hash_folder(demo_site)
    assert (demo_site / "index.html").is_file()
    assert not Home(demo_home).ahead.exists()


def test_only_a_changed_table_is_packed_again_and_the_bytes_are_the_same(tmp_path, two_years, packed):
    last = build(tmp_path / "last", two_years)
    year = max(two_years)
    shorter = altered(
        tmp_path / "release", two_years[year], lambda name, rows: rows[1:] if name == "loss_path" else rows
    )
    changed = two_years | {year: shorter}
    packed.clear()
    reused = hash_folder(build(tmp_path / "reused", changed, last=last))
    assert packed == [f"{year}/municipalities-0"]
    assert reused == hash_folder(build(tmp_path / "scratch", changed))
    assert (tmp_path / "reused" / "data" / "names.js").samefile(last / "data" / "names.js")
    assert reused["index.html"] != hash_folder(last)["index.html"]  # so no browser keeps the old files


def test_what_was_built_ahead_is_taken_if_it_is_whole_and_still_wanted(tmp_path, two_years, packed):
    other, changed = two_years
    outdated = altered(
        tmp_path / "old", two_years[changed], lambda name, rows: rows[int(name == "quality_findings") :]
    )
    for year in (*two_years, None):
        build_ahead(tmp_path / "ahead" / str(year), two_years | {changed: outdated}, year, tmp_path / "none")
    (tmp_path / "ahead" / str(other) / str(other) / "general.js").write_bytes(b"cut sh")
    packed.clear()
    build_site(tmp_path / "site", two_years, (), None, tmp_path / "none", tmp_path.glob("ahead/*"))
    assert sorted(packed) == [f"{other}/general", f"{changed}/findings"]
    assert hash_folder(tmp_path / "site") == hash_folder(build(tmp_path / "scratch", two_years))


@pytest.mark.parametrize("damaged", ["{year}/summary.js", "parts.json"])
def test_damage_in_the_last_site_is_not_carried_over(tmp_path, two_years, damaged):
    year = max(two_years)
    whole = build(tmp_path / "whole", {year: two_years[year]})
    last = shutil.copytree(whole, tmp_path / "last")
    (last / "data" / damaged.format(year=year)).write_bytes(b"cut sh")
    assert hash_folder(build(tmp_path / "new", {year: two_years[year]}, last=last)) == hash_folder(whole)


def test_it_can_be_switched_off(demo_home):
    home = Home.open(demo_home)
    off = Settings.model_validate({"site": {"enabled": False}})
    assert list(Graph([], products(home), Settings()).products) == ["site"]
    assert Graph([], products(home), off).products == {}


def test_thirty_years_as_large_as_the_largest_would_fit_in_400_mb(real_site):
    def size(paths):
        return sum(path.stat().st_size for path in paths if path.is_file())

    years = [size(summary.parent.iterdir()) for summary in real_site.glob("data/*/summary.js")]
    assert len(years) == 30
    # The histories grow with the years as the years' own files do.
    histories = size(real_site.glob("data/history-*"))
    fixed = size(real_site.rglob("*")) - sum(years) - histories
    assert fixed + 30 * max(years) * (1 + histories / sum(years)) < 400e6
    assert sum(path.is_file() for path in real_site.rglob("*")) < 1000
