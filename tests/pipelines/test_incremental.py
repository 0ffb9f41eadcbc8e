"""A change recomputes what depends on it and nothing else, and ends in the bytes of a run from scratch."""

from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cavalete.consolidation import corrections_file as corrections
from cavalete.pipelines.graph import RELEASE
from cavalete.store import parsed
from cavalete.store.reading import load
from tests.pipelines import toy
from tests.pipelines.toy import current, export, ran, run

YEARS = st.integers(2010, 2013)
CHANGES = st.one_of(
    st.tuples(st.just("add"), YEARS, st.sampled_from([100, 200, 300, toy.STOPS, toy.FAILS])),
    st.tuples(st.just("withdraw"), st.integers(0, 9)),
    st.tuples(st.just("correct"), YEARS, st.sampled_from([None, 100, 150])),
    st.tuples(st.just("set"), st.sampled_from(["ranking.size", "fator_x.dea_years"]), st.integers(2, 4)),
    st.tuples(st.just("set"), st.just("prices.ipca.2011"), st.sampled_from([3000, 3500])),
    st.tuples(st.just("code"), st.sampled_from(["volume", "leaf", "window", RELEASE]), st.sampled_from("12")),
)
# After each change: no run, a run of one year, or a whole run.
RUNS = st.sampled_from([[], [2011], None])


def write_settings(folder, keys, corrections):
    lines = [f"{key} = {value}" for key, value in keys.items()]
    if rows := [f"{year},530010,AG006,{value},audited\n" for year, value in corrections.items() if value]:
        (folder / "fixes.csv").write_text("year,code,field,value,reason\n" + "".join(rows), encoding="utf-8")
        lines.append('corrections = "fixes.csv"')
    (folder / "settings.toml").write_text("\n".join(lines), encoding="utf-8")
    return folder / "settings.toml"


@settings(max_examples=20)
@given(st.lists(st.tuples(CHANGES, RUNS), min_size=3, max_size=7))
def test_any_sequence_of_changes_ends_as_a_run_from_scratch(cli, changes):
    with TemporaryDirectory() as name, pytest.MonkeyPatch.context() as monkeypatch:
        folder, versions = Path(name), toy.install(monkeypatch)
        home, keys, corrections = folder / "home", {}, {}
        base = [export(folder, year, 50, f"0-{year}.csv") for year in (2010, 2011, 2012)]
        added, config = [], write_settings(folder, keys, corrections)
        run(home, *base, config=config)
        for number, ((kind, *what), years) in enumerate(changes, start=1):
            if kind == "add":
                # Blank lines make each file's content its own, as a re-issue's would be.
                added.append(export(folder, *what, f"{number}.csv"))
                added[-1].write_bytes(added[-1].read_bytes() + b"\n" * number)
                run(home, added[-1], years=[2010])
            elif kind == "withdraw" and added:
                assert cli("withdraw", added.pop(what[0] % len(added)).name, "--home", home).exit_code == 0
            elif kind != "withdraw":
                {"correct": corrections, "set": keys, "code": versions}[kind][what[0]] = what[1]
                write_settings(folder, keys, corrections)
            if years != []:
                run(home, years=years)
        stepwise = run(home)
        at_once = run(folder / "scratch", *added, *base, config=config)

        assert (stepwise.errors, stepwise.unpublished) == (at_once.errors, at_once.unpublished)
        # A year that cannot be published keeps its last good release, which a new home never had.
        kept = {year: hashes for year, hashes in current(home).items() if year not in at_once.unpublished}
        assert kept == current(folder / "scratch")


def test_an_unchanged_home_computes_nothing(toy_home):
    report = run(toy_home, toy_home.parent / "downloads")
    assert (report.computed, report.added, report.unchanged) == ([], [], list(range(2010, 2015)))


