"""The last step of a year: gather its tables, write the manifest and make the release current."""

from contextlib import suppress
from importlib import metadata
from typing import Any

from cavalete.documents.text import Text, portuguese_of
from cavalete.pipelines.graph import RELEASE
from cavalete.pipelines.planner import Planner, State
from cavalete.publish.release_files import csv_files, write_release_files
from cavalete.store import files, partitions, releases, sharing
from cavalete.store.files import DamageError
from cavalete.store.home import FORMAT
from cavalete.store.partitions import Record, Step
from cavalete.store.releases import MANIFEST, Release


def publish(planner: Planner, year: int) -> Release:
    home = planner.home
    manifest, settings = _manifest(planner, year), planner.recipe.settings.publish
    last = _made_alike(planner, year, manifest)
    with files.temporary_beside(releases.history_path(home, year)) as folder:
        folder.mkdir()
        for table in manifest["tables"]:
            digest = planner.table_hash(table, year)
            assert digest is not None
            stored = partitions.table_path(home, table, year, digest)
            sharing.take_from_working_storage(stored, digest, folder / f"{table}.parquet")
            if last and (outputs := last.manifest["outputs"]).get(f"{table}.parquet") == digest:
                for name in outputs.keys() & csv_files(table, settings):
                    sharing.take_from_release(last.folder / name, outputs[name], folder / name)
        write_release_files(folder, manifest, settings)
        (folder / MANIFEST).write_bytes(files.to_json(manifest | {"outputs": files.hash_folder(folder)}))
        return releases.publish(home, year, folder)


def _made_alike(planner: Planner, year: int, manifest: dict[str, Any]) -> Release | None:
    """The release that this step last made, if it would write a table's files the same way today."""
    record = planner.record(Step(RELEASE, year))  # there is none after damage or with `--force`
    if record is None or "release" not in record.headline:
        return None
    last = releases.release(planner.home, year, str(record.headline["release"]))
    with suppress(DamageError):
        same_code = last.manifest["code"].get(RELEASE) == manifest["code"][RELEASE]
        if same_code and last.manifest["libraries"] == manifest["libraries"]:
            return last
    return None


def _manifest(planner: Planner, year: int) -> dict[str, Any]:
    """It holds no date and no path, so the same recipe and code give the same release id anywhere."""
    stages = planner.graph.stages
    lineage = planner.lineage(Step(RELEASE, year))[:-1]
    stopped = {step.year for step in lineage if step.year and planner.status(step).state is State.STOPPED}
    records = {step: planner.record(step) or Record({}) for step in lineage if step.year not in stopped}
    own = {name: records[Step(name, year)] for name in stages}
    notes = {name: record.notes for name, record in own.items() if record.notes}
    phrases = [record.text(note) for record in own.values() for note in record.notes]
    if stopped:
        without = Text("made without the data of {year}, which failed a blocking check")
        phrases += (remarks := [without.format(year=each) for each in sorted(stopped)])
        notes[RELEASE] = [remark.en for remark in remarks]
    tables = {
        table.name: {"rows": own[name].tables[table.name]["rows"], "stage": name}
        for name, stage in stages.items()
        for table in stage.tables
        if table.published and table.name in own[name].tables
    }
    return {
        "format": FORMAT,
        "year": year,
        "synthetic": any(record.synthetic for record in records.values()),
        "cavalete": metadata.version("cavalete"),
        "code": {name: planner.code_version(name) for name in planner.graph.yearly},
        "libraries": planner.library_versions(),
        **planner.release_recipe(year),
        "notes": notes,
        "portuguese": portuguese_of(phrases),  # of the notes
        "headline": {name: record.headline for name, record in own.items() if record.headline},
        "checks": [check for record in own.values() for check in record.checks],
        "tables": tables,
    }
