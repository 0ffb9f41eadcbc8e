"""Dagster's entry point. The home is the folder that CAVALETE_HOME names, or `cavalete-home`."""

import os
import warnings
from pathlib import Path

import dagster as dg

from cavalete.pipelines import asset_definitions, automation, cluster, observations
from cavalete.pipelines.executor import executor
from cavalete.pipelines.graph import PRODUCTS_JOB, YEAR_JOB
from cavalete.pipelines.home_resource import HomeResource
from cavalete.pipelines.io_manager import IO_MANAGER, HomeIOManager
from cavalete.pipelines.planner import Planner
from cavalete.pipelines.survey import planner_of_today
from cavalete.pipelines.years import YEARS
from cavalete.store.home import Home

__all__ = ["PRODUCTS_JOB", "YEARS", "YEAR_JOB", "build_definitions", "defs"]

# Partitioned checks and windows that reach before 1995 are marked so; the tests hold both to their word.
warnings.filterwarnings("ignore", category=dg.BetaWarning)
warnings.filterwarnings("ignore", category=dg.PreviewWarning)


def build_definitions(home: Home) -> dg.Definitions:
    """The graph depends on the home: its settings give the windows and the studies, its cases the reviews."""
    from cavalete.pipelines.column_lineage import column_lineage  # it imports the methods

    planner = planner_of_today(home)
    operations = planner.recipe.settings.operations
    refresh = automation.refresh_job(executor(home, distributed=False))
    sensors = [automation.inbox_sensor(home, refresh, operations), automation.watch_sensor(home)]
    return dg.Definitions.merge(
        computing(planner, cluster.in_use(), column_lineage(planner.recipe.settings)),
        dg.Definitions(
            asset_checks=[observations.arrival_check(home)],
            jobs=[refresh],
            schedules=[automation.annual_schedule(home, refresh, operations)],
            sensors=[*sensors, automation.products_sensor(home)] if planner.graph.products else sensors,
        ),
    )


def computing(
    planner: Planner, distributed: bool, lineage: asset_definitions.Lineage | None = None
) -> dg.Definitions:
    """The assets and their jobs, which is all that a worker needs."""
    graph, path = planner.graph, str(planner.home.root)
    yearly = [asset_definitions.stage_assets(planner, stage, lineage) for stage in graph.stages.values()]
    yearly.append(asset_definitions.release_asset(planner))
    products = [asset_definitions.product_asset(planner, product) for product in graph.products.values()]
    jobs = [dg.define_asset_job(YEAR_JOB, yearly, description="Every table of one year, and its release.")]
    if products:
        jobs.append(dg.define_asset_job(PRODUCTS_JOB, products, description="The site and the tariff cases."))
    return dg.Definitions(
        assets=[*observations.observed_assets(planner), *yearly, *products],
        jobs=jobs,
        resources={"home": HomeResource(path=path), IO_MANAGER: HomeIOManager(path=path)},
        executor=executor(planner.home, distributed),
    )


@dg.definitions
def defs() -> dg.Definitions:
    path = Path(os.environ.get("CAVALETE_HOME") or "cavalete-home").resolve()
    return build_definitions(Home.open(path) if Home(path).marker.exists() else Home(path))
