"""A filled memo as plain text."""

import json
import textwrap
from collections.abc import Iterator, Sequence
from decimal import ROUND_HALF_UP, Decimal
from itertools import groupby, zip_longest
from typing import Any

from cavalete.catalogue.tables import tables
from cavalete.documents.text import Language, span
from cavalete.documents.units import unit_text
from cavalete.publish.memos.evidence import Dossier, Row
from cavalete.publish.memos.filling import FilledStep, Listed, Reported, Value, fill
from cavalete.publish.memos.words import WORDS
from cavalete.schema import Column, is_identifier
from cavalete.sources.catalogue import fields

WIDTH = 100
DIGITS, ALL_DIGITS = 6, 15
EMPTY = "—"
_SYMBOL, _LABEL, _NUMBER = 13, 52, 16
_UNDER_LABEL = " " * (2 + _SYMBOL + 2)
_NARROWEST_HEADER = 14
_ROWS_NAMED = 8


def number(value: float, language: Language, digits: int = DIGITS) -> str:
    """So many significant digits, or all of the whole part."""
    exact = Decimal(repr(value))
    if (places := digits - 1 - exact.adjusted()) > -int(exact.as_tuple().exponent):
        rounded = exact
    else:
        rounded = exact.scaleb(max(places, 0)).to_integral_value(ROUND_HALF_UP).scaleb(-max(places, 0))
    text = f"{rounded.normalize():z,f}".replace("-", "−")
    return text.translate(str.maketrans(",.", ".,")) if language == "pt" else text


def write_memo(dossier: Dossier, language: Language) -> str:
    # Names and reasons are users' text: a control character in one must not reach the terminal.
    lines = _Writer(language).memo(dossier)
    return "\n".join("".join(c if c.isprintable() else " " for c in line).rstrip() for line in lines)


def _wrap(text: str, first: str = "", rest: str = "") -> list[str]:
    return textwrap.wrap(
        text,
        WIDTH,
        initial_indent=first,
        subsequent_indent=rest or first,
        break_on_hyphens=False,
        break_long_words=False,
    )


