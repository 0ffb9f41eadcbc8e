"""No run that has lost its process keeps a place in the queue, and no living run is ended."""

import subprocess
import sys

import dagster as dg
import pytest

from cavalete.pipelines import execution, instance, liveness
from cavalete.store.home import Home

STARTED = dg.DagsterRunStatus.STARTED
HOLD = "import sys, filelock\nwith filelock.FileLock(sys.argv[1]):\n print(flush=True)\n input()"


@dg.job
def idle():
    pass


@pytest.fixture
def home(tmp_path):
    return Home.create(tmp_path)


@pytest.fixture
def dagster(home):
    instance.prepare(home, print)
    with execution.open_instance(home) as opened:
        yield opened


def test_a_run_is_ended_once_its_process_is_killed_and_not_before(dagster, home):
    run_id = dagster.create_run_for_job(idle, status=STARTED).run_id
    with liveness.holding(dagster, run_id) as tags:
        dagster.add_run_tags(run_id, tags)
    holder = [sys.executable, "-c", HOLD, tags[liveness.TAG]]
    with subprocess.Popen(holder, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        assert liveness.end_dead_runs(dagster, home, starting_up=True) == []
        process.kill()
    assert liveness.end_dead_runs(dagster, home) == [run_id]
    assert dagster.get_run_by_id(run_id).status is dg.DagsterRunStatus.CANCELED


def test_runs_without_a_lock_are_ended_only_when_they_cannot_be_alive(dagster, home, monkeypatch):
    def started(**options):
        return dagster.create_run_for_job(idle, status=STARTED, **options).run_id

    location = execution.RemoteRepositoryOrigin(execution.RegisteredCodeLocationOrigin("any"), "any")
    left_by_an_old_command = started(tags={liveness.STARTED_BY: "run"})
    in_a_script = started()
    inherited = {liveness.STARTED_BY: "run", liveness.TAG: "another-run.lock"}
    just_launched = started(tags=inherited, remote_job_origin=location.get_job_origin("idle"))
    assert liveness.end_dead_runs(dagster, home) == [left_by_an_old_command]
    monkeypatch.setattr(liveness, "_SECONDS_TO_START", -1)
    assert liveness.end_dead_runs(dagster, Home(home.root / "another")) == []
    assert liveness.end_dead_runs(dagster, home) == [just_launched]
    assert liveness.end_dead_runs(dagster, home, starting_up=True) == [in_a_script]
