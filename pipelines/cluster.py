"""Steps on Celery workers. It is in force when CAVALETE_BROKER names a broker, such as `redis://host/0`."""

import os
from pathlib import Path

import yaml

from cavalete.documents.text import Text
from cavalete.errors import InputError

BROKER = "CAVALETE_BROKER"
_STORES = ("run_storage", "event_log_storage", "schedule_storage")


def in_use() -> bool:
    return bool(os.environ.get(BROKER))


def check(dagster_settings: Path) -> None:
    """Refuse early what would otherwise be a run that waits for ever."""
    try:
        from celery import Celery
        from kombu.exceptions import KombuError
    except ImportError:
        cause = Text("{variable} is set, but Celery is not installed").format(variable=BROKER)
        remedy = Text("Install it with `pip install 'cavalete[cluster]'`, or unset the variable.")
        raise InputError(cause, remedy=remedy) from None
    check_storage(dagster_settings)
    try:
        with Celery(broker=os.environ[BROKER], set_as_current=False) as app:
            app.connection().ensure_connection(max_retries=1).release()
            workers = app.control.ping(timeout=10, limit=1)
    except (KombuError, KeyError, ValueError, OSError) as error:
        cause = Text("the broker in {variable} cannot be reached ({error})")
        raise InputError(cause.format(variable=BROKER, error=error), remedy=Text("Start it.")) from None
    if not workers:
        raise InputError(
            Text("no Celery worker answers"), remedy=Text("Start one, as docs/cluster.md shows.")
        )


def check_storage(path: Path) -> None:
    """Dagster puts on SQLite whichever of its three stores the file does not place elsewhere."""
    where, remedy = str(path), Text("Add PostgreSQL to it, as docs/cluster.md shows.")
    try:
        settings = yaml.safe_load(path.read_bytes())
    except yaml.YAMLError as error:
        cause = Text("is not YAML ({error})").format(error=" ".join(str(error).split()))
        raise InputError(cause, where=where, remedy=remedy) from None
    named = {key: settings.get(key) for key in ("storage", *_STORES)} if isinstance(settings, dict) else {}
    if not any(named.values()):
        cause = Text("names no storage, and SQLite cannot serve several machines")
        raise InputError(cause, where=where, remedy=remedy)
    if not all(
        map(_is_a_server, [named["storage"]] if named["storage"] else [named[key] for key in _STORES])
    ):
        cause = Text("keeps its history in SQLite, which cannot serve several machines")
        raise InputError(cause, where=where, remedy=remedy)


def _is_a_server(store: object) -> bool:
    if not isinstance(store, dict):
        return False
    custom = store.get("custom", store)
    if isinstance(custom, dict) and "class" in custom:
        return not any(
            word in f"{custom.get('module')}.{custom['class']}".lower() for word in ("sqlite", "memory")
        )
    return "postgres" in store or "mysql" in store
