"""The shape of a release's manifest, to check one that somebody else may have written."""

import json
from typing import Annotated, Any

from pydantic import ConfigDict, StringConstraints, TypeAdapter, with_config
from typing_extensions import TypedDict

Digest = Annotated[str, StringConstraints(pattern=r"^[0-9a-f]{64}$")]
Year = Annotated[str, StringConstraints(pattern=r"^[12][0-9]{3}$")]
# No part of it can lead out of the release's folder.
FileName = Annotated[str, StringConstraints(pattern=r"^(\w[\w-]*/)?\w[\w-]*(\.\w+)+$", max_length=200)]


@with_config(ConfigDict(extra="forbid"))
class _Source(TypedDict):
    name: str
    sha256: Digest
    year: int | None
    decimal: str | None


class _Table(TypedDict):
    rows: int


class _Check(TypedDict):
    name: str
    table: str
    passed: bool


class _Manifest(TypedDict):
    format: int
    year: int
    synthetic: bool
    cavalete: str
    code: dict[str, str]
    libraries: dict[str, str]
    inputs: dict[Year, list[_Source]]
    corrections: dict[Year, Digest]
    settings: dict[str, Any]
    notes: dict[str, list[str]]
    headline: dict[str, dict[str, Any]]
    checks: list[_Check]
    tables: dict[str, _Table]
    outputs: dict[FileName, Digest]


def checked_manifest(content: bytes) -> dict[str, Any]:
    """Raises `ValueError` for anything that Cavalete would not have written."""
    manifest = json.loads(content, object_pairs_hook=_without_repeats)
    TypeAdapter(_Manifest).validate_python(manifest, strict=True)
    if not manifest["inputs"].get(str(manifest["year"])):
        raise ValueError("its own year has no inputs")  # for programmers
    return manifest


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Of a key that stands twice, a person reads the first and a program the last."""
    if len(dict(pairs)) < len(pairs):
        raise ValueError("a key is repeated")  # for programmers
    return dict(pairs)
