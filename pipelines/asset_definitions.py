"""Stages, the release and products as Dagster assets."""

from collections.abc import Callable, Iterator
from typing import Any

import dagster as dg

from cavalete.assets.product import Product
from cavalete.assets.stage import Stage
from cavalete.errors import CavaleteError
from cavalete.pipelines import asset_metadata, liveness, observed, preparation, reported
from cavalete.pipelines.graph import PUBLISHING, RELEASE, Graph
from cavalete.pipelines.home_resource import HomeResource
from cavalete.pipelines.io_manager import IO_MANAGER
from cavalete.pipelines.observations import Observer
from cavalete.pipelines.planner import Planner, State
from cavalete.pipelines.steps import run_step
from cavalete.pipelines.years import YEARS
from cavalete.store.files import fingerprint
from cavalete.store.partitions import Record, Step

Lineage = dict[str, dict[str, asset_metadata.Columns]]
Results = Iterator[dg.MaterializeResult[None] | dg.AssetCheckResult]
# One run takes a whole range of years, and hands each to a run of its own: see `preparation`.
_ONE_RUN = dg.BackfillPolicy.single_run()


def asset_keys(graph: Graph, name: str) -> list[dg.AssetKey]:
    names = [table.name for table in graph.stages[name].asset_tables] if name in graph.stages else [name]
    return [dg.AssetKey(each) for each in names]


def stage_assets(planner: Planner, stage: Stage, lineage: Lineage | None) -> dg.AssetsDefinition:
    """Without the columns' `lineage`, the specs leave out all that only the UI reads."""
    years_read: dict[str, int] = {}
    for need in stage.needs:
        if need.table in planner.graph.maker:
            asset = planner.graph.asset_of(need.table)
            years_read[asset] = max(years_read.get(asset, 0), need.reach(planner.recipe.settings) + 1)
    deps = [dg.AssetDep(asset, partition_mapping=_window(years)) for asset, years in years_read.items()]
    shown, remark = stage.asset_tables, stage.remark(planner.recipe.settings)
    carried = {table.name: [each for each in stage.tables if each not in shown] for table in shown[:1]}
    specs = [
        _spec(
            planner,
            stage.name,
            table.name,
            deps=deps,
            description=asset_metadata.description(table, carried.get(table.name, []), years_read, remark),
            metadata=asset_metadata.of_spec(table, years_read, lineage.get(table.name, {}))
            if lineage
            else {},
            group=stage.group,
            kinds=set(stage.kinds),
        )
        for table in shown
    ]
    checks = {
        check: dg.AssetCheckSpec(
            check.name,
            asset=check.table,
            description=str(check.description),
            blocking=check.blocking,
            partitions_def=YEARS,
        )
        for check in stage.checks
    }

    def results(context: dg.AssetExecutionContext, planner: Planner, record: Record, reused: bool) -> Results:
        for table in shown:
            if dg.AssetKey(table.name) in context.selected_asset_keys:
                companions = carried.get(table.name, [])
                stored = [record.tables.get(each.name) for each in (table, *companions)]
                # A result's own metadata would be stored once more, with the step's output.
                context.add_asset_metadata(
                    asset_metadata.of_step(record, reused)
                    | asset_metadata.of_table(planner.home, table, int(context.partition_key), record)
                    | asset_metadata.of_companions(companions, record),
                    table.name,
                )
                version = dg.DataVersion(fingerprint(stored))
                yield dg.MaterializeResult(asset_key=table.name, data_version=version)
        for check, spec in checks.items():
            if spec.key in context.selected_asset_check_keys:
                yield asset_metadata.check_result(check, record)

    return _step(stage.name, specs, list(checks.values()), results)


def release_asset(planner: Planner) -> dg.AssetsDefinition:
    spec = _spec(
        planner,
        RELEASE,
        RELEASE,
        deps=[
            dg.AssetDep(key, partition_mapping=_window(1))
            for name in planner.graph.stages
            for key in asset_keys(planner.graph, name)
        ],
        description="The year's tables in every format, with a manifest, made current in one atomic step.",
        metadata={},
        group=PUBLISHING,
        kinds={"parquet", "csv"},
    )
    return _step(RELEASE, [spec], [], _folder_result)


