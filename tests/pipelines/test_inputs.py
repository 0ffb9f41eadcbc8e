"""Files come in, are refused, skipped or withdrawn, and what was published stays."""

import pytest

from cavalete import prices
from cavalete.cli.terminal import summarise
from cavalete.errors import InputError, StoreError
from cavalete.pipelines.report import Report
from cavalete.store import files, parsed
from cavalete.store.reading import load
from tests.pipelines import toy
from tests.pipelines.toy import current, export, ran, run


def test_a_broken_file_is_refused_and_the_others_go_on(toy_home, tmp_path):
    before = current(toy_home)
    broken = tmp_path / "broken.csv"
    broken.write_text("year,municipality_code,AG006\n2010,530010,1,2,3\n", encoding="utf-8")
    report = run(toy_home, broken, export(tmp_path, 2015, 5))
    assert len(report.errors) == 1
    assert "broken.csv" in report.errors[0]
    assert report.published == [2015]
    assert {year: current(toy_home)[year] for year in before} == before


def test_a_useless_file_is_skipped_in_a_folder_and_refused_alone(toy_home, tmp_path):
    useless = tmp_path / "downloads" / "shopping.csv"
    useless.write_text("item,price\nrice,5\n", encoding="utf-8")
    for _ in range(2):  # the second time from what the home remembers of it
        report = run(toy_home, useless.parent)
        assert ("shopping.csv" in report.skipped[0], report.errors) == (True, [])
    assert "shopping.csv" in run(toy_home, useless).errors[0]


def test_a_file_without_a_year_asks_for_it(versions, tmp_path):
    path = tmp_path / "undated.csv"
    path.write_text("municipality_code,AG006\n530010,7\n", encoding="utf-8")
    assert "--year" in run(tmp_path / "home", path).errors[0]
    assert run(tmp_path / "home", path, export(tmp_path, 2012, 1), year=2011).published == [2011, 2012]


def test_a_failed_blocking_check_stops_its_own_year(toy_home, tmp_path, cli):
    before = current(toy_home)
    report = run(toy_home, export(tmp_path, 2012, toy.STOPS))
    assert report.errors == ["volume of 2012: check `not_cursed` failed on volume: it is 666"]
    assert (report.unpublished, report.published) == ([2012], [2013, 2014])
    assert current(toy_home)[2012] == before[2012]
    assert load(toy_home, "window", 2013)["value"].item() == 200
    status = cli("status", "--notes", "--home", toy_home).stdout
    assert "stopped" in status
    assert "2013-2014, release: made without the data of 2012" in status


def test_a_step_that_fails_is_tried_again_and_holds_back_only_what_needs_it(toy_home, tmp_path):
    report = run(toy_home, export(tmp_path, 2012, toy.FAILS))
    assert (report.unpublished, report.published) == ([2012], [2013, 2014])
    assert "cannot be done" in run(toy_home).errors[0]


def test_a_missing_ipca_is_asked_for_by_name(versions, tmp_path, monkeypatch):
    monkeypatch.delitem(prices.IPCA, 2024)
    home = tmp_path / "home"
    (error,) = run(home, export(tmp_path, 2024, 1)).errors
    assert "the IPCA of 2024 is not known" in error
    (home / "cavalete.toml").write_text("[prices.ipca]\n2024 = 7000", encoding="utf-8")
    assert run(home).published == [2024]


def test_withdrawing_a_file_brings_back_the_release_before_it(toy_home, tmp_path, cli):
    before = current(toy_home)
    run(toy_home, export(tmp_path / "downloads", 2014, 9, "reissue.csv"))
    assert cli("withdraw", "reissue.csv", "--home", toy_home).exit_code == 0
    assert "reissue.csv,2014,consolidado,1,withdrawn" in cli("inputs", "--home", toy_home).stdout
    assert "was withdrawn" in cli("status", "--home", toy_home).stdout
    assert "it was withdrawn" in run(toy_home, tmp_path / "downloads").skipped[0]
    assert current(toy_home) == before
    assert "volume 2014" in ran(run(toy_home, tmp_path / "downloads" / "reissue.csv"))


def test_a_year_left_without_files_is_unpublished_and_its_releases_stay(toy_home, cli):
    cli("withdraw", "2014-100.csv", "--home", toy_home)
    run(toy_home)
    assert not (toy_home / "published" / "2014").exists()
    assert "2014/" in cli("releases", "--home", toy_home).stdout


def test_bad_settings_change_nothing(toy_home, tmp_path):
    (tmp_path / "s.toml").write_text("[rankng]\nsize = 3", encoding="utf-8")
    with pytest.raises(InputError, match=r"unknown key `rankng`\. Did you mean `ranking`"):
        run(toy_home, config=tmp_path / "s.toml")
    assert run(toy_home).computed == []


