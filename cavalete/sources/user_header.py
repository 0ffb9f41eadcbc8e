"""The headers of a user's own table, in English or Portuguese."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property, lru_cache

from cavalete.documents.text import Text, suggest
from cavalete.errors import InputError
from cavalete.sources.grid import Grid, fold, quoted, shorten
from cavalete.sources.layouts import identity_of

# Columns in which people describe a row for themselves.
_REMARKS = (
    *("name", "nome", "note", "notes", "notas", "remark", "remarks", "comment", "comments", "comentário"),
    *("comentários", "obs", "observação", "observações", "source", "fonte", "description", "descrição"),
    *("severity", "gravidade", "unit", "unidade", "what was found", "o que foi encontrado"),
)
_LINKS = {"a", "da", "das", "de", "do", "dos", "em"}
_UNIT = re.compile(r"\s*[(\[]([^()\[\]]*)[)\]]$")
_UNIT_IN_WORDS = re.compile(r" (pct|percentual|brl|reais|km|anos|m3|m3 mes)$")
_SCALED = re.compile(r"\b(mil|milh\w+|thousands?|millions?|1 ?000|103|litros?|l)\b")
_PERIODS = {"year": r"\b(anos?|years?)\b", "month": r"\b(mes|meses|months?)\b", "day": r"\b(dias?|days?)\b"}
_NEAR = 0.75


@lru_cache(maxsize=2**12)
def _squeeze(label: str) -> str:
    words = fold(label).split()
    return "".join(word for word in words if word not in _LINKS) or "".join(words)


def _split_unit(label: str) -> tuple[str, str]:
    """The name and the unit in `Volume (m³)` or `volume_m3`."""
    unit = _UNIT.search(label) or _UNIT_IN_WORDS.search(label := fold(label))
    return (_squeeze(label[: unit.start()]), fold(unit[1])) if unit else (_squeeze(label), "")


def _fits(unit: str, name: str) -> bool:
    """Whether a header's unit may be the column's. `mil m³` or `m³/ano` make another number of `m³/mês`."""
    ours = {period for period in _PERIODS if f"_{period}" in name}
    theirs = {period for period, words in _PERIODS.items() if re.search(words, unit)}
    return not (_SCALED.search(unit) or (ours and theirs - ours))


@dataclass(frozen=True)
class Names:
    """The columns that a reader wants, and the other headers that each may have."""

    wanted: Sequence[str]
    aliases: Mapping[str, Collection[str]]

    @cached_property
    def _spellings(self) -> dict[str, str]:
        return {_squeeze(alias): name for name, aliases in self.aliases.items() for alias in (*aliases, name)}

    def match(self, header: Sequence[str]) -> dict[int, str]:
        """The wanted name that each column bears. A closer spelling goes before a looser one."""
        matched: dict[int, str] = {}

        def take(spellings: Mapping[str, str], spell: Callable[[str], str], *, again: bool = False) -> None:
            taken = set() if again else set(matched.values())
            for column, cell in enumerate(header):
                if (
                    column not in matched
                    and cell
                    and (name := spellings.get(spell(cell)))
                    and name not in taken
                ):
                    matched[column] = name

        exact = {name.strip(): name for name in self.wanted}
        take(exact, str.strip)
        take(
            {fold(name).replace(" ", ""): name for name in self.wanted if fold(name)},
            lambda cell: fold(cell).replace(" ", ""),
        )
        take(self._spellings, _squeeze, again=True)  # a column given in both languages is given twice
        take(self._spellings, self._without_unit)
        take(exact, identity_of)
        return matched

    def _without_unit(self, label: str) -> str:
        spelling, unit = _split_unit(label)
        return spelling if spelling in self._spellings and _fits(unit, self._spellings[spelling]) else ""

    def score(self, cells: Sequence[str]) -> int:
        return len(set(self.match(cells).values()))

    def check(self, grid: Grid, top: int, matched: Mapping[int, str], required: Collection[str]) -> None:
        """Refuse a header that lacks a required column, or has one twice."""
        labels, header = list(matched.values()), grid.cells(top)
        for label in required:
            if label not in labels:
                spare = [
                    shorten(cell) for column, cell in enumerate(header) if cell and column not in matched
                ]
                cause = Text("has no column {name}; its header, in row {row}, has {found}")
                other = next(iter(self.aliases.get(label, ())), "")
                name = f"`{label}` (`{other}`)" if other else f"`{label}`"
                raise InputError(
                    cause.format(name=name, row=top + 1, found=quoted(list(filter(None, header)), 20)),
                    where=grid.where,
                    remedy=suggest(label, spare, Text("Add the column, or correct its name.")),
                )
        for label in labels:
            if labels.count(label) > 1:
                cause = Text("has two columns for `{label}`").format(label=label)
                raise InputError(cause, where=grid.locate(top), remedy=Text("Remove or rename one."))

    def is_remark(self, label: str) -> bool:
        return _squeeze(label) in map(_squeeze, _REMARKS) or identity_of(label) in ("name", "state")

    def refuse_near_misses(
        self, unknown: Iterable[str], matched: Mapping[int, str], where: Text | str
    ) -> None:
        """A mistyped header would switch off in silence what its column stands for."""
        absent = {
            _squeeze(spelling): spelling
            for name in self.wanted
            if name not in matched.values()
            for spelling in (name, *self.aliases.get(name, ()))
        }
        for label in unknown:
            if (spelling := _split_unit(label)[0]) in absent:
                raise InputError(
                    Text("the column `{label}` is in another unit").format(label=shorten(label)),
                    where=where,
                    remedy=Text("Convert it, and call it `{name}`.").format(
                        name=self._spellings.get(spelling, absent[spelling])
                    ),
                )
            if near := get_close_matches(_squeeze(_UNIT.sub("", label)), absent, n=1, cutoff=_NEAR):
                raise InputError(
                    Text("`{label}` is not a known column").format(label=shorten(label)),
                    where=where,
                    remedy=Text("Did you mean `{name}`? If not, remove it.").format(name=absent[near[0]]),
                )
