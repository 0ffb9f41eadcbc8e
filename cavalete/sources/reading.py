"""The way in for every SNIS and SINISA file."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path

from cavalete.documents.text import Text, joined
from cavalete.errors import NothingUsableError, UnknownTownsError
from cavalete.sources import codes, containers, header, long_tables, towns, unused, workbooks
from cavalete.sources.codes import FindTowns
from cavalete.sources.export import read_export
from cavalete.sources.grid import Grid
from cavalete.sources.numbers import Decimal
from cavalete.sources.parts import Reading
from cavalete.sources.sinisa import header as sinisa_header
from cavalete.sources.sinisa import reading as sinisa


def read_source(
    path: Path,
    *,
    name: str = "",
    year: int | None = None,
    decimal: Decimal | None = None,
    find_towns: FindTowns | None = None,
) -> Reading:
    """Read a file as canonical parts, one for each table and year. It is recognised by content alone.

    `name` stands for the path in messages. `year` dates a table that states none, and `decimal`
    settles one whose numbers all look like `1.234`; what a file shows prevails over both. `find_towns`
    gives the codes for a table that has only names.

    Raises `NothingUsableError` for a sound file with no water or sewer data, and `InputError` for a
    broken one. An archive or a workbook is read whole or not at all, but for its tables of no use.
    """
    where = name or str(path)
    reader = _Reader(year, decimal, find_towns and cache(find_towns))
    readings: list[Reading] = []
    skipped: list[NothingUsableError] = []
    for document in containers.documents(path, where):
        if document.member == towns.LIST_MEMBER:
            reader = replace(reader, find_towns=partial(towns.packed_list, document.raw))
            continue
        for outcome in reader.document(document):
            if isinstance(outcome, NothingUsableError):
                skipped.append(outcome)
            else:
                readings.append(_in_member(outcome, document.member))
    if not readings:
        raise _nothing_usable(skipped, where)
    warning = Text("{where}: skipped, as it {cause}.")
    passed_over = [warning.format(where=error.where_text, cause=error.cause_text) for error in skipped]
    return Reading.joined([*readings, Reading([], passed_over)])


@dataclass(frozen=True)
class _Reader:
    year: int | None
    decimal: Decimal | None
    find_towns: FindTowns | None

    def document(self, document: containers.Document) -> Iterator[Reading | NothingUsableError]:
        try:
            if not document.is_workbook:
                yield self._attempt(document.grid(header.score))
                return
            sheets = document.sheets()
            if sinisa.recognises(sheets):
                yield sinisa.read(sheets, document.where, self.year, self.decimal)
            else:
                yield from map(self._attempt, workbooks.grids(sheets, document.where, header.score))
        except NothingUsableError as error:
            yield error

    def _attempt(self, grid: Grid) -> Reading | NothingUsableError:
        try:
            if long := long_tables.find(grid):
                return self._long(long)
            return self._wide(grid)
        except NothingUsableError as error:
            return error if isinstance(error, UnknownTownsError) else unused.named(grid) or error

    def _long(self, table: long_tables.LongTable) -> Reading:
        readings = [Reading([])]
        for grid, column in table.widened(readings[0].warnings):
            reading = self._wide(grid)
            readings.append(
                replace(reading, parts=[long_tables.from_column(part, column) for part in reading.parts])
            )
        return Reading.joined(readings)

    def _wide(self, grid: Grid) -> Reading:
        """A table with a column for each field, of SINISA or else of SNIS."""
        found = Reading([])
        if theirs := sinisa_header.find_header(grid) or sinisa_header.find_header(grid, keyed=False):
            if "municipality_code" not in theirs.columns:
                layout = codes.Layout(grid, theirs.row, theirs.row, theirs.labels, theirs.columns)
                grid = codes.supplied(layout, self.find_towns, found.warnings)
            if sinisa.recognises_table(grid):
                return Reading.joined([found, sinisa.read_table(grid, self.year, self.decimal)])
        ours = header.find_header(grid)
        columns = {name: positions[0] for name, positions in ours.columns.items()}
        layout = codes.Layout(grid, ours.row, ours.last_row, ours.labels, columns)
        if (coded := codes.supplied(layout, self.find_towns, found.warnings)) is not grid:
            grid, ours = coded, header.find_header(coded)
        return Reading.joined([found, read_export(grid, ours, self.year, self.decimal)])


def _in_member(reading: Reading, member: str) -> Reading:
    """Record which file of an archive each part came from."""
    if not member:
        return reading
    return replace(
        reading, parts=[replace(part, meta={**part.meta, "member": member}) for part in reading.parts]
    )


def _nothing_usable(skipped: list[NothingUsableError], where: Text | str) -> NothingUsableError:
    telling = [error for error in skipped if isinstance(error, UnknownTownsError)]
    if len(skipped) == 1 or telling:
        return (telling or skipped)[0]
    if isinstance(first := next(iter(skipped), None), unused.UnusedFileError):
        return first
    reasons = joined(*(joined(error.where_text, error.cause_text) for error in skipped[:3]), by="; ")
    cause = (
        Text("holds no table of water or sewer data ({reasons})")
        if skipped
        else Text("holds no table of water or sewer data")
    )
    return NothingUsableError(
        cause.format(reasons=reasons),
        where=where,
        remedy=Text("Give a water and sewer export of SNIS's Série Histórica, or a SINISA workbook."),
    )
