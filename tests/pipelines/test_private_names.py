"""Each private name of Dagster that is used has a reason, an upper bound and a test of what it gives."""

import re
import tomllib

import dagster as dg

from cavalete.pipelines import instance
from cavalete.pipelines.event_log import HeldEventLog
from cavalete.pipelines.execution import open_instance
from cavalete.store.home import Home
from tests.test_architecture import ROOT, SOURCES, imports

# docs/dagster.md gives the reasons. The daemon's test executes again a run that the first four made.
ALLOWED = {
    "dagster._core.definitions.job_base.InMemoryJob",
    "dagster._core.execution.api.execute_run_iterator",
    "dagster._core.remote_origin.RegisteredCodeLocationOrigin",
    "dagster._core.remote_origin.RemoteRepositoryOrigin",
    "dagster._core.storage.event_log.SqliteEventLogStorage",
}


def test_no_other_private_name_is_imported():
    names = {name for module in SOURCES for name in imports(module)}
    assert {name for name in names if re.match(r"(dagster|great_expectations)\w*\.(.*\.)?_", name)} == ALLOWED


def test_both_libraries_are_held_below_their_next_minor_version():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    for name in ("dagster", "great-expectations"):
        (declared,) = (each for each in project["dependencies"] if each.startswith(f"{name}>="))
        assert re.fullmatch(rf"{name}>=1\.(\d+)[.\d]*,<1\.(\d+)", declared), declared


def test_dagsters_own_event_log_reads_what_the_held_one_wrote(tmp_path):
    @dg.asset
    def one():
        return dg.MaterializeResult(metadata={"rows": 1})

    home = Home.create(tmp_path)
    instance.prepare(home, print)
    with open_instance(home) as ours, dg.DagsterInstance.from_config(str(home.dagster)) as stock:
        assert isinstance(ours.event_log_storage, HeldEventLog)
        for run_id in [dg.materialize([one], instance=ours).run_id for _ in range(2)]:
            assert stock.all_logs(run_id) == ours.all_logs(run_id) != []
        assert len(stock.fetch_materializations(one.key, limit=5).records) == 2
        stock.delete_run(run_id)
        assert stock.all_logs(run_id) == []
