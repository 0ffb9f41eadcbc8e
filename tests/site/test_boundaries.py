"""Boundaries as people bring them, and the built-in outline."""

import csv
import json

import numpy as np
import pytest
from matplotlib.path import Path as Polygon

from cavalete.errors import InputError
from cavalete.models import UserFile
from cavalete.site.boundaries import read_boundaries
from cavalete.site.maps import SCHEMATIC, _outline, _snapped, map_files

WEST = [[-45, -20], [-44, -20], [-44, -19], [-45, -19], [-45, -20]]
EAST = [[-44, -20], [-43, -20], [-43, -19], [-44, -19], [-44, -20]]


def collection(properties=({"CD_MUN": "3100104"}, {"CD_MUN": "3100203"}), rings=(WEST, EAST)):
    features = [
        {"type": "Feature", "properties": own, "geometry": {"type": "Polygon", "coordinates": [ring]}}
        for own, ring in zip(properties, rings, strict=True)
    ]
    return {"type": "FeatureCollection", "features": features}


def saved(folder, document, encoding="utf-8"):
    path = folder / "malha.json"
    text = document if isinstance(document, str) else json.dumps(document, ensure_ascii=False)
    path.write_text(text, encoding=encoding)
    return path


def files_of(path):
    return map_files(UserFile.model_validate(path))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "properties",
    [
        ({"codarea": 3100104, "nome": "Abaeté"}, {"codarea": 3100203.0, "nome": "Açucena"}),
        ({"id": "310010"}, {"id": "310020"}),
        (
            {"pop": 120000, "CD_UF": "31", "CD_RGI": "310001", "CD_MUN": "3100104"},
            {"pop": 230000, "CD_UF": "31", "CD_RGI": "310001", "CD_MUN": "3100203"},
        ),
    ],
)
def test_the_code_is_found_under_any_name_and_encoding(tmp_path, properties, encoding):
    shapes = read_boundaries(saved(tmp_path, collection(properties), encoding), "malha.json")
    assert {code: rings[0].tolist() for code, rings in shapes.items()} == {310010: WEST, 310020: EAST}


def test_topojson_gives_the_same_shapes_as_geojson(tmp_path):
    topology = {
        "type": "Topology",
        "transform": {"scale": [0.5, 0.5], "translate": [-45, -20]},
        "arcs": [[[2, 0], [0, 2]], [[2, 2], [-2, 0], [0, -2], [2, 0]], [[2, 0], [2, 0], [0, 2], [-2, 0]]],
        "objects": {
            "towns": {
                "type": "GeometryCollection",
                "geometries": [
                    {"type": "Polygon", "id": 3100104, "arcs": [[0, 1]]},
                    {"type": "MultiPolygon", "id": 3100203, "arcs": [[[2, -1]]]},
                    {"type": None, "id": 3100302},
                ],
            }
        },
    }
    shapes = read_boundaries(saved(tmp_path, topology), "malha.json")
    corners = {code: set(map(tuple, rings[0].tolist())) for code, rings in shapes.items()}
    assert corners == {310010: set(map(tuple, WEST)), 310020: set(map(tuple, EAST))}


def test_a_state_is_outlined_without_its_inner_borders(tmp_path):
    towns = _snapped(read_boundaries(saved(tmp_path, collection()), "malha.json"))
    (loop,) = _outline([*towns[310010], *towns[310020]])
    steps = np.abs(loop - np.roll(loop, 1, axis=0))
    assert (len(loop), steps[:, 1].sum()) == (6, 200)  # up one degree and down one, not three


@pytest.mark.parametrize(
    ("document", "cause"),
    [
        ("código;nome\n", "is not GeoJSON or TopoJSON"),
        ("", "is not GeoJSON or TopoJSON"),
        (json.dumps(collection())[:-9], "its JSON breaks at line 1, column"),
        (collection(rings=([[None, -20], *WEST], EAST)), "has a coordinate that is not a number"),
        ([1, 2], "is not GeoJSON or TopoJSON"),
        (collection(rings=([1, 2], EAST)), "is not GeoJSON or TopoJSON"),
        ({"type": "FeatureCollection", "features": []}, "has no polygons"),
        (
            collection(({"nome": "A"}, {"nome": "B"})),
            r"has no property with IBGE's codes \(it has id, nome\)",
        ),
        (collection(rings=([[6e5, 7e6], [7e5, 7e6], [7e5, 8e6]], EAST)), "is projected"),
        (collection(rings=([point[::-1] for point in WEST], EAST)), "latitude first"),
    ],
)
def test_an_unusable_file_is_refused_with_its_cause(tmp_path, document, cause):
    with pytest.raises(InputError, match=rf"malha\.json: .*{cause}"):
        files_of(saved(tmp_path, document))


def test_a_few_towns_are_mapped_and_leave_their_state_schematic(tmp_path):
    files, municipal = files_of(saved(tmp_path, collection()))
    assert municipal
    assert files["map-states.js"] == map_files(None)[0]["map-states.js"]


def test_ibges_files_are_read(data):
    towns = read_boundaries(data / "reference" / "municipios.topojson", "towns")
    assert len(towns) == 5564
    states, municipal = files_of(data / "reference" / "estados.geojson")
    assert not municipal
    assert states != map_files(None)[0]


def test_the_schematic_states_hold_their_own_towns(data):
    states = {code: Polygon(rings[0]) for code, rings in read_boundaries(SCHEMATIC, "states").items()}
    with (data / "reference" / "municipios.csv").open(encoding="utf-8-sig") as file:
        inside = [
            states[int(town["codigo_uf"])].contains_point((float(town["longitude"]), float(town["latitude"])))
            for town in csv.DictReader(file)
        ]
    assert np.mean(inside) > 0.95
