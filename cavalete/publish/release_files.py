"""The files of a release, made from its Parquet tables."""

from collections.abc import Mapping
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
    """Add every other format to a folder that holds `<table>.parquet`. The manifest lacks only `outputs`."""
    if settings.brazilian_csv:
        (folder / BRAZILIAN_CSV).mkdir()
    resources, kept = [], {}
    for name in sorted(manifest["tables"]):
        table = read_arrow(folder / f"{name}.parquet")
        write_plain_csv(table, folder / f"{name}.csv")
        if settings.brazilian_csv:
            write_brazilian_csv(table, folder / BRAZILIAN_CSV / f"{name}.csv")
        resources.append(resource(name, table, glossary()))
        if name in settings.workbook_tables:
            kept[name] = table
    (folder / "datapackage.json").write_bytes(datapackage(manifest, resources))
    sheets = {name: kept[name] for name in settings.workbook_tables if name in kept}
    for language, content in workbooks(sheets, manifest, settings.workbook_languages, glossary()).items():
        (folder / f"cavalete-{manifest['year']}.{language}.xlsx").write_bytes(content)
    if manifest["synthetic"]:  # a CSV file has no place for a remark
        (folder / "SYNTHETIC-DATA.txt").write_bytes(f"{SYNTHETIC.en}\n{SYNTHETIC.pt}\n".encode())


def read_arrow(path: Path) -> pa.Table:
    return read_table(path, sha256_of(path))
