"""Validated TOML: the base of the settings, of a water system and of a tariff case."""

import hashlib
import os
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import (
    BaseModel,
    ConfigDict,
    Discriminator,
    Field,
    Tag,
    ValidationError,
    ValidationInfo,
    model_validator,
)
from pydantic_core import PydanticCustomError

from cavalete.documents.text import Text, joined
from cavalete.doubts import warn_of
from cavalete.errors import InputError, system_cause
from cavalete.keys import Key, is_amount, is_count, keys_of
from cavalete.toml_problems import describe
from cavalete.toml_text import BACKSLASHES, Doubtful
from cavalete.toml_text import read_toml as read_toml


class Model(BaseModel):
    """An immutable table of keys. An unknown key is an error that suggests the nearest."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, data: Any) -> Any:
        if isinstance(data, Mapping):
            known = [field.alias or name for name, field in cls.model_fields.items()]
            for key in data:
                if key not in known:
                    context = {"key": str(key), "known": known}
                    raise PydanticCustomError("unknown_key", "unknown key", context)
        return data

    def doubts(self) -> Iterable[Text]:
        """What looks mistyped beside the table's other keys. It may raise an `InputError` too.

        Only what a user has just given is asked, so the settings of a stored result always open.
        """
        return ()


class UserFile(Model):
    """A file that a TOML key names by a path relative to the TOML file.

    It is recorded by name and content hash, never by path, so that a result does not depend on
    where its inputs were kept.
    """

    name: str
    sha256: str
    path: Path = Field(exclude=True)

    @model_validator(mode="before")
    @classmethod
    def _locate(cls, data: Any, info: ValidationInfo) -> Any:
        context = info.context or {}
        if isinstance(data, str | Path):
            if any(char < " " for char in str(data)):  # "data\new.csv" holds a line break
                raise ValueError(BACKSLASHES)
            path = Path(context.get("folder", "."), os.path.expanduser(data))  # noqa: PTH111 (never raises)
            try:
                with path.open("rb") as file:
                    digest = hashlib.file_digest(file, "sha256").hexdigest()
            except OSError as error:
                raise ValueError(
                    Text("cannot read {path} ({cause}). Check the path").format(
                        path=path, cause=system_cause(error)
                    )
                ) from None
            return {"name": path.name, "sha256": digest, "path": path}
        if isinstance(data, Mapping) and "archive" in context:
            return {**data, "path": Path(context["archive"]) / data["sha256"]}
        return data


# The blank tags keep a message to the one form that was given, and add nothing to its key.
OneOrMoreFiles = Annotated[
    Annotated[UserFile, Tag(" ")] | Annotated[tuple[UserFile, ...], Tag("  ")],
    Discriminator(lambda given: "  " if isinstance(given, list | tuple) else " "),
]
M = TypeVar("M", bound=BaseModel)


def validate(model: type[M], data: Mapping[str, Any], where: str, **context: Path) -> M:
    """Build a model from plain data, or raise an error that names each bad key and its valid range."""
    try:
        built = model.model_validate(data, context=context)
    except ValidationError as error:
        problems = dict.fromkeys(map(describe, error.errors()))
        raise InputError(joined(*problems, by="\n  "), where=where) from None
    if "archive" not in context:
        try:
            for doubt in _doubts(built, data, ""):
                warn_of(joined(where, doubt, by=": "))
        except InputError as error:
            raise InputError(error.cause_text, where=where, remedy=error.remedy_text) from None
    return built


def load_toml(model: type[M], path: Path, name: str = "") -> M:
    """Read and validate a TOML file. `name` stands for the path in messages."""
    return validate(model, read_toml(path, name), name or str(path), folder=path.parent)


def _doubts(
    built: object, given: object, path: str, name: str = "", declared: Key | None = None
) -> Iterator[Text]:
    """Walk a validated value beside the data that it was built from, which still show how each was typed."""
    if isinstance(built, Model) and isinstance(given, Mapping):
        keys = keys_of(type(built))
        for field, value in built:
            typed = type(built).model_fields[field].alias or field
            if typed in given:
                yield from _doubts(value, given[typed], f"{path}.{typed}".lstrip("."), field, keys.get(field))
        yield from built.doubts()
    elif isinstance(built, Mapping) and isinstance(given, Mapping):
        by_text = {str(item): value for item, value in built.items()}
        for item, value in given.items():
            yield from _doubts(by_text.get(str(item)), value, f"{path}.{item}", name, declared)
    elif isinstance(built, list | tuple) and isinstance(given, list | tuple):
        for number, pair in enumerate(zip(built, given, strict=False), 1):
            yield from _doubts(*pair, f"{path}[{number}]", name, declared)
    elif declared and not isinstance(given, bool) and isinstance(given, int | float | str):
        yield from _number_doubts(
            built[0] if isinstance(built, list) and built else built, given, path, name, declared
        )


def _number_doubts(value: object, given: float | str, path: str, name: str, declared: Key) -> Iterator[Text]:
    if not isinstance(value, int | float):
        return
    if isinstance(given, Doubtful) and declared.admits(given.thousands) and not declared.unit.startswith("%"):
        words = {"key": path, "typed": given.typed, "value": value, "whole": given.thousands}
        cause = Text(
            "`{key}` is {typed}, which is read as {value:g}: in TOML a point is the decimal mark."
        ).format(**words)
        remedy = Text("If it means {whole}, write that; if not, write {typed}0.").format(**words)
        if is_count(name) or isinstance(value, int):
            raise InputError(cause, remedy=remedy)
        if is_amount(name):
            yield joined(cause, remedy)
            return
    if doubt := declared.doubt(path, value):
        yield doubt
