"""Stages, the release and products as Dagster assets."""

from collections.abc import Iterator
from functools import cached_property
from pathlib import Path

import dagster as dg

from cavalete.assets.product import Product
from cavalete.assets.stage import Stage
from cavalete.errors import CavaleteError
from cavalete.pipelines import asset_metadata, overlap
from cavalete.pipelines.graph import FIRST_YEAR, RELEASE, Graph
from cavalete.pipelines.planner import Planner, State
from cavalete.pipelines.recipe import Recipe
from cavalete.pipelines.steps import run_step
from cavalete.schema import Table
from cavalete.store.files import fingerprint
from cavalete.store.home import Home
from cavalete.store.partitions import Record, Step

# It runs to the current year, so a new reference year needs no change here.
YEARS = dg.TimeWindowPartitionsDefinition(
    start=str(FIRST_YEAR), fmt="%Y", cron_schedule="0 0 1 1 *", end_offset=1
)
ARCHIVE = dg.AssetSpec(
    "archived_inputs",
    description="SNIS and SINISA files as downloaded, kept by content hash. Runs and the inbox add them.",
    group_name="inputs",
    kinds={"csv", "excel"},
)


class HomeResource(dg.ConfigurableResource):  # type: ignore[type-arg]
    """The home folder, with the inputs and settings that were in force when the run started."""

    path: str

    @cached_property
    def planner(self) -> Planner:
        home = Home.open(Path(self.path))
        return Planner(home, Recipe.of(home))


def asset_tables(stage: Stage) -> list[Table]:
    """The tables of a stage that are assets of their own."""
    checked = {check.table for check in stage.checks}
    first, *rest = stage.tables
    return [first, *(table for table in rest if table in stage.more_assets or table.name in checked)]


def asset_keys(graph: Graph, name: str) -> list[dg.AssetKey]:
    names = [table.name for table in asset_tables(graph.stages[name])] if name in graph.stages else [name]
    return [dg.AssetKey(each) for each in names]


def window(years_back: int) -> dg.PartitionMapping | None:
    """A year and the `years_back` before it, as far as they exist."""
    if not years_back:
        return None
    return dg.TimeWindowPartitionMapping(start_offset=-years_back, allow_nonexistent_upstream_partitions=True)


def stage_assets(planner: Planner, stage: Stage) -> dg.AssetsDefinition:
    reaches: dict[str, int] = {}
    for need in stage.needs:
        if maker := planner.graph.maker.get(need.table):
            names = [table.name for table in asset_tables(maker)]
            asset = need.table if need.table in names else names[0]
            reaches[asset] = max(reaches.get(asset, 0), need.reach(planner.recipe.settings))
    deps = [dg.AssetDep(asset, partition_mapping=window(reach)) for asset, reach in reaches.items()]
    shown = asset_tables(stage)
    carried: dict[str, list[Table]] = {table.name: [] for table in shown}
    carried[shown[0].name] = [table for table in stage.tables if table not in shown]
    specs = [
        dg.AssetSpec(
            table.name,
            deps=[*deps, ARCHIVE] if stage.reads_inputs else deps,
            description=asset_metadata.description(table, carried[table.name]),
            group_name=stage.group,
            kinds=set(stage.kinds),
            code_version=planner.code_version(stage.name),
            partitions_def=YEARS,
        )
        for table in shown
    ]
    checks = [
        dg.AssetCheckSpec(
            check.name,
            asset=check.table,
            description=check.description,
            blocking=check.blocking,
            partitions_def=YEARS,
        )
        for check in stage.checks
    ]

    @dg.multi_asset(name=stage.name, specs=specs, check_specs=checks)
    def compute(
        context: dg.AssetExecutionContext, home: HomeResource
    ) -> Iterator[dg.MaterializeResult[None] | dg.AssetCheckResult]:
        year = int(context.partition_key)
        record, reused = _up_to_date(context, home.planner, Step(stage.name, year))
        for table in shown:
            stored = [record.tables.get(each.name) for each in (table, *carried[table.name])]
            yield dg.MaterializeResult(
                asset_key=table.name,
                data_version=dg.DataVersion(fingerprint(stored)),
                metadata=asset_metadata.of_step(record, reused)
                | asset_metadata.of_table(home.planner.home, table, year, record)
                | asset_metadata.of_companions(carried[table.name], record),
            )
        yield from (asset_metadata.check_result(check, record) for check in stage.checks)

    return compute


def release_asset(planner: Planner) -> dg.AssetsDefinition:
    @dg.asset(
        name=RELEASE,
        description="The year's tables in every format, with a manifest, made current in one atomic step.",
        deps=[key for name in planner.graph.stages for key in asset_keys(planner.graph, name)],
        partitions_def=YEARS,
        group_name="publishing",
        kinds={"parquet", "csv"},
        code_version=planner.code_version(RELEASE),
    )
    def publish(context: dg.AssetExecutionContext, home: HomeResource) -> dg.MaterializeResult[None]:
        return _folder_result(*_up_to_date(context, home.planner, Step(RELEASE, int(context.partition_key))))

    return publish


def product_asset(planner: Planner, product: Product) -> dg.AssetsDefinition:
    @dg.asset(
        name=product.name,
        description=product.description,
        deps=[RELEASE, *planner.graph.products_before(product)],
        group_name=product.group,
        kinds=set(product.kinds),
        code_version=planner.code_version(product.name),
    )
    def build(context: dg.AssetExecutionContext, home: HomeResource) -> dg.MaterializeResult[None]:
        return _folder_result(*_up_to_date(context, home.planner, Step(product.name)))

    return build


def _folder_result(record: Record, reused: bool) -> dg.MaterializeResult[None]:
    return dg.MaterializeResult(
        data_version=dg.DataVersion(fingerprint(record.files)),
        metadata=asset_metadata.of_step(record, reused) | asset_metadata.of_folder(record),
    )


def _up_to_date(context: dg.AssetExecutionContext, planner: Planner, step: Step) -> tuple[Record, bool]:
    """A step's record, and whether it was fresh already.

    The UI can launch a step whose upstream is stale. That is brought up to date first: a result is
    never made from anything but today's inputs.
    """
    if step.year is not None and step.year not in planner.recipe.inputs:
        return Record({}, notes=[f"the home has no files of {step.year}"]), False
    if overlap.TAG in context.run.tags:
        overlap.await_earlier_years(planner, step)
    reused = planner.status(step).settled
    try:
        for each in [] if reused else planner.lineage(step):
            if not planner.status(each).settled:
                if each != step:
                    context.log.info(f"Computing {each} first: {planner.status(each).reason}.")
                run_step(planner, each)
    except CavaleteError as error:
        raise dg.Failure(str(error), allow_retries=False) from None
    record, status = planner.record(step), planner.status(step)
    if record is None or (status.state is State.STOPPED and record.outcome != "stopped"):
        raise dg.Failure(f"{step.year} is stopped: {status.reason}", allow_retries=False)
    return record, reused
