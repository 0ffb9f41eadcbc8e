"""A process that imports the libraries once, while files are read, and from which the workers are forked.

It is Python's fork server, started early and ended with the run. Only Linux forks safely after those imports.
Elsewhere each worker imports for itself, as it does wherever this was not started.
"""

import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from multiprocessing import forkserver
from typing import Any

import psutil

_server: Any = forkserver._forkserver  # nothing public ends it
_started = threading.local()  # a run on another thread must not use a server that this one will end


def start() -> None:
    """For a run that is about to compute a year from its files, and so needs every library."""
    if sys.platform != "linux" or _server._forkserver_pid is not None:  # maybe the calling program's own
        return
    theirs = _server._preload_modules
    forkserver.set_forkserver_preload(["cavalete.pipelines.preloaded"])
    with suppress(OSError), _this_import_path():  # its socket may not fit in the temporary folder
        forkserver.ensure_running()
    forkserver.set_forkserver_preload(theirs)
    _started.pid = _server._forkserver_pid


def is_running() -> bool:
    return _server._forkserver_pid is not None and _server._forkserver_pid == getattr(_started, "pid", None)


def stop() -> None:
    """After its workers. A later run must not inherit this one's code and environment."""
    if is_running():
        psutil.Process(_started.pid).kill()  # it may still be importing
        _server._stop()


@contextmanager
def _this_import_path() -> Iterator[None]:
    """The server would look in the working folder first, and not where this process found Cavalete."""
    ours = {"PYTHONPATH": os.pathsep.join(sys.path), "PYTHONSAFEPATH": "1"}
    before = {name: os.environ[name] for name in ours if name in os.environ}
    os.environ.update(ours)
    try:
        yield
    finally:
        for name in ours:
            del os.environ[name]
        os.environ.update(before)
