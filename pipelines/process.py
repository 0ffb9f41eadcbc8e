"""How every process that computes is set up."""

import atexit
import gc
import os
import signal
from collections.abc import Callable
from typing import Any, TypeVar

T = TypeVar("T")


def tune_process() -> None:
    """Call it before NumPy is imported."""
    # Years run side by side, and a sum split over threads could differ in its last digit.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(100_000, 20, 100)  # the default spends a tenth of the time walking imported modules
    atexit.register(gc.freeze)  # or it would walk them again for a second, to free what the system frees


def detach() -> None:
    """For a process that works for another."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    # The libraries' chatter would break the progress bar; a step's errors are in its record and its log.
    nowhere = os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, 1)
    os.dup2(nowhere, 2)


def with_room_for_frames(call: Callable[..., T], *args: Any) -> T:
    """Make a call whose frames all fit in one block of memory.

    CPython keeps frames in blocks of 16 KiB, and returns each to the system as soon as it is empty. Deep in
    Dagster's stack, a loop at the edge of a block then maps and unmaps one at every turn. This function's
    frame asks for just over 1 MiB, so it gets a block of two, and the calls below it use the rest.
    """
    return call(*args)


with_room_for_frames.__code__ = with_room_for_frames.__code__.replace(co_stacksize=2**17)
