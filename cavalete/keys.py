"""How a key of a user's TOML file is declared: its label, default, unit, symbol and range together.

Validation, the reference pages, the drafts and the reports' lists of inputs all read this one declaration.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, get_args

from pydantic import BaseModel, Field
from pydantic.fields import FieldInfo

from cavalete.documents.text import Text, joined
from cavalete.doubts import likely_meaning

# A key's name ends in its unit. These are the ones that people write with a thousands mark.
_COUNT = re.compile(r"(total_)?connections|meters|population|(water|sewer)_units|new_(water|sewer)")
_AMOUNT = re.compile(
    r"(?!fixed_|.*_(per_km|brl_m3)$).*_(brl(_month|_year|_km)?|m3(_year|_day)?|km|l_s)|gad_weight"
)


@dataclass(frozen=True)
class Key:
    """What a key means, and the numbers that it takes. `above` and `below` leave an end out.

    A number outside `usual` is taken, with a warning: it is most often in another unit.
    """

    label: Text = field(repr=False)  # Pydantic asks for the repr, which would load the translations
    unit: str = ""
    symbol: str = ""
    live: bool = True
    low: float = -math.inf
    high: float = math.inf
    above: bool = False
    below: bool = False
    usual: tuple[float, float] | None = None

    @property
    def valid_range(self) -> Text:
        """The range in words. It is empty where nothing bounds the key."""
        ends = []
        if math.isfinite(self.low):
            ends.append(Text("above {low}") if self.above else Text("at least {low}"))
        if math.isfinite(self.high):
            ends.append(Text("below {high}") if self.below else Text("at most {high}"))
        closed = len(ends) == 2 and not (self.above or self.below)
        words = Text("from {low} to {high}") if closed else joined(*ends, by=Text(" and "))
        return words.format(low=f"{self.low:g}", high=f"{self.high:g}")

    def admits(self, value: float) -> bool:
        on_an_open_end = (self.above and value == self.low) or (self.below and value == self.high)
        return self.low <= value <= self.high and not on_an_open_end

    def doubt(self, name: str, value: float) -> Text | None:
        """Why a number is unusual, and what it likely stands for. Zero is always meant."""
        if self.usual is None or value <= 0 or self.usual[0] <= value <= self.usual[1]:
            return None
        words = Text("`{name}` is {value:.12g}, and is usually from {low:g} to {high:g}.")
        words = words.format(name=name, value=value, low=self.usual[0], high=self.usual[1])
        return joined(words, *likely_meaning(value, value, *self.usual))

    def clamped(self, value: float) -> float:
        """The nearest number within the range, ends included."""
        return max(self.low, min(value, self.high))


def key(
    label: Text,
    default: Any = ...,
    unit: str = "",
    symbol: str = "",
    *,
    live: bool = True,
    usual: tuple[float, float] | None = None,
    **limits: Any,
) -> Any:
    """Declare a key. Without a default it is required.

    `limits` are Pydantic's: `ge`, `gt`, `le`, `lt`, `min_length` and so on. They add to those of the key's
    type. A key that is not `live` shapes a report's tables, so a workbook's formulas cannot follow it.
    """
    info = Field(default, **limits)
    info.metadata.append(Key(label, unit, symbol, live, usual=usual))
    return info


def is_count(name: str) -> bool:
    return bool(_COUNT.fullmatch(name))


def is_amount(name: str) -> bool:
    """Whether a key holds a total, in which `1.650` is likelier 1650 than 1.65. In a tariff it is not."""
    return bool(_AMOUNT.fullmatch(name))


@cache
def keys_of(model: type[BaseModel]) -> dict[str, Key]:
    """The declared keys of a table, in their order. The range of a list is that of its items."""
    fields = model.model_fields.items()
    return {name: _ranged(each, info) for name, info in fields for each in info.metadata if type(each) is Key}


def annotation_parts(annotation: Any) -> Iterator[Any]:
    """A key's type and every type inside it: `list[int] | None` holds `list[int]`, `int` and `None`."""
    yield annotation
    for inner in get_args(annotation):
        yield from annotation_parts(inner)


def _ranged(declared: Key, info: FieldInfo) -> Key:
    low = max(_bounds(info, "ge", "gt"), default=-math.inf)
    high = min(_bounds(info, "le", "lt"), default=math.inf)
    above, below = low in _bounds(info, "gt"), high in _bounds(info, "lt")
    return replace(declared, low=low, high=high, above=above, below=below)


def _bounds(part: Any, *kinds: str) -> Iterator[float]:
    yield from (getattr(part, kind) for kind in kinds if getattr(part, kind, None) is not None)
    for inner in [*part.metadata, part.annotation] if isinstance(part, FieldInfo) else get_args(part):
        yield from _bounds(inner, *kinds)
