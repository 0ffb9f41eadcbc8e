"""What the Dagster UI shows of each materialisation and check."""

import re
from collections.abc import Mapping
from functools import cache
from typing import Any

import dagster as dg
import pyarrow.parquet as pq

from cavalete.checks import Check
from cavalete.documents.text import Text
from cavalete.schema import YEAR, Column, Table
from cavalete.store import partitions
from cavalete.store.home import Home
from cavalete.store.partitions import Record

Columns = list[tuple[str, str]]  # each as its asset and its name
_PREVIEW_ROWS = 5
_PREVIEW_COLUMNS = 12
_column = cache(dg.TableColumn)  # every year has nearly the same


def description(table: Table, companions: list[Table], years_read: Mapping[str, int], remark: str) -> str:
    windows = " and ".join(f"{years} years of `{name}`" for name, years in years_read.items() if years > 1)
    listed = "".join(f"\n- `{each.name}`: {each.title.en}" for each in companions)
    paragraphs = (
        f"{table.title.en}. {table.description.en}",
        remark,
        windows and f"Each year reads {windows}.",
        listed and f"Made with it:\n{listed}",
    )
    return "\n\n".join(filter(None, paragraphs))


def of_spec(table: Table, years_read: Mapping[str, int], lineage: Mapping[str, Columns]) -> dict[str, Any]:
    """The declared columns. A year's own schema adds their types, and the SNIS fields that it has."""
    declared = [YEAR, *(each for each in table.columns if each != YEAR)]
    declared += [Column(name, Text.given("")) for name in lineage if name not in [c.name for c in declared]]
    columns = [
        dg.TableColumn(each.name, each.unit or "-", each.label.en or None, _constraints(table, each.name))
        for each in declared
    ]
    shown: dict[str, Any] = {"dagster/column_schema": dg.TableSchema(columns)}
    if lineage:
        shown["dagster/column_lineage"] = dg.TableColumnLineage(
            {name: [dg.TableColumnDep(*each) for each in sources] for name, sources in lineage.items()}
        )
    return shown | {f"years of {name}": years for name, years in years_read.items() if years > 1}


def _constraints(table: Table, column: str) -> dg.TableColumnConstraints:
    return dg.TableColumnConstraints(other=["key"] if column in (YEAR.name, *table.key) else [])


def of_step(record: Record, reused: bool) -> dict[str, Any]:
    shown: dict[str, Any] = {**record.headline, "recomputed": not reused}
    if record.notes:
        shown["notes"] = dg.MetadataValue.text("\n".join(record.notes))
    if record.synthetic:
        shown["data"] = "synthetic"
    return shown


def of_table(home: Home, table: Table, year: int, record: Record) -> dict[str, Any]:
    if (stored := record.tables.get(table.name)) is None:
        return {"dagster/partition_row_count": 0, "absent": True}
    path = partitions.table_path(home, table.name, year, stored["sha256"])
    labels = {
        column.name: column.label.en + (f" ({column.unit})" if column.unit else "")
        for column in table.columns
    }
    with pq.ParquetFile(path) as file:
        schema = file.schema_arrow
        shown = schema.names[:_PREVIEW_COLUMNS]
        first = next(file.iter_batches(_PREVIEW_ROWS, columns=shown, use_threads=False), None)
    columns = [_column(field.name, str(field.type), labels.get(field.name)) for field in schema]
    rows = [[_cell(value) for value in row.values()] for row in (first.to_pylist() if first else [])]
    return {
        "dagster/row_count": stored["rows"],
        "dagster/partition_row_count": stored["rows"],
        "dagster/column_schema": dg.TableSchema(columns),
        "preview": dg.MetadataValue.md(_markdown([shown, ["---"] * len(shown), *rows])),
        "path": dg.MetadataValue.path(path),
    }


def of_companions(companions: list[Table], record: Record) -> dict[str, Any]:
    return {
        f"{each.name}_rows": record.tables[each.name]["rows"]
        for each in companions
        if each.name in record.tables
    }


def of_folder(record: Record) -> dict[str, Any]:
    return {"files": len(record.files), "preview": dg.MetadataValue.text("\n".join(list(record.files)[:20]))}


def check_result(check: Check, record: Record) -> dg.AssetCheckResult:
    found = [each for each in record.checks if (each["name"], each["table"]) == (check.name, check.table)]
    outcome: dict[str, Any] = (
        found[0] if found else {"passed": True, "message": "The year has nothing to check.", "details": {}}
    )
    return dg.AssetCheckResult(
        asset_key=check.table,
        check_name=check.name,
        passed=outcome["passed"],
        description=outcome["message"] or None,
        metadata=outcome["details"],
        severity=dg.AssetCheckSeverity.ERROR if check.blocking else dg.AssetCheckSeverity.WARN,
    )


def _markdown(rows: list[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def _cell(value: object) -> str:
    """Text from a user's file must not become markup."""
    text = "" if value is None else f"{value:.6g}" if isinstance(value, float) else str(value)[:60]
    return re.sub(r"([\\`*_\[\]<>|!&~:])", r"\\\1", " ".join(text.split()))
