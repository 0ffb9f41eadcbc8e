"""Dagster's web server and daemon, on one home."""

import os
import signal
import socket
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.pipelines import configuration, instance, liveness
from cavalete.pipelines.execution import open_instance
from cavalete.store.home import Home
from cavalete.store.ledger import Ledger

_SECONDS_TO_STOP = 10


def serve(
    home_path: Path, host: str, port: int, say: Callable[[Text], None], warn: Callable[[Text], None]
) -> int:
    """Run until interrupted, and return the exit code."""
    _check_address(host, port)
    home = Home.create(home_path)
    with home.lock(say=say):
        ledger = Ledger.load(home)
        configuration.adopt(home, ledger, None, warn)
        ledger.save(home)
        instance.prepare(home, warn)
        with open_instance(home) as dagster:
            liveness.end_dead_runs(dagster, starting_up=True)
    home.inbox.mkdir(exist_ok=True)
    words = Text("Starting at http://{host}:{port}. Files put in {inbox} are taken in. Ctrl-C stops it.")
    say(words.format(host=host, port=port, inbox=home.inbox))
    arguments = [
        "dev",
        "--module-name",
        "cavalete.pipelines.definitions",
        "--host",
        host,
        "--port",
        str(port),
    ]
    environment = {
        "CAVALETE_HOME": str(home.root),
        "DAGSTER_HOME": str(home.dagster),
        "PYTHONWARNINGS": "ignore",
    }
    # A shell's `&` leaves SIGINT ignored, and Dagster stops by sending it to itself.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # Dagster imports from its working folder and reads a `.env` there, so it gets one of its own.
    server = subprocess.Popen(
        [sys.executable, "-m", "dagster", *arguments], cwd=home.dagster, env=os.environ | environment
    )
    signal.signal(signal.SIGTERM, lambda *_: server.terminate())
    try:
        return server.wait()
    except KeyboardInterrupt:
        with suppress(subprocess.TimeoutExpired):  # a terminal's Ctrl-C reaches Dagster too, which tidies up
            server.wait(_SECONDS_TO_STOP)
        server.terminate()
        server.wait()
        return 0


def _check_address(host: str, port: int) -> None:
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except OSError as error:
        cause = Text("cannot listen on {host}:{port} ({error})").format(
            host=host, port=port, error=error.strerror
        )
        raise InputError(cause, remedy=Text("Choose another with --port or --host.")) from None
