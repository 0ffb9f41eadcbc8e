"""Tells a form from any other workbook, without loading a library that reads one."""

import zipfile
import zlib
from pathlib import Path

MARKER = "cavalete_form"  # a defined name, which every spreadsheet keeps
SPREADSHEETS = (".xlsx", ".xlsm", ".xls", ".ods")


def is_form(path: Path) -> bool:
    """A workbook that cannot be opened counts as one, so that a damaged form is reported and not ignored."""
    if (suffix := path.suffix.lower()) not in SPREADSHEETS:
        return False
    try:
        if suffix == ".xls":
            return MARKER.encode() in path.read_bytes()
        with zipfile.ZipFile(path) as book:
            return MARKER.encode() in book.read("content.xml" if suffix == ".ods" else "xl/workbook.xml")
    except (OSError, KeyError, zipfile.BadZipFile, zlib.error):
        return True
