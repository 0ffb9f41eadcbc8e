"""What every format says about its release."""

from collections.abc import Mapping
from typing import Any

from cavalete.documents.text import Text, joined

SYNTHETIC = Text("SYNTHETIC DATA: these figures describe no real place or company.")
MISSING = Text("An empty cell is a value that is not reported or cannot be computed, never a zero.")
_TITLE = Text("Water and sewer services, {year}")
_MARK = Text(" (synthetic data)")


def title(manifest: Mapping[str, Any]) -> Text:
    text = _TITLE.format(year=manifest["year"])
    return joined(text, _MARK, by="") if manifest["synthetic"] else text


def sources(manifest: Mapping[str, Any]) -> list[tuple[str, str]]:
    """The name and hash of each file that the release drew on, the latest year's first."""
    years = sorted(manifest["inputs"], reverse=True)
    return list(
        dict.fromkeys((file["name"], file["sha256"]) for year in years for file in manifest["inputs"][year])
    )
