"""Read one file for a home, in a worker, and keep it with its parts if it is sound."""

from __future__ import annotations

from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from cavalete.documents.text import Text, joined
from cavalete.errors import (
    CavaleteError,
    InputError,
    NothingUsableError,
    UnknownTownsError,
    error_text,
    raise_if_disk_is_full,
)
from cavalete.pipelines.graph import FIRST_YEAR
from cavalete.store import archive, files, parsed
from cavalete.store.archive import Source
from cavalete.store.home import Home
from cavalete.store.ledger import Entry

if TYPE_CHECKING:
    from cavalete.sources.parts import Reading
    from cavalete.sources.towns import Towns


@dataclass(frozen=True)
class Examination:
    """What came of reading a file: an entry, or the reason why there is none."""

    entry: Entry | None = None
    warnings: tuple[Text, ...] = ()
    refusal: Text | str = ""
    useless: bool = False
    lacks_towns: bool = False


def examine(
    home: Home, path: Path, source: Source, shown_as: str = "", towns: Towns | None = None
) -> Examination:
    """With `towns`, the file is archived together with the codes that its names were given."""
    shown_as = shown_as or str(path)
    try:
        reading, source = _read(path, source, shown_as, towns)
        years = sorted({int(part.year) for part in reading.parts})
        if strange := [year for year in years if not FIRST_YEAR <= year <= date.today().year]:
            cause = Text("has rows of {year}, and reference years run from {first} to the present")
            cause = cause.format(year=strange[0], first=FIRST_YEAR)
            raise InputError(cause, where=shown_as, remedy=Text("Correct the year."))
        given = source.sha256 if towns else ""
        if towns:
            source = _archive_with_towns(home, path, source, reading)
            parsed.keep(home, source, parsed.read(archive.path_of(home, source.sha256), source))
        else:
            archive.add_file(home, path, source.sha256)
            parsed.keep(home, source, reading)
    except UnknownTownsError as error:
        return Examination(refusal=error.text, useless=True, lacks_towns=True)
    except NothingUsableError as error:
        files.write_sealed(_useless_path(home, source), error.text.plain())
        return Examination(refusal=error.text, useless=True)
    except CavaleteError as error:
        return Examination(refusal=error.text)
    except Exception as error:  # one file that trips the reader must not hold back the others
        raise_if_disk_is_full(str(error))
        return Examination(refusal=joined(shown_as, error_text(error), by=": "))
    parts = reading.parts
    entry = Entry(
        source,
        years,
        kinds=sorted({part.kind for part in parts}),
        rows=sum(len(part.rows) for part in parts),
        reader=parsed.reader_version(),
        synthetic=any(part.synthetic for part in parts),
        issued=reading.issued,
        workbooks=sorted(
            {f"{part.meta['workbook']} {part.meta['base']}" for part in parts if "base" in part.meta}
        ),
        given_sha256=given,
    )
    return Examination(entry, tuple(reading.warnings))


def why_useless(home: Home, source: Source) -> Text | None:
    """What an earlier run found of a file that it did not keep."""
    reason = files.read_sealed(_useless_path(home, source))
    return Text.given(reason["en"], reason["pt"]) if reason else None


def _read(path: Path, source: Source, shown_as: str, towns: Towns | None) -> tuple[Reading, Source]:
    """`--year` is for files that state none, so it is recorded for those alone."""
    undated = replace(source, year=None)
    try:
        return parsed.read(path, undated, shown_as, towns), undated
    except InputError as error:
        if source.year is None or isinstance(error, NothingUsableError):
            raise
    return parsed.read(path, source, shown_as, towns), source


def _archive_with_towns(home: Home, path: Path, source: Source, reading: Reading) -> Source:
    """So that the file reads the same in a bundle, or after the home has learnt other names."""
    from cavalete.pipelines.town_names import named_towns  # pandas, which a run with nothing to read spares
    from cavalete.sources.towns import with_list

    named = [town for part in reading.parts for town in named_towns(part.rows)]
    content = with_list(files.read_checked(path, source.sha256), source.name, named)
    return replace(source, sha256=archive.add_bytes(home, content))


def _useless_path(home: Home, source: Source) -> Path:
    return parsed.folder_of(home, source) / "useless.json"
