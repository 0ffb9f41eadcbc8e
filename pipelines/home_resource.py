"""The home as Dagster's resource."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Self

import dagster as dg
from pydantic import PrivateAttr

from cavalete.pipelines import preparation
from cavalete.pipelines.planner import Planner
from cavalete.pipelines.preparation import Work
from cavalete.pipelines.recipe import Recipe
from cavalete.store.home import Home

# By run id, from a launcher in this process that has already judged the earlier years.
PLANNERS: dict[str, Planner] = {}


class HomeResource(dg.ConfigurableResource):  # type: ignore[type-arg]
    """The home folder. A run that computes has it to itself, with the settings file as it stands."""

    path: str
    _work: Work = PrivateAttr()

    @property
    def work(self) -> Work:
        return self._work

    @contextmanager
    def yield_for_execution(self, context: dg.InitResourceContext) -> Iterator[Self]:
        home, run = Home(Path(self.path)), context.run
        if run is None or context.instance is None or context.log is None:  # outside a run
            yield self
        elif preparation.is_prepared(run):
            self._work = Work(PLANNERS.get(run.run_id) or Planner(Home.open(home), Recipe.of(home)))
            yield self
        else:
            with preparation.prepared(home, context.instance, run, context.log) as work:
                self._work = work
                yield self
