"""A billing histogram: bills and metered volume by category and range of consumption."""

import math
from collections import defaultdict
from itertools import pairwise
from typing import Any

import pandas as pd

from cavalete.documents.text import Text, suggest
from cavalete.doubts import warn_of
from cavalete.errors import InputError
from cavalete.sources.grid import fold, place, shorten
from cavalete.sources.user_table import read_user_table
from cavalete.tariffs.model.case import Case
from cavalete.tariffs.model.keys import LARGEST
from cavalete.tariffs.model.market import Band
from cavalete.tariffs.model.names import named

NUMBERS = ("from_m3", "to_m3", "bills", "volume_m3", "sewer_pct")
_ALIASES = {
    "category": ("categoria", "classe", "categoria de uso"),
    "month": ("mês", "competência", "referência", "mês de referência", "mês/ano"),
    "from_m3": ("de", "início", "início da faixa", "limite inferior", "faixa inicial", "faixa de", "from"),
    "to_m3": ("até", "fim", "fim da faixa", "limite superior", "faixa final", "faixa até", "to"),
    "bills": (
        "contas",
        "faturas",
        "economias",
        "quantidade",
        "número de contas",
        "nº de contas",
        "nº de economias",
    ),
    "volume_m3": ("volume", "volume medido", "consumo", "consumo medido"),
    "sewer_pct": ("esgoto", "com esgoto", "percentual de esgoto", "cobertura de esgoto", "sewer"),
}
_OPEN_TOP = dict.fromkeys(
    ("acima", "ou mais", "mais", "em diante", "sem limite", "above", "inf", "∞", "+"), math.nan
)
# A category's name follows `tarifa` or `categoria`, which are feminine.
_OTHER_SPELLINGS = {
    "publica": "public",
    "poder publico": "public",
    "tarifa social": "social",
    "residencial social": "social",
}
ROUNDING_M3 = 0.5  # a band's volume may be rounded to the m³


def read_histogram(case: Case) -> list[Band]:
    """Rows of different months are summed. Each is split into its bills with and without sewer."""
    if not case.histogram:
        return []
    name = case.histogram.name
    table = read_user_table(
        case.histogram.path,
        name=name,
        numbers=NUMBERS,
        texts=("category", "month"),
        required=("category", *NUMBERS),
        aliases=_ALIASES,
        words={"to_m3": _OPEN_TOP},
        no_thousandths=["bills"],
        closed=True,
        decimal=case.histogram_decimal,
        decimal_flag="histogram_decimal =",
    )
    if 0 < (most := table["sewer_pct"].max()) <= 1:
        warning = Text(
            "{where}: `sewer_pct` is in percent, and is at most {most:g}%. If that means {meant:g}%, "
            "multiply the column by 100."
        )
        warn_of(warning.format(where=name, most=most, meant=100 * most))
    categories = {
        spelling: each for spelling, each in _OTHER_SPELLINGS.items() if each in case.current_tariffs
    }
    categories |= {
        fold(spelling): each for each in case.current_tariffs for spelling in (named(each).pt, each)
    }
    categories |= {each: each for each in case.current_tariffs}
    seen: dict[tuple[str, str], list[tuple[float, float, Any]]] = defaultdict(list)
    parts: dict[tuple[str, float, float, bool], list[tuple[float, float]]] = defaultdict(list)
    for number, row in table.iterrows():
        where = place(name, number)
        _check(row, where)
        if (category := categories.get(row["category"], categories.get(fold(row["category"])))) is None:
            cause = Text("`{name}` is not a category of `current_tariffs`").format(
                name=shorten(row["category"])
            )
            raise InputError(cause, where=where, remedy=suggest(row["category"], case.current_tariffs))
        if row["bills"] and case.new_tariffs and category not in case.new_tariffs:
            raise InputError(
                Text("`new_tariffs.{category}` is missing, and the histogram has its bills").format(
                    category=category
                ),
                remedy=Text("Add it."),
            )
        bottom, top = float(row["from_m3"]), math.inf if pd.isna(row["to_m3"]) else float(row["to_m3"])
        seen[category, str(row.get("month"))].append((bottom, top, number))
        for sewer, share in ((True, row["sewer_pct"] / 100), (False, 1 - row["sewer_pct"] / 100)):
            if row["bills"] * share:
                parts[category, bottom, top, sewer].append((row["bills"] * share, row["volume_m3"] * share))
    for ranges in seen.values():
        for (bottom, top, first), (start, end, second) in pairwise(sorted(ranges)):
            if start < top or (start, end) == (bottom, top):
                remedy = Text("Remove one, or tell them apart in a `month` column.")
                raise InputError(
                    Text("its range overlaps that of row {first}").format(first=first),
                    where=place(name, second),
                    remedy=remedy,
                )
    bands = [Band(*band, *map(math.fsum, zip(*rows, strict=True))) for band, rows in parts.items()]
    if not any(band.volume_m3 for band in bands):
        raise InputError(
            Text("holds no consumption"), where=name, remedy=Text("Add a row for each category and range.")
        )
    order = list(case.current_tariffs)
    return sorted(bands, key=lambda band: (order.index(band.category), band))


def _check(row: "pd.Series[Any]", where: Text) -> None:
    for column in ("category", *NUMBERS):
        if pd.isna(row[column]):
            if column != "to_m3":
                raise InputError(
                    Text("`{column}` is empty").format(column=column), where=where, remedy=Text("Fill it in.")
                )
        elif column != "category" and not 0 <= row[column] <= (100 if column == "sewer_pct" else LARGEST):
            raise InputError(
                Text("`{column}` is {value:g}, which is out of range").format(
                    column=column, value=row[column]
                ),
                where=where,
                remedy=Text("Correct it."),
            )
    if row["to_m3"] < row["from_m3"]:
        raise InputError(
            Text("`to_m3` is below `from_m3`"),
            where=where,
            remedy=Text("Leave it empty in the open top band."),
        )
    bills, volume = row["bills"], row["volume_m3"]
    if (
        volume < bills * row["from_m3"] - ROUNDING_M3
        or volume > bills * row["to_m3"] + ROUNDING_M3
        or (volume and not bills)
    ):
        raise InputError(
            Text("{bills:,.0f} bills in this range cannot add up to {volume:,.0f} m³").format(
                bills=bills, volume=volume
            ),
            where=where,
            remedy=Text("Give the metered volume in m³, and count one bill for each unit in each month."),
        )
