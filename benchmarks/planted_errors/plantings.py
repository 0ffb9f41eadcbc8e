"""The kinds of error that are planted. Each changes one row and returns the fields that it changed.

A row is a dictionary of figures. A planting returns nothing where the row lacks what it needs.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import combinations
from random import Random

from cavalete.quality.settings import KEY_FIELDS

Figures = dict[str, float]
Plant = Callable[[Random, Figures, Figures], tuple[str, ...]]

# SNIS's form adds these up by itself, so a slip typed into a part reaches them too.
TOTALS = {
    **dict.fromkeys(("FN002", "FN003"), ("FN001", "FN005")),
    **dict.fromkeys(("FN010", "FN011", "FN013", "FN014", "FN020"), ("FN015", "FN017")),
    "FN019": ("FN017",),
}
ADDED_UP = ("FN001", "FN005", "FN015", "FN017", "FN033")
LOOK_ALIKES = (
    *(("AG002", "AG003"), ("AG002", "AG004"), ("AG002", "AG021"), ("AG001", "AG002"), ("AG006", "AG010")),
    *(("AG006", "AG011"), ("AG010", "AG011"), ("AG018", "AG019"), ("ES002", "ES003"), ("ES002", "ES009")),
    *(("ES005", "ES006"), ("AG001", "ES001"), ("AG002", "ES002"), ("AG011", "ES007"), ("FN002", "FN003")),
    *(("FN005", "FN006"), ("FN010", "FN015"), ("FN011", "FN013"), ("FN015", "FN017")),
)
MAIN_FIELDS = ("AG001", "AG002", "AG005", "AG006", "AG010", "AG011", "FN002", "FN015")


@dataclass(frozen=True)
class Planting:
    """`against` names the counterparts that the rules may see. `goal` is the share to catch."""

    name: str
    plant: Plant
    against: tuple[str, ...] = ("last",)
    goal: float | None = None


def _reported(random: Random, row: Figures, fields: Iterable[str]) -> str | None:
    positive = [field for field in fields if row.get(field, 0) > 0]
    return random.choice(positive) if positive else None


def scaled(fields: Iterable[str], *factors: float, totals_follow: bool = False) -> Plant:
    choices = tuple(fields)

    def plant(random: Random, row: Figures, last: Figures) -> tuple[str, ...]:
        if (field := _reported(random, row, choices)) is None:
            return ()
        change = row[field] * (random.choice(factors) - 1)
        for changed in (field, *(TOTALS.get(field, ()) if totals_follow else ())):
            row[changed] += change
        return (field,)

    return plant


def swapped(pairs: Iterable[tuple[str, str]] | None = None, apart: float = 1) -> Plant:
    """Exchanges two figures of which the larger is more than `apart` times the smaller."""

    def plant(random: Random, row: Figures, last: Figures) -> tuple[str, ...]:
        reported = dict.fromkeys(field for field in KEY_FIELDS if row.get(field, 0) > 0)
        possible = pairs or combinations(reported, 2)
        both = ((a, b) for a, b in possible if a in reported and b in reported)
        differing = [(a, b) for a, b in both if max(row[a], row[b]) > apart * min(row[a], row[b])]
        if not differing:
            return ()
        a, b = random.choice(differing)
        row[a], row[b] = row[b], row[a]
        return a, b

    return plant


def above(*pairs: tuple[str, str]) -> Plant:
    def plant(random: Random, row: Figures, last: Figures) -> tuple[str, ...]:
        part, whole = random.choice(pairs)
        if not row.get(whole, 0) > 0:
            return ()
        row[part] = row[whole] * random.uniform(1.05, 1.5)
        return (part,)

    return plant


def copied(random: Random, row: Figures, last: Figures) -> tuple[str, ...]:
    flows = ("AG006", "AG010", "AG011", "ES005", "FN002", "FN010", "FN013", "FN015")
    field = _reported(random, row, (field for field in flows if 0 < last.get(field, 0) != row.get(field)))
    if field is None:
        return ()
    row[field] = last[field]
    return (field,)


_PARTS = (("AG002", "AG021"), ("AG004", "AG002"), ("AG013", "AG003"), ("ES002", "ES009"), ("FN010", "FN015"))
_TYPED = [field for field in KEY_FIELDS if field not in ADDED_UP]

PLANTINGS = (
    Planting("Thousandfold slip in a key field", scaled(KEY_FIELDS, 1e3, 1e-3), goal=0.95),
    Planting("Thousandfold slip, and the totals follow it", scaled(_TYPED, 1e3, 1e-3, totals_follow=True)),
    Planting("Thousandfold slip, without last year's file", scaled(KEY_FIELDS, 1e3, 1e-3), against=()),
    Planting("Any two key fields swapped", swapped(), goal=0.95),
    Planting("Two look-alike fields swapped", swapped(LOOK_ALIKES), goal=0.95),
    Planting("Two look-alike fields swapped, over 25% apart", swapped(LOOK_ALIKES, apart=1.25)),
    Planting("A total 10% off its parts", scaled(ADDED_UP, 1.1, 0.9)),
    Planting(
        "Consumed or treated above produced or collected", above(("AG010", "AG006"), ("ES006", "ES005"))
    ),
    Planting("A part above its whole", above(*_PARTS)),
    Planting("A wrong sign", scaled(MAIN_FIELDS, -1)),
    Planting("A digit too many or too few", scaled(MAIN_FIELDS, 10, 0.1, totals_follow=True)),
    Planting("Last year's figure copied", copied),
    Planting(
        "An `A` field 10% off last year's file", scaled(("AG002A", "AG005A", "ES002A", "FN026A"), 1.1, 0.9)
    ),
    Planting(
        "A provider 25% off its towns",
        scaled(("AG001", "AG005", "AG011", "ES001"), 1.25, 0.75),
        against=("own_towns", "all_towns"),
    ),
    Planting(
        "A published indicator 10% off",
        scaled(("IN004", "IN013", "IN049", "IN051", "IN055"), 1.1, 0.9),
        against=("last", "recomputed"),
    ),
    Planting(
        "A tenfold outlier, without last year's file",
        scaled(MAIN_FIELDS, 10, 0.1, totals_follow=True),
        against=(),
    ),
)
