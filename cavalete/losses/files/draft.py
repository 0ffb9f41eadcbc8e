"""A commented TOML file for a municipality, which gives its published result until it is edited."""

import json
import math
import textwrap
from collections.abc import Iterator, Mapping
from typing import Any

from cavalete.documents.text import Language, Text, printable
from cavalete.documents.units import unit_text
from cavalete.losses.keys import GUIDE_PRICE_YEAR, QUANTITIES, Assumptions, conflict, quantities
from cavalete.losses.model.legal import COVERAGE
from cavalete.losses.model.study import records, system_inputs
from cavalete.losses.settings import MEASURED_GADS, LossSettings
from cavalete.losses.system_keys import Coverage, System
from cavalete.losses.tables.levels import FLAGS
from cavalete.losses.towns import find_towns, named
from cavalete.prices import IPCA
from cavalete.store.reading import Published

FROM_SNIS = {
    "connections": "AG002*",
    "total_connections": "AG021*",
    "mains_km": "AG005*",
    "supplied_m3_year": "(AG006 + AG018 − AG019) × 1000",
    "metered_m3_year": "(AG010 − AG019) × 1000",
    "estimated_m3_year": "(AG010 − AG019 − AG008) × 1000",
    "service_m3_year": "AG024 × 1000",
    "tariff_brl_m3": "(FN002 + FN003 × AG001*/ES001*) / (AG010 × 1000)",
    "production_cost_brl_m3": "((FN011 + FN013) × AG028/(AG028 + ES028) + FN020) / ((AG006 + AG018) × 1000)",
    "reported_real_pct": "GTA1218 / (GTA1217 + GTA1218)",
    "reported_unauthorised_pct": "GTA1216 / (GTA1215 + GTA1216)",
    "billed_tariff_brl_m3": "(FN002 + FN003) / (AG010 × 1000)",
    "last_year_l_conn_day": "IN051",
    "supply_off_pct": "QD022 / 8760 × QD015 / (QD021 × AG003)",
    "metered_connections_pct": "AG004 / AG002",
    "exported_pct": "AG019 / (AG006 + AG018)",
    "peer_losses_l_conn_day": "loss_peer_model",
    "peer_production_cost_brl_m3": "loss_peer_model",
}
MEASURED = {"capacity_l_s": "GTA2106"}
# The tables of the settings that a system's file shares.
SHARED = ("margins_pct", "applicability", "proposal", "next_year")
# SNIS's indicators are written out only where the volumes do not give them, as where water is exported.
INDICATORS = {"current_l_conn_day": "IN051", "current_pct": "IN049", "linear_losses_m3_km_day": "IN050"}
# The key with which each part of the file starts.
HEADINGS = {
    "connections": Text("What the system reports"),
    "people_per_connection": Text("Other ways to give consumption"),
    "meter_price_brl": Text("Meters and fraud"),
    "gad": Text("Capacity and expansion"),
    "background_leakage_m3_km_day": Text("Leakage and its control"),
    "submetering_pct": Text("The guide's national values"),
}
ORIGINS = {
    "state": Text("The state's value in Annex 3"),
    "assumed": Text("Assumed"),
    "derived": Text("Derived from other keys"),
    "file": Text("From your settings"),
    "": Text("Optional"),
}
INTRODUCTION = Text(
    "Drafted from the published data. Study it with `cavalete losses FILE`. A key that starts with # shows "
    "the value in force: remove the # to set your own. Start with the production capacity (`capacity_l_s` "
    "or `gad`), unless it is measured. X* is the mean of this year and the last. Remove `input_grade` once "
    "you have checked the data. "
    "Prices are in the year's reais."
)
PINNED = Text("Remove it if you change the volumes.")
SYNTHETIC = Text("SYNTHETIC DATA: this town is made up.")


def _value(value: object) -> str:
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{name} = {_value(item)}" for name, item in value.items()) + " }"
    return f"{value:.12g}" if isinstance(value, float) else json.dumps(value, ensure_ascii=False)


def _comment(text: str) -> list[str]:
    return textwrap.wrap(text, 110, initial_indent="# ", subsequent_indent="# ")


