"""Worker processes that start when first needed and never outlive their run."""

import multiprocessing
import os
import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from types import TracebackType
from typing import Any, Self, TypeVar

from cavalete.pipelines import nursery
from cavalete.pipelines.process import detach, tune_process, with_room_for_frames

T = TypeVar("T")


def default_jobs() -> int:
    """One worker per core, up to four: each may take 1 GB, and more only queue on Dagster's database."""
    return min(os.cpu_count() or 1, 4)


class Workers:
    """With `jobs=0` the calls run in this process, one after another."""

    def __init__(self, jobs: int) -> None:
        self.jobs = jobs
        self._pool: ProcessPoolExecutor | None = None
        self._start_method = "spawn"

    def expect_a_year(self) -> None:
        """Start on the imports that computing a year takes. Calls go on in light workers meanwhile."""
        if self.jobs:
            _quiet_helper()
            nursery.start()

    def turn_to_computing(self) -> None:
        """From now on, use workers that have those imports, if they were started."""
        if nursery.is_running():
            self.restart()
            self._start_method = "forkserver"

    def submit(self, call: Callable[..., T], *args: Any) -> Future[T]:
        if self.jobs == 0:
            done: Future[T] = Future()
            try:
                done.set_result(call(*args))
            except Exception as error:
                done.set_exception(error)
            return done
        if self._pool is None:
            _quiet_helper()
            self._others = set(multiprocessing.active_children())
            context = multiprocessing.get_context(self._start_method)
            self._pool = ProcessPoolExecutor(self.jobs, context, _start_worker)
        try:
            return self._pool.submit(with_room_for_frames, call, *args)
        except (EOFError, ConnectionError) as error:  # the nursery was ended before it could fork
            raise BrokenExecutor from error

    def restart(self) -> None:
        """After a worker has died, which ends them all. The next call starts new ones."""
        if self._pool is not None:
            self._pool.shutdown(cancel_futures=True)
            self._pool = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: TracebackType | None) -> None:
        if self._pool is not None:
            if error is not None:  # every write is atomic, so a worker can be ended at any point
                for worker in set(multiprocessing.active_children()) - self._others:
                    worker.kill()
            self._pool.shutdown(cancel_futures=True)
        if self.jobs:
            nursery.stop()


def _quiet_helper() -> None:
    """Python's helper process frees the locks of a worker that was ended, and need not say so."""
    os.environ.setdefault("PYTHONWARNINGS", "ignore::UserWarning:multiprocessing.resource_tracker")


def _start_worker() -> None:
    tune_process()
    detach()
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
