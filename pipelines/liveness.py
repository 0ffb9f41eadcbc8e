"""Ending the runs whose process is gone, which would hold their place in Dagster's queue for ever.

A run's process holds a file lock, which the system frees however that process ends.
"""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import dagster as dg
from filelock import BaseFileLock, FileLock, Timeout

from cavalete.store.home import Home

TAG = "cavalete/lock"
STARTED_BY = "cavalete/started_by"
UNFINISHED = [
    dg.DagsterRunStatus.NOT_STARTED,
    dg.DagsterRunStatus.STARTING,
    dg.DagsterRunStatus.STARTED,
    dg.DagsterRunStatus.CANCELING,
]
_SECONDS_TO_START = 180  # as in Dagster's own run monitoring

_held: dict[str, BaseFileLock] = {}


def hold(instance: dg.DagsterInstance, run_id: str) -> dict[str, str]:
    """Vouch for a run until this process ends. Returns the tag that tells others where to look."""
    path = _path(instance, run_id)
    if run_id not in _held:
        _held[run_id] = FileLock(path, thread_local=False)
        _held[run_id].acquire()
    return {TAG: str(path)}


@contextmanager
def holding(instance: dg.DagsterInstance, run_id: str) -> Iterator[dict[str, str]]:
    """For a process that outlives the run."""
    try:
        yield hold(instance, run_id)
    finally:
        _held.pop(run_id).release()
        with suppress(OSError):
            _path(instance, run_id).unlink()


def is_held_here(run_id: str) -> bool:
    return run_id in _held


def is_the_homes(instance: dg.DagsterInstance, home: Home) -> bool:
    return Path(instance.root_directory).resolve() == home.dagster


def end_dead_runs(instance: dg.DagsterInstance, home: Home, starting_up: bool = False) -> list[str]:
    """Mark them as cancelled, and return their ids. A server that is `starting_up` has no run of its own."""
    listed = list(_path(instance, "any").parent.glob("*.lock"))
    ended = []
    for record in instance.get_run_records(dg.RunsFilter(statuses=UNFINISHED)):
        run = record.dagster_run
        if not is_the_homes(instance, home) and _path(instance, run.run_id) not in listed:
            continue  # somebody else's deployment may have runs on machines that share no disk with this one
        if _is_dead(instance, record, starting_up) and _is_unfinished(instance, run.run_id):
            instance.report_run_canceled(run, "The process of this run was interrupted or killed.")
            ended.append(run.run_id)
    for path in listed:
        if (done := instance.get_run_by_id(path.stem)) and done.is_finished:
            with suppress(OSError):
                path.unlink()
    return ended


def _is_dead(instance: dg.DagsterInstance, record: dg.RunRecord, starting_up: bool) -> bool:
    run = record.dagster_run
    path = _path(instance, run.run_id)
    if run.tags.get(TAG) == str(path):  # a re-execution inherits the tag of another run
        try:
            with FileLock(path).acquire(blocking=False):
                return True
        except Timeout:
            return False
    if starting_up or (STARTED_BY in run.tags and TAG not in run.tags):  # as Cavalete 0.1 left them
        return True
    # The daemon launched it, and it was killed before it could take its lock.
    late = time.time() - record.update_timestamp.timestamp() > _SECONDS_TO_START
    return late and run.remote_job_origin is not None and not instance.get_run_step_stats(run.run_id)


def _is_unfinished(instance: dg.DagsterInstance, run_id: str) -> bool:
    """Asked again, since its lock may be free because it has just ended."""
    run = instance.get_run_by_id(run_id)
    return run is not None and not run.is_finished


def _path(instance: dg.DagsterInstance, run_id: str) -> Path:
    return Path(instance.root_directory).resolve() / "alive" / f"{run_id}.lock"
