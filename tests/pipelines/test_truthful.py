"""What Dagster shows is what the home holds, whoever launched the work."""

import shutil

import dagster as dg
import pytest

from cavalete.pipelines import launchers
from cavalete.pipelines.survey import Survey
from cavalete.store.ledger import Ledger
from cavalete.store.reading import load
from tests.pipelines import toy
from tests.pipelines.dagster_view import View, failure_of

YEARS = (2010, 2011, 2012)


def run(home, *paths, **options):
    return toy.run(home, *paths, launcher=launchers.ThroughDagster, **options)


@pytest.fixture(scope="module")
def recorded(tmp_path_factory):
    folder = tmp_path_factory.mktemp("recorded")
    with pytest.MonkeyPatch.context() as patch:
        toy.install(patch)
        assert not run(folder / "home", *(toy.export(folder, year, 100) for year in YEARS)).errors
    return folder / "home"


@pytest.fixture
def view(versions, recorded, tmp_path):
    view = View(shutil.copytree(recorded, tmp_path / "home", symlinks=True))
    yield view
    view.instance.dispose()


def stale_years(view):
    return {f"release {each.year}" for each in Survey(view.home, print).years() if each.state == "stale"}


def withdraw(home, name):
    ledger = Ledger.load(home)
    ledger.find(name).withdrawn = True
    ledger.save(home)


def test_a_finished_run_leaves_nothing_stale_and_its_lineage_starts_at_the_files(view):
    view.tick()
    assert view.stale() == set()
    (source,) = Ledger.load(view.home).by_year()[2011]
    (listed,) = view.observed("archived_inputs", year=2011).metadata["files"].records
    assert listed.data == {"name": "2011-100.csv", "sha256": source.sha256}
    assert view.observed("settings", "ranking").metadata["values"].data["size"] == 100
    runs = len(view.instance.get_runs())
    assert run(view.home.root).computed == []
    assert len(view.instance.get_runs()) == runs


def test_an_edited_setting_shows_as_stale_and_materialising_adopts_it(view):
    before = load(view.home, "leaf", 2011)["value"].item()
    view.home.settings_file.write_text("ranking.size = 50", encoding="utf-8")
    view.tick()
    assert view.stale() == {f"leaf {year}" for year in YEARS} | stale_years(view)
    assert len(stale_years(view)) == 3
    assert "ranking.size" in view.observed("recipes", "release", year=2011).metadata["stale because"].value

    assert view.materialise("leaf", "release", year=2011).success
    assert load(view.home, "leaf", 2011)["value"].item() == before / 2
    assert view.stale() == {"leaf 2010", "leaf 2012", "release 2010", "release 2012"}
    assert stale_years(view) == {"release 2010", "release 2012"}
    run(view.home.root)
    view.tick()
    assert view.stale() == set()


def test_an_edit_that_is_undone_leaves_nothing_stale(view):
    for text in ("ranking.size = 50", ""):
        view.home.settings_file.write_text(text, encoding="utf-8")
        view.tick()
    assert view.stale() == set()


def test_broken_settings_fail_the_run_with_their_cause(view):
    view.home.settings_file.write_text("[rankng]", encoding="utf-8")
    assert "rankng" in failure_of(view.materialise("leaf", year=2011))
    assert "rankng" in view.tick().skip_message
    view.home.settings_file.unlink()
    assert run(view.home.root).computed == []
    assert view.states("leaf") == dict.fromkeys(YEARS, "MATERIALIZED")


def test_what_is_computed_on_the_way_is_recorded_with_its_checks(view, tmp_path):
    run(view.home.root, toy.export(tmp_path, 2011, 7, "later.csv"))
    withdraw(view.home, "later.csv")
    view.tick()
    assert (
        view.stale() == {"volume 2011"} | stale_years(view) == {"volume 2011", "release 2011", "release 2012"}
    )

    checks = view.checks("volume", "not_cursed")
    assert view.materialise("release", year=2012).success
    assert "300" in view.last("window", 2012).metadata["preview"].value
    assert load(view.home, "window", 2012)["value"].item() == 300
    assert view.checks("volume", "not_cursed") == [*checks, (2011, True)]
    assert view.stale() == {"leaf 2011", "window 2011", "release 2011"}