def test_a_new_file_reaches_the_windows_that_hold_its_year(toy_home, tmp_path):
    report = run(toy_home, export(tmp_path, 2011, 400))
    windows = {f"{name} {year}" for name in ("window", RELEASE) for year in (2011, 2012, 2013)}
    assert ran(report) == {"volume 2011", "leaf 2011"} | windows
    assert load(toy_home, "window")["value"].tolist() == [100, 500, 600, 600, 300]


def test_a_change_that_alters_no_byte_of_a_table_goes_no_further(toy_home, versions):
    versions["volume"] = "2"
    assert {step.name for step in run(toy_home).computed} == {"volume", RELEASE}


def test_a_setting_reaches_only_the_stages_that_declare_it(toy_home, cli):
    (toy_home / "cavalete.toml").write_text("ranking.size = 7", encoding="utf-8")
    assert "leaf: setting ranking.size changed" in cli("status", "--home", toy_home).stdout
    assert {step.name for step in run(toy_home).computed} == {"leaf", RELEASE}
    assert "stale" not in cli("status", "--home", toy_home).stdout


def test_years_limit_the_work_to_them_and_what_they_need(versions, tmp_path):
    paths = [export(tmp_path, year, 1) for year in range(2010, 2015)]
    report = run(tmp_path / "home", *paths, years=[2013])
    assert ran(report) == {
        "volume 2011",
        "volume 2012",
        "volume 2013",
        "leaf 2013",
        "window 2013",
        "release 2013",
    }


def test_force_recomputes_to_the_same_release(toy_home):
    before = current(toy_home)
    report = run(toy_home, years=[2012], force=True)
    assert ran(report) == {f"{name} 2012" for name in ("volume", "leaf", "window", RELEASE)}
    assert current(toy_home) == before


def test_the_order_of_arguments_changes_nothing(versions, tmp_path):
    paths = [export(tmp_path, 2010, 1), export(tmp_path, 2010, 2), export(tmp_path, 2011, 3)]
    run(tmp_path / "one", *paths)
    run(tmp_path / "other", *reversed(paths))
    assert current(tmp_path / "one") == current(tmp_path / "other")


def test_a_fix_to_2010_refreshes_its_fator_x_windows_and_leaves_later_losses(demo_copy, cli):
    before = load(demo_copy, "fator_x", 2021)
    peer = int(before["provider_code"].iloc[0])
    cost = load(demo_copy, "providers", 2010).set_index("provider_code").loc[peer, "FN015"]
    with (demo_copy / "sample/regulator/corrections.csv").open("a", encoding="utf-8") as file:
        file.write(f"2010,{peer},FN015,{1.02 * cost:.2f},,audited\n")

    assert "canonical: the corrections changed" in cli("status", "--home", demo_copy).stdout
    done = ran(run(demo_copy, years=[2009, 2021]))
    assert {"canonical 2010", "tfp 2010", "tfp 2011", "fator_x 2021", "release 2021"} <= done
    assert not {"economic_losses 2021", "canonical 2021", "tfp 2013", "fator_x 2009", "release 2009"} & done
    assert load(demo_copy, "fator_x", 2021)["delta_ed_pct"].iloc[0] != before["delta_ed_pct"].iloc[0]

    printed = cli("diff", "2021", "--home", demo_copy).stdout
    assert "[1] 2010: the corrections changed" in printed
    assert "fator_x: rows" in printed
    assert "economic_losses" not in printed


def test_a_new_reader_reads_the_corrections_again(toy_home, monkeypatch):
    (toy_home / "cavalete.toml").write_text('corrections = "c.csv"', encoding="utf-8")
    (toy_home / "c.csv").write_text(
        "year,code,field,value,reason\n2014,530010,AG006,5,audit\n", encoding="utf-8"
    )
    run(toy_home)
    split = corrections.split_corrections
    monkeypatch.setattr(parsed, "reader_version", lambda: "another")
    monkeypatch.setattr(
        corrections, "split_corrections", lambda *given: {2014: split(*given)[2014].replace(b"5.0", b"7.0")}
    )
    run(toy_home)
    assert load(toy_home, "volume", 2014)["value"].item() == 7
