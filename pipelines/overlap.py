"""A year's run may start while the year before it still runs, and wait for just the steps that it needs.

That keeps every worker busy with one Dagster run per year. The backfill holds a lock for each year that
it has launched; a step waits only while such a lock is held, so never for work that nobody is doing.
"""

import time

from cavalete.pipelines import reported
from cavalete.pipelines.planner import Planner
from cavalete.store.partitions import Step

_PAUSE_SECONDS = 0.05


def lock_name(year: int | None) -> str:
    return f"year-{year}"


def await_earlier_years(planner: Planner, step: Step, busy: set[int]) -> None:
    """Until Dagster has them too: it would call this step stale if it learnt of them afterwards.

    `busy` holds the years whose runs had not ended when this one was launched.
    """
    if not busy:
        return
    earlier = [each for each in planner.lineage(step) if each.year in busy]
    while behind := [
        each for each in earlier if not (planner.status(each).settled and reported.is_reported(planner, each))
    ]:
        running = any(planner.home.is_locked(lock_name(year)) for year in {each.year for each in behind})
        if running:
            time.sleep(_PAUSE_SECONDS)
        planner.forget(behind)
        if not running:
            return
