"""Write a case's data as a form: every key of its method, filled in or blank."""

import datetime
import io
import os
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_rowcol_to_cell

from cavalete.documents.text import Text, as_text, joined
from cavalete.errors import InputError
from cavalete.store.files import write_atomically
from cavalete.tariffs.files.contents import read_case
from cavalete.tariffs.files.links import LINKS, PIPELINE, TODO
from cavalete.tariffs.form import guidance
from cavalete.tariffs.form.marker import MARKER
from cavalete.tariffs.form.slots import (
    CHOICES,
    FREE_TEXT,
    HEADER,
    TO_FILL,
    VALUE,
    Slot,
    slots,
    words,
    written_name,
)
from cavalete.tariffs.model.keys import dotted
from cavalete.tariffs.model.methods import METHODS

# The tables of each sheet, in order. The first sheet has every other key.
_SHEETS = {
    "general": (),
    "demand": ("demand",),
    "costs": ("parcela_a", "taxes", "operating_costs", "opex", "productivity", "efficiency", "bad_debt"),
    "losses": ("losses", "quality"),
    "capital": ("capital", "depreciation", "wacc", "asset_base", "working_capital", "finance", "last_cycle"),
    "revenue": ("verified_revenue", "other_revenue"),
    "tariffs": ("current_tariffs", "new_tariffs", "impacts", "design"),
    "cycle": ("adjustments", "outturn", "extraordinary"),
}
_HEADER_ROW, _FIRST_VALUE = 1, HEADER.index(VALUE)
_WIDTHS = (40, 56, 11, 11)
_SERIES_CELLS, _SPARE_ITEMS = 12, 2
# Lists that, once used, have more than two items.
_BLANK_ITEMS = {
    "current_tariffs": 5,
    "new_tariffs": 5,
    "adjustments": 3,
    "parcela_a_index_pct": 6,
    "spent_brl": 6,
    "peers_l_conn_day": 10,
}
_FOLDED = Text("To fill this in, open it with the + in the margin.")
_WRAPPED = {"text_wrap": True, "valign": "vcenter"}
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14},
    "header": {"bold": True, "bg_color": "#17475E", "font_color": "#FFFFFF"},
    "label": _WRAPPED,
    "help": {**_WRAPPED, "font_size": 9, "font_color": "#44525A"},
    "key": {"font_size": 8, "font_color": "#66747B", "shrink": True, "valign": "vcenter"},
    "input": {
        "font_color": "#0000FF",
        "bg_color": "#EAF3FB",
        "border": 1,
        "border_color": "#B8CCDA",
        "valign": "vcenter",
    },
}


@dataclass(frozen=True)
class _Line:
    """A row of the form. People type an item's `name`. `folded` counts the blank blocks around the row."""

    key: str
    help: Text | str
    depth: int
    folded: int
    label: Text | str = ""
    name: str | None = None
    slot: Slot | None = None
    values: Sequence[Any] = ()
    is_heading: bool = False


def write_form(data: Mapping[str, Any], path: Path, remarks: Mapping[str, str] | None = None) -> None:
    """`remarks` say, by key, where a figure came from. A file that exists is never replaced."""
    if path.suffix.lower() != ".xlsx":
        raise InputError(
            Text("is not the name of a workbook"), where=str(path), remedy=Text("End it in .xlsx.")
        )
    if path.exists():
        remedy = Text("It may hold someone's work: remove it, or give another name.")
        raise InputError(Text("already exists"), where=str(path), remedy=remedy)
    write_atomically(path, form(data, remarks or {}))


def write_form_of(case: Path, path: Path) -> None:
    """A case that runs, as a form that finds the same histogram from wherever it is written."""
    data = read_case(case.expanduser())
    if "histogram" in data:
        histogram = (case.expanduser().parent / Path(data["histogram"]).expanduser()).resolve()
        data["histogram"] = histogram.as_posix()
        with suppress(ValueError):  # on Windows, another drive has no relative path
            data["histogram"] = Path(os.path.relpath(histogram, path.resolve().parent)).as_posix()
    write_form(data, path)