def test_a_folder_of_somebody_elses_is_not_made_a_home(versions, tmp_path):
    (tmp_path / "site").mkdir()
    with pytest.raises(StoreError, match="would overwrite"):
        run(tmp_path, export(tmp_path, 2010, 1))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["run", "nowhere.csv"], "nowhere.csv: does not exist"),
        (["run", "--years", "2021-2002"], "is not a list of years"),
        (["run", "--years", "1999"], "The home has 2010-2014"),
        (["withdraw", "2010-10.csv"], "Did you mean `2010-100.csv`"),
        (["query", "SELECT * FROM windw"], "Did you mean `window`"),
        (["query", "SELEC 1"], "the query failed"),
        (["verify", "1999"], "1999 has no current release"),
        (["diff"], "no year has two releases"),
        (["prune", "2010", "--yes"], "is current"),
        (["demo"], "holds real data"),
        (["stats"], "Did you mean `status`"),
    ],
)
def test_bad_arguments_get_a_message_and_exit_2(toy_home, cli, arguments, message):
    result = cli(*arguments, "--home", toy_home)
    assert result.exit_code == 2
    assert message in result.stderr


def test_the_year_given_for_a_folder_leaves_its_known_files_in_theirs(versions, tmp_path):
    home, folder, heard = tmp_path / "home", tmp_path / "downloads", toy.Heard()
    folder.mkdir()
    for year in (2011, 2012):
        (folder / f"{year}.csv").write_text(f"municipality_code,AG006\n530010,{year}\n", encoding="utf-8")
        run(home, folder, year=year, listener=heard)
    assert load(home, "volume").to_numpy().tolist() == [[2011, 2011], [2012, 2012]]
    assert "2011.csv keeps the --year" in heard.messages[0]
    assert run(home, folder / "2011.csv", year=2010).published == [2010, 2012]


def test_a_file_that_is_read_another_way_does_not_overtake_its_reissue(toy_home, tmp_path):
    run(toy_home, export(tmp_path, 2014, 9))
    run(toy_home, tmp_path / "downloads" / "2014-100.csv", decimal="point")
    assert load(toy_home, "volume", 2014)["value"].item() == 9


def test_a_file_that_trips_the_reader_does_not_hold_back_the_others(toy_home, tmp_path, monkeypatch):
    read = parsed.read
    monkeypatch.setattr(
        parsed, "read", lambda path, *rest: 1 / 0 if "odd" in path.name else read(path, *rest)
    )
    report = run(toy_home, export(tmp_path, 2015, 1), export(tmp_path, 2016, 1, "odd.csv"))
    assert report.published == [2015]
    assert "odd.csv: ZeroDivisionError" in report.errors[0]


def test_a_year_that_was_half_unpublished_when_the_run_died_is_unpublished(toy_home, cli):
    cli("withdraw", "2014-100.csv", "--home", toy_home)
    files.write_sealed(
        path := toy_home / "releases/2014/history.json", files.read_sealed(path) | {"current": None}
    )
    run(toy_home)
    assert not (toy_home / "published" / "2014").exists()


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (r'corrections = "C:\Users\ana\c.csv"', "single quotes"),
        (r'corrections = "dados\correções.csv"', "single quotes"),
        (r'corrections = "dados\novo.csv"', "single quotes"),
        ('corrections = "~$correções.csv"', "cannot read"),
    ],
)
def test_a_path_as_windows_writes_it_gets_its_own_remedy(toy_home, line, message):
    (toy_home / "cavalete.toml").write_text(line, encoding="utf-8")
    with pytest.raises(InputError, match=message):
        run(toy_home)


def test_bad_boundaries_are_refused_before_anything_is_computed(tmp_path):
    (tmp_path / "map.geojson").write_text("{", encoding="utf-8")
    (tmp_path / "s.toml").write_text('site.boundaries = "map.geojson"', encoding="utf-8")
    with pytest.raises(InputError, match=r"map\.geojson"):
        run(tmp_path / "home", export(tmp_path, 2010, 1), config=tmp_path / "s.toml")
    assert not (tmp_path / "home" / "partitions").exists()


def test_the_summary_shows_every_warning_however_many_notes_there_are(tmp_path, capsys):
    urgent = [*(f"check `c{n}`: failed" for n in range(9)), "leaf: WARNING: a stale correction"]
    notes = {f"canonical: note {n}": [2021] for n in range(10)} | {note: [1995] for note in urgent}
    summarise(Report(notes=notes), tmp_path, 0)
    printed = capsys.readouterr().err
    assert printed.count("Warning: 1995") == len(urgent)
    assert "2 more notes" in printed


def test_only_corrections_that_the_user_wrote_are_said_to_apply_to_nothing(toy_home):
    (toy_home / "cavalete.toml").write_text('corrections = "c.csv"', encoding="utf-8")
    rows = "year,code,field,value,reason\n2014,530010,AG002,5,audit\n2017,530010,AG002,5,audit\n"
    (toy_home / "c.csv").write_text(rows, encoding="utf-8")
    run(toy_home, listener=(heard := toy.Heard()))
    assert [message.partition(":")[0] for message in heard.messages] == [
        "the corrections of 2017 apply to nothing"
    ]


@pytest.mark.parametrize(
    ("sql", "expected"),
    [
        ("-- a = comment\nSELECT count(*) FROM leaf", "5"),
        ("SELECT count(*) FROM information_schema.tables WHERE table_name <> 'leaf'", "2"),
    ],
)
def test_odd_sql(toy_home, cli, sql, expected):
    assert cli("query", sql, "--home", toy_home).stdout.split()[-1] == expected


def test_a_home_whose_name_starts_with_a_tilde_is_just_a_folder(cli):
    assert "is not a Cavalete home" in cli("status", "--home", "~no-such-user").stderr
