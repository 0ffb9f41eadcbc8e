"""What the form holds for each key of a case, and the words that stand in its cells.

A row is known by its key, in which `*` stands for an item's name and `#` for its number:
`parcela_a.*.cost_brl`. An item's rows follow its heading, so people add one by copying a block of rows.
"""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel

from cavalete.documents.text import Text
from cavalete.keys import Key, annotation_parts, keys_of
from cavalete.sources.grid import fold
from cavalete.tariffs.model.keys import Section
from cavalete.tariffs.model.names import NAMES
from cavalete.tariffs.prose import prose

# The form's own words are its file format. They do not follow the catalogue, so a filled form stays readable.
HEADER = ITEM, HELP, KEY, UNIT, VALUE = "Item", "Ajuda", "Chave", "Unidade", "Valor"
TO_FILL = "PREENCHER"
CHOICES = {
    True: "sim",
    False: "não",
    "comma": "vírgula",
    "point": "ponto",
    "fixed": "fixo",
    "connections": "ligações",
    "production": "produção",
    "sewage": "esgoto coletado",
    "billed": "volume faturado",
}
FREE_TEXT = ("method", "title", "histogram", "drafted_from.grade", "drafted_from.doubtful_fields")


def words(section: str) -> dict[str, Text]:
    return prose(Path(__file__).with_name("explanations.toml"))[section]


@dataclass(frozen=True)
class Slot:
    """A key, or with a `model` a table of keys. `items` says how several of it are told apart."""

    name: str
    declared: Key | None
    model: type[Section] | None
    items: Literal["", "named", "numbered"]
    kind: type
    choices: tuple[Any, ...]
    is_series: bool
    required: bool
    default: Any

    @property
    def mark(self) -> str:
        return "#" if self.items == "numbered" else "*"


@cache
def slots(model: type[BaseModel]) -> list[Slot]:
    found = []
    for name, field in model.model_fields.items():
        parts = list(annotation_parts(field.annotation))
        origins = {get_origin(part) for part in parts}
        classes = [part for part in parts if isinstance(part, type) and not get_origin(part)]
        inner = next((each for each in classes if issubclass(each, Section)), None)
        kind = next((each for each in (float, int, bool, datetime.date) if each in classes), str)
        choices = [each for part in parts if get_origin(part) is Literal for each in get_args(part)]
        found.append(
            Slot(
                name=name,
                declared=keys_of(model).get(name),
                model=inner,
                items="named" if dict in origins else "numbered" if inner and list in origins else "",
                kind=kind,
                choices=(True, False) if kind is bool else tuple(choices),
                is_series=list in origins and not inner,
                required=field.is_required(),
                default=None if field.is_required() or field.default_factory else field.default,
            )
        )
    return found


def row_keys(model: type[BaseModel], prefix: str = "") -> Iterator[str]:
    for slot in slots(model):
        key = prefix + slot.name
        yield key
        if slot.items:
            yield (key := f"{key}.{slot.mark}")
        if slot.model:
            yield from row_keys(slot.model, f"{key}.")


def written_name(name: str) -> str:
    """An item or category in Portuguese. Quotes keep a user's own name from being taken for one of ours."""
    if name in NAMES:
        return NAMES[name].pt
    return name if read_name(name) == name else f'"{name}"'


def read_name(written: str) -> str:
    if len(written) > 2 and written[0] == written[-1] == '"':
        return written[1:-1]
    return next((name for name, label in NAMES.items() if fold(label.pt) == fold(written)), written)
