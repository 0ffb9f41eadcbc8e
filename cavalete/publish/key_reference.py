"""The tables of keys in the docs, made from the declarations.

A page's prose is written by hand. Each table stands between `<!-- keys: NAME -->` and `<!-- end -->`.
"""

import json
import re
from collections.abc import Callable, Collection, Iterable, Iterator
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic_core import to_jsonable_python

from cavalete.catalogue.settings import Settings
from cavalete.fatorx.model.regulator import RegulatorFigures
from cavalete.keys import annotation_parts, keys_of
from cavalete.losses.keys import Assumptions, Measurements
from cavalete.losses.settings import Appraisal
from cavalete.losses.system_keys import System
from cavalete.models import UserFile
from cavalete.publish.dictionary import markdown_table
from cavalete.tariffs.model.arsae.case import ArsaeCase
from cavalete.tariffs.model.arsesp.case import ArsespCase
from cavalete.tariffs.model.case import Case, DesignCase
from cavalete.tariffs.model.losses import Losses

_HEADER = ("Key", "Meaning", "Unit", "Symbol", "Values", "Default")
_LONGEST_DEFAULT = 70
_BLOCK = re.compile(r"(<!-- keys: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)
_CASE = (*Case.model_fields, "losses")
_SYSTEM = (*Measurements.model_fields, *Assumptions.model_fields, *Appraisal.model_fields, "uncertainty")

TABLES: dict[str, Callable[[], str]] = {
    "settings": lambda: "\n\n".join(_sections(Settings)),
    "regulator": lambda: _table(_rows(RegulatorFigures)),
    "system": lambda: _table(_rows(System, without=_SYSTEM)),
    "measurements": lambda: _table(_rows(Measurements)),
    "assumptions": lambda: _table(_rows(Assumptions)),
    "case": lambda: _table(_rows(Case, without=["new_tariffs"])),
    "design": lambda: _table(_rows(DesignCase, without=_CASE)),
    "case_losses": lambda: _table(_rows(Losses, "losses.")),
    "arsae": lambda: _table(_rows(ArsaeCase, without=[*_CASE, "operating_costs"])),
    "arsesp": lambda: _table(_rows(ArsespCase, without=_CASE)),
}


def filled(page: str) -> str:
    """The page with each of its tables of keys brought up to date."""
    return _BLOCK.sub(lambda block: f"{block[1]}\n{TABLES[block[2]]()}\n\n{block[3]}", page)


def _sections(model: type[BaseModel], name: str = "") -> Iterator[str]:
    """A heading and a table for each section of the settings."""
    annotations = {key: field.annotation for key, field in model.model_fields.items()}
    inner = {key: annotation for key, annotation in annotations.items() if _is_table(annotation)}
    if name:
        yield f"{'###' if '.' in name else '##'} `[{name}]`"
        yield " ".join((model.__doc__ or "").strip().split("\n\n")[0].split())
    yield _table(_rows(model, without=inner))
    for key, section in inner.items():
        yield from _sections(section, f"{name}.{key}".lstrip("."))  # type: ignore[arg-type]


def _rows(
    model: type[BaseModel], prefix: str = "", without: Collection[str] = (), defaults: object = None
) -> Iterator[tuple[str, ...]]:
    """A row for each key, those of inner tables included."""
    for name, field in model.model_fields.items():
        if name in without:
            continue
        parts = list(annotation_parts(field.annotation))
        origins = {get_origin(part) for part in parts}
        table = next(filter(_is_table, parts), None)
        default = getattr(defaults, name, field.default)
        path = prefix + name + ".NAME" * (dict in origins)
        is_list = bool(origins & {list, tuple})
        if declared := keys_of(model).get(name):
            choices = [each for part in parts if get_origin(part) is Literal for each in get_args(part)]
            values = ", ".join(f"`{each}`" for each in choices) or declared.valid_range.en
            shown = "" if field.is_required() and defaults is None else _default(default)
            yield (
                f"`{prefix}{name}`" if table or shown.startswith(("`", "<")) else f"`{path}`",
                *(declared.label.en, declared.unit, declared.symbol),
                f"a list: {values}".removesuffix(": ") if is_list else values,
                shown,
            )
        if table:
            inner = default if isinstance(default, BaseModel) else None
            yield from _rows(table, f"{path}{'[]' * is_list}.", defaults=inner)


def _is_table(annotation: Any) -> bool:
    is_class = isinstance(annotation, type) and not get_origin(annotation)
    return is_class and issubclass(annotation, BaseModel) and annotation is not UserFile


def _table(rows: Iterable[tuple[str, ...]]) -> str:
    """Without the columns that say nothing."""
    columns = [each for each in zip(_HEADER, *rows, strict=True) if set(each[1:]) - {"", "none"}]
    header, *body = zip(*columns, strict=True)
    return markdown_table(header, body)


def _default(value: object) -> str:
    plain = to_jsonable_python(value, exclude_none=True)
    if plain in (None, "", {}, []):
        return "none"
    text = re.sub(r"(?<=\d)\.0\b", "", json.dumps(plain, ensure_ascii=False, separators=(", ", " = ")))
    if len(text) > _LONGEST_DEFAULT and isinstance(plain, list | dict):
        return f"<details><summary>{len(plain)} entries</summary>`{text}`</details>"
    return f"`{text}`"
