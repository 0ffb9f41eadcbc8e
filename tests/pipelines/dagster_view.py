"""What Dagster's UI would show of a home, asked of the same code that answers it, with no server."""

import dagster as dg
from dagster._core.asset_graph_view.asset_graph_view import AssetGraphView
from dagster._core.definitions.data_version import CachingStaleStatusResolver

from cavalete.pipelines import instance
from cavalete.pipelines.definitions import YEARS, build_definitions
from cavalete.pipelines.execution import open_instance
from cavalete.store.home import Home


class View:
    def __init__(self, path):
        self.home = Home.open(path)
        instance.prepare(self.home, print)
        self.instance = open_instance(self.home)
        self.definitions = build_definitions(self.home)

    def materialise(self, *assets, year=None, years=None):
        """As the Materialize button does."""
        ends = ("dagster/asset_partition_range_start", "dagster/asset_partition_range_end")
        return self.definitions.resolve_implicit_global_asset_job_def().execute_in_process(
            instance=self.instance,
            asset_selection=list(map(dg.AssetKey, assets)),
            partition_key=year and str(year),
            tags=years and dict(zip(ends, map(str, years), strict=True)),
            run_config={"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}},
            raise_on_error=False,
        )

    def tick(self, sensor="watch_home", cursor=None):
        context = dg.build_sensor_context(self.instance, cursor, definitions=self.definitions)
        return self.definitions.resolve_sensor_def(sensor).evaluate_tick(context)

    def stale(self):
        """Each as `asset year`."""
        graph = self.definitions.resolve_asset_graph()
        loading = AssetGraphView.for_test(self.definitions, self.instance)
        resolver = CachingStaleStatusResolver(self.instance, graph, loading)
        return {
            f"{key.to_user_string()} {year or ''}".strip()
            for key in graph.materializable_asset_keys
            for year in (self.instance.get_materialized_partitions(key) or [None])
            if resolver.get_status(key, year).name == "STALE"
        }

    def states(self, asset):
        found = self.instance.get_status_by_partition(dg.AssetKey(asset), YEARS.get_partition_keys(), YEARS)
        return {int(year): state.name for year, state in found.items() if state}

    def last(self, asset, year=None):
        wanted = dg.AssetRecordsFilter(dg.AssetKey(asset), asset_partitions=year and [str(year)])
        return self.instance.fetch_materializations(wanted, limit=1).records[0].asset_materialization

    def observed(self, *key, year=None):
        wanted = dg.AssetRecordsFilter(dg.AssetKey(key), asset_partitions=year and [str(year)])
        return self.instance.fetch_observations(wanted, limit=1).records[0].asset_observation

    def checks(self, asset, name):
        """Each evaluation as its year and whether it passed, the oldest first."""
        key = dg.AssetCheckKey(dg.AssetKey(asset), name)
        history = self.instance.event_log_storage.get_asset_check_execution_history(key, limit=100)
        done = [each.evaluation for each in reversed(history) if each.status.name != "PLANNED"]
        return [(each.partition and int(each.partition), each.passed) for each in done]


def failure_of(result):
    assert not result.success
    return " ".join(each.step_failure_data.error.to_string() for each in result.get_step_failure_events())
