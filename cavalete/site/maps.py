"""Boundaries as SVG paths on a whole-number grid, about a kilometre to the step."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cavalete.models import UserFile
from cavalete.site.boundaries import Ring, read_boundaries
from cavalete.site.packing import pack
from cavalete.territories import MUNICIPALITY_COUNTS, STATE_CODES

SCHEMATIC = Path(__file__).with_name("states.geojson")
# Plate carrée, true to scale at 15° S, with the origin to the north-west of Brazil.
ORIGIN = (-76, 7)
STEPS_PER_DEGREE = (96.6, -100)
MUNICIPAL_CODES_PER_STATE = 10_000

Loop = NDArray[np.int64]


def map_files(boundaries: UserFile | None) -> tuple[dict[str, bytes], bool]:
    """The map files by name, and whether there is one of municipalities."""
    states = _snapped(read_boundaries(SCHEMATIC, SCHEMATIC.name))
    given = _snapped(read_boundaries(boundaries.path, boundaries.name)) if boundaries else {}
    towns = {code: loops for code, loops in given.items() if code not in STATE_CODES.values()}
    by_state: dict[int, list[Loop]] = defaultdict(list)
    for code, loops in towns.items():
        by_state[code // MUNICIPAL_CODES_PER_STATE] += loops
    counts = Counter(code // MUNICIPAL_CODES_PER_STATE for code in towns)
    # A few of a state's municipalities do not give its outline.
    whole = [code for state, code in STATE_CODES.items() if counts[code] >= 0.9 * MUNICIPALITY_COUNTS[state]]
    drawn = {code: _outline(by_state[code]) for code in whole} if towns else given
    shapes = {state: _shape((states | drawn)[code]) for state, code in STATE_CODES.items()}
    files = {"map-states.js": pack("map-states", {}, shapes=shapes, schematic=len(drawn) < len(states))}
    if towns:
        paths = {code: _path(loops) for code, loops in towns.items()}
        files["map-municipalities.js"] = pack("map-municipalities", {}, paths=paths)
    return files, bool(towns)


def _snapped(shapes: dict[int, list[Ring]]) -> dict[int, list[Loop]]:
    """Neighbours that shared a point still do, so no gaps open between them."""

    def snap(ring: Ring) -> Loop:
        points = np.rint((ring - ORIGIN) * STEPS_PER_DEGREE).astype(np.int64)
        return points[(points != np.roll(points, 1, axis=0)).any(axis=1)]

    loops = {code: [loop for loop in map(snap, rings) if len(loop) > 2] for code, rings in shapes.items()}
    return {code: found for code, found in loops.items() if found}


def _outline(loops: list[Loop]) -> list[Loop]:
    """The border of a union of polygons: the edges that no two of them share, joined into loops."""
    corners = [loop[:, 0] << 16 | loop[:, 1] for loop in loops]
    starts, ends = np.concatenate(corners), np.concatenate([np.roll(each, -1) for each in corners])
    edges, uses = np.unique(np.minimum(starts, ends) << 32 | np.maximum(starts, ends), return_counts=True)
    neighbours: dict[int, list[int]] = defaultdict(list)
    for edge in edges[uses % 2 == 1].tolist():
        first, second = divmod(edge, 2**32)
        neighbours[first].append(second)
        neighbours[second].append(first)
    joined = []
    for start in neighbours:
        corner, walked = start, []
        while neighbours[corner]:  # every corner has an even number of edges, so a walk ends where it began
            walked.append(corner)
            following = neighbours[corner].pop()
            neighbours[following].remove(corner)
            corner = following
        if len(walked) > 2:
            joined.append(np.column_stack(np.divmod(walked, 2**16)))
    return joined or loops


def _shape(loops: list[Loop]) -> dict[str, Any]:
    """The path, with the box and the centroid of its largest loop: far islands would dwarf the rest."""
    twice_areas = [
        loop[:, 0] * np.roll(loop[:, 1], -1) - np.roll(loop[:, 0], -1) * loop[:, 1] for loop in loops
    ]
    main, areas = max(zip(loops, twice_areas, strict=True), key=lambda each: abs(each[1].sum()))
    centre = areas @ (main + np.roll(main, -1, axis=0)) // (3 * areas.sum()) if areas.sum() else main[0]
    box = [*main.min(axis=0).tolist(), *main.max(axis=0).tolist()]
    return {"path": _path(loops), "box": box, "centre": centre.tolist()}


def _path(loops: Iterable[Loop]) -> str:
    def steps(loop: Loop) -> str:
        return " ".join(map(str, np.diff(loop, axis=0).ravel().tolist())).replace(" -", "-")

    return "".join(f"M{loop[0, 0]} {loop[0, 1]}l{steps(loop)}z" for loop in loops)
