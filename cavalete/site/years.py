"""The data files of one year: which tables go in which, so that a page loads little more than it shows.

- `summary`: a few columns of every municipality, for the front page, the map and the lists.
- `municipalities-N`, `providers-N`: everything about a run of codes.
- `findings`: the quality findings.
- `general`: every other table.
"""

import json
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
import pyarrow.compute as pc

from cavalete.catalogue.tables import tables as declared
from cavalete.site.packing import ALL_DIGITS, DIGITS, Grid, Packed, pack
from cavalete.site.reading import read
from cavalete.site.reuse import Part, Parts
from cavalete.store.releases import Release

CODES_PER_FILE = 400
KEYS = {"municipalities": "municipality_code", "providers": "provider_code"}
PROVIDER_TABLES = ("providers", "provider_indicators", "provider_basis")
# Tables with rows of both grains, and the column that tells which.
BOTH_GRAINS = {"quality_grades": "grain", "source_rows": "table"}
OTHER_DIGITS = {
    # Figures as reported, which a memo shows to the last digit.
    **dict.fromkeys(("municipalities", "providers", "corrections", "sinisa_transfers"), ALL_DIGITS),
    # It has many rows for each municipality, and no memo shows it.
    "loss_sensitivity": 3,
}
# Tables whose indicators mostly repeat another's.
TWINS = {"municipality_basis": "indicators", "provider_basis": "provider_indicators"}
WHOLE_IN_SUMMARY = (
    "input_files",
    "state_loss_savings",
    "aggregate_indicators",
    "quality_rules",
    "legal_limits",
    "loss_reconciliation",
)
# fmt: off
SUMMARY_COLUMNS = {
    "municipalities": ("name", "state", "source", "providers", "POP_TOT", "AG001"),
    "municipality_basis": ("IN046", "IN049", "IN055", "IN056"),
    "economic_losses": (
        "status", "reasons", "performance_class", "current_l_conn_day", "target_l_conn_day",
        "applicability", "measure_first", "capacity_source", "above_legal_limit", "peer_target_l_conn_day",
        "proposed_target_l_conn_day", "proposed_target_year", "proposed_target_binds",
        "capacity_assumed", "class_holds", "input_grade", "apparent_optimal_l_conn_day",
        "submetering_optimal_l_conn_day", "real_optimal_l_conn_day", "real_upper_2_5_l_conn_day",
        "real_upper_5_l_conn_day",
    ),
    "loss_inputs": (
        "connections", "current_pct", "price_factor", "fraud_l_conn_day", "clandestine_l_conn_day",
    ),
    "loss_savings": (
        "provider_code", "saving_m3_year", "saving_brl_year", "saving_low_m3_year", "saving_high_m3_year",
    ),
    "municipal_efficiency": ("score",),
    "quality_grades": ("grade",),
}
# fmt: on


def add_year(parts: Parts, release: Release) -> dict[str, Any]:
    """Write a year's files, and return what a page must know to find a table in them.

    Each kind of file is a part of its own, known by the hashes of its tables: a correction gives later
    years new releases, but changes few of their tables.
    """
    manifest = release.manifest
    places = {name: _places(name) for name in sorted(manifest["tables"])}

    def add(place: str, make: Callable[[], Part], names: Sequence[str], *more: object) -> Any:
        hashes = {name: manifest["outputs"].get(f"{name}.parquet") for name in names}
        return parts.add([release.year, place, hashes, *more], make)

    def held(place: str) -> list[str]:
        return [name for name in places if place in places[name]]

    portuguese = manifest.get("portuguese", {})
    notes = [
        {"en": note, "pt": portuguese.get(note, note)} for own in manifest["notes"].values() for note in own
    ]
    about = {"notes": notes, "settings": manifest["settings"]}
    summary = held("summary")
    add(
        "summary", partial(_summary, release, summary, about), [*summary, *SUMMARY_COLUMNS], json.dumps(about)
    )
    for place in ("general", "findings"):
        add(place, partial(_whole, release, place, held(place)), held(place))
    return {
        "release": release.id,
        "synthetic": manifest["synthetic"],
        "tables": {name: [manifest["tables"][name]["rows"], *places[name]] for name in places},
        "starts": {
            grain: add(grain, partial(_shards, release, grain, held(grain)), held(grain)) for grain in KEYS
        },
    }


def _places(name: str) -> tuple[str, ...]:
    if name in BOTH_GRAINS:
        return tuple(KEYS)
    if name in PROVIDER_TABLES:
        return ("providers",)
    if name in WHOLE_IN_SUMMARY:
        return ("summary",)
    if name == "quality_findings":
        return ("findings",)
    by_municipality = name in declared() and declared()[name].key[:1] == (KEYS["municipalities"],)
    # The ranking is read whole, and is short.
    return ("municipalities",) if by_municipality and name != "ranking" else ("general",)


def _grid(release: Release, name: str, grain: str = "", columns: Sequence[str] | None = None) -> Grid:
    table = read(release, name, columns and [*columns, BOTH_GRAINS.get(name, "")])
    if name in BOTH_GRAINS:
        table = table.filter(pc.equal(table[BOTH_GRAINS[name]], grain))
    return Grid(table, OTHER_DIGITS.get(name, DIGITS))


def _file(release: Release, name: str, tables: Mapping[str, Packed], **plain: object) -> dict[str, bytes]:
    return {f"{release.year}/{name}.js": pack(f"{release.year}/{name}", tables, **plain)}


def _whole(release: Release, place: str, names: Sequence[str]) -> Part:
    return _file(release, place, {name: _grid(release, name).packed() for name in names}), None


def _summary(release: Release, names: Sequence[str], about: Mapping[str, object]) -> Part:
    tables = {name: _grid(release, name).packed() for name in names}
    for name, columns in SUMMARY_COLUMNS.items():
        if name in release.manifest["tables"]:
            some = _grid(release, name, "municipalities", [KEYS["municipalities"], *columns])
            tables[f"some {name}"] = some.packed()
    return _file(release, "summary", tables, **about), None


def _shards(release: Release, grain: str, names: Sequence[str]) -> Part:
    """The files of one grain, and the first code of each."""
    if grain not in names:
        return {}, []
    grids = {name: _grid(release, name, grain) for name in names}
    for name, twin in TWINS.items():
        if name in grids and twin in grids:
            grids[name].lean_on(twin, grids[twin], KEYS[grain])
    starts = np.unique(grids[grain].column(KEYS[grain]))[::CODES_PER_FILE].astype(int)
    numbers = {
        name: np.searchsorted(
            starts[1:], grid.column("code" if name == "source_rows" else KEYS[grain]), "right"
        )
        for name, grid in grids.items()
    }
    files: dict[str, bytes] = {}
    for number in range(len(starts)):
        tables = {name: grid.packed(np.flatnonzero(numbers[name] == number)) for name, grid in grids.items()}
        files |= _file(release, f"{grain}-{number}", tables)
    return files, starts.tolist()
