"""Every published year in one DuckDB file."""

from pathlib import Path

import pyarrow as pa

from cavalete.publish.formats.about import SYNTHETIC
from cavalete.schema import Glossary
from cavalete.store.query import connect, literal
from cavalete.store.reading import Published

# A file of the oldest stable format opens in every DuckDB from 1.0 on, and so in R and in BI tools.
_FORMAT = "v1.0.0"
_DICTIONARY = ("table_name", "column_name", "label", "label_pt", "unit")


def write_database(
    published: Published, tables: list[str], years: list[int], path: Path, glossary: Glossary
) -> None:
    """Each table with the rows of its years, and two more: `releases` and `data_dictionary`."""
    manifests = {year: published.releases[year].manifest for year in years}
    releases = [
        {
            "year": year,
            "release": published.releases[year].id,
            "cavalete": each["cavalete"],
            "synthetic": each["synthetic"],
        }
        for year, each in manifests.items()
    ]
    warning = f"{SYNTHETIC.en} " if any(each["synthetic"] for each in manifests.values()) else ""
    dictionary = []
    with connect(published, tables) as connection:
        connection.execute(f"ATTACH {literal(str(path))} AS out (STORAGE_VERSION '{_FORMAT}')")
        for name in tables:
            target = f'out."{name}"'
            chosen = ", ".join(map(str, years))
            connection.execute(f'CREATE TABLE {target} AS FROM memory."{name}" WHERE year IN ({chosen})')
            comment = literal(warning + glossary.tables[name].description.en)
            connection.execute(f"COMMENT ON TABLE {target} IS {comment}")
            for column in connection.sql(f"FROM {target}").columns:
                about = glossary.describe(name, column)
                row = (name, column, about.label.en, about.label.pt, about.unit)
                dictionary.append(dict(zip(_DICTIONARY, row, strict=True)))
        for name, rows in (("releases", releases), ("data_dictionary", dictionary)):
            connection.register("given", pa.Table.from_pylist(rows))
            connection.execute(f"CREATE TABLE out.{name} AS FROM given")
        connection.execute("DETACH out")
