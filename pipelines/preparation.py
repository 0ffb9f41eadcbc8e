"""What a run that Dagster launched does before its first step, as `cavalete run` does for its own.

It takes the home's lock, adopts the settings, and has whatever else it needs computed in runs of their
own, where Dagster records each step with its checks. A range of years becomes one such run a year, since
Dagster gives a run one data version and one outcome of each check, however many years it holds.
"""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from logging import Logger

import dagster as dg

from cavalete.documents.text import Text, span
from cavalete.errors import CavaleteError, InputError
from cavalete.pipelines import cluster, configuration, liveness, observations, reported
from cavalete.pipelines.backfill import backfill
from cavalete.pipelines.launchers import Parent, ThroughDagster
from cavalete.pipelines.observations import Observer
from cavalete.pipelines.planner import Planner, State
from cavalete.pipelines.recipe import Recipe
from cavalete.pipelines.report import Listener
from cavalete.pipelines.workers import Workers, default_jobs
from cavalete.store.home import Home
from cavalete.store.ledger import Ledger
from cavalete.store.partitions import Step

# It holds the run's own id where whoever launched the run has prepared it. A re-execution has another id.
PREPARED = "cavalete/prepared"
YEAR = "dagster/partition"
_RANGE = ("dagster/asset_partition_range_start", "dagster/asset_partition_range_end")
_BACKFILL = "dagster/backfill"
_PLANNED = {
    dg.DagsterEventType.ASSET_MATERIALIZATION_PLANNED,
    dg.DagsterEventType.ASSET_CHECK_EVALUATION_PLANNED,
}
_YEARS_WORTH_WORKERS = 3  # each worker first spends seconds on imports


class RunLog(Listener):
    """Dagster's UI is in English, and so is its log."""

    def __init__(self, log: Logger) -> None:
        self._log = log

    def say(self, message: Text | str) -> None:
        self._log.info(str(message))

    def warn(self, message: Text | str) -> None:
        self._log.warning(str(message))


@dataclass
class Work:
    """What the steps of one run share."""

    planner: Planner
    steps: list[Step] = field(default_factory=list)
    failure: str = ""

    def refuse_if_failed(self) -> None:
        if self.failure:
            raise dg.Failure(self.failure, allow_retries=False)


def is_prepared(run: dg.DagsterRun) -> bool:
    return run.tags.get(PREPARED) == run.run_id


def is_range(run: dg.DagsterRun) -> bool:
    return YEAR not in run.tags and _RANGE[0] in run.tags


def no_files(years: list[int], home: Home) -> InputError:
    cause = Text("the home has no files of {years}").format(years=span(years))
    return InputError(cause, remedy=Text("Put them in {inbox}.").format(inbox=home.inbox))


@contextmanager
def prepared(home: Home, instance: dg.DagsterInstance, run: dg.DagsterRun, log: Logger) -> Iterator[Work]:
    """A user's mistake is kept in the work, for a step to fail with, where the UI shows it best."""
    work, listener = Work(Planner(home, Recipe.of(home))), RunLog(log)
    events = (
        each.event_log_entry for each in instance.get_records_for_run(run.run_id, None, _PLANNED).records
    )
    planned = Counter(str(event.step_key) for event in events)
    graph, years = work.planner.graph, _years(run)
    work.steps = [Step(name, year) for year in years for name in graph.yearly if name in planned]
    work.steps += [Step(name) for name in graph.products if name in planned]
    if not work.steps:
        yield work
        return
    if not home.marker.exists():
        work.failure = f"{home.root} is not a Cavalete home. Name one with CAVALETE_HOME."
        yield work
        return
    with home.lock(say=listener.say):
        try:
            work.planner = _adopt(home, listener)
            _compute_the_rest(work, planned, instance, run, listener)
        except CavaleteError as error:
            work.failure = str(error)
            if liveness.is_the_homes(instance, home):  # they will show as failed
                reported.unmark(home, work.steps)
        yield work
        if not work.failure:
            Observer(instance).tell(observations.of_the_home(Planner(home, Recipe.of(home))))


def _years(run: dg.DagsterRun) -> range:
    if is_range(run):
        return range(int(run.tags[_RANGE[0]]), int(run.tags[_RANGE[1]]) + 1)
    year = run.tags.get(YEAR, "")
    return range(int(year), int(year) + 1) if year.isdigit() else range(0)


def _adopt(home: Home, listener: Listener) -> Planner:
    ledger = Ledger.load(home)
    before = ledger.settings, ledger.corrections
    configuration.adopt(home, ledger, None, listener.warn)
    if (ledger.settings, ledger.corrections) != before:
        ledger.save(home)
        listener.say(Text("The settings were edited, and are now in force."))
    return Planner(home, Recipe.of(home, ledger))


def _compute_the_rest(
    work: Work, planned: Counter[str], instance: dg.DagsterInstance, run: dg.DagsterRun, listener: Listener
) -> None:
    planner, home = work.planner, work.planner.home
    graph, loaded, own_instance = planner.graph, planner.recipe.inputs, liveness.is_the_homes(instance, home)
    if empty := [year for year in _years(run) if year not in loaded and work.steps[0].year]:
        if len(empty) == len(_years(run)):
            raise no_files(empty, home)
        listener.warn(no_files(empty, home).text)
    selected = [
        step
        for step in work.steps
        if (step.name in graph.products if step.year is None else step.name in graph.yearly)
        and step.year not in empty
    ]
    # Of a stage that is selected in part, the other tables and the checks must reach Dagster too.
    here = (
        set()
        if is_range(run)
        else {step for step in selected if planned[step.name] >= _outputs(planner, step)}
    )
    above = {each for step in selected for each in planner.lineage(step)} - here
    needed = {each for step in above for each in planner.lineage(step)}
    steps = [step for step in planner.steps() if step in needed]
    again = selected if is_range(run) else []
    behind = {step.year for step in steps if step in again or not planner.status(step).settled}

    # A program that runs a job in its own process may not be safe to start again, as a worker must.
    launched = own_instance and liveness.is_held_here(run.run_id)
    jobs = default_jobs() if launched and len(behind) >= _YEARS_WORTH_WORKERS else 0
    with Workers(jobs) as workers:
        parent = _as_parent(run, distributed=launched and cluster.in_use())
        launcher = ThroughDagster(home, workers, listener, parent, None if own_instance else instance, again)
        if behind:
            listener.say(Text("What this run needs is computed first, in runs of its own."))
        backfill(planner, steps, launcher, max(jobs, 1), listener)
    if own_instance:
        reported.unmark(home, here)
    Observer(instance).before(planner, [step for step in selected if step not in again])
    if unfinished := [step for step in again if planner.status(step).state is not State.FRESH]:
        causes = dict.fromkeys(planner.holding_back(step) for step in unfinished)
        reasons = {(each.year, planner.status(each).reason): each for each in reversed(causes)}
        work.failure = "\n".join(f"{each}: {reason}" for (_, reason), each in reversed(reasons.items()))


def _outputs(planner: Planner, step: Step) -> int:
    stage = planner.graph.stages.get(step.name)
    return len(stage.asset_tables) + len(stage.checks) if stage else 1


def _as_parent(run: dg.DagsterRun, distributed: bool) -> Parent:
    tags = {liveness.STARTED_BY: run.run_id} | {key: run.tags[key] for key in [_BACKFILL] if key in run.tags}
    if run.remote_job_origin is None:
        return Parent(tags, distributed=distributed)
    origin = run.remote_job_origin
    return Parent(tags, origin.location_name, origin.repository_origin.repository_name, distributed)
