"""The types of a case's keys, and how they are listed and changed."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, TypeVar

from pydantic import BeforeValidator, ConfigDict, Field

from cavalete.documents.text import Text, joined, suggest
from cavalete.keys import Key, keys_of
from cavalete.models import Model, UserFile
from cavalete.tariffs.model.names import named

T = TypeVar("T")
LARGEST = 1e15


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


Amount = Annotated[float, Field(ge=0, le=LARGEST)]
Positive = Annotated[float, Field(gt=0, le=LARGEST)]
Signed = Annotated[float, Field(ge=-LARGEST, le=LARGEST)]
Share = Annotated[float, Field(ge=0, le=100)]
PartShare = Annotated[float, Field(ge=0, lt=100)]
Change = Annotated[float, Field(gt=-100, le=10_000)]
Life = Annotated[float, Field(ge=1, le=200)]
Year = Annotated[int, Field(ge=1900, le=2200)]
Series = Annotated[list[T], BeforeValidator(_listed), Field(min_length=1, max_length=600)]


class Section(Model):
    """Strict, so that `"1.234"` or `true` is never taken for a number."""

    model_config = ConfigDict(strict=True)

    def require_one(self, *names: str) -> None:
        if sum(getattr(self, name) is not None for name in names) != 1:
            raise ValueError(
                Text("give exactly one of {names}").format(names=", ".join(f"`{name}`" for name in names))
            )


def require_length(name: str, values: Sequence[object] | None, *lengths: int, per: Text) -> None:
    if values is not None and len(values) not in lengths:
        raise ValueError(
            Text("`{name}` has {count} values and needs {needed}: one for each {per}").format(
                name=name, count=len(values), needed=lengths[0], per=per
            )
        )


def require_known(name: str, given: Iterable[str], known: Iterable[str], what: Text) -> None:
    options = list(known)
    for each in given:
        if each not in options:
            raise ValueError(
                Text("`{name}` names `{each}`, which is not {what}. {hint}").format(
                    name=name, each=each, what=what, hint=suggest(each, options)
                )
            )


def require_rising(name: str, values: Sequence[float]) -> None:
    if list(values) != sorted(set(values)):
        raise ValueError(Text("`{name}` must rise from each value to the next").format(name=name))


def yearly(values: Sequence[float], years: int) -> list[float]:
    """A series over some years. Its last value holds for those that it does not reach."""
    return [values[min(year, len(values) - 1)] for year in range(years)]


@dataclass(frozen=True)
class Input:
    """One key of a case: a number, a series, a date or a word. `owners` are the items that it belongs to."""

    key: str
    value: Any
    declared: Key
    owners: tuple[Text, ...]

    @property
    def label(self) -> Text:
        label = self.declared.label
        return joined(joined(*self.owners, by=", "), label, by=": ") if self.owners else label

    @property
    def values(self) -> list[Any]:
        return _listed(self.value)

    @property
    def live(self) -> bool:
        """Whether it holds floats that a formula can follow."""
        return isinstance(self.values[0], float) and self.declared.live

    def clamped(self, number: float) -> float:
        return self.declared.clamped(number)


S = TypeVar("S", bound=Section)


def rewritten(case: S, rewrite: Callable[[Input], Any], only: Collection[str] | None = None) -> S:
    """A copy in which each key, or `only` some, has the value that `rewrite` gives. It is not validated."""

    def visit(value: Any, path: str, declared: Key | None, owners: tuple[Text, ...]) -> Any:
        if only is not None and not any(name.startswith(path[1:]) for name in only):
            return value
        if isinstance(value, Section):
            keys = keys_of(type(value))
            update = {name: visit(item, f"{path}.{name}", keys.get(name), owners) for name, item in value}
            return value.model_copy(update=update)
        if isinstance(value, Mapping):
            return {
                name: visit(item, f"{path}.{name}", declared, (*owners, named(name)))
                for name, item in value.items()
            }
        if isinstance(value, list) and value and isinstance(value[0], Section):
            return [
                visit(item, f"{path}[{place}]", declared, (*owners, named(f"#{place}")))
                for place, item in enumerate(value, 1)
            ]
        if declared is None or value is None or value == [] or isinstance(value, UserFile):
            return value
        return rewrite(Input(path[1:], value, declared, owners))

    return visit(case, "", None, ())


def inputs_of(case: Section) -> list[Input]:
    """Every key that has a value, defaults included."""
    found: list[Input] = []

    def note(each: Input) -> Any:
        found.append(each)
        return each.value

    rewritten(case, note)
    return found


def defaults_of(case: Section) -> list[Input]:
    """The inputs that the case does not give."""
    given = dotted(case.model_dump(exclude_unset=True))
    return [each for each in inputs_of(case) if each.key not in given and "[" not in each.key]


def dotted(data: Any) -> Any:
    """Nested tables as one, with keys such as `opex.energy.cost_brl`."""
    if not isinstance(data, Mapping):
        return data
    flat: dict[str, Any] = {}
    for name, value in data.items():
        inner = dotted(value).items() if isinstance(value, Mapping) else None
        flat |= {name: value} if inner is None else {f"{name}.{part}": each for part, each in inner}
    return flat


def with_values(case: S, values: Mapping[str, Any]) -> S:
    return rewritten(case, lambda each: values.get(each.key, each.value), only=values)


def mapped(value: Any, function: Callable[[float], float]) -> Any:
    """A function of a number, or of each number in a series."""
    return [function(number) for number in value] if isinstance(value, list) else function(value)
