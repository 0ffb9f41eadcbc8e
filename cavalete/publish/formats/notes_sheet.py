"""The first sheet of a workbook: what it holds, how to read it and what it was made from."""

import json
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any

from cavalete.documents.text import Language, Text
from cavalete.publish.formats.about import MISSING, SYNTHETIC, sources, title
from cavalete.schema import Column, Glossary

_TAB = Text("Notes")
_WIDTHS = (44, 110)
_LINE_POINTS, _TALLEST_POINTS = 15, 409
_READING = (
    Text("Made by Cavalete {version}."),
    Text(
        "Each sheet starts with the label, the unit and the name of each column. Numbers hold all their "
        "digits, whatever the cell shows. A percentage is in points: 12 is 12%."
    ),
    MISSING,
    Text(
        "SNIS's and SINISA's figures are reported by the providers themselves. `cavalete explain` traces a "
        "target, a rank or a Fator X to the cells of the files."
    ),
)
_HEADINGS = {
    "reading": Text("How to read it"),
    "sheets": Text("Sheets"),
    "others": Text("Tables of the release that are not here"),
    "codes": Text("Codes"),
    "notes": Text("Notes of the run"),
    "files": Text("Input files, with their SHA-256"),
    "settings": Text("Settings"),
}
_EMPTY = Text("{title} (no rows)")
_PART = Text("Part {part}: the table has more rows than a sheet takes.")
Tab = tuple[str, str, str]  # a sheet's name, its table, and which part of the table it is


def write_notes(
    book: Any,
    styles: Mapping[str, Any],
    manifest: Mapping[str, Any],
    tabs: Sequence[Tab],
    legend: Sequence[Column],
    language: Language,
    glossary: Glossary,
) -> None:
    sheet = book.add_worksheet(_TAB[language])
    sheet.hide_gridlines(2)
    for position, width in enumerate(_WIDTHS):
        sheet.set_column(position, position, width)
    sheet.write_string(0, 0, title(manifest)[language], styles["title"])
    row = 1
    for section, lines in _sections(manifest, tabs, legend, language, glossary).items():
        if not lines:
            continue
        sheet.write_row(row + 1, 0, (_HEADINGS[section][language], ""), styles["heading"])
        row += 2
        for first, second in lines:
            if section == "sheets":
                sheet.write_url(row, 0, f"internal:'{first}'!A1", styles["link"], first)
            else:
                sheet.write_string(row, 0, first, styles["prose"])
            sheet.write_string(row, 1, second, styles["prose"])
            sheet.set_row(row, _height(first, second))
            row += 1


@lru_cache(maxsize=1024)  # every year has nearly the same lines
def _height(*texts: str) -> int:
    """LibreOffice does not make a row taller for its wrapped text, which would then cover the next."""
    wrapped = max(len(textwrap.wrap(*each)) for each in zip(texts, _WIDTHS, strict=True))
    return min(_LINE_POINTS * max(wrapped, 1), _TALLEST_POINTS)


def _sections(
    manifest: Mapping[str, Any],
    tabs: Sequence[Tab],
    legend: Sequence[Column],
    language: Language,
    glossary: Glossary,
) -> dict[str, list[tuple[str, str]]]:
    reading = [SYNTHETIC, *_READING] if manifest["synthetic"] else _READING
    held = {name for _, name, _ in tabs}
    others = {
        name: glossary.tables[name].title[language] for name in sorted(manifest["tables"]) if name not in held
    }
    # Columns that share their codes, as the three classes do, are explained once.
    codes = {tuple(column.values.items()): column for column in reversed(legend)}
    return {
        "reading": [("", text[language].format(version=manifest["cavalete"])) for text in reading],
        "sheets": [
            (
                tab,
                f"{glossary.tables[name].description[language]} ({name})"
                + (part and f" {_PART.format(part=part)[language]}"),
            )
            for tab, name, part in tabs
        ],
        "codes": [
            (f"{column.label[language]}: {code}", meaning[language])
            for column in reversed(codes.values())
            for code, meaning in column.values.items()
        ],
        "notes": [
            (stage, manifest.get("portuguese", {}).get(note, note) if language == "pt" else note)
            for stage, notes in manifest["notes"].items()
            for note in notes
        ],
        "others": [
            (name, text if manifest["tables"][name]["rows"] else _EMPTY[language].format(title=text))
            for name, text in others.items()
        ],
        "files": sources(manifest),
        "settings": list(_settings(manifest["settings"])),
    }


def _settings(sections: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    for section, keys in sections.items():
        for key, value in keys.items():
            if value is not None:
                yield f"{section}.{key}", json.dumps(value, ensure_ascii=False)
