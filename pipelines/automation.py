"""Unattended runs: the job that does what `cavalete run` does, its annual schedule and the sensors."""

import json
import time
from pathlib import Path

import dagster as dg

from cavalete.catalogue.operation_settings import OperationSettings
from cavalete.documents.text import span
from cavalete.errors import CavaleteError
from cavalete.pipelines import expected, inbox, liveness, observations
from cavalete.pipelines.graph import PRODUCTS_JOB
from cavalete.pipelines.home_resource import HomeResource
from cavalete.pipelines.observations import Observer
from cavalete.pipelines.planner import Planner
from cavalete.pipelines.preparation import RunLog
from cavalete.pipelines.recipe import Recipe
from cavalete.pipelines.refresh import Request, refresh
from cavalete.pipelines.survey import Survey
from cavalete.pipelines.workers import default_jobs
from cavalete.store import releases
from cavalete.store.files import fingerprint
from cavalete.store.home import Home
from cavalete.store.partitions import Step

_SECONDS_BETWEEN_LOOKS = 10
_SECONDS_BETWEEN_SURVEYS = 300  # when no watched file has changed: only damage can then be news


class RefreshConfig(dg.Config):
    paths: list[str] = []  # noqa: RUF012 (pydantic copies defaults)
    years: list[int] | None = None
    expected_year: int | None = None


@dg.op(description="Add files, then launch one run per year for whatever is stale, in dependency order.")
def refresh_home(context: dg.OpExecutionContext, config: RefreshConfig, home: HomeResource) -> None:
    paths = [Path(path) for path in config.paths if Path(path).exists()]
    for gone in sorted({*map(Path, config.paths)} - {*paths}):  # moved while the run was queued
        context.log.warning(f"Skipped {gone}: it does not exist.")
    request = Request(paths, config.years, jobs=default_jobs(), as_in_a_folder=True)
    try:
        folder = Home.create(home.path)
        if config.expected_year:
            expected.expect(folder, config.expected_year)
        report = refresh(folder.root, request, RunLog(context.log))
    except CavaleteError as error:
        raise dg.Failure(str(error), allow_retries=False) from None
    Observer(context.instance).tell_arrival(Planner(folder, Recipe.of(folder)))
    for reason in report.skipped:
        context.log.warning(f"Skipped {reason}")
    context.log.info(
        f"Added {len(report.added)} files. Published: {span(report.published) or 'nothing new'}."
    )
    if report.errors:
        raise dg.Failure("\n".join(map(str, report.errors)), allow_retries=False)


def refresh_job(executor: dg.ExecutorDefinition) -> dg.JobDefinition:
    @dg.job(name="refresh", description="What `cavalete run` does.", executor_def=executor)
    def job() -> None:
        refresh_home()

    return job


def _request(config: RefreshConfig) -> dg.RunRequest:
    return dg.RunRequest(run_config=dg.RunConfig(ops={"refresh_home": config}))


def annual_schedule(
    home: Home, job: dg.JobDefinition, operations: OperationSettings
) -> dg.ScheduleDefinition:
    @dg.schedule(
        job=job,
        cron_schedule=operations.schedule,
        execution_timezone=operations.timezone,
        default_status=dg.DefaultScheduleStatus.RUNNING,
    )
    def newest_year(context: dg.ScheduleEvaluationContext) -> dg.RunRequest:
        """Expect last year's data: take what is in the inbox, and warn until that year is there."""
        arrived = inbox.at_rest(home, time.time(), operations.inbox_settle_seconds)
        year = context.scheduled_execution_time.year - 1
        return _request(RefreshConfig(paths=list(map(str, arrived)), expected_year=year))

    return newest_year


def inbox_sensor(home: Home, job: dg.JobDefinition, operations: OperationSettings) -> dg.SensorDefinition:
    @dg.sensor(
        name="inbox",
        job=job,
        minimum_interval_seconds=min(operations.inbox_settle_seconds, 30),
        default_status=dg.DefaultSensorStatus.RUNNING,
    )
    def watch(context: dg.SensorEvaluationContext) -> dg.RunRequest | dg.SkipReason:
        """Refresh once a changed file in the inbox, a case or the settings has stopped changing."""
        seen = json.loads(context.cursor or "{}")
        ready, seen = inbox.look(home, seen, time.time(), operations.inbox_settle_seconds)
        context.update_cursor(json.dumps(seen))
        if not ready:
            return dg.SkipReason("Nothing new is fully written.")
        return _request(RefreshConfig(paths=[str(path) for path in ready if path.is_relative_to(home.inbox)]))

    return watch


def watch_sensor(home: Home) -> dg.SensorDefinition:
    @dg.sensor(minimum_interval_seconds=_SECONDS_BETWEEN_LOOKS, default_status=dg.DefaultSensorStatus.RUNNING)
    def watch_home(context: dg.SensorEvaluationContext) -> dg.SkipReason:
        """End the runs whose process is gone, and observe the inputs and settings. It launches nothing."""
        for run_id in liveness.end_dead_runs(context.instance, home):
            context.log.warning(f"Cancelled run {run_id}, whose process is gone.")
        last_runs = [each.update_timestamp.isoformat() for each in context.instance.get_run_records(limit=1)]
        state = fingerprint([inbox.stamps(home), last_runs, time.time() // _SECONDS_BETWEEN_SURVEYS])
        last = json.loads(context.cursor or "{}")
        if state != last.get("state"):
            if home.marker.exists() and home.is_locked("run"):
                return dg.SkipReason("A run is using the home, and observes what it reads.")
            last = {"state": state, "found": _observe(home, context.instance)}
            context.update_cursor(json.dumps(last))
        return dg.SkipReason(last["found"])

    return watch_home


def _observe(home: Home, instance: dg.DagsterInstance) -> str:
    try:
        with Home.open(home).lock():
            planner, observer = Survey(home, lambda words: None).planner, Observer(instance)
            observer.tell(observations.of_the_home(planner))
            observer.tell_arrival(planner)
    except CavaleteError as error:
        return str(error)
    missing = expected.warning(home, planner.recipe.inputs)
    return f"Warning: {missing}" if missing else "The inputs and the settings are observed."


def products_sensor(home: Home) -> dg.SensorDefinition:
    @dg.sensor(
        job_name=PRODUCTS_JOB,
        minimum_interval_seconds=_SECONDS_BETWEEN_LOOKS,
        default_status=dg.DefaultSensorStatus.RUNNING,
    )
    def follow_releases(context: dg.SensorEvaluationContext) -> dg.RunRequest | dg.SkipReason:
        """Rebuild the site and the tariff cases once the runs that changed a release have ended."""
        running = dg.RunsFilter(statuses=[dg.DagsterRunStatus.QUEUED, *liveness.UNFINISHED])
        if not home.marker.exists() or home.is_locked("run") or context.instance.get_runs_count(running):
            return dg.SkipReason("Waiting for the runs to end.")
        current = {str(year): release.id for year, release in releases.current(home).items()}
        if current and (state := fingerprint(current)) != context.cursor:
            context.update_cursor(state)
            planner = Planner(home, Recipe.of(home))
            if not all(planner.status(Step(name)).settled for name in planner.graph.products):
                return dg.RunRequest()
        return dg.SkipReason("They show the current releases.")

    return follow_releases