def _keys(row: Mapping[str, Any], settings: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, str]]:
    """The keys that the file must set to give the published row, and the origin of every input."""
    supplied = row["supplied"].split(";")
    keys = {"name": printable(row["name"] or ""), "state": row["state"], "year": row["year"]}
    if row["price_factor"] != IPCA.get(row["year"], 0) / IPCA[GUIDE_PRICE_YEAR]:
        keys["price_factor"] = row["price_factor"]
    for name, default in Assumptions().model_dump().items():
        if (value := settings.get(name, default) if row.get(name) is None else row[name]) != default:
            keys[name] = value
    if tuple(gads := settings.get("measured_gads", MEASURED_GADS)) != MEASURED_GADS:
        keys["measured_gads"] = gads
    keys["input_grade"] = row["input_grade"]
    keys |= {name: row[name] for name in MEASURED if row["capacity_measured"]}
    keys |= {name: row[name] for name in supplied if name}
    keys |= {name: row[name] for name in FROM_SNIS if not conflict([*keys, name])}
    keys = {name: value for name, value in keys.items() if value is not None}
    for name in INDICATORS:
        # Unchecked, so that a municipality with impossible data still gets a file to mend.
        derived = system_inputs(System.model_construct(**keys))[0][name].iloc[0]
        if row[name] is not None and not math.isclose(row[name], derived, rel_tol=1e-9, abs_tol=1e-9):
            keys[name] = row[name]
    return keys, system_inputs(System.model_construct(**keys))[1]


def _table(name: str, values: Mapping[str, Any], defaults: Mapping[str, Any]) -> Iterator[str]:
    yield f"\n[{name}]"
    for key, value in values.items():
        line = f"{key} =" if value is None else f"{key} = {_value(value)}"
        yield f"# {line}" if value == defaults.get(key) else line


def draft(row: Mapping[str, Any], settings: Mapping[str, Any], language: Language, *, synthetic: bool) -> str:
    """The file for a municipality's published values, under the `[losses]` settings that made them.

    `row` is its row of `loss_inputs`, with `flags`, the national means and the keys of `Coverage`.
    """
    keys, origins = _keys(row, settings)
    lines = [*_comment(SYNTHETIC[language] * synthetic), *_comment(INTRODUCTION[language])]
    lines += [f"# - {FLAGS[code][language]}." for code in filter(None, row["flags"].split(";"))]
    lines += ["", *(f"{name} = {_value(value)}" for name, value in keys.items() if name not in QUANTITIES)]
    sources = {name: source for name, source in (FROM_SNIS | MEASURED | INDICATORS).items() if name in keys}
    for name, quantity in QUANTITIES.items():
        if name in HEADINGS:
            lines += ["", f"# --- {HEADINGS[name][language]} ---"]
        unit = f" ({unit_text(quantity.unit)[language]})" if quantity.unit else ""
        from_snis = name in sources and name not in row["supplied"].split(";")
        origin = sources[name] if from_snis else ORIGINS[origins.get(name, "")][language]
        warning = f" {PINNED[language]}" if from_snis and name in INDICATORS else ""
        shown = "" if row[name] is None else f"{row[name]:{'.0f' if row[name] >= 1e5 else '.6g'}}"
        setting = f"{name} = {_value(keys[name])}" if name in keys else f"# {name} = {shown}".rstrip()
        lines += ["", *_comment(f"{quantity.label[language]}{unit}. {origin}.{warning}"), setting]
    defaults = LossSettings().model_dump(mode="json")
    means = {name: row[name] for name in ("national_mean_l_conn_day", "national_mean_pct")}
    lines += _table(
        "coverage", {name: row[name] and min(row[name], 100.0) for name in quantities(Coverage)}, {}
    )
    lines += _table("legal", settings["legal"] | means, defaults["legal"])
    for name in SHARED:
        lines += _table(name, settings.get(name, defaults[name]), defaults[name])
    return "\n".join(lines) + "\n"


def draft_town(published: Published, town: str, year: int | None, language: Language) -> tuple[str, int]:
    """The file for a municipality's name or code, and the year of its data."""
    found = find_towns(published, year, lambda rows: named(rows, town))
    code, year = int(found["municipality_code"].iloc[0]), int(found["year"].iloc[0])

    def own(table: str) -> dict[str, Any]:
        rows = published.load(table, year)
        return records(rows[rows["municipality_code"] == code])[0]

    coverage = dict(zip(Coverage.model_fields, map(own("indicators").get, COVERAGE), strict=True))
    # An older release lacks some of today's inputs.
    row = dict.fromkeys([*QUANTITIES, "capacity_measured"]) | own("loss_deadlines") | own("economic_losses")
    row |= own("loss_inputs") | coverage
    manifest = published.releases[year].manifest
    return draft(row, manifest["settings"]["losses"], language, synthetic=manifest["synthetic"]), year
