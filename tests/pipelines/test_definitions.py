"""The graph as Dagster sees it, and what a run leaves for its UI."""

import os
import subprocess
import sys
from pathlib import Path

import dagster as dg
import pytest

from cavalete.pipelines import launchers
from cavalete.pipelines.definitions import build_definitions
from cavalete.pipelines.execution import open_instance
from cavalete.store.home import Home
from cavalete.store.reading import load
from tests.pipelines import toy

ROOT = Path(__file__).resolve().parents[2]
# Each asset, and what it needs: `tfp:20` is twenty years of `tfp`.
GRAPH = """
archived_inputs <-
dea_intervals <- dea_scores
dea_scores <- providers quality_grades
economic_losses <- indicators municipalities providers:2 quality_grades
fator_x <- dea_scores:3 tfp:20
fator_x_robustness <- dea_intervals:3 dea_scores:3 fator_x tfp:20
indicators <- municipalities:2 providers:2
malmquist <- providers:2 quality_grades:2
municipal_efficiency <- municipalities quality_grades
municipalities <- archived_inputs
productivity <- malmquist:10 providers:11 quality_grades
provider_indicators <- municipalities:2 providers:2
providers <- archived_inputs
quality_findings <- indicators municipalities:2 provider_indicators providers:2
quality_grades <- indicators municipalities:2 provider_indicators providers:2
ranking <- indicators:2 municipalities:2 quality_grades
series_break <- municipalities:3
site <- release
tfp <- providers:2 quality_grades:2
"""


@pytest.fixture(scope="module")
def assets(tmp_path_factory):
    specs = build_definitions(Home.create(tmp_path_factory.mktemp("empty"))).resolve_all_asset_specs()
    return {spec.key.to_user_string(): spec for spec in specs}


def test_the_graph_is_as_drawn(assets):
    def needed(dep):
        years = 1 - getattr(dep.partition_mapping, "start_offset", 0)
        return dep.asset_key.to_user_string() + (f":{years}" if years > 1 else "")

    drawn = {name: sorted(map(needed, spec.deps)) for name, spec in assets.items() if name != "release"}
    assert [
        " ".join([name, "<-", *drawn[name]]).strip() for name in sorted(drawn)
    ] == GRAPH.strip().splitlines()
    yearly = {name for name, spec in assets.items() if spec.partitions_def} - {"release"}
    assert set(map(needed, assets["release"].deps)) == yearly


def test_every_asset_is_described_and_versioned(assets):
    for name, spec in assets.items():
        assert all([spec.description, spec.group_name, spec.kinds]), name
        assert spec.code_version or name == "archived_inputs"
    assert assets["fator_x"].partitions_def.get_partition_keys()[0] == "1995"


def test_the_workspace_file_loads(tmp_path):
    environment = os.environ | {"CAVALETE_HOME": str(tmp_path / "none"), "DAGSTER_HOME": str(tmp_path)}
    (tmp_path / "dagster.yaml").write_bytes((ROOT / "dagster.yaml").read_bytes())
    command = [sys.executable, "-m", "dagster", "definitions", "validate", "-w", "workspace.yaml"]
    done = subprocess.run(
        command, cwd=ROOT, env=environment, capture_output=True, encoding="utf-8", check=False
    )
    assert done.returncode == 0, done.stderr


def test_a_run_shows_each_year_with_its_metadata_and_versions(demo_copy):
    with open_instance(Home.open(demo_copy)) as instance:
        runs = instance.get_runs(dg.RunsFilter(job_name="reference_year"))
        assert {run.tags["dagster/partition"] for run in runs} == {str(year) for year in range(2002, 2023)}
        assert all(run.is_success for run in runs)
        wanted = dg.AssetRecordsFilter(dg.AssetKey("economic_losses"), asset_partitions=["2022"])
        shown = instance.fetch_materializations(wanted, limit=1).records[0].asset_materialization
        assert instance.telemetry_enabled is False
    table = load(demo_copy, "economic_losses", 2022)
    assert shown.metadata["dagster/row_count"].value == len(table)
    assert shown.metadata["with_target"].value == table["target_l_conn_day"].count()
    assert [column.name for column in shown.metadata["dagster/column_schema"].schema.columns] == list(table)
    assert str(table["municipality_code"].iloc[0]) in shown.metadata["preview"].value
    assert {"dagster/code_version", "dagster/data_version"} <= set(shown.tags)


def test_a_blocking_check_shows_on_its_own_year(versions, tmp_path):
    paths = [toy.export(tmp_path, 2010, toy.STOPS), toy.export(tmp_path, 2011, 1)]
    report = toy.run(tmp_path / "home", *paths, launcher=launchers.ThroughDagster)
    assert (report.unpublished, report.published) == ([2010], [2011])
    with open_instance(Home.open(tmp_path / "home")) as instance:
        key = dg.AssetCheckKey(dg.AssetKey("volume"), "not_cursed")
        history = instance.event_log_storage.get_asset_check_execution_history(key, limit=5)
    assert {each.evaluation.partition: each.evaluation.passed for each in history} == {
        "2010": False,
        "2011": True,
    }
