"""The real stages, killed in the middle of their writes."""

import multiprocessing
import os
import random
import signal
import sys
from itertools import count

import pytest

from cavalete.pipelines import launchers
from cavalete.store import files, releases
from cavalete.store.home import Home
from tests.pipelines.toy import current, run

SLOW_TO_IMPORT = ("pipelines.execution", "pipelines.steps", "expectations.gate", "frontier.engine")


def run_until_a_write(home, sample, fatal):
    """The process dies with its nth write complete under a temporary name."""
    rename, writes = files.replace, count(1)

    def replace(source, target):
        if next(writes) == fatal:
            os.kill(os.getpid(), signal.SIGKILL)
        rename(source, target)

    files.replace = replace
    downloads = sample.glob("Agregado-*-2002.csv")
    report = run(home, *downloads, config=sample / "settings.toml", launcher=launchers.ThroughDagster)
    sys.exit(len(report.errors))


def half_written(home):
    return sorted(path.name for path in home.rglob(f"{files.TEMPORARY_PREFIX}*"))


@pytest.mark.skipif(sys.platform == "win32", reason="the test sends a POSIX signal")
def test_real_stages_resume_after_each_kill_and_leave_nothing_half_written(demo_home, tmp_path):
    processes = multiprocessing.get_context("forkserver")
    processes.set_forkserver_preload([*(f"cavalete.{name}" for name in SLOW_TO_IMPORT), "alembic.command"])
    home, moments, kills = tmp_path / "home", random.Random(2007), 0
    for attempt in count():
        fatal = 3 if attempt == 0 else moments.randint(15, 30)
        process = processes.Process(target=run_until_a_write, args=(home, demo_home / "sample", fatal))
        process.start()
        process.join()
        if process.exitcode != -signal.SIGKILL:
            break
        kills += 1
        assert half_written(home)
        assert all(each.damaged_files() == [] for each in releases.current(Home.open(home)).values())
        assert attempt < 20, "the runs make no progress"
    assert (process.exitcode, half_written(home)) == (0, [])
    assert kills >= 3
    assert current(home) == {2002: files.hash_folder(demo_home / "published" / "2002")}


def test_a_run_leaves_only_what_somebody_may_still_be_writing(toy_home):
    prefix = files.TEMPORARY_PREFIX
    elsewhere, stalled = (toy_home / "inputs" / f"{prefix}0-1-{end}" for end in "ab")
    unowned = toy_home / "partitions" / "tables" / "leaf" / f"{prefix}0123456789ab"
    for path in (elsewhere, stalled, unowned):
        path.touch()
    os.utime(stalled, (0, 0))
    with files.temporary_beside(toy_home / "site") as ours:
        ours.mkdir()
        run(toy_home)
        assert half_written(toy_home) == sorted([elsewhere.name, ours.name])
