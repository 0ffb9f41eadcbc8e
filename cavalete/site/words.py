"""All that the site says, in both languages: its catalogue of messages and the declared tables and fields."""

import tomllib
from dataclasses import asdict
from pathlib import Path
from typing import Any

from cavalete.catalogue.columns import SUFFIXES
from cavalete.catalogue.tables import tables
from cavalete.documents.text import Text
from cavalete.documents.units import unit_text
from cavalete.publish.memos.words import WORDS
from cavalete.schema import YEAR, Column
from cavalete.sources.catalogue import fields
from cavalete.territories import MUNICIPALITY_COUNTS, REGION_OF_STATE, STATE_CODES, STATE_NAMES

MESSAGES = Path(__file__).with_name("messages")
REGION_NAMES = {
    "Norte": Text("North"),
    "Nordeste": Text("Northeast"),
    "Sudeste": Text("Southeast"),
    "Sul": Text("South"),
    "Centro-Oeste": Text("Centre-West"),
}


def messages() -> dict[str, Text]:
    """The catalogue, by `section.key`."""
    return {
        f"{section}.{key}": Text(message, context=f"{section}.{key}")
        for path in sorted(MESSAGES.glob("*.toml"))
        for section, entries in tomllib.loads(path.read_text(encoding="utf-8")).items()
        for key, message in entries.items()
    }


def words() -> dict[str, Any]:
    """Plain data and `Text`, for the pages' `SITE`."""
    published = [table for table in tables().values() if table.published]
    units = {column.unit for table in published for column in table.columns}
    units |= {field.unit for field in fields().values()}
    return {
        "messages": messages() | {f"explain.{key}": text for key, text in WORDS.items()},
        "tables": {
            table.name: {
                "title": table.title,
                "description": table.description,
                "has_fields": table.has_fields,
                "columns": {column.name: _column(column) for column in (YEAR, *table.columns)},
            }
            for table in published
        },
        "fields": {
            code: {
                "label": field.name,
                "unit": field.unit,
                "summed": field.aggregation == "sum",
                "correctable": field.aggregation != "recompute" and not field.is_text,
            }
            for code, field in fields().items()
        },
        "suffixes": SUFFIXES,
        "units": {unit: unit_text(unit) for unit in sorted(units)},
        "states": {
            state: {
                "name": name,
                "code": STATE_CODES[state],
                "region": REGION_NAMES[REGION_OF_STATE[state]],
                "municipalities": MUNICIPALITY_COUNTS[state],
            }
            for state, name in STATE_NAMES.items()
        },
    }


def _column(column: Column) -> dict[str, Any]:
    return {key: value for key, value in asdict(column).items() if value and key != "name"}
