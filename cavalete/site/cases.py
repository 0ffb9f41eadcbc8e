"""The tariff cases: each one's report as data for the pages, and its memos and workbooks as they are."""

import json
from collections.abc import Sequence
from pathlib import Path

from cavalete.site.packing import pack

REPORT = "report.json"


def case_files(folders: Sequence[Path]) -> dict[str, bytes]:
    """By their path in the site."""
    files: dict[str, bytes] = {}
    cases = []
    for folder in folders:
        names = sorted(path.name for path in folder.iterdir() if path.is_file() and path.name != REPORT)
        files |= {f"tariffs/{folder.name}/{name}": (folder / name).read_bytes() for name in names}
        cases.append(
            {"id": folder.name, "files": names, "report": json.loads((folder / REPORT).read_bytes())}
        )
    return files | {"data/tariffs.js": pack("tariffs", {}, cases=cases)}
