"""The towns that a home knows by name, for a table that has no codes."""

from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from cavalete.consolidation.tables import MUNICIPALITIES
from cavalete.sources.towns import Towns, read_towns
from cavalete.store import parsed
from cavalete.store.home import Home
from cavalete.store.ledger import Entry
from cavalete.store.reading import Published


def known_towns(home: Home | None, listed: Path | None, added: Iterable[Entry] = ()) -> Towns:
    """Those in the user's list, if any. Else those of every published year and of the files just added."""
    if listed or home is None:
        return Towns(read_towns(listed) if listed else [])
    published = Published(home)
    tables = [
        published.load(MUNICIPALITIES.name, year, ["municipality_code", "name"])
        for year in published.years(MUNICIPALITIES.name)
    ]
    for entry in added:
        tables += [each.part.rows for each in parsed.parts_of(home, entry.source, entry.years[-1])]
    return Towns({town for table in tables for town in named_towns(table)})


def named_towns(rows: pd.DataFrame) -> list[tuple[int, str]]:
    named = rows.reindex(columns=["municipality_code", "name"]).dropna()
    return list(zip(map(int, named["municipality_code"]), named["name"], strict=True))
