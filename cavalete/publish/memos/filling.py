"""A template, filled with the published values of one municipality or company."""

import re
from dataclasses import dataclass, replace
from typing import Any

from cavalete.catalogue.columns import describe
from cavalete.documents.memo import SETTINGS, Cells, Line, Listing, Ref, Step, Way
from cavalete.publish.memos.evidence import Dossier, Row
from cavalete.schema import Column
from cavalete.sources.catalogue import fields


@dataclass(frozen=True)
class Reported:
    """A field of one year. `places` are its rows of `provenance.trace`."""

    column: Column
    year: int
    value: Any
    places: list[Row]


@dataclass(frozen=True)
class Listed:
    table: str
    columns: list[Column]
    rows: list[Row]


@dataclass(frozen=True)
class Value:
    column: Column
    symbol: str
    value: Any
    way: Way


@dataclass(frozen=True)
class FilledStep:
    """`years_not_shown` are those that the step used, but that have no release to show them from."""

    step: Step
    reported: list[Reported]
    listings: list[Listed]
    values: list[Value]
    settings: dict[str, Any]
    years_not_shown: list[int]


def fill(dossier: Dossier) -> list[FilledStep]:
    return [_step(dossier, step) for step in dossier.evidence.memo.steps if dossier.meets(step.when)]


def _step(dossier: Dossier, step: Step) -> FilledStep:
    evidence = dossier.evidence
    cells = [each for each in step.cells if dossier.meets(each.when)]
    years = [each.years for each in cells] + [each.years for each in step.listings]
    offsets = {back for each in years for back in evidence.offsets(each)}
    return FilledStep(
        step,
        [field for each in cells for field in _reported(dossier, each)],
        [listed for listing in step.listings if (listed := _listed(dossier, listing)).rows],
        [_value(dossier, line) for line in step.lines if dossier.meets(line.when)],
        {key: value for key in step.settings if (value := evidence.setting(key)) is not None},
        [
            evidence.release.year - back
            for back in offsets
            if evidence.used(back) and not evidence.covers(back)
        ],
    )


def _reported(dossier: Dossier, cells: Cells) -> list[Reported]:
    formulas = " ".join(formula for ref in cells.formulas for formula in _formulas(dossier, ref))
    named = sorted({word for word in re.findall(r"\w+", formulas) if word in fields()})
    found = []
    for back in dossier.evidence.offsets(cells.years):
        for row in dossier.rows(cells.table, back=back):
            codes = [
                code for code in (*cells.fields, *named) if not cells.optional or row.get(code) is not None
            ]
            places = dossier.evidence.trace(cells.table, codes, dossier.code, back) if codes else []
            found += [
                Reported(
                    describe(cells.table, code),
                    row["year"],
                    row.get(code),
                    [place for place in places if place["field"] == code],
                )
                for code in codes
            ]
    return found


def _formulas(dossier: Dossier, ref: Ref) -> list[str]:
    if ref.table == SETTINGS:
        return list(dossier.value(ref).values())
    return [row[ref.column] for row in dossier.rows(ref.table)]


def _listed(dossier: Dossier, listing: Listing) -> Listed:
    offsets = sorted(dossier.evidence.offsets(listing.years), reverse=True)
    rows = [row for back in offsets for row in dossier.rows(listing.table, listing.match, back)]
    names = [name for name in listing.columns if any(row.get(name) is not None for row in rows)]
    columns = [describe(listing.table, name) for name in names]
    return Listed(listing.table, columns, [{name: row.get(name) for name in names} for row in rows])


def _value(dossier: Dossier, line: Line) -> Value:
    column = describe(line.ref.table, line.ref.column)
    column = replace(column, label=line.label or column.label, unit=line.unit or column.unit)
    way = next((way for way in line.ways if dossier.meets(way.when)), Way())
    return Value(column, line.symbol, dossier.value(line.ref), way)
