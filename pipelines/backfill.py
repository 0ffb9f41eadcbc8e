"""Run whatever is stale in dependency order, several years at a time."""

from collections.abc import Collection, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import ExitStack
from itertools import groupby

from cavalete.documents.text import Text
from cavalete.pipelines import overlap
from cavalete.pipelines.launchers import Launcher
from cavalete.pipelines.planner import Planner
from cavalete.pipelines.report import Listener
from cavalete.pipelines.work_ahead import WorkAhead
from cavalete.store import files
from cavalete.store.partitions import Step


def backfill(
    planner: Planner, steps: Sequence[Step], launcher: Launcher, slots: int, listener: Listener
) -> None:
    """Launch batches until each step is settled, has been tried, or follows one that failed.

    A batch is all that one year can do at that moment. Nothing is kept but the steps' own records,
    so a backfill that was interrupted resumes by being run again. The products follow the years, and a
    worker that has no step to run works ahead on them.
    """

    def is_due(step: Step) -> bool:
        return not (planner.status(step).settled and launcher.has_recorded(planner, step))

    pending = [step for step in steps if step.year is not None and is_due(step)]
    products = [step for step in steps if step.year is None]
    total = len(pending) + len(products)
    ahead = WorkAhead(planner, launcher, pending, products if slots > 1 else [])
    running: dict[Future[None], tuple[list[Step], ExitStack]] = {}
    with ExitStack() as locks:
        locks.callback(files.remove, planner.home.ahead)
        while True:
            started = {step for batch, _ in running.values() for step in batch}
            if len(running) < slots:
                lock = locks.enter_context(ExitStack())
                if batch := _next_batch(planner, pending, started, launcher.overlaps):
                    pending = [step for step in pending if step not in batch]
                    lock.enter_context(planner.home.lock(overlap.lock_name(batch[0].year)))
                    running[launcher.launch(batch)] = batch, lock
                    continue
                years_done = not any(step.year for step in started)
                if years_done and (step := _next_product(planner, products, started, ahead)):
                    products.remove(step)
                    if is_due(step):
                        running[launcher.launch([step])] = [step], lock
                    continue
                if future := ahead.launch(() if years_done else [*pending, *started]):
                    running[future] = [], lock
                    continue
            if not running:
                break
            done = total - len(pending) - len(started) - len(products)
            listener.progress(_doing([batch for batch, _ in running.values()], products), done, total)
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                future.result()
                batch, lock = running.pop(future)
                lock.close()
                planner.forget(batch)
            pending = list(filter(is_due, pending))


def _next_product(
    planner: Planner, products: Sequence[Step], started: Collection[Step], ahead: WorkAhead
) -> Step | None:
    to_come = {step.name for step in [*products, *started]}
    for step in products:
        before = planner.graph.products_before(planner.graph.products[step.name])
        if to_come.isdisjoint(before) and ahead.is_done(step.name):
            return step
    return None


def _doing(batches: Sequence[Sequence[Step]], products: Sequence[Step]) -> Text:
    first = [batch[0] for batch in batches if batch]
    if years := ", ".join(str(step.year) for step in first if step.year):
        return Text("Computing {years}").format(years=years)
    return Text("Building {product}").format(product=(first or products[-1:])[0].name)


def _next_batch(
    planner: Planner, pending: Sequence[Step], started: Collection[Step], overlaps: bool
) -> list[Step]:
    busy, to_come = {step.year for step in started}, {*pending, *started}
    for year, steps in groupby(pending, key=lambda step: step.year):
        if year in busy:
            continue
        batch: list[Step] = []
        for step in steps:
            if all(
                parent in batch
                or (overlaps and parent in started)
                or (parent not in to_come and planner.status(parent).settled)
                for parent in planner.upstream(step)
            ):
                batch.append(step)
        if batch:
            return batch
    return []
