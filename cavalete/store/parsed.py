"""Each archived file is read once; its parts are kept here, and read again if they are lost."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cavalete.sources.parts import InputPart, Part, Reading
from cavalete.store import archive
from cavalete.store.archive import Source
from cavalete.store.files import (
    DamageError,
    fingerprint,
    read_checked,
    read_sealed,
    sha256,
    write_atomically,
    write_sealed,
)
from cavalete.store.home import Home
from cavalete.versions import version_of

if TYPE_CHECKING:
    from cavalete.sources.towns import Towns

# All the code whose reading of a user's file is kept: the downloads' and the corrections'.
READERS = ("cavalete.sources.reading", "cavalete.consolidation.corrections_file", "cavalete.store.parquet")


def reader_version() -> str:
    return fingerprint(asdict(version_of(*READERS)))[:12]


def folder_of(home: Home, source: Source) -> Path:
    return home.parsed / fingerprint([asdict(source), reader_version()])[:16]


def read(path: Path, source: Source, shown_as: str = "", towns: "Towns | None" = None) -> Reading:
    from cavalete.sources.reading import read_source

    options: dict[str, Any] = {"year": source.year, "decimal": source.decimal}
    return read_source(
        path, name=shown_as or source.name, find_towns=(lambda: towns) if towns else None, **options
    )


def keep(home: Home, source: Source, reading: Reading) -> None:
    from cavalete.store.parquet import to_parquet

    folder, index = folder_of(home, source), []
    for number, part in enumerate(reading.parts):
        content = to_parquet(part.rows)
        write_atomically(folder / f"{number}.parquet", content)
        about = {
            "kind": part.kind,
            "year": int(part.year),
            "meta": part.meta,
            "synthetic": bool(part.synthetic),
        }
        index.append({"sha256": sha256(content), "part": about})
    write_sealed(folder / "parts.json", {"parts": index})


def parts_of(home: Home, source: Source, year: int) -> list[InputPart]:
    try:
        return _load(home, source, year)
    except DamageError:
        keep(home, source, read(archive.checked(home, source.sha256, source.name), source))
        return _load(home, source, year)


def _load(home: Home, source: Source, year: int) -> list[InputPart]:
    from cavalete.store.parquet import from_parquet

    folder, parts = folder_of(home, source), []
    if (index := read_sealed(folder / "parts.json")) is None:
        raise DamageError(folder / "parts.json")
    for number, entry in enumerate(index["parts"]):
        if entry["part"]["year"] == year:
            rows = from_parquet(read_checked(folder / f"{number}.parquet", entry["sha256"]))
            parts.append(InputPart(source.name, source.sha256, Part(rows=rows, **entry["part"])))
    return parts
