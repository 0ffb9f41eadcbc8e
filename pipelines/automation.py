"""Unattended runs: the job that does what `cavalete run` does, its annual schedule and the inbox sensor."""

import json
import time
from pathlib import Path

import dagster as dg

from cavalete.catalogue.operation_settings import OperationSettings
from cavalete.documents.text import span
from cavalete.errors import CavaleteError
from cavalete.pipelines import inbox
from cavalete.pipelines.asset_definitions import HomeResource
from cavalete.pipelines.refresh import Request, refresh
from cavalete.pipelines.report import Listener
from cavalete.pipelines.workers import default_jobs
from cavalete.store.home import Home
from cavalete.store.ledger import Ledger


class RefreshConfig(dg.Config):
    paths: list[str] = []  # noqa: RUF012 (pydantic copies defaults)
    years: list[int] | None = None


class _Log(Listener):
    def __init__(self, context: dg.OpExecutionContext) -> None:
        self._log = context.log

    def say(self, message: str) -> None:
        self._log.info(message)

    def warn(self, message: str) -> None:
        self._log.warning(message)


@dg.op(description="Add files, then launch one run per year for whatever is stale, in dependency order.")
def refresh_home(context: dg.OpExecutionContext, config: RefreshConfig, home: HomeResource) -> None:
    paths = [Path(path) for path in config.paths if Path(path).exists()]
    for gone in sorted({*map(Path, config.paths)} - {*paths}):  # moved while the run was queued
        context.log.warning(f"Skipped {gone}: it does not exist.")
    request = Request(paths, config.years, jobs=default_jobs(), as_in_a_folder=True)
    try:
        report = refresh(Path(home.path), request, _Log(context))
    except CavaleteError as error:
        raise dg.Failure(str(error), allow_retries=False) from None
    for reason in report.skipped:
        context.log.warning(f"Skipped {reason}")
    context.log.info(
        f"Added {len(report.added)} files. Published: {span(report.published) or 'nothing new'}."
    )
    if report.errors:
        raise dg.Failure("\n".join(report.errors), allow_retries=False)


@dg.job(name="refresh", description="What `cavalete run` does.", executor_def=dg.in_process_executor)
def refresh_job() -> None:
    refresh_home()


def _request(config: RefreshConfig) -> dg.RunRequest:
    return dg.RunRequest(run_config=dg.RunConfig(ops={"refresh_home": config}))


def annual_schedule(operations: OperationSettings) -> dg.ScheduleDefinition:
    @dg.schedule(
        job=refresh_job,
        cron_schedule=operations.schedule,
        execution_timezone=operations.timezone,
        default_status=dg.DefaultScheduleStatus.RUNNING,
    )
    def newest_year(home: HomeResource) -> dg.RunRequest | dg.SkipReason:
        """Bring the newest reference year that has files up to date."""
        folder = Home(Path(home.path))
        if years := Ledger.load(folder).by_year():
            return _request(RefreshConfig(years=[max(years)]))
        return dg.SkipReason("The home has no files yet.")

    return newest_year


def inbox_sensor(operations: OperationSettings) -> dg.SensorDefinition:
    @dg.sensor(
        name="inbox",
        job=refresh_job,
        minimum_interval_seconds=min(operations.inbox_settle_seconds, 30),
        default_status=dg.DefaultSensorStatus.RUNNING,
    )
    def watch(context: dg.SensorEvaluationContext, home: HomeResource) -> dg.RunRequest | dg.SkipReason:
        """Refresh once a changed file in the inbox, a case or the settings has stopped changing."""
        folder = Home(Path(home.path))
        seen = json.loads(context.cursor or "{}")
        ready, seen = inbox.look(folder, seen, time.time(), operations.inbox_settle_seconds)
        context.update_cursor(json.dumps(seen))
        if not ready:
            return dg.SkipReason("Nothing new is fully written.")
        return _request(
            RefreshConfig(paths=[str(path) for path in ready if path.is_relative_to(folder.inbox)])
        )

    return watch
