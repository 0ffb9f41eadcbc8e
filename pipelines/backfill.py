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
from cavalete.store.partitions import Step


def backfill(
    planner: Planner, steps: Sequence[Step], launcher: Launcher, slots: int, listener: Listener
) -> None:
    """Launch batches until each step is settled, has been tried, or follows one that failed.

    A batch is all that one year can do at that moment. Nothing is kept but the steps' own records,
    so a backfill that was interrupted resumes by being run again.
    """

    def is_due(step: Step) -> bool:
        return not (planner.status(step).settled and launcher.has_recorded(planner, step))

    pending = [step for step in steps if step.year is not None and is_due(step)]
    products = [step for step in steps if step.year is None]
    total = len(pending) + len(products)
    running: dict[Future[None], tuple[list[Step], ExitStack]] = {}
    with ExitStack() as locks:
        while True:
            started = {step for batch, _ in running.values() for step in batch}
            if len(running) < slots and (batch := _next_batch(planner, pending, started, launcher.overlaps)):
                pending = [step for step in pending if step not in batch]
                lock = locks.enter_context(ExitStack())
                lock.enter_context(planner.home.lock(overlap.lock_name(batch[0].year)))
                running[launcher.launch(batch)] = batch, lock
                continue
            if not running:
                break
            years = ", ".join(str(batch[0].year) for batch, _ in running.values())
            done = total - len(pending) - len(started) - len(products)
            listener.progress(Text("Computing {years}").format(years=years), done, total)
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                future.result()
                batch, lock = running.pop(future)
                lock.close()
                planner.forget(batch)
            pending = list(filter(is_due, pending))
    for _, group in groupby(products, key=lambda step: planner.graph.products[step.name].after):
        if batch := list(filter(is_due, group)):
            doing = Text("Building {product}").format(product=batch[0].name)
            listener.progress(doing, total - len(products) + products.index(batch[0]), total)
            launched = [launcher.launch(batch[start::slots]) for start in range(min(slots, len(batch)))]
            for future in launched:
                future.result()
            planner.forget(batch)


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
