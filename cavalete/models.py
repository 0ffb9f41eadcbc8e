"""Validated TOML: the base of the settings, of a water system and of a tariff case."""

import codecs
import hashlib
import os
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict, Field, ValidationError, ValidationInfo, model_validator
from pydantic_core import ErrorDetails, PydanticCustomError

from cavalete.documents.text import suggest
from cavalete.errors import InputError

MAX_TOML_BYTES = 16 * 2**20
_BACKSLASHES = "Write a path with / in place of \\, or put it in 'single quotes'."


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
                    context = {"key": str(key), "remedy": suggest(str(key), known)}
                    raise PydanticCustomError("unknown_key", "unknown key", context)
        return data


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
                raise ValueError(_BACKSLASHES)
            path = Path(context.get("folder", "."), os.path.expanduser(data))  # noqa: PTH111 (never raises)
            try:
                with path.open("rb") as file:
                    digest = hashlib.file_digest(file, "sha256").hexdigest()
            except OSError as error:
                raise ValueError(f"cannot read {path} ({error.strerror}). Check the path") from None
            return {"name": path.name, "sha256": digest, "path": path}
        if isinstance(data, Mapping) and "archive" in context:
            return {**data, "path": Path(context["archive"]) / data["sha256"]}
        return data


M = TypeVar("M", bound=BaseModel)


def read_toml(path: Path, name: str = "") -> dict[str, Any]:
    """The keys of a TOML file as editors save it: UTF-8, UTF-16 or Windows-1252, with or without BOM."""
    where = name or str(path)
    try:
        with path.open("rb") as file:
            raw = file.read(MAX_TOML_BYTES + 1)
    except OSError as error:
        raise InputError(
            f"cannot be read ({error.strerror})", where=where, remedy="Check the path."
        ) from None
    if len(raw) > MAX_TOML_BYTES:
        raise InputError("is larger than 16 MiB", where=where, remedy="Check that it is the TOML file.")
    try:
        return tomllib.loads("\n".join(_decode(raw).replace("\r\n", "\n").split("\r")))
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        cause = f"line {line} holds a byte that is not text in the file's encoding"
        raise InputError(cause, where=where, remedy="Retype that line and save the file as UTF-8.") from None
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        remedy = 'Write numbers as 1234.5, with a point and no grouping, and text in "straight quotes".'
        if any(sign in str(error) for sign in ("Unescaped '\\'", "Invalid hex value")):
            remedy = _BACKSLASHES
        raise InputError(f"is not valid TOML: {error}", where=where, remedy=remedy) from None


def _decode(raw: bytes) -> str:
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return raw.decode("utf-16")
    if b"\0" in raw[:2]:
        return raw.decode("utf-16-be" if raw[0] == 0 else "utf-16-le")
    try:
        return raw.decode("utf-8-sig")
    except UnicodeDecodeError:
        if not raw.decode("utf-8", errors="ignore").isascii():
            raise  # it is UTF-8 in part, and either reading would garble some name
        return raw.decode("cp1252")


def validate(model: type[M], data: Mapping[str, Any], where: str, **context: Path) -> M:
    """Build a model from plain data, or raise an error that names each bad key and its valid range."""
    try:
        return model.model_validate(data, context=context)
    except ValidationError as error:
        problems = [_describe(problem) for problem in error.errors()]
        raise InputError("\n  ".join(dict.fromkeys(problems)), where=where) from None


def load_toml(model: type[M], path: Path, name: str = "") -> M:
    """Read and validate a TOML file. `name` stands for the path in messages."""
    return validate(model, read_toml(path, name), name or str(path), folder=path.parent)


def _describe(problem: ErrorDetails) -> str:
    key = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in problem["loc"])
    context = problem.get("ctx", {})
    if problem["type"] == "unknown_key":
        return f"unknown key `{f'{key}.'.lstrip('.')}{context['key']}`. {context['remedy']}"
    key = key.lstrip(".")
    if problem["type"] == "missing":
        return f"`{key}` is missing. Add it."
    message = problem["msg"].removeprefix("Value error, ").replace("Input should", "it should").rstrip(".")
    if not key:
        return f"{message}."
    found = "" if isinstance(problem["input"], Mapping | list) else f" is {problem['input']!r}"
    return f"`{key}`{found}: {message}."