def product_asset(planner: Planner, product: Product) -> dg.AssetsDefinition:
    spec = _spec(
        planner,
        product.name,
        product.name,
        deps=[dg.AssetDep(name) for name in (RELEASE, *planner.graph.products_before(product))],
        description=str(product.description),
        metadata={},
        group=product.group,
        kinds=set(product.kinds),
    )
    return _step(product.name, [spec], [], _folder_result)


def _window(years: int) -> dg.PartitionMapping:
    """A year and those before it, as far as they exist."""
    if years == 1:  # the default means the same, and walks a calendar at every step to find that out
        return dg.IdentityPartitionMapping()
    return dg.TimeWindowPartitionMapping(start_offset=1 - years, allow_nonexistent_upstream_partitions=True)


def _spec(
    planner: Planner,
    step: str,
    key: str,
    *,
    deps: list[dg.AssetDep],
    description: str,
    metadata: dict[str, Any],
    group: str,
    kinds: set[str],
) -> dg.AssetSpec:
    sources = [
        dg.AssetDep(dg.AssetKey(each.key), partition_mapping=_window(1) if each.yearly else None)
        for each in observed.read_by(planner, step)
    ]
    return dg.AssetSpec(
        key,
        deps=[*deps, *sources],
        description=description,
        metadata=metadata,
        group_name=group,
        kinds=kinds,
        code_version=planner.code_version(step),
        partitions_def=None if step in planner.graph.products else YEARS,
        skippable=True,
    ).with_io_manager_key(IO_MANAGER)


def _step(
    name: str,
    specs: list[dg.AssetSpec],
    checks: list[dg.AssetCheckSpec],
    results: Callable[[dg.AssetExecutionContext, Planner, Record, bool], Results],
) -> dg.AssetsDefinition:
    yearly = specs[0].partitions_def is not None

    @dg.multi_asset(name=name, specs=specs, check_specs=checks, can_subset=True, backfill_policy=_ONE_RUN)
    def compute(context: dg.AssetExecutionContext, home: HomeResource) -> Results:
        home.work.refuse_if_failed()
        if preparation.is_range(context.run):
            context.log.info("Each year was computed and recorded in a run of its own.")
            return
        planner, step = home.work.planner, Step(name, int(context.partition_key) if yearly else None)
        yield from results(context, planner, *_up_to_date(planner, step))
        whole = len(context.selected_asset_keys) + len(context.selected_asset_check_keys) == len(
            specs + checks
        )
        if whole and liveness.is_the_homes(context.instance, planner.home):
            reported.mark(planner, step)
        if name not in planner.graph.stages:  # what the run's products are made from has just changed
            products = (each for each in planner.graph.products if context.job_def.has_node_named(each))
            Observer(context.instance).before(planner, [Step(each) for each in products if each != name])

    return compute


def _folder_result(
    context: dg.AssetExecutionContext, planner: Planner, record: Record, reused: bool
) -> Results:
    yield dg.MaterializeResult(
        data_version=dg.DataVersion(fingerprint(record.files)),
        metadata=asset_metadata.of_step(record, reused) | asset_metadata.of_folder(record),
    )


def _up_to_date(planner: Planner, step: Step) -> tuple[Record, bool]:
    """A step's record, and whether it was fresh already. Nothing is made from a stale table."""
    if step.year is not None and step.year not in planner.recipe.inputs:
        raise _failure(str(preparation.no_files([step.year], planner.home)))
    if step.name not in (*planner.graph.yearly, *planner.graph.products):
        raise _failure(f"`{step.name}` was switched off or removed. Reload the definitions.")
    status = planner.status(step)
    if status.state is State.WAITING:
        cause = planner.holding_back(step)
        raise _failure(f"{step} needs {cause}: {planner.status(cause).reason}")
    try:
        record = planner.record(step) if status.settled else run_step(planner, step)
    except CavaleteError as error:
        raise _failure(str(error)) from None
    if record is None or (status.state is State.STOPPED and record.outcome != "stopped"):
        raise _failure(f"{step.year} is stopped: {status.reason}")
    return record, status.settled


def _failure(message: str) -> dg.Failure:
    return dg.Failure(message, allow_retries=False)
