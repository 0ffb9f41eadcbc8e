"""Dagster's entry point. The home is the folder that CAVALETE_HOME names, or `cavalete-home`."""

import os
import warnings
from pathlib import Path

import dagster as dg

from cavalete.pipelines import asset_definitions, automation, cluster
from cavalete.pipelines.asset_definitions import ARCHIVE, HomeResource
from cavalete.pipelines.planner import Planner
from cavalete.pipelines.recipe import Recipe
from cavalete.store.home import Home

YEAR_JOB = "reference_year"
PRODUCTS_JOB = "products"

# Partitioned checks and windows that reach before 1995 are marked so; the tests hold both to their word.
warnings.filterwarnings("ignore", category=dg.BetaWarning)
warnings.filterwarnings("ignore", category=dg.PreviewWarning)


def build_definitions(home: Home) -> dg.Definitions:
    """The graph depends on the home: its settings give the windows and the studies, its cases the reviews."""
    planner = Planner(home, Recipe.of(home))
    yearly = [asset_definitions.stage_assets(planner, stage) for stage in planner.graph.stages.values()]
    yearly.append(asset_definitions.release_asset(planner))
    products = [
        asset_definitions.product_asset(planner, product) for product in planner.graph.products.values()
    ]
    operations = planner.recipe.settings.operations
    jobs = [dg.define_asset_job(YEAR_JOB, yearly, description="Every table of one year, and its release.")]
    if products:
        jobs.append(dg.define_asset_job(PRODUCTS_JOB, products, description="The site and the tariff cases."))
    return dg.Definitions(
        assets=[ARCHIVE, *yearly, *products],
        jobs=[*jobs, automation.refresh_job],
        schedules=[automation.annual_schedule(operations)],
        sensors=[automation.inbox_sensor(operations)],
        resources={"home": HomeResource(path=str(home.root))},
        executor=_executor(),
    )


def _executor() -> dg.ExecutorDefinition:
    if not cluster.in_use():
        return dg.in_process_executor
    from dagster_celery import celery_executor

    return celery_executor.configured({"broker": {"env": cluster.BROKER}, "backend": {"env": cluster.BROKER}})


@dg.definitions
def defs() -> dg.Definitions:
    path = Path(os.environ.get("CAVALETE_HOME") or "cavalete-home").resolve()
    return build_definitions(Home.open(path) if Home(path).marker.exists() else Home(path))