def test_a_year_with_no_files_fails_and_passes_no_check(view):
    assert "no files of 2015" in failure_of(view.materialise("volume", "leaf", "release", year=2015))
    assert view.states("volume")[2015] == view.states("release")[2015] == "FAILED"
    assert {year for year, _ in view.checks("volume", "not_cursed")} == set(YEARS)


def test_a_year_that_loses_its_files_loses_its_green(view):
    withdraw(view.home, "2010-100.csv")
    view.tick()
    assert {"volume 2010", "release 2010"} <= view.stale()
    assert run(view.home.root).errors == []
    assert view.states("release") == {2010: "FAILED", 2011: "MATERIALIZED", 2012: "MATERIALIZED"}
    runs = len(view.instance.get_runs())
    run(view.home.root)
    assert len(view.instance.get_runs()) == runs


def test_a_range_records_each_year_by_itself_and_passes_over_the_empty_ones(view, tmp_path):
    toy.run(view.home.root, toy.export(tmp_path, 2013, 5), years=[2010])
    assert view.materialise("volume", "window", years=(2012, 2015)).success
    assert view.states("window") == dict.fromkeys([*YEARS, 2013], "MATERIALIZED")
    assert [view.last("window", year).metadata["recomputed"].value for year in (2012, 2013)] == [False, True]
    assert view.checks("volume", "not_cursed")[-2:] == [(2012, True), (2013, True)]


def test_a_range_fails_if_a_check_stops_one_year_and_still_publishes_the_others(view, tmp_path):
    paths = toy.export(tmp_path, 2013, toy.STOPS), toy.export(tmp_path, 2014, 1)
    toy.run(view.home.root, *paths, years=[2010])
    assert failure_of(view.materialise("release", years=(2013, 2014))).count("it is 666") == 1
    assert [view.states("release")[year] for year in (2013, 2014)] == ["FAILED", "MATERIALIZED"]


def test_work_that_dagster_never_heard_of_is_reported_without_being_done_again(view, tmp_path):
    toy.run(view.home.root, toy.export(tmp_path, 2012, 9))
    assert run(view.home.root).computed == []
    assert "209" in view.last("window", 2012).metadata["preview"].value
    view.tick()
    assert view.stale() == set()


def test_a_step_that_a_neighbouring_table_did_not_change_is_not_left_stale(view, tmp_path, versions):
    """`volume` is made with `remarks`, which nothing reads."""
    report = run(view.home.root, toy.export(tmp_path, 2010, 100.0, "again.csv"))
    assert toy.ran(report) == {"volume 2010", *(f"release {year}" for year in YEARS)}
    view.tick()
    assert view.stale() == set()


def test_another_instance_gets_the_runs_and_the_homes_own_hears_of_them_later(view, tmp_path):
    view.home.settings_file.write_text("ranking.size = 50", encoding="utf-8")
    own, view.instance = view.instance, dg.DagsterInstance.ephemeral()
    assert view.materialise("release", year=2010).success
    assert view.last("leaf", 2010).metadata["recomputed"].value
    view.instance = own
    assert "leaf 2010" not in toy.ran(run(view.home.root))
    view.tick()
    assert view.stale() == set()


def test_observing_by_hand_shows_what_is_stale_and_may_share_a_run_with_the_work(view):
    view.home.settings_file.write_text("ranking.size = 50", encoding="utf-8")
    observed = ["settings", "ranking"], ["recipes", "release"]
    assert view.materialise(*observed, year=2010).success
    assert view.stale() == {*(f"leaf {year}" for year in YEARS), "release 2010"}
    assert view.materialise(*observed, "leaf", "release", year=2010).success
    assert view.stale() == {"leaf 2011", "leaf 2012", "release 2011", "release 2012"}
