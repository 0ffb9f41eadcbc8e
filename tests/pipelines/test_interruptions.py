"""Runs that are killed, interrupted or doubled, with real processes."""

import multiprocessing
import random
import signal
import subprocess
import sys
import time

import dagster as dg
import psutil
import pytest

from cavalete.pipelines import launchers, liveness
from cavalete.store import files, releases
from cavalete.store.home import Home
from cavalete.store.reading import Published
from tests.homes import COMMAND, run_command
from tests.pipelines import toy
from tests.pipelines.dagster_view import View
from tests.pipelines.toy import current, export, run

KILLS = 50
posix = pytest.mark.skipif(sys.platform == "win32", reason="the test sends POSIX signals and sets limits")


def run_through_dagster(home, path, begun):
    toy.install(pytest.MonkeyPatch())
    begun.set()
    sys.exit(len(run(home, path, launcher=launchers.ThroughDagster).errors))


def assert_whole(home):
    """Whatever a reader finds at this moment, by either way in, is one complete release."""
    published = Published(home)
    for year, release in published.releases.items():
        assert release.damaged_files() == []
        shown = (home / "published" / str(year)).resolve()
        assert not shown.exists() or releases.Release(year, shown.name, shown).damaged_files() == []
    return published


@posix
@pytest.mark.deployment
def test_a_run_killed_at_random_moments_loses_nothing(versions, tmp_path):
    processes = multiprocessing.get_context("forkserver")
    processes.set_forkserver_preload(
        ["cavalete.pipelines.execution", "cavalete.sources.reading", "alembic.command"]
    )
    home, moments = tmp_path / "home", random.Random(2007)
    run(home, export(tmp_path / "downloads", 2010, 1), export(tmp_path / "downloads", 2011, 0))

    def start(number):
        begun = processes.Event()
        export(tmp_path / "downloads", 2011, number, f"issue-{number:03}.csv")
        process = processes.Process(target=run_through_dagster, args=(home, tmp_path / "downloads", begun))
        process.start()
        assert begun.wait(120)
        return process

    start(1).join()  # makes Dagster's databases, so that the next run is a typical one
    process, started = start(2), time.monotonic()
    process.join()
    longest, killed, number = time.monotonic() - started, 0, 2
    while killed < KILLS:
        process = start(number := number + 1)
        process.join(moments.uniform(0, longest))
        process.kill()
        process.join()
        assert process.exitcode in (0, -signal.SIGKILL)
        killed += process.exitcode != 0
        published = assert_whole(home)
        assert (
            published.get("window", 2011)["value"].item() == 1 + published.get("volume", 2011)["value"].item()
        )

    (last := start(number + 1)).join()
    assert last.exitcode == 0
    run(tmp_path / "scratch", tmp_path / "downloads")
    assert current(home) == current(tmp_path / "scratch")


@pytest.fixture
def downloads(demo_home):
    """Three years of the demo, and the arguments that give the demo's own releases for them."""
    sample = demo_home / "sample"
    return [*sorted(sample.glob("Agregado-*-200[234].csv")), "--config", sample / "settings.toml"]


def start_run(*arguments):
    command = [*COMMAND, "run", *map(str, arguments)]
    return subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # as on a terminal, even under `&`
    )


@posix
def test_ctrl_c_stops_the_workers_then_two_runs_at_once_resume_under_a_reader(
    demo_home, downloads, tmp_path, cli
):
    home = tmp_path / "home"
    interrupted = start_run(*downloads, "--jobs", 1, "--home", home)
    while not (home / "published" / "2002").exists():
        assert interrupted.poll() is None, interrupted.stderr.read()
        time.sleep(0.02)
    workers = psutil.Process(interrupted.pid).children(recursive=True)
    interrupted.send_signal(signal.SIGINT)
    assert interrupted.communicate(timeout=60)[1].splitlines()[-1] == "Interrupted."
    assert interrupted.returncode == 130
    _, alive = psutil.wait_procs(workers, timeout=10)
    assert workers
    assert [each for each in alive if each.status() != psutil.STATUS_ZOMBIE] == []
    assert View(home).instance.get_runs(dg.RunsFilter(statuses=liveness.UNFINISHED)) == []
    record = home / "partitions/records/canonical/2002.json"
    done_before = record.stat().st_mtime_ns

    both = [start_run(*downloads, "--jobs", 1, "--home", home) for _ in range(2)]
    while any(each.poll() is None for each in both):
        assert_whole(home)
        assert cli("query", "SELECT count(*) FROM providers", "--home", home).exit_code == 0
        time.sleep(0.5)
    printed = [each.communicate() for each in both]
    assert [each.returncode for each in both] == [0, 0], printed
    assert sum("A run is using this home" in errors for _, errors in printed) == 1
    assert record.stat().st_mtime_ns == done_before
    # The demo had other years beside these, and another number of workers.
    assert current(home) == {year: hashes for year, hashes in current(demo_home).items() if year <= 2004}


@posix
def test_a_real_limit_on_writing_ends_the_run_with_a_message(demo_copy):
    import resource

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (30_000, 30_000))

    before = files.hash_folder(demo_copy / "releases")
    failed = run_command(
        "run", "--force", "--years", 2002, "--home", demo_copy, check=False, preexec_fn=limit
    )
    assert failed.returncode == 2
    assert "disk" in failed.stderr
    assert files.hash_folder(demo_copy / "releases") == before
    assert len(releases.current(Home.open(demo_copy))) == len(assert_whole(demo_copy).releases) == 21
