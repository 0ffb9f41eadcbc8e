"""The graph as Dagster sees it, and what a run leaves for its UI."""

import json
import os
import subprocess
import sys
from datetime import UTC, datetime
from pathlib import Path

import dagster as dg
import pytest

from cavalete.catalogue.tables import tables
from cavalete.pipelines import expected, launchers
from cavalete.pipelines.definitions import build_definitions
from cavalete.pipelines.execution import open_instance
from cavalete.sources.catalogue import fields
from cavalete.store.home import Home
from cavalete.store.reading import load
from tests.pipelines import toy
from tests.pipelines.dagster_view import View

ROOT = Path(__file__).resolve().parents[2]
SNAPSHOT = Path(__file__).with_name("graph.txt")


@pytest.fixture(scope="module")
def definitions(tmp_path_factory):
    return build_definitions(Home.create(tmp_path_factory.mktemp("empty")))


@pytest.fixture(scope="module")
def assets(definitions):
    return {spec.key.to_user_string(): spec for spec in definitions.resolve_all_asset_specs()}


def drawn(definitions, assets):
    """`tfp:20` is twenty years of `tfp`."""

    def needed(dep):
        years = 1 - getattr(dep.partition_mapping, "start_offset", 0)
        return dep.asset_key.to_user_string() + (f":{years}" if years > 1 else "")

    graph = definitions.resolve_asset_graph()
    for name, spec in sorted(assets.items()):
        traits = [spec.group_name, *["yearly"] * bool(spec.partitions_def)]
        traits += ["observed"] * graph.get(spec.key).is_observable
        yield " ".join([f"{name} ({', '.join(traits)}) <-", *sorted(map(needed, spec.deps))])
        for key in sorted(graph.get(spec.key).check_keys):
            yield f"    check {key.name}" + " (blocking)" * graph.get(key).blocking
    for kind in ("jobs", "schedules", "sensors"):
        yield " ".join([f"{kind}:", *sorted(each.name for each in getattr(definitions, kind))])


def test_the_graph_is_as_drawn(definitions, assets):
    """With CAVALETE_UPDATE_SNAPSHOTS=1 it draws the graph anew, for the diff to be read."""
    lines = list(drawn(definitions, assets))
    if os.environ.get("CAVALETE_UPDATE_SNAPSHOTS"):
        SNAPSHOT.write_text("\n".join(lines) + "\n", encoding="utf-8")
    assert lines == SNAPSHOT.read_text(encoding="utf-8").splitlines()


def test_every_asset_is_described_and_versioned(definitions, assets):
    for name, spec in assets.items():
        assert all([spec.description, spec.group_name, spec.kinds]), name
        assert spec.code_version or definitions.resolve_asset_graph().get(spec.key).is_observable
        assert ("dagster/column_schema" in spec.metadata) == (name in tables()), name
    assert assets["fator_x"].partitions_def.get_partition_keys()[0] == "1995"
    assert assets["fator_x"].metadata["years of tfp"] == 21  # the two ends of 20 changes
    assert "a 20-year window" in assets["fator_x"].description


def test_column_lineage_joins_columns_that_exist_in_assets_that_are_read(assets):
    def columns(name):
        return {column.name for column in tables()[name].columns} | (
            set(fields()) if tables()[name].has_fields else set()
        )

    key = "dagster/column_lineage"
    lineages = {
        name: spec.metadata[key].deps_by_column for name, spec in assets.items() if key in spec.metadata
    }
    assert {"indicators", "dea_scores", "tfp", "fator_x", "economic_losses", "ranking"} <= set(lineages)
    for name, lineage in lineages.items():
        assert set(lineage) <= columns(name), name
        for source in (each for sources in lineage.values() for each in sources):
            assert source.asset_key in {dep.asset_key for dep in assets[name].deps}, (name, source)
            assert source.column_name in columns(source.asset_key.path[0]), (name, source)
    inputs = {each.column_name for each in lineages["dea_scores"]["score"]}
    assert inputs == {"FN026", "FN015", "FN010", "FN013", "AG010", "ES006"}


def test_the_schedule_expects_the_year_before_until_it_arrives(toy_home, tmp_path):
    home, view = Home.open(toy_home), View(toy_home)
    when = datetime(2016, 12, 20, 6, tzinfo=UTC)
    context = dg.build_schedule_context(scheduled_execution_time=when)
    (request,) = view.definitions.resolve_schedule_def("newest_year").evaluate_tick(context).run_requests
    assert request.run_config["ops"]["refresh_home"]["config"]["expected_year"] == 2015
    expected.expect(home, 2015)
    for _ in range(2):
        assert "the files of 2015 were expected" in view.tick().skip_message
    toy.run(toy_home, toy.export(tmp_path, 2015, 1))
    assert "expected" not in view.tick().skip_message
    assert view.checks("archived_inputs", "expected_year_arrived") == [(None, False), (None, True)]


def test_the_workspace_file_loads_and_dg_launches_a_range(demo_copy):
    environment = os.environ | {"CAVALETE_HOME": str(demo_copy), "DAGSTER_HOME": str(demo_copy / "dagster")}
    environment["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    environment |= {"DAGSTER_DISABLE_TELEMETRY": "1", "VIRTUAL_ENV": sys.prefix}

    def output(*command):
        done = subprocess.run(
            command, cwd=ROOT, env=environment, capture_output=True, encoding="utf-8", check=False
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    output("dagster", "definitions", "validate", "-w", "workspace.yaml")
    output("dg", "check", "defs")
    listed = json.loads(output("dg", "list", "defs", "--json"))
    assert "fator_x" in {asset["asset_key"] for asset in listed["assets"]}
    for year in (2002, 2003):
        (demo_copy / f"partitions/records/dea_scores/{year}.json").unlink()
    output("dg", "launch", "--assets", "dea_scores", "--partition-range", "2002...2003")
    view = View(demo_copy)
    assert [view.last("dea_scores", year).metadata["recomputed"].value for year in (2002, 2003)] == [True] * 2
    assert [run.tags.get("dagster/partition") for run in view.instance.get_runs(limit=2)] == ["2003", "2002"]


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
