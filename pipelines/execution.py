"""Execute batches of steps as Dagster runs, in this process. No server is involved.

Dagster's public ways to do so record no code location, and the UI cannot re-execute such a run. Hence
the private names here, which tests/pipelines/test_private_names.py holds to their word.
"""

import uuid
from functools import lru_cache
from typing import Any

import dagster as dg
import yaml
from dagster._core.definitions.job_base import InMemoryJob
from dagster._core.execution.api import execute_run_iterator
from dagster._core.remote_origin import RegisteredCodeLocationOrigin, RemoteRepositoryOrigin

from cavalete.documents.text import Text
from cavalete.errors import StoreError, raise_if_disk_is_full
from cavalete.pipelines import instance, liveness, new_years, overlap, preparation
from cavalete.pipelines.asset_definitions import asset_keys
from cavalete.pipelines.definitions import computing
from cavalete.pipelines.graph import PRODUCTS_JOB, YEAR_JOB
from cavalete.pipelines.home_resource import PLANNERS
from cavalete.pipelines.launchers import Parent
from cavalete.pipelines.observations import Observer
from cavalete.pipelines.planner import Planner
from cavalete.pipelines.quick_event_log import QuickEventLog
from cavalete.pipelines.recipe import Recipe
from cavalete.store import files
from cavalete.store.home import Home
from cavalete.store.partitions import Step

_QUIET = {"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}}


@lru_cache(maxsize=1)
def runner(home: Home, launch_id: str, dagster: dg.DagsterInstance | None, distributed: bool) -> "Runner":
    """One for each worker and launcher, whose holder has the home's lock all the while."""
    return Runner(home, launch_id, dagster or open_instance(home), distributed)


class Runner:
    def __init__(self, home: Home, launch_id: str, dagster: dg.DagsterInstance, distributed: bool) -> None:
        new_years.count_years_directly()
        self._planner = Planner(home, Recipe.of(home))
        self._launch_id = launch_id
        self._dagster = dagster
        self._distributed = distributed
        self._definitions = computing(self._planner, distributed)
        self._observer = Observer(dagster)
        liveness.end_dead_runs(dagster, home)

    def materialise(self, batch: list[Step], busy: set[int], parent: Parent) -> None:
        planner, year, run_id = self._planner, batch[0].year, str(uuid.uuid4())
        planner.forget_unsettled()
        self._observer.before(planner, batch)
        keys = frozenset(key for step in batch for key in asset_keys(planner.graph, step.name))
        job = self._definitions.resolve_job_def(YEAR_JOB if year else PRODUCTS_JOB)
        tags = {**parent.tags, preparation.PREPARED: run_id} | ({preparation.YEAR: str(year)} if year else {})
        location = RemoteRepositoryOrigin(RegisteredCodeLocationOrigin(parent.location), parent.repository)
        PLANNERS[run_id] = planner
        try:
            with liveness.holding(self._dagster, run_id) as lock:
                # Dagster builds a job twice more for any selection, even of all that it has.
                run = self._dagster.create_run_for_job(
                    job,
                    run_id=run_id,
                    run_config=_QUIET,
                    tags=tags | lock,
                    asset_selection=None if keys == job.asset_layer.executable_asset_keys else keys,
                    remote_job_origin=location.get_job_origin(job.name),
                )
                for event in execute_run_iterator(self._executable(job), run, self._dagster):
                    if year and event.is_step_start:  # it goes on only when the next event is asked for
                        overlap.await_earlier_years(planner, Step(str(event.step_key), year), busy)
                    elif event.is_step_failure:
                        raise_if_disk_is_full(str(event.step_failure_data.error))
        finally:
            del PLANNERS[run_id]

    def _executable(self, job: dg.JobDefinition) -> Any:
        if not self._distributed:
            return InMemoryJob(job)
        # A Celery worker keeps the jobs that it has built, by their arguments: the id renews them.
        arguments = {"root": str(self._planner.home.root), "name": job.name, "launch_id": self._launch_id}
        return dg.build_reconstructable_job(__name__, job_of.__name__, reconstructable_kwargs=arguments)


def job_of(root: str, name: str, launch_id: str) -> dg.JobDefinition:
    """How a worker on another machine finds a job."""
    home = Home.open(root)
    return computing(Planner(home, Recipe.of(home)), distributed=True).resolve_job_def(name)


def open_instance(home: Home) -> dg.DagsterInstance:
    ready = home.dagster / instance.READY
    with home.lock("dagster"):
        if not ready.exists():  # whatever is there was left by a process that died while making it
            files.remove(home.dagster / "history")
            files.remove(home.dagster / "schedules")
        try:
            dagster = dg.DagsterInstance.local_temp(str(home.dagster), _overrides(home))
        except Exception as error:
            cause = Text("Dagster cannot start ({error})").format(error=error)
            remedy = Text(
                "Check the file, the database that it names and the disk, or delete it for the default."
            )
            raise StoreError(cause, where=str(home.dagster / "dagster.yaml"), remedy=remedy) from error
        ready.touch()
    return dagster


def _overrides(home: Home) -> dict[str, Any]:
    """A quicker event log, where `dagster.yaml` names no storage."""
    settings = yaml.safe_load((home.dagster / "dagster.yaml").read_bytes()) or {}
    event_log = {
        "module": QuickEventLog.__module__,
        "class": QuickEventLog.__name__,
        "config": {"base_dir": str(home.dagster / "history" / "runs")},
    }
    return {} if {"storage", "event_log_storage"} & set(settings) else {"event_log_storage": event_log}
