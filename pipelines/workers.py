"""Worker processes that start when first needed and never outlive their run."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from concurrent.futures import Future, ProcessPoolExecutor
from types import TracebackType
from typing import Any, Self, TypeVar

from cavalete.pipelines.process import tune_process, with_room_for_frames

T = TypeVar("T")


def default_jobs() -> int:
    """One worker per core, up to four: each may take 1 GB, and more only queue on Dagster's database."""
    return min(os.cpu_count() or 1, 4)


class Workers:
    """With `jobs=0` the calls run in this process, one after another."""

    def __init__(self, jobs: int) -> None:
        self.jobs = jobs
        self._pool: ProcessPoolExecutor | None = None

    def submit(self, call: Callable[..., T], *args: Any) -> Future[T]:
        if self.jobs == 0:
            done: Future[T] = Future()
            try:
                done.set_result(call(*args))
            except Exception as error:
                done.set_exception(error)
            return done
        if self._pool is None:
            # Python's helper process frees the locks of a worker that was ended, and need not say so.
            os.environ.setdefault("PYTHONWARNINGS", "ignore::UserWarning:multiprocessing.resource_tracker")
            self._others = set(multiprocessing.active_children())
            self._pool = ProcessPoolExecutor(self.jobs, multiprocessing.get_context("spawn"), _start_worker)
        return self._pool.submit(with_room_for_frames, call, *args)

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


def _start_worker() -> None:
    tune_process()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    threading.Thread(target=_end_with_parent, daemon=True).start()
    # The libraries' chatter would break the progress bar; a step's errors are in its record and its log.
    nowhere = os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, 1)
    os.dup2(nowhere, 2)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
