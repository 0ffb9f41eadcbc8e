"""What the form says of a key, and what its cells accept: all from the key's declaration."""

import datetime
import math
from dataclasses import replace
from typing import Any

from cavalete.documents.text import Text, as_text, joined
from cavalete.documents.units import unit_text
from cavalete.keys import Key
from cavalete.tariffs.files.links import LINKS, PIPELINE
from cavalete.tariffs.form.slots import CHOICES, Slot, words, written_name
from cavalete.tariffs.model.keys import LARGEST

# A key ends in its unit. The first ending that fits counts.
_UNITS = {
    "_brl_m3": "R$/m³",
    "_brl_month": "R$/month",
    "_brl": "R$",
    "_pct_year": "%/year",
    "_pct_month": "%/month",
    "_pct": "%",
    "_m3_month": "m³/month",
    "_m3": "m³",
    "_l_conn_day": "l/conn/day",
    "_years": "years",
    "_months": "months",
    "population": "inhabitants",
    "population_gap": "inhabitants",
}
_MONTHLY = {"fixed_water_brl": "R$/month", "fixed_sewer_brl": "R$/month"} | dict.fromkeys(
    ("minimum_m3", "limits_m3", "consumption_m3", "up_to_m3"), "m³/month"
)
_EXCEL_TITLE, _EXCEL_MESSAGE = 32, 255  # the longest that Excel takes in a validation


def unit(slot: Slot) -> str:
    by_ending = next((each for ending, each in _UNITS.items() if slot.name.endswith(ending)), "")
    return unit_text((slot.declared and slot.declared.unit) or _MONTHLY.get(slot.name, by_ending)).pt


def explanation(key: str) -> Text | str:
    """The help written for the longest ending of a key."""
    parts, helps = [part for part in key.split(".") if part not in "*#"], words("help")
    endings = (".".join(parts[start:]) for start in range(len(parts)))
    return next((helps[each] for each in endings if each in helps), "")


def help_of(slot: Slot, key: str, default: Any) -> Text:
    if slot.required:
        need = Text("Required.")
    elif default in (None, [], {}):
        need = Text("Optional.")
    else:
        values = default if isinstance(default, list) else [default]
        need = Text("If blank: {default}.").format(default=joined(*map(_shown, values), by="; "))
    across = Text("One value in each cell, to the right.") if slot.is_series else ""
    linked = Text("Type pipeline to take Cavalete's published figure.") if key in LINKS else ""
    return joined(*filter(None, (explanation(key), across, linked, need)))


def _shown(value: Any) -> Text | str:
    if isinstance(value, bool | str):
        return CHOICES.get(value) or written_name(str(value))
    return Text.number(value)


def validation(slot: Slot, key: str, first_cell: str) -> dict[str, Any] | None:
    """As XlsxWriter takes it. The spreadsheet then refuses a wrong value as it is typed."""
    assert slot.declared
    rule: dict[str, Any]
    if slot.choices:
        options = [CHOICES[each] for each in slot.choices]
        rule, accepted = {"validate": "list", "source": options}, as_text(" / ".join(options))
    elif slot.kind is datetime.date:
        rule = {"validate": "date", "criteria": ">=", "value": datetime.date(1950, 1, 1)}
        accepted = Text("A date, as day/month/year")
    elif slot.kind is str:
        return None
    else:
        rule = _number_rule(slot.declared, slot.kind is int, first_cell, key in LINKS)
        accepted = Text("A whole number") if slot.kind is int else Text("A number")
        if not slot.name.endswith("_code") and (
            bounds := _without_technical_bounds(slot.declared).valid_range
        ):
            accepted = joined(accepted, bounds, by=", ")
        if "_pct" in slot.name:
            accepted = joined(accepted, Text("For 5.5%, type 5.5"), by=". ")
    message = f"{accepted.pt}."[:_EXCEL_MESSAGE]
    title = Text("Value not accepted").pt[:_EXCEL_TITLE]
    return rule | {"input_message": message, "error_title": title, "error_message": message}


def _without_technical_bounds(declared: Key) -> Key:
    low = declared.low if declared.low > -LARGEST else -math.inf
    return replace(declared, low=low, high=declared.high if declared.high < LARGEST else math.inf)


def _number_rule(declared: Key, whole: bool, cell: str, linked: bool) -> dict[str, Any]:
    low, high = max(declared.low, -LARGEST), min(declared.high, LARGEST)
    if not (linked or declared.above or declared.below):
        return {
            "validate": "integer" if whole else "decimal",
            "criteria": "between",
            "minimum": low,
            "maximum": high,
        }
    tests = [
        f"{cell}>{'' if declared.above else '='}{low:.15G}",
        f"{cell}<{'' if declared.below else '='}{high:.15G}",
    ]
    tests += [f"{cell}=INT({cell})"] * whole
    otherwise = f'{cell}="{PIPELINE}"' if linked else "FALSE"
    return {"validate": "custom", "value": f"=IF(ISNUMBER({cell}),AND({','.join(tests)}),{otherwise})"}
