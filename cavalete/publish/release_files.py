"""The files of a release, made from its Parquet tables."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import pyarrow as pa

from cavalete.catalogue.columns import glossary
from cavalete.catalogue.publish_settings import PublishSettings
from cavalete.publish.formats.about import SYNTHETIC
from cavalete.publish.formats.csv import write_brazilian_csv, write_plain_csv
from cavalete.publish.formats.datapackage import datapackage, resource
from cavalete.publish.formats.workbook import workbooks
from cavalete.store.files import sha256_of
from cavalete.store.tables import read_table

BRAZILIAN_CSV = "csv-br"


def write_release_files(folder: Path, manifest: Mapping[str, Any], settings: PublishSettings) -> None:
    """Add every other format to a folder that holds `<table>.parquet`. The manifest lacks only `outputs`.

    A CSV file that is there already stays.
    """
    tables = {name: read_arrow(folder / f"{name}.parquet") for name in sorted(manifest["tables"])}
    for name, table in tables.items():
        for file, write in csv_files(name, settings).items():
            if not (path := folder / file).exists():
                path.parent.mkdir(exist_ok=True)
                write(table, path)
    resources = [resource(name, table, glossary()) for name, table in tables.items()]
    (folder / "datapackage.json").write_bytes(datapackage(manifest, resources))
    sheets = {name: tables[name] for name in settings.workbook_tables if name in tables}
    for language, content in workbooks(sheets, manifest, settings.workbook_languages, glossary()).items():
        (folder / f"cavalete-{manifest['year']}.{language}.xlsx").write_bytes(content)
    if manifest["synthetic"]:  # a CSV file has no place for a remark
        (folder / "SYNTHETIC-DATA.txt").write_bytes(f"{SYNTHETIC.en}\n{SYNTHETIC.pt}\n".encode())


def csv_files(table: str, settings: PublishSettings) -> dict[str, Callable[[pa.Table, Path], None]]:
    """The files that are made from one table and nothing else, each with its writer."""
    brazilian = {f"{BRAZILIAN_CSV}/{table}.csv": write_brazilian_csv} if settings.brazilian_csv else {}
    return {f"{table}.csv": write_plain_csv, **brazilian}


def read_arrow(path: Path) -> pa.Table:
    return read_table(path, sha256_of(path))
