"""A release's CSV files as a Frictionless Data Package (https://datapackage.org)."""

import json
from collections.abc import Mapping
from typing import Any

import pyarrow as pa

from cavalete.publish.formats.about import MISSING, SYNTHETIC, sources, title
from cavalete.schema import Column, Glossary

_TYPES = {pa.int64(): "integer", pa.float64(): "number", pa.bool_(): "boolean"}


def resource(name: str, table: pa.Table, glossary: Glossary) -> dict[str, Any]:
    """One CSV file. The keys that end in `_pt`, `unit` and `codes` are ours, as the standard allows."""
    declared = glossary.tables[name]
    schema: dict[str, Any] = {
        "fields": [_field(glossary.describe(name, field.name), field) for field in table.schema]
    }
    # A primary key may have no empty part, and that of `quality_grades` has.
    if declared.key and not any(table[part].null_count for part in declared.key):
        schema["primaryKey"] = list(dict.fromkeys(["year", *declared.key]))
    return {
        "name": name,
        "path": f"{name}.csv",
        "profile": "tabular-data-resource",
        "title": declared.title.en,
        "title_pt": declared.title.pt,
        "description": declared.description.en,
        "description_pt": declared.description.pt,
        "format": "csv",
        "mediatype": "text/csv",
        "encoding": "utf-8",
        # Spelled out, since a reader that sniffs can be misled by the semicolons in a text.
        "dialect": {"delimiter": ",", "quoteChar": '"', "doubleQuote": True, "skipInitialSpace": False},
        "schema": schema,
    }


def datapackage(manifest: Mapping[str, Any], resources: list[dict[str, Any]]) -> bytes:
    about = [SYNTHETIC, MISSING] if manifest["synthetic"] else [MISSING]
    package = {
        "name": f"cavalete-{'synthetic-' if manifest['synthetic'] else ''}{manifest['year']}",
        "profile": "tabular-data-package",
        "title": title(manifest).en,
        "title_pt": title(manifest).pt,
        "description": " ".join(text.en for text in about),
        "description_pt": " ".join(text.pt for text in about),
        "synthetic": manifest["synthetic"],
        "sources": [{"title": name, "sha256": digest} for name, digest in sources(manifest)],
        "resources": resources,
    }
    # A line for each field: `indent` would make the file twice as long and ten times slower to write.
    text = json.dumps(package, ensure_ascii=False).replace(' {"name": ', '\n{"name": ')
    return f"{text}\n".encode(errors="backslashreplace")


def _field(column: Column, field: pa.Field) -> dict[str, Any]:
    entry = {
        "name": field.name,
        "type": _TYPES.get(field.type, "string"),
        "title": column.label.en,
        "title_pt": column.label.pt,
        "unit": column.unit,
        "codes": {code: meaning.en for code, meaning in column.values.items()},
    }
    return {key: value for key, value in entry.items() if value}
