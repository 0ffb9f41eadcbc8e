"""Where a batch of steps runs."""

from concurrent.futures import Future
from typing import Protocol

from cavalete.errors import CavaleteError, StoreError, raise_if_disk_is_full
from cavalete.pipelines import cluster, instance
from cavalete.pipelines.planner import Planner
from cavalete.pipelines.recipe import Recipe
from cavalete.pipelines.report import Listener
from cavalete.pipelines.workers import Workers
from cavalete.store.home import Home
from cavalete.store.partitions import Step


class Launcher(Protocol):
    overlaps: bool  # whether a batch may wait for the steps of one that is still running

    def launch(self, batch: list[Step]) -> Future[None]:
        """Start some steps of one year. A step's own failure is in its record, not in the future."""


class ThroughDagster:
    """Each batch is a Dagster run in the home's instance, so it shows in `cavalete ui`."""

    def __init__(self, home: Home, workers: Workers, listener: Listener) -> None:
        self._home = home
        self._workers = workers
        self._listener = listener
        self._prepared = False
        # On a cluster, steps that wait could take every worker from those that they wait for.
        self.overlaps = not cluster.in_use()

    def launch(self, batch: list[Step]) -> Future[None]:
        if not self._prepared:  # not before there is work: a run with none never imports Dagster
            instance.prepare(self._home, self._listener.warn)
            self._prepared = True
        return self._workers.submit(_run_in_dagster, self._home, batch)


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


def _run_in_dagster(home: Home, batch: list[Step]) -> None:
    from cavalete.pipelines.execution import materialise

    try:
        materialise(home, batch)
    except CavaleteError:
        raise
    except Exception as error:  # Dagster's own errors may not survive the way back from a worker
        raise_if_disk_is_full(str(error))
        remedy = "Check that its disk has room, and run again: nothing that was published is lost."
        cause = f"Dagster could not record a run ({type(error).__name__}: {str(error)[:200]})"
        raise StoreError(cause, where=str(home.dagster), remedy=remedy) from error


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
