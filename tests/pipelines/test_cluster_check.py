"""A cluster is refused an instance that keeps anything in SQLite."""

from contextlib import nullcontext
from pathlib import Path

import pytest

from cavalete.errors import InputError
from cavalete.pipelines import instance
from cavalete.pipelines.cluster import check_storage

EXAMPLE = Path(__file__).resolve().parents[2] / "examples" / "cluster" / "dagster.yaml"
SERVED = "{module: dagster_postgres, class: PostgresStorage}"


@pytest.mark.parametrize(
    ("settings", "refusal"),
    [
        (EXAMPLE.read_text(encoding="utf-8"), ""),
        (f"run_storage: {SERVED}\nevent_log_storage: {SERVED}\nschedule_storage: {SERVED}", ""),
        (instance.CONFIGURATION, "names no storage"),
        ("# storage:\n#   postgres: {}", "names no storage"),
        (f"local_artifact_storage: {SERVED}", "names no storage"),
        ("storage:\n  sqlite:\n    base_dir: postgres", "SQLite"),
        ("storage: sqlite", "SQLite"),
        ("storage: {custom: {module: dagster, class: DagsterSqliteStorage}}", "SQLite"),
        (f"run_storage: {SERVED}", "SQLite"),
        ("storage: [", "is not YAML"),
    ],
)
def test_only_a_database_server_is_accepted(tmp_path, settings, refusal):
    (path := tmp_path / "dagster.yaml").write_text(settings, encoding="utf-8")
    with pytest.raises(InputError, match=refusal) if refusal else nullcontext():
        check_storage(path)
