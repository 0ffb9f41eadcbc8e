"""Where a batch of steps runs."""

from __future__ import annotations

import uuid
from collections.abc import Iterable
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Protocol

from cavalete.documents.text import Text
from cavalete.errors import CavaleteError, StoreError, raise_if_disk_is_full
from cavalete.pipelines import cluster, instance, reported
from cavalete.pipelines.graph import Graph
from cavalete.pipelines.planner import Planner
from cavalete.pipelines.recipe import Recipe
from cavalete.pipelines.report import Listener
from cavalete.pipelines.workers import Workers
from cavalete.store.home import Home
from cavalete.store.partitions import Step

if TYPE_CHECKING:
    from dagster import DagsterInstance


class Launcher(Protocol):
    overlaps: bool  # whether a batch may wait for the steps of one that is still running

    def launch(self, batch: list[Step]) -> Future[None]:
        """Start some steps of one year. A step's own failure is in its record, not in the future."""

    def work_ahead(self, product: str, year: int | None) -> Future[None]:
        """Start a product's `work_ahead`, which is no step and leaves no history."""

    def has_recorded(self, planner: Planner, step: Step) -> bool:
        """Whether a settled step may be left out. If it is launched, it is reported and not recomputed."""

    def retract(self, planner: Planner) -> None:
        """Stop showing the years that have lost their files as done."""


@dataclass(frozen=True)
class Parent:
    """Who launches the runs, and where the UI finds their job to execute it again."""

    tags: dict[str, str] = field(default_factory=lambda: {"cavalete/started_by": "run"})
    location: str = "cavalete.pipelines.definitions"
    repository: str = "__repository__"
    distributed: bool = field(default_factory=cluster.in_use)


class ThroughDagster:
    """Each batch is a Dagster run in the home's instance, so it shows in `cavalete ui`.

    With `elsewhere`, another instance, they go there and must run in this process.
    The steps in `again` are launched even if they are fresh.
    """

    def __init__(
        self,
        home: Home,
        workers: Workers,
        listener: Listener,
        parent: Parent | None = None,
        elsewhere: DagsterInstance | None = None,
        again: Iterable[Step] = (),
    ) -> None:
        self._home = home
        self._workers = workers
        self._listener = listener
        self._parent = parent or Parent()
        self._elsewhere = elsewhere
        self._again = set(again)
        self._id = uuid.uuid4().hex
        self._launched: list[tuple[int | None, Future[None]]] = []
        # On a cluster, steps that wait could take every worker from those that they wait for.
        self.overlaps = not self._parent.distributed

    def launch(self, batch: list[Step]) -> Future[None]:
        if self._elsewhere is None:
            if not self._launched:  # not before there is work: a run with none never imports Dagster
                instance.prepare(self._home, self._listener.warn)
            reported.unmark(self._home, batch)
        self._again -= set(batch)
        year = batch[0].year
        busy = {each for each, run in self._launched if each and year and each < year and not run.done()}
        arguments = self._home, self._id, self._elsewhere, batch, busy, self._parent
        self._launched.append((year, self._workers.submit(_run_in_dagster, *arguments)))
        return self._launched[-1][1]

    def work_ahead(self, product: str, year: int | None) -> Future[None]:
        return self._workers.submit(_work_ahead, self._home, product, year)

    def has_recorded(self, planner: Planner, step: Step) -> bool:
        return step not in self._again and (
            self._elsewhere is not None or reported.is_reported(planner, step)
        )

    def retract(self, planner: Planner) -> None:
        """Dagster cannot forget one partition. A run that fails for want of files ends its green."""
        gone = [step for step in reported.marked(self._home) if step.year not in planner.recipe.inputs]
        for year in dict.fromkeys(step.year for step in gone):
            self.launch([Step(name, year) for name in planner.graph.yearly]).result()
        reported.unmark(self._home, gone)


class Directly:
    """The same steps with no orchestrator and no history, to recompute a release apart from its home."""

    overlaps = False

    def __init__(
        self, home: Home, workers: Workers, listener: Listener, recipe: Recipe | None = None
    ) -> None:
        self._home = home
        self._workers = workers
        self._recipe = recipe

    def launch(self, batch: list[Step]) -> Future[None]:
        return self._workers.submit(_run_directly, self._home, self._recipe, batch)

    def work_ahead(self, product: str, year: int | None) -> Future[None]:
        return self._workers.submit(_work_ahead, self._home, product, year)

    def has_recorded(self, planner: Planner, step: Step) -> bool:
        return True

    def retract(self, planner: Planner) -> None:
        """It shows nothing."""


def end_interrupted_runs(home: Home) -> None:
    """Once their workers are gone. Should this fail, the next run or the daemon does it."""
    if any(home.dagster.glob("alive/*.lock")):
        from cavalete.pipelines import execution, liveness

        with suppress(Exception), execution.open_instance(home) as dagster:
            liveness.end_dead_runs(dagster, home)


def _run_in_dagster(
    home: Home,
    launch_id: str,
    elsewhere: DagsterInstance | None,
    batch: list[Step],
    busy: set[int],
    parent: Parent,
) -> None:
    from cavalete.pipelines.execution import runner

    try:
        runner(home, launch_id, elsewhere, parent.distributed).materialise(batch, busy, parent)
    except CavaleteError:
        raise
    except Exception as error:  # Dagster's own errors may not survive the way back from a worker
        raise_if_disk_is_full(str(error))
        remedy = Text("Check that its disk has room, and run again: nothing that was published is lost.")
        cause = Text("Dagster could not record a run ({kind}: {error})")
        raise StoreError(
            cause.format(kind=type(error).__name__, error=str(error)[:200]),
            where=str(home.dagster),
            remedy=remedy,
        ) from error


def _work_ahead(home: Home, product: str, year: int | None) -> None:
    with suppress(Exception):  # the product's own step meets the same error, and records it
        if work := Graph.of(home, Recipe.of(home).settings).products[product].work_ahead:
            work(year)


def _run_directly(home: Home, recipe: Recipe | None, batch: list[Step]) -> None:
    from cavalete.pipelines.steps import run_step

    planner = Planner(home, recipe or Recipe.of(home))
    for step in batch:
        if not planner.status(step).settled and all(
            planner.status(each).settled for each in planner.upstream(step)
        ):
            try:
                run_step(planner, step)
            except Exception as error:  # any other is in the step's record
                raise_if_disk_is_full(str(error))
