"""Dagster's web server and daemon, on one home."""

import http.client
import json
import os
import signal
import socket
import subprocess
import sys
from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path

from cavalete.documents.text import Text
from cavalete.errors import CavaleteError, InputError
from cavalete.pipelines import configuration, inbox, instance, liveness
from cavalete.pipelines.column_lineage import column_lineage
from cavalete.pipelines.execution import open_instance
from cavalete.pipelines.survey import planner_of_today
from cavalete.store.home import Home
from cavalete.store.ledger import Ledger

_SECONDS_TO_STOP = 10
_SECONDS_BETWEEN_LOOKS = 3
_RELOAD = json.dumps({"query": "mutation {reloadWorkspace {__typename}}"})


def serve(
    home_path: Path, host: str, port: int, say: Callable[[Text | str], None], warn: Callable[[Text], None]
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
            liveness.end_dead_runs(dagster, home, starting_up=True)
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
        return _follow_the_graph(server, home, host, port)
    except KeyboardInterrupt:
        with suppress(subprocess.TimeoutExpired):  # a terminal's Ctrl-C reaches Dagster too, which tidies up
            server.wait(_SECONDS_TO_STOP)
        server.terminate()
        server.wait()
        return 0


def _follow_the_graph(server: subprocess.Popen[bytes], home: Home, host: str, port: int) -> int:
    """Until the server ends, have it reload when the settings or the cases give the graph another shape."""
    looked_at, served = inbox.stamps(home), _shape(home)
    while True:
        with suppress(subprocess.TimeoutExpired):
            return server.wait(_SECONDS_BETWEEN_LOOKS)
        # A server that does not answer yet is asked again at the next look.
        with suppress(OSError, http.client.HTTPException, CavaleteError):
            if (stamps := inbox.stamps(home)) != looked_at:
                if (shape := _shape(home)) != served:
                    _reload(host, port)
                looked_at, served = stamps, shape


def _shape(home: Home) -> object:
    planner = planner_of_today(home)
    graph, settings = planner.graph, planner.recipe.settings
    windows = {name: [need.reach(settings) for need in stage.needs] for name, stage in graph.stages.items()}
    return windows, list(graph.products), settings.operations, column_lineage(settings)


def _reload(host: str, port: int) -> None:
    own = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    with closing(http.client.HTTPConnection(own, port, timeout=120)) as connection:
        connection.request("POST", "/graphql", _RELOAD, {"Content-Type": "application/json"})
        connection.getresponse().read()


def _check_address(host: str, port: int) -> None:
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except OSError as error:
        cause = Text("cannot listen on {host}:{port} ({error})").format(
            host=host, port=port, error=error.strerror
        )
        raise InputError(cause, remedy=Text("Choose another with --port or --host.")) from None