def form(data: Mapping[str, Any], remarks: Mapping[str, str]) -> bytes:
    every = {slot.name: slot for slot in slots(METHODS[data["method"]])}
    placed = {name for names in _SHEETS.values() for name in names if name in every and every[name].model}
    general = sorted((name for name in every if name not in placed), key=lambda name: bool(every[name].model))
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"title": data["title"], "created": datetime.datetime(2000, 1, 1)})
        writer = _Writer(book, data["title"])
        writer.instructions()
        for sheet, names in _SHEETS.items():
            if (
                own := [every[name] for name in names if name in placed]
                if names
                else [every[name] for name in general]
            ):
                writer.sheet(words("sheets")[sheet].pt, list(_Lines(remarks).table(own, data)))
        book.define_name(MARKER, f"='{words('sheets')['general'].pt}'!$A$1")
    return content.getvalue()


@dataclass(frozen=True)
class _Lines:
    """Goes down the keys. `key` is the table's as the form has it, and `path` as the case does."""

    remarks: Mapping[str, str]
    key: str = ""
    path: str = ""
    depth: int = 0
    folded: int = 0

    def within(self, key: str, path: str, blank: bool) -> "_Lines":
        return _Lines(self.remarks, f"{key}.", f"{path}.", self.depth + 1, self.folded + blank)

    def line(self, key: str, path: str, about: Text | str, **rest: Any) -> _Line:
        return _Line(
            key, joined(*filter(None, (about, self.remarks.get(path, "")))), self.depth, self.folded, **rest
        )

    def table(self, own: Iterable[Slot], data: Mapping[str, Any], defaults: object = None) -> Iterator[_Line]:
        for slot in own:
            key, path, value = self.key + slot.name, self.path + slot.name, data.get(slot.name)
            default = getattr(defaults, slot.name, slot.default)
            if not (slot.model or slot.items):
                assert slot.declared
                about: Text | str = guidance.help_of(slot, key, default)
                yield self.line(key, path, about, label=slot.declared.label, slot=slot, values=_listed(value))
                continue
            linked, blank = key in LINKS, not (slot.required or value) or isinstance(value, str)
            if slot.model:
                label, about = words("tables")[slot.name], guidance.explanation(key)
            else:
                assert slot.declared
                label, about = slot.declared.label, guidance.help_of(slot, key, None)
            about = joined(*filter(None, (about, _FOLDED if blank else "")))
            typed = {"slot": slot, "values": [value] if isinstance(value, str) else []} if linked else {}
            yield self.line(key, path, about, label=label, is_heading=True, **typed)
            inner = self.within(key, path, blank)
            if slot.items:
                yield from inner.items(slot, None if isinstance(value, str) else value)
            else:
                assert slot.model
                yield from inner.table(slots(slot.model), value or {}, default)

    def items(self, slot: Slot, given: Any) -> Iterator[_Line]:
        key, numbered = self.key + slot.mark, slot.items == "numbered"
        named = (
            dict(enumerate(given or (), 1)) if numbered else (given if slot.model else dotted(given)) or {}
        )
        spare = _SPARE_ITEMS if named else _BLANK_ITEMS.get(slot.name, _SPARE_ITEMS)
        for place, (name, value) in enumerate([*named.items(), *[("", None)] * spare], 1):
            path = f"{self.path}{name}"
            heading = (
                {"label": Text("No. {place}").format(place=place)}
                if numbered
                else {"name": written_name(name)}
            )
            about = "" if name or numbered else Text("For one more, type its name on the left.")
            if slot.model:
                yield self.line(
                    key,
                    path,
                    joined(*filter(None, (about, "" if name else _FOLDED))),
                    is_heading=True,
                    **heading,
                )
                yield from self.within(key, path, not name).table(slots(slot.model), value or {})
            else:
                yield self.line(key, path, about, slot=slot, values=_listed(value), **heading)


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [] if value is None else [value]


