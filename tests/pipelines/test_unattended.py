"""The inbox, the schedule, the queue and a backfill from the UI, under a real daemon."""

import os
import shutil
import time
from datetime import UTC, datetime

import pytest

from cavalete.pipelines import inbox
from cavalete.pipelines.launchers import ThroughDagster
from cavalete.pipelines.survey import Survey
from cavalete.store.home import Home
from cavalete.store.ledger import Ledger
from cavalete.store.reading import load
from tests.homes import COMMAND
from tests.pipelines.dagster_server import serving, wait_for
from tests.pipelines.toy import run

LEAP_DAY = "0 6 29 2 *"
BACKFILL = """mutation($params: LaunchBackfillParams!) {
    launchPartitionBackfill(backfillParams: $params) {... on LaunchBackfillSuccess {backfillId}}}"""
BACKFILL_STATUS = """query($id: String!) {
    partitionBackfillOrError(backfillId: $id) {... on PartitionBackfill {status}}}"""
REEXECUTE = """mutation($id: String!) {
    launchRunReexecution(reexecutionParams: {parentRunId: $id, strategy: ALL_STEPS}) {
        ... on LaunchRunSuccess {run {id}} ... on PythonError {message}}}"""
CHECKS = """{assetNodeOrError(assetKey: {path: ["archived_inputs"]}) {... on AssetNode {assetChecksOrError {
    ... on AssetChecks {checks {name executionForLatestMaterialization {
        evaluation {success severity description}}}}}}}}"""


def test_a_file_is_taken_once_and_only_after_it_has_stopped_changing(tmp_path):
    home, seen = Home.create(tmp_path), {}
    home.inbox.mkdir()
    path = home.inbox / "a.csv"
    (home.inbox / "b.csv.crdownload").write_bytes(b"x")
    for now, content, taken in [(0, b"1", 0), (20, b"12", 0), (40, None, 0), (50, None, 1), (90, None, 0)]:
        if content:
            path.write_bytes(content)
        ready, seen = inbox.look(home, seen, now, settle_seconds=30)
        assert ready == [path] * taken


def test_repaired_settings_bring_back_a_file_that_came_while_they_were_broken(tmp_path):
    home = Home.create(tmp_path)
    home.inbox.mkdir()
    (home.inbox / "a.csv").write_bytes(b"1")
    seen = {}
    for now, settings in [(0, "[rankng]"), (100, "[ranking]")]:
        home.settings_file.write_text(settings, encoding="utf-8")
        _, seen = inbox.look(home, seen, now, settle_seconds=30)
        ready, seen = inbox.look(home, seen, now + 30, settle_seconds=30)
        assert home.inbox / "a.csv" in ready


def test_the_schedule_takes_only_what_has_come_to_rest(tmp_path):
    home = Home.create(tmp_path)
    home.inbox.mkdir()
    (home.inbox / "a.csv").write_bytes(b"1")
    os.utime(home.inbox / "a.csv", (0, 0))  # as a copy that keeps its original's date
    assert inbox.at_rest(home, time.time(), settle_seconds=3600) == []
    assert inbox.at_rest(home, time.time() + 3601, settle_seconds=3600) == [home.inbox / "a.csv"]


@pytest.mark.deployment
def test_under_a_real_daemon(demo_home, tmp_path, cli):
    """One test, since a daemon takes long to start."""
    home, sample = tmp_path / "home", shutil.copytree(demo_home / "sample", tmp_path / "sample")
    settings = sample / "settings.toml"
    with settings.open("a", encoding="utf-8") as file:
        file.write(f'[operations]\ninbox_settle_seconds = 4\ntimezone = "UTC"\nschedule = "{LEAP_DAY}"\n')
    run(home, *sample.glob("Agregado-*-200[234].csv"), config=settings, launcher=ThroughDagster)

    with serving([*COMMAND, "ui", "--home", home], tmp_path / "ui.log") as server:
        assert server.addresses() == {"127.0.0.1"}
        a_slow_reissue_is_taken_once(server, home, sample)
        killed_runs_free_the_queue_and_a_run_of_the_command_is_executed_again(server, home)
        a_backfill_adopts_edited_settings_and_the_site_follows(server, home, settings)
        edited_settings_reach_the_graph_and_the_schedule(server, settings)
        the_schedule_warns_of_the_year_that_it_expected(server, home, cli)


def written(home, stage, year):
    return (home / f"partitions/records/{stage}/{year}.json").stat().st_mtime_ns


