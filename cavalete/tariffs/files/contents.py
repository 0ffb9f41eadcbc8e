"""The keys that a case's file holds, before they are validated."""

from pathlib import Path
from typing import Any

from cavalete.documents.text import Text
from cavalete.models import read_toml
from cavalete.tariffs.form.marker import SPREADSHEETS


def read_case(path: Path) -> dict[str, Any]:
    """The keys of a TOML file, or of a form."""
    if path.suffix.lower() not in SPREADSHEETS:
        return read_toml(path)
    from cavalete.tariffs.form.reading import Form  # only a form needs its libraries

    return Form(path).data


def located(path: Path, *messages: Text) -> list[Text]:
    """Messages about a case. Those about a form get the sheet and cell of each key that they name."""
    if not messages or path.suffix.lower() not in SPREADSHEETS:
        return list(messages)
    from cavalete.tariffs.form.reading import Form

    return list(map(Form(path).located, messages))
