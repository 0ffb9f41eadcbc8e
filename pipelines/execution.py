"""Execute a batch of steps as one Dagster run, in this process. No server is involved."""

from functools import lru_cache

import dagster as dg
import yaml
from dagster._core.execution.execution_result import ExecutionResult
from dagster._core.instance.ref import InstanceRef

from cavalete.errors import StoreError, raise_if_disk_is_full
from cavalete.pipelines import cluster, instance, overlap
from cavalete.pipelines.asset_definitions import asset_keys
from cavalete.pipelines.definitions import PRODUCTS_JOB, YEAR_JOB, build_definitions
from cavalete.pipelines.event_log import HeldEventLog
from cavalete.pipelines.graph import Graph
from cavalete.pipelines.recipe import Recipe
from cavalete.store import files
from cavalete.store.home import Home
from cavalete.store.partitions import Step

_OWN_RUNS = {"cavalete/started_by": "run"}
_QUIET = {"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}}


def materialise(home: Home, batch: list[Step]) -> None:
    stamp = home.ledgers[0].stat().st_mtime_ns
    graph, definitions, dagster = _load(home, stamp)
    year = batch[0].year
    job = YEAR_JOB if year else PRODUCTS_JOB
    selection = [key for step in batch for key in asset_keys(graph, step.name)]
    if cluster.in_use():
        # A Celery worker keeps the jobs that it has built, by their arguments: the stamp renews them.
        arguments = {"root": str(home.root), "name": job, "ledger_written_ns": stamp}
        rebuilt = dg.build_reconstructable_job(__name__, job_of.__name__, reconstructable_kwargs=arguments)
        tags = _OWN_RUNS | ({"dagster/partition": str(year)} if year else {})
        result: ExecutionResult = dg.execute_job(
            rebuilt, dagster, run_config=_QUIET, tags=tags, asset_selection=selection
        )
    else:
        result = definitions.resolve_job_def(job).execute_in_process(
            run_config=_QUIET,
            instance=dagster,
            partition_key=str(year) if year else None,
            asset_selection=selection,
            tags=_OWN_RUNS | {overlap.TAG: "true"},
            raise_on_error=False,
        )
    for event in result.get_step_failure_events():
        raise_if_disk_is_full(str(event.step_failure_data.error))


def job_of(root: str, name: str, ledger_written_ns: int) -> dg.JobDefinition:
    """How a worker on another machine finds a job."""
    return build_definitions(Home.open(root)).resolve_job_def(name)


@lru_cache(maxsize=1)
def _load(home: Home, ledger_written_ns: int) -> tuple[Graph, dg.Definitions, dg.DagsterInstance]:
    """Once per worker and run of the command, which writes the ledger before it launches anything."""
    dagster = open_instance(home)
    unfinished = dg.RunsFilter(
        tags=_OWN_RUNS, statuses=[dg.DagsterRunStatus.NOT_STARTED, dg.DagsterRunStatus.STARTED]
    )
    for record in dagster.get_run_records(unfinished):
        if record.create_timestamp.timestamp() < ledger_written_ns // 10**9:
            dagster.report_run_canceled(
                record.dagster_run, "The command that started this run was interrupted."
            )
    return Graph.of(home, Recipe.of(home).settings), build_definitions(home), dagster


def open_instance(home: Home) -> dg.DagsterInstance:
    ready = home.dagster / instance.READY
    with home.lock("dagster"):
        if not ready.exists():  # whatever is there was left by a process that died while making it
            files.remove(home.dagster / "history")
            files.remove(home.dagster / "schedules")
        try:
            dagster = dg.DagsterInstance.from_ref(_reference(home))
        except Exception as error:
            remedy = "Check the file, the database that it names and the disk, or delete it for the default."
            where = str(home.dagster / "dagster.yaml")
            raise StoreError(f"Dagster cannot start ({error})", where=where, remedy=remedy) from error
        ready.touch()
    return dagster


def _reference(home: Home) -> InstanceRef:
    """The instance as `dagster.yaml` describes it, with a quicker event log if that names no storage."""
    settings = yaml.safe_load((home.dagster / "dagster.yaml").read_bytes()) or {}
    event_log = {
        "module": HeldEventLog.__module__,
        "class": HeldEventLog.__name__,
        "config": {"base_dir": str(home.dagster / "history" / "runs")},
    }
    overrides = {} if {"storage", "event_log_storage"} & set(settings) else {"event_log_storage": event_log}
    return InstanceRef.from_dir(str(home.dagster), overrides=overrides)
