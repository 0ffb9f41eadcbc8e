"""The inbox, the schedule and a backfill from the UI, under a real daemon."""

import shutil
import time
from datetime import UTC, datetime, timedelta

from cavalete.pipelines import inbox
from cavalete.store.home import Home
from cavalete.store.ledger import Ledger
from cavalete.store.reading import load
from tests.homes import COMMAND
from tests.pipelines.dagster_server import serving, wait_for
from tests.pipelines.toy import run

BACKFILL = """mutation($params: LaunchBackfillParams!) {
    launchPartitionBackfill(backfillParams: $params) {... on LaunchBackfillSuccess {backfillId}}}"""
BACKFILL_STATUS = """query($id: String!) {
    partitionBackfillOrError(backfillId: $id) {... on PartitionBackfill {status}}}"""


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


def test_the_daemon_takes_a_reissued_file_keeps_its_schedule_and_runs_a_backfill(demo_home, tmp_path):
    home, sample = tmp_path / "home", shutil.copytree(demo_home / "sample", tmp_path / "sample")
    settings = sample / "settings.toml"
    run(home, *sample.glob("Agregado-*-200[234].csv"), config=settings)
    due = datetime.now(UTC) + timedelta(seconds=100)
    with settings.open("a", encoding="utf-8") as file:
        file.write(
            f'[operations]\ninbox_settle_seconds = 4\ntimezone = "UTC"\nschedule = "{due.minute} * * * *"\n'
        )

    def written(stage, year):
        return (home / f"partitions/records/{stage}/{year}.json").stat().st_mtime_ns

    def finished(tag):
        runs = [each for each in server.runs() if tag in each]
        return runs and all(each["status"] in ("SUCCESS", "FAILURE") for each in runs) and runs

    with serving([*COMMAND, "ui", "--home", home], tmp_path / "ui.log") as server:
        assert server.addresses() == {"127.0.0.1"}
        untouched = written("canonical", 2003), written("fator_x", 2003)

        # A re-issue of 2004 arrives slowly. Each part of it is a broken file, which would fail a run.
        original = (sample / "Agregado-sintetico-2004.csv").read_bytes()
        content = original.replace("DEMO-RO".encode("utf-16-le"), "NOVO-RO".encode("utf-16-le"))
        with (home / "inbox" / "reissue.csv").open("wb", buffering=0) as file:
            for start in range(0, len(content), step := len(content) // 20):
                file.write(content[start : start + step])
                time.sleep(0.5)
        wait_for(lambda: "NOVO-RO" in set(load(home, "providers", 2004)["acronym"]))
        assert {each["status"] for each in wait_for(lambda: finished("dagster/sensor_name"))} == {"SUCCESS"}
        assert [entry.source.name for entry in Ledger.load(Home.open(home)).entries][3:] == ["reissue.csv"]
        assert (written("canonical", 2003), written("fator_x", 2003)) == untouched

        assert {each["status"] for each in wait_for(lambda: finished("dagster/schedule_name"))} == {"SUCCESS"}

        for path in home.glob("partitions/records/*/200[34].json"):
            if path.parent.name in ("tfp", "fator_x"):
                path.unlink()
        params = {
            "assetSelection": [{"path": ["tfp"]}, {"path": ["fator_x"]}],
            "partitionNames": ["2003", "2004"],
        }
        launched = server.ask(BACKFILL, params=params)["launchPartitionBackfill"]

        def outcome():
            status = server.ask(BACKFILL_STATUS, id=launched["backfillId"])["partitionBackfillOrError"][
                "status"
            ]
            return status != "REQUESTED" and status

        assert wait_for(outcome) == "COMPLETED_SUCCESS"
        assert max(written("tfp", 2003), written("tfp", 2004)) < written("fator_x", 2004)