def a_slow_reissue_is_taken_once(server, home, sample):
    """Each part of it is a broken file, which would fail a run."""
    untouched = written(home, "canonical", 2003), written(home, "fator_x", 2003)
    original = (sample / "Agregado-sintetico-2004.csv").read_bytes()
    content = original.replace("DEMO-RO".encode("utf-16-le"), "NOVO-RO".encode("utf-16-le"))
    with (home / "inbox" / "reissue.csv").open("wb", buffering=0) as file:
        for start in range(0, len(content), step := len(content) // 20):
            file.write(content[start : start + step])
            time.sleep(0.5)
    wait_for(lambda: "NOVO-RO" in set(load(home, "providers", 2004)["acronym"]))
    assert wait_for(lambda: server.outcomes("dagster/sensor_name")) == {"SUCCESS"}
    assert [entry.source.name for entry in Ledger.load(Home.open(home)).entries][3:] == ["reissue.csv"]
    assert (written(home, "canonical", 2003), written(home, "fator_x", 2003)) == untouched


def killed_runs_free_the_queue_and_a_run_of_the_command_is_executed_again(server, home):
    first = server.runs()[-1]
    assert (first["cavalete/started_by"], first["dagster/partition"]) == ("run", "2002")
    assert first["repositoryOrigin"] == {"repositoryLocationName": "cavalete.pipelines.definitions"}

    def launch():
        return server.ask(REEXECUTE, id=first["id"])["launchRunReexecution"]["run"]["id"]

    def started():
        found = [each for each in server.runs() if each["status"] == "STARTED"]
        return (
            len(found) == 2 and all(each["id"] in each.get("cavalete/lock", "") for each in found) and found
        )

    with Home.open(home).lock():  # they wait for it, and fill the queue's two places
        launched = [launch() for _ in range(3)]
        stuck = [each["id"] for each in wait_for(started) if each["id"] in launched]
        for run_id in stuck:
            server.worker_of(run_id).kill()
    wait_for(lambda: server.run(launched[-1])["status"] == "SUCCESS")
    wait_for(lambda: {server.run(run_id)["status"] for run_id in stuck} <= {"CANCELED", "FAILURE"})


def edited_settings_reach_the_graph_and_the_schedule(server, settings):
    every_minute = settings.read_text(encoding="utf-8").replace(LEAP_DAY, "* * * * *")
    plan = '[budget.plans.mine]\nstate = "MG"\nbudget_brl_year = 1e6\n'
    settings.write_text(every_minute + plan, encoding="utf-8")
    wait_for(lambda: "budget_plans" in server.assets())


def the_schedule_warns_of_the_year_that_it_expected(server, home, cli):
    year = datetime.now(UTC).year - 1
    assert wait_for(lambda: server.outcomes("dagster/schedule_name")) == {"SUCCESS"}
    (check,) = server.ask(CHECKS)["assetNodeOrError"]["assetChecksOrError"]["checks"]
    found = check["executionForLatestMaterialization"]["evaluation"]
    assert (check["name"], found["success"], found["severity"]) == ("expected_year_arrived", False, "WARN")
    assert f"the files of {year} were expected" in found["description"]
    assert found["description"] in cli("status", "--home", home).stderr


def a_backfill_adopts_edited_settings_and_the_site_follows(server, home, settings):
    server.stop_sensor("inbox")  # which would refresh the home by itself
    wait_for(lambda: server.outcomes("dagster/sensor_name"))
    years = ["2002", "2003", "2004"]
    wait_for(lambda: server.stale(years) == set(), pause=3)
    with settings.open("a", encoding="utf-8") as file:
        file.write("[quality]\npeer_groups = 4\n")
    edited = {
        f"{asset} {year}" for asset in ("quality_findings", "quality_grades", "release") for year in years
    }
    wait_for(lambda: server.stale(years) == {*edited, "site"}, pause=3)

    before = written(home, "site", "all")
    params = {"assetSelection": [{"path": ["fator_x"]}, {"path": ["release"]}], "partitionNames": years}
    backfill = server.ask(BACKFILL, params=params)["launchPartitionBackfill"]["backfillId"]

    def outcome():
        status = server.ask(BACKFILL_STATUS, id=backfill)["partitionBackfillOrError"]["status"]
        return status != "REQUESTED" and status

    assert wait_for(outcome) == "COMPLETED_SUCCESS"
    wait_for(lambda: written(home, "site", "all") != before)
    wait_for(lambda: server.stale(years) == set(), pause=3)
    survey = Survey(Home.open(home), print)
    assert {each.state for each in (*survey.years(), *survey.products().values())} == {"fresh"}