class _Writer:
    def __init__(self, book: Any, title: str) -> None:
        self.book, self.title = book, title
        self.style = cache(lambda name, **extra: book.add_format(_STYLES[name] | extra))

    def page(self, name: str) -> Any:
        sheet = self.book.add_worksheet(name)
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.set_paper(9)  # A4
        sheet.fit_to_pages(1, 0)
        sheet.write_string(0, 0, f"{name}: {self.title}", self.style("title"))
        return sheet

    def instructions(self) -> None:
        sheet, width = self.page(words("sheets")["instructions"].pt), sum(_WIDTHS)
        sheet.set_column(0, 0, width)
        for row, step in enumerate(words("instructions").values(), 2):
            sheet.write_string(row, 0, f"{row - 1}. {step.pt}".replace("`", '"'), self.style("label"))
            sheet.set_row(row, 8 + 15 * len(textwrap.wrap(step.pt, width - 8)))

    def sheet(self, name: str, lines: Sequence[_Line]) -> None:
        sheet = self.page(name)
        for column, width in enumerate(_WIDTHS):
            sheet.set_column(column, column, width)
        last = _FIRST_VALUE + max(_SERIES_CELLS, *(len(line.values) for line in lines))
        sheet.set_column(_FIRST_VALUE, last, 19)
        sheet.write_row(_HEADER_ROW, 0, HEADER, self.style("header"))
        sheet.freeze_panes(_HEADER_ROW + 1, 1)
        sheet.repeat_rows(_HEADER_ROW)
        sheet.outline_settings(symbols_below=False)
        unfilled = {
            "type": "cell",
            "criteria": "==",
            "value": f'"{TO_FILL}"',
            "format": self.book.add_format({"bg_color": "#FFE699"}),
        }
        sheet.conditional_format(_HEADER_ROW + 1, _FIRST_VALUE, _HEADER_ROW + len(lines), last, unfilled)
        for row, (line, following) in enumerate(
            zip(lines, [*lines[1:], lines[-1]], strict=True), _HEADER_ROW + 1
        ):
            self.labels(sheet, row, line, folds=following.folded > line.folded)
            if line.slot:
                self.values(sheet, row, line, line.slot)

    def labels(self, sheet: Any, row: int, line: _Line, folds: bool) -> None:
        shade = {"bg_color": "#DDE5E9" if line.depth else "#B9CDD7"} if line.is_heading else {}
        look = {"bold": line.is_heading, "indent": line.depth}
        label, about = as_text(line.label).pt, as_text(line.help).pt
        if line.name is None:
            sheet.write_string(row, 0, label, self.style("label", **look, **shade))
        else:
            sheet.write_string(row, 0, line.name, self.style("input", **look, num_format="@"))
        sheet.write_string(row, 1, about, self.style("help", **shade))
        sheet.write_string(row, 2, line.key, self.style("key", **shade))
        unit = guidance.unit(line.slot) if line.slot and not line.is_heading else ""
        sheet.write_string(row, 3, unit, self.style("label", **shade))
        if shade:
            sheet.write_blank(row, _FIRST_VALUE, None, self.style("label", **shade))
        # LibreOffice does not make a row taller for its wrapped text.
        points = max(
            15 * len(textwrap.wrap(label, _WIDTHS[0] - 2 * line.depth - 2)),
            12 * len(textwrap.wrap(about, _WIDTHS[1] + 6)),
            15,
        )
        sheet.set_row(
            row, points + 3, None, {"level": line.folded, "hidden": bool(line.folded), "collapsed": folds}
        )

    def values(self, sheet: Any, row: int, line: _Line, slot: Slot) -> None:
        count = max(_SERIES_CELLS, len(line.values)) if slot.is_series else 1
        large = slot.name.endswith("_brl") or (
            slot.kind is float
            and any(isinstance(each, int | float) and each >= 10_000 for each in line.values)
        )
        shown = "dd/mm/yyyy" if slot.kind is datetime.date else "#,##0.00" if large else "General"
        style = self.style("input", num_format=shown)
        for place in range(count):
            value, column = line.values[place] if place < len(line.values) else None, _FIRST_VALUE + place
            if isinstance(value, bool | str):
                sheet.write_string(
                    row,
                    column,
                    _word(value, slot, line.key),
                    self.style("input", num_format=shown, shrink=True),
                )
            else:
                sheet.write(row, column, value, style)
        if line.is_heading:
            sheet.data_validation(
                row, _FIRST_VALUE, row, _FIRST_VALUE, {"validate": "list", "source": [PIPELINE]}
            )
        elif rule := guidance.validation(slot, line.key, xl_rowcol_to_cell(row, _FIRST_VALUE)):
            sheet.data_validation(row, _FIRST_VALUE, row, _FIRST_VALUE + count - 1, rule)


def _word(value: bool | str, slot: Slot, key: str) -> str:
    if value == TODO:
        return TO_FILL
    if value in slot.choices:
        return CHOICES[value]
    return str(value) if key in FREE_TEXT else written_name(str(value))