class _Writer:
    def __init__(self, language: Language) -> None:
        self.language: Language = language

    def word(self, key: str, **values: object) -> str:
        return WORDS[key][self.language].format(**values)

    def memo(self, dossier: Dossier) -> Iterator[str]:
        memo, release = dossier.evidence.memo, dossier.evidence.release
        row = dossier.rows(memo.table)[0]
        who = ", ".join(str(part) for part in (row.get("name") or row.get("acronym"), row["state"]) if part)
        title = f"{memo.title[self.language]}: {who} ({dossier.code}), {release.year}"
        yield from (title, "=" * len(title), "")
        if release.manifest["synthetic"]:
            yield from (self.word("synthetic"), "")
        edition = self.word("release", release=release, version=release.manifest["cavalete"])
        yield from _wrap(f"{edition} {memo.method[self.language]} {self.word('reading')}")
        steps = fill(dossier)
        for position, step in enumerate(steps, start=1):
            heading = f"{position}. {step.step.title[self.language]}"
            yield from ("", heading, "-" * len(heading))
            for index, block in enumerate(filter(None, self.blocks(step, release.year))):
                yield from ["", *block] if index else block
        places = (place for step in steps for field in step.reported for place in field.places)
        if files := sorted({(place["file"], place["sha256"]) for place in places if place["file"]}):
            yield from ("", self.word("files"), "-" * len(self.word("files")))
            yield from (f"  {digest}  {name}" for name, digest in files)

    def blocks(self, step: FilledStep, year: int) -> Iterator[list[str]]:
        yield _wrap(step.step.text[self.language]) if step.step.text else []
        yield [line for field in step.reported for line in self.reported(field, year)]
        yield from (list(self.listing(listed)) for listed in step.listings)
        if step.years_not_shown:
            yield _wrap(self.word("no_release", years=span(step.years_not_shown)), "  ")
        yield [line for value in step.values for line in self.value(value)]
        if step.settings:
            written = (
                f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in step.settings.items()
            )
            yield [
                f"  {self.word('settings')}",
                *(line for each in written for line in _wrap(each, "    ", " " * 8)),
            ]

    def cell(self, column: Column, value: Any, digits: int = DIGITS) -> str:
        if value is None:
            return EMPTY
        if isinstance(value, bool):
            return self.word("yes" if value else "no")
        if column.values:
            codes = str(value).split(";")
            meanings = "; ".join(column.values[c][self.language] if c in column.values else c for c in codes)
            return meanings if isinstance(value, str) else f"{value} – {meanings}"
        if isinstance(value, str) or is_identifier(column.name):
            return str(value)
        return number(value, self.language, digits)

    def entry(self, symbol: str, column: Column, value: Any, digits: int = DIGITS) -> Iterator[str]:
        """A symbol, its label and its value. Numbers line up; words follow the label."""
        start, shown = f"  {symbol:<{_SYMBOL}}  ", self.cell(column, value, digits)
        label = column.label[self.language]
        if len(shown) > _NUMBER and (column.values or isinstance(value, str)):
            yield from _wrap(f"{label}: {shown}", start, _UNDER_LABEL)
            return
        unit = "" if value is None or column.unit == "0-10" else unit_text(column.unit)[self.language]
        unit = f"× {unit}" if unit[:1].isdigit() else unit
        first, *rest = textwrap.wrap(label, _LABEL)
        yield f"{start}{first:<{_LABEL}} {shown:>{_NUMBER}} {unit}"
        yield from (_UNDER_LABEL + line for line in rest)

    def value(self, value: Value) -> Iterator[str]:
        yield from self.entry(value.symbol, value.column, value.value)
        formula, note = value.way.formula, value.way.note
        parts = [f"= {formula[self.language]}" if formula else "", f"[{note[self.language]}]" if note else ""]
        yield from _wrap("  ".join(filter(None, parts)), _UNDER_LABEL + "  ", _UNDER_LABEL + "    ")

    def reported(self, field: Reported, year: int) -> Iterator[str]:
        symbol = field.column.name if field.year == year else f"{field.column.name} ({field.year})"
        yield from self.entry(symbol, field.column, field.value, ALL_DIGITS)
        for remark in self.origin(field):
            yield from _wrap(remark, _UNDER_LABEL + "  ← ", _UNDER_LABEL + "    ")

    def origin(self, field: Reported) -> Iterator[str]:
        places = [place for place in field.places if place["file"]]
        if len(places) != 1:
            summed = fields()[field.column.name].aggregation == "sum"
            yield self.word("no_place" if not places else "sum" if summed else "repeated", count=len(places))

        def column(place: Row) -> tuple[str, ...]:
            return place["file"], place["sheet"] or "", place["column_letter"], place["header"] or ""

        for (file, sheet, letter, header), same in groupby(sorted(places, key=column), column):
            rows = sorted(place["row"] for place in same)
            where = self.word("place", row=", ".join(map(str, rows)), column=letter)
            if len(rows) > _ROWS_NAMED:
                where = self.word("places", column=letter, count=len(rows), first=rows[0], last=rows[-1])
            # SINISA's columns go by other codes, which the reader needs to find them.
            other_name = "" if field.column.name in header else f" ({header})"
            yield ", ".join(filter(None, (file, sheet, where))) + other_name
        for first in field.places[:1]:
            if first["adjustment"]:
                yield self.word("adjustment", value=self.cell(field.column, first["adjustment"], ALL_DIGITS))
            if first["corrected"]:
                old = self.cell(field.column, first["old_value"], ALL_DIGITS)
                yield self.word("corrected", old=old, reason=first["reason"])

    def listing(self, listed: Listed) -> Iterator[str]:
        yield f"  {tables()[listed.table].title[self.language]}"
        columns = [
            self.column(column, [row[column.name] for row in listed.rows]) for column in listed.columns
        ]
        # Headers of different heights stand on the same rule, so the columns are zipped from the bottom.
        rows = zip_longest(*map(reversed, columns))
        widths = [len(column[-1]) for column in columns]
        for row in reversed(list(rows)):
            yield "    " + "  ".join(cell or " " * width for cell, width in zip(row, widths, strict=True))

    def column(self, column: Column, values: Sequence[Any]) -> list[str]:
        cells = [self.cell(column, value) for value in values]
        unit = f" ({unit_text(column.unit)[self.language]})" if column.unit else ""
        room = max(_NARROWEST_HEADER, *map(len, cells))
        header = textwrap.wrap(column.label[self.language] + unit, room, break_long_words=False)
        width = max(map(len, header + cells))
        align = str.ljust if any(isinstance(value, str | bool) for value in values) else str.rjust
        return [align(line, width) for line in (*header, "-" * width, *cells)]
