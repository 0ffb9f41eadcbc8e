"""The home's own Dagster instance, which holds the history of runs and no result."""

import sqlite3
import time
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from cavalete.documents.text import Text
from cavalete.pipelines import cluster
from cavalete.store import files
from cavalete.store.home import Home

CONFIGURATION = """\
# Dagster's settings for this home. Cavalete writes this file once; it is yours to edit.
telemetry:
  enabled: false
nux:
  enabled: false
compute_logs:
  module: dagster._core.storage.noop_compute_log_manager
  class: NoOpComputeLogManager
concurrency:
  runs:
    max_concurrent_runs: 2
"""
# Written once Dagster has made its databases, which two processes cannot do at the same time.
READY = ".ready"


def prepare(home: Home, warn: Callable[[Text], None]) -> None:
    """Give the instance its settings, and set its history aside if that is damaged."""
    settings = home.dagster / "dagster.yaml"
    if not settings.exists():
        files.write_atomically(settings, CONFIGURATION.encode())
    if cluster.in_use():
        cluster.check(settings)
    shared = ("history/runs.db", "history/runs/index.db", "schedules/schedules.db")
    damaged = [path for name in shared if (path := home.dagster / name).exists() and not _is_sound(path)]
    if damaged:
        aside = home.dagster / f"damaged-{time.time_ns()}"
        aside.mkdir()
        (home.dagster / READY).unlink(missing_ok=True)
        for folder in (home.dagster / "history", home.dagster / "schedules"):
            if folder.exists():
                files.replace(folder, aside / folder.name)
        words = Text("{path} is damaged. The history of runs starts afresh; the old one is in {aside}.")
        warn(words.format(path=damaged[0], aside=aside))


def _is_sound(database: Path) -> bool:
    try:
        with closing(sqlite3.connect(database)) as connection:
            return connection.execute("PRAGMA quick_check(1)").fetchone() == ("ok",)
    except sqlite3.OperationalError as error:  # busy or out of space, which is no damage
        return error.sqlite_errorcode & 0xFF != sqlite3.SQLITE_ERROR
    except (sqlite3.DatabaseError, UnicodeDecodeError):
        return False
