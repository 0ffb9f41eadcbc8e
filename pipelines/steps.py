"""Run one step and record it. Dagster's assets call this, and so does `cavalete verify`."""

from dataclasses import replace
from typing import Any

from cavalete.assets.product import Product
from cavalete.assets.stage import Lacking, Result, Stage
from cavalete.documents.text import Text, joined, portuguese_of
from cavalete.errors import error_text
from cavalete.pipelines import release
from cavalete.pipelines.context import StageContext
from cavalete.pipelines.graph import RELEASE
from cavalete.pipelines.planner import Planner
from cavalete.store import files, partitions
from cavalete.store.conform import conform
from cavalete.store.partitions import Record, Step
from cavalete.store.releases import MANIFEST
from cavalete.store.tables import write_table


def run_step(planner: Planner, step: Step) -> Record:
    """Compute a step whose upstream steps are settled. An error is recorded, then raised."""
    ingredients: dict[str, Any] = {}
    try:
        ingredients = planner.ingredients(step)
        if step.year is None:
            record = _build(planner, planner.graph.products[step.name])
        elif step.name == RELEASE:
            record = _release(planner, step.year)
        else:
            record = _compute(planner, planner.graph.stages[step.name], step.year)
    except Exception as error:
        # A product's last good folder stays, and the record must name it for it ever to be removed.
        folder = planner.graph.products[step.name].folder if step.year is None else ""
        cause = error_text(error)
        failed = Record(ingredients, "failed", cause.en, folder=folder, portuguese=portuguese_of([cause]))
        partitions.write_record(planner.home, step, failed)
        raise
    else:
        record = replace(record, ingredients=ingredients)
        partitions.write_record(planner.home, step, record)
        return record
    finally:
        planner.forget([step])


def _compute(planner: Planner, stage: Stage, year: int) -> Record:
    context = StageContext(planner, stage, year)
    try:
        result = stage.compute(context)
    except Lacking as lack:
        result = Result({}, [lack.text])
    declared = {table.name: table for table in stage.tables}
    tables, paths = {}, {}
    for name, frame in result.tables.items():
        digest = write_table(planner.home, name, year, conform(frame, declared[name], year))
        tables[name] = {"sha256": digest, "rows": len(frame)}
        path = partitions.table_path(planner.home, name, year, digest)
        paths[path.relative_to(planner.home.root).as_posix()] = digest
    record = replace(_reported(result), tables=tables, files=paths, synthetic=context.synthetic)
    if failed := [each for each in result.checks if each.check.blocking and not each.passed]:
        words = Text("check `{name}` failed on {table}: {message}")
        causes = (
            words.format(name=each.check.name, table=each.check.table, message=each.message)
            for each in failed
        )
        cause = joined(*causes, by="; ")
        portuguese = record.portuguese | portuguese_of([cause])
        return replace(record, outcome="stopped", error=cause.en, portuguese=portuguese)
    return record


def _release(planner: Planner, year: int) -> Record:
    made = release.publish(planner, year)
    folder = made.folder.relative_to(planner.home.root).as_posix()
    hashes = made.manifest["outputs"] | {MANIFEST: files.sha256_of(made.folder / MANIFEST)}
    return Record(
        {},
        files={f"{folder}/{name}": digest for name, digest in hashes.items()},
        notes=made.manifest["notes"].get(RELEASE, []),
        portuguese=made.manifest["portuguese"],
        headline={"release": made.id, "tables": len(made.manifest["tables"])},
        synthetic=made.manifest["synthetic"],
    )


def _build(planner: Planner, product: Product) -> Record:
    target = planner.home.root / product.folder
    with files.temporary_beside(target) as folder:
        folder.mkdir()
        result = product.build(planner.recipe.settings, folder)
        hashes = files.hash_folder(folder)
        files.replace_folder(folder, target)
    made = {f"{product.folder}/{name}": digest for name, digest in hashes.items()}
    return replace(_reported(result), files=made, folder=product.folder)


def _reported(result: Result) -> Record:
    checks = [
        {
            "name": each.check.name,
            "table": each.check.table,
            "blocking": each.check.blocking,
            "passed": bool(each.passed),
            "message": str(each.message),
            "details": _plain(each.details),
        }
        for each in result.checks
    ]
    return Record(
        {},
        notes=list(map(str, result.notes)),
        headline=_plain(result.headline),
        checks=checks,
        portuguese=portuguese_of([*result.notes, *(each.message for each in result.checks)]),
    )


def _plain(figures: dict[str, Any]) -> dict[str, int | float | str]:
    """Python's own numbers in place of NumPy's, and no NaN, which JSON cannot hold."""
    plain = {name: value.item() if hasattr(value, "item") else value for name, value in figures.items()}
    return {name: value for name, value in plain.items() if value == value}
