"""A filled memo as a document."""

import json
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from cavalete.catalogue.tables import tables
from cavalete.documents import model
from cavalete.documents.model import Block, Document, Heading, Paragraph, Table, Words
from cavalete.documents.numbers import MISSING, TYPED_DIGITS
from cavalete.documents.text import Text, as_text, joined, span
from cavalete.documents.units import unit_text
from cavalete.publish.memos.evidence import Dossier, Row
from cavalete.publish.memos.filling import FilledStep, Listed, Reported, Value, fill
from cavalete.publish.memos.words import WORDS
from cavalete.schema import Column, is_identifier
from cavalete.sources.catalogue import fields

DIGITS = 6
_LABEL_WIDTH, _VALUE_WIDTH = 52, 16
_ROWS_NAMED = 8


def memo_document(dossier: Dossier) -> Document:
    memo, release = dossier.evidence.memo, dossier.evidence.release
    blocks: list[Block] = [Paragraph(WORDS["synthetic"], "warning")] if release.manifest["synthetic"] else []
    edition = WORDS["release"].format(release=release, version=release.manifest["cavalete"])
    blocks.append(Paragraph(joined(edition, memo.method, WORDS["reading"])))
    steps = fill(dossier)
    for position, step in enumerate(steps, start=1):
        blocks += [Heading(joined(f"{position}.", step.step.title)), *step_blocks(step, release.year)]
    if files := source_files(steps):
        blocks += [Heading(WORDS["files"]), Table.of((digest, name) for name, digest in files)]
    return Document(joined(memo.title, f"{dossier.name} ({dossier.code}), {release.year}", by=": "), blocks)


def source_files(steps: Sequence[FilledStep]) -> list[tuple[str, str]]:
    """The name and SHA-256 of each file that the steps read."""
    places = (place for step in steps for field in step.reported for place in field.places)
    return sorted({(place["file"], place["sha256"]) for place in places if place["file"]})


def step_blocks(step: FilledStep, year: int) -> Iterator[Block]:
    if step.step.text:
        yield Paragraph(step.step.text)
    if step.reported:
        yield Table.of([_reported(field, year) for field in step.reported], numeric=[2], wrap=_LABEL_WIDTH)
    yield from map(_listing, step.listings)
    if step.years_not_shown:
        yield Paragraph(WORDS["no_release"].format(years=span(step.years_not_shown)), "quiet")
    if step.values:
        yield Table.of(map(_value, step.values), numeric=[2], wrap=_LABEL_WIDTH)
    if step.settings:
        lines = [[f"{key} = {json.dumps(value, ensure_ascii=False)}"] for key, value in step.settings.items()]
        yield Table.of(lines, [WORDS["settings"]], wrap=96)


def cell(column: Column, value: Any, digits: int = DIGITS) -> Words:
    if value is None:
        return MISSING
    if isinstance(value, bool):
        return WORDS["yes" if value else "no"]
    if column.values:
        meanings = joined(*(column.values.get(code, code) for code in str(value).split(";")), by="; ")
        return meanings if isinstance(value, str) else joined(str(value), meanings, by=" – ")
    if isinstance(value, str) or is_identifier(column.name):
        return str(value)
    return Text.significant(value, digits)


def _entry(symbol: str, column: Column, value: Any, digits: int, remarks: list[Words]) -> model.Row:
    """A symbol, its label, its value and its unit. Words too long to stand among numbers go underneath."""
    shown = cell(column, value, digits)
    if len(as_text(shown).pt) > _VALUE_WIDTH and (column.values or isinstance(value, str)):
        return model.Row("", (symbol, joined(column.label, ":", by=""), "", ""), remarks=[shown, *remarks])
    unit = unit_text("" if value is None or column.unit == "0-10" else column.unit)
    times = "× " if unit.en[:1].isdigit() else ""
    return model.Row("", (symbol, column.label, shown, joined(times, unit, by="")), remarks=remarks)


def _value(value: Value) -> model.Row:
    formula, note = value.way.formula, value.way.note
    parts = [joined("=", formula)] if formula else []
    parts += [joined("[", note, "]", by="")] if note else []
    return _entry(value.symbol, value.column, value.value, DIGITS, [joined(*parts, by="  ")] if parts else [])


def _reported(field: Reported, year: int) -> model.Row:
    symbol = field.column.name if field.year == year else f"{field.column.name} ({field.year})"
    return _entry(symbol, field.column, field.value, TYPED_DIGITS, [joined("←", x) for x in _origin(field)])


def _origin(field: Reported) -> Iterator[Text]:
    places = [place for place in field.places if place["file"]]
    if len(places) != 1:
        summed = fields()[field.column.name].aggregation == "sum"
        yield WORDS["no_place" if not places else "sum" if summed else "repeated"].format(count=len(places))

    def column(place: Row) -> tuple[str, ...]:
        return place["file"], place["sheet"] or "", place["column_letter"], place["header"] or ""

    for (file, sheet, letter, header), same in groupby(sorted(places, key=column), column):
        rows = sorted(place["row"] for place in same)
        where = WORDS["place"].format(row=", ".join(map(str, rows)), column=letter)
        if len(rows) > _ROWS_NAMED:
            where = WORDS["places"].format(column=letter, count=len(rows), first=rows[0], last=rows[-1])
        # SINISA's columns go by other codes, which the reader needs to find them.
        other_name = "" if field.column.name in header else f" ({header})"
        yield joined(joined(*filter(None, (file, sheet)), where, by=", "), other_name, by="")
    for first in field.places[:1]:
        if first["adjustment"]:
            yield WORDS["adjustment"].format(value=cell(field.column, first["adjustment"], TYPED_DIGITS))
        if first["corrected"]:
            old = cell(field.column, first["old_value"], TYPED_DIGITS)
            yield WORDS["corrected"].format(old=old, reason=first["reason"])


def _listing(listed: Listed) -> Table:
    return Table.of(
        [[cell(column, row[column.name]) for column in listed.columns] for row in listed.rows],
        [column.heading for column in listed.columns],
        numeric=[
            place
            for place, column in enumerate(listed.columns)
            if not any(isinstance(row[column.name], str | bool) for row in listed.rows)
        ],
        title=tables()[listed.table].title,
    )
