"""Published tables as one file, on request."""

from collections.abc import Sequence
from pathlib import Path

import duckdb

from cavalete.catalogue.columns import glossary
from cavalete.catalogue.publish_settings import RESULT_TABLES
from cavalete.documents.text import Language, Text, joined, span
from cavalete.errors import InputError, StoreError
from cavalete.publish.formats.database import write_database
from cavalete.publish.formats.workbook import workbooks
from cavalete.publish.release_files import read_arrow
from cavalete.store import files
from cavalete.store.reading import Published, nothing_published


def export(
    published: Published, path: Path, year: int | None, tables: Sequence[str], language: Language
) -> Text:
    """Write a database or a workbook, as the name of `path` says, and tell what it holds."""
    kind = path.suffix.lower()
    if kind not in (".duckdb", ".xlsx"):
        raise InputError(
            Text("is not a kind of file to export"),
            where=str(path),
            remedy=Text("End it in .duckdb or .xlsx."),
        )
    if path.resolve().is_relative_to(published.home.releases.resolve()):
        raise InputError(
            Text("is inside a release, which never changes"),
            where=str(path),
            remedy=Text("Write it elsewhere."),
        )
    years = _years(published, year, tables)
    if kind == ".xlsx":
        years = years[-1:]
    held = {name for each in years for name in published.releases[each].manifest["tables"]}
    if absent := [name for name in tables if name not in held]:
        raise published.absent(absent[0], years)
    names = [name for name in dict.fromkeys(tables or (*RESULT_TABLES, *sorted(held))) if name in held]
    with files.temporary_beside(path) as folder:
        # DuckDB keeps a log beside its file, which must go with it if the writing fails.
        folder.mkdir()
        written = folder / f"export{kind}"
        if kind == ".xlsx":
            release = published.releases[years[0]]
            sheets = {name: read_arrow(release.checked(f"{name}.parquet")) for name in names}
            written.write_bytes(workbooks(sheets, release.manifest, (language,), glossary())[language])
        else:
            try:
                write_database(published, names, years, written, glossary())
            except duckdb.IOException as error:
                cause = Text("cannot be written: {error}").format(error=error)
                raise StoreError(cause, where=str(path)) from None
        files.replace(written, path)
    synthetic = any(published.releases[each].manifest["synthetic"] for each in years)
    counted = Text("{count} tables").format(count=len(names)) if len(names) > 1 else Text("1 table")
    wrote = Text("Wrote {path}: {tables} of {years}.").format(path=path, tables=counted, years=span(years))
    return joined(wrote, Text("The data are synthetic.")) if synthetic else wrote


def _years(published: Published, year: int | None, tables: Sequence[str]) -> list[int]:
    if not published.releases:
        raise nothing_published()
    for name in tables:
        if not published.years(name):
            raise published.unknown(name)
    if year is None:
        return sorted({each for name in tables for each in published.years(name)} or published.releases)
    if year not in published.releases:
        raise InputError(
            Text("{year} is not published").format(year=year),
            remedy=Text("These years are: {years}.").format(years=span(published.releases)),
        )
    return [year]
