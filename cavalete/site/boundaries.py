"""Read boundaries from GeoJSON or TopoJSON: the rings of each municipality or state, in degrees."""

import json
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.sources.limits import BYTES, enforce
from cavalete.territories import STATE_CODES

MAX_BYTES = 512 * 2**20
# West, south, east and north of Brazil with its islands, with room to spare.
EXTENT = (-76, -36, -27, 7)
_CONVERT = Text(
    "Give GeoJSON or TopoJSON in longitude and latitude; QGIS and mapshaper convert IBGE's shapefiles."
)
_LIKELY_KEY = re.compile(r"^(id|cd_?(geoc)?(mun?|uf)|cod|geoc)|ibge", re.IGNORECASE)

Ring = NDArray[np.float64]
Feature = tuple[Mapping[str, Any], list[Ring]]


def read_boundaries(path: Path, name: str) -> dict[int, list[Ring]]:
    """Rings by SNIS's six-digit code of each municipality or, in a file of states, by IBGE's two digits."""
    enforce(path.stat().st_size, MAX_BYTES, BYTES, name)
    try:
        features = [feature for feature in _features(_parse(path.read_bytes())) if feature[1]]
    except json.JSONDecodeError as error:
        cause = Text("is not GeoJSON or TopoJSON: its JSON breaks at line {line}, column {column}").format(
            line=error.lineno, column=error.colno
        )
        raise InputError(cause, where=name, remedy=_CONVERT) from None
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise InputError(Text("is not GeoJSON or TopoJSON"), where=name, remedy=_CONVERT) from None
    if not features:
        raise InputError(Text("has no polygons"), where=name, remedy=_CONVERT)
    shapes: dict[int, list[Ring]] = {}
    for code, (_, rings) in zip(_codes(features, name), features, strict=True):
        if code:
            shapes.setdefault(code, []).extend(rings)
    points = np.concatenate([ring for rings in shapes.values() for ring in rings])
    if not np.isfinite(points).all():
        raise InputError(
            Text("has a coordinate that is not a number"), where=name, remedy=Text("Export it again.")
        )
    if not ((points >= EXTENT[:2]) & (points <= EXTENT[2:])).all():
        cause = Text("has points outside Brazil, so it is projected or has latitude first")
        raise InputError(cause, where=name, remedy=_CONVERT)
    return dict(sorted(shapes.items()))


def _parse(raw: bytes) -> Any:
    try:
        return json.loads(raw)
    except UnicodeDecodeError:  # only the names, which are not used, are in a legacy encoding
        return json.loads(raw.decode("latin-1"))


def _features(document: Any) -> Iterator[Feature]:
    if document["type"] == "Topology":
        arcs = [_points(arc) for arc in document["arcs"]]
        if transform := document.get("transform"):
            arcs = [arc.cumsum(axis=0) * transform["scale"] + transform["translate"] for arc in arcs]
        for layer in document["objects"].values():
            for shape in layer.get("geometries", [layer]):
                rings = [
                    np.concatenate([arcs[index] if index >= 0 else arcs[~index][::-1] for index in ring])
                    for ring in _rings(shape, "arcs")
                ]
                yield _properties(shape), rings
    else:
        for feature in [document] if document["type"] == "Feature" else document["features"]:
            yield _properties(feature), [_points(ring) for ring in _rings(feature["geometry"], "coordinates")]


def _points(positions: Any) -> Ring:
    return np.array(positions, dtype=float)[:, [0, 1]]


def _properties(feature: Mapping[str, Any]) -> dict[str, Any]:
    return {"id": feature.get("id"), **(feature.get("properties") or {})}


def _rings(geometry: Any, member: str) -> list[Any]:
    match geometry:
        case {"type": "Polygon"}:
            return [ring for ring in geometry[member] if ring]
        case {"type": "MultiPolygon"}:
            return [ring for polygon in geometry[member] for ring in polygon if ring]
        case {"type": "GeometryCollection"}:
            return [ring for part in geometry["geometries"] for ring in _rings(part, member)]
    return []


def _codes(features: list[Feature], name: str) -> list[int | None]:
    """Each feature's code, from the property that tells the most of them apart, whatever its name."""
    keys = dict.fromkeys(key for properties, _ in features for key in properties)
    likely_first = sorted(keys, key=lambda key: not _LIKELY_KEY.search(key))
    for reader in (_municipality_code, _state_code):
        columns = [[reader(properties.get(key)) for properties, _ in features] for key in likely_first]
        # A property such as a population or a row number looks like a code in only some features.
        codes = [column for column in columns if sum(map(bool, column)) >= 0.9 * len(features)]
        if codes:
            return max(codes, key=lambda column: len(set(column) - {None}))
    raise InputError(
        Text("has no property with IBGE's codes (it has {names})").format(names=", ".join(list(keys)[:12])),
        where=name,
        remedy=Text("Keep the code of each municipality (6 or 7 digits) or state (2), such as CD_MUN."),
    )


def _municipality_code(value: object) -> int | None:
    found = re.fullmatch(r"([0-9]{6})[0-9]?(\.0)?", str(value).strip())
    return int(found[1]) if found and int(found[1][:2]) in STATE_CODES.values() else None


def _state_code(value: object) -> int | None:
    text = str(value).strip().upper().removesuffix(".0")
    return next((code for state, code in STATE_CODES.items() if text in (state, str(code))), None)
