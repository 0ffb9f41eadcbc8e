"""A billing histogram: bills and metered volume by category and range of consumption."""

import math
from collections import defaultdict
from itertools import pairwise
from typing import Any

import pandas as pd

from cavalete.documents.text import suggest
from cavalete.errors import InputError
from cavalete.sources.grid import fold, shorten
from cavalete.sources.user_table import read_user_table
from cavalete.tariffs.model.case import Case
from cavalete.tariffs.model.keys import LARGEST
from cavalete.tariffs.model.market import Band
from cavalete.tariffs.model.names import named

NUMBERS = ("from_m3", "to_m3", "bills", "volume_m3", "sewer_pct")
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
        decimal=case.histogram_decimal,
        decimal_flag="the case's key histogram_decimal =",
    )
    categories = {
        fold(spelling): each for each in case.current_tariffs for spelling in (named(each).pt, each)
    }
    categories |= {each: each for each in case.current_tariffs}
    seen: dict[tuple[str, str], list[tuple[float, float, Any]]] = defaultdict(list)
    parts: dict[tuple[str, float, float, bool], list[tuple[float, float]]] = defaultdict(list)
    for number, row in table.iterrows():
        where = f"{name}, row {number}"
        _check(row, where)
        if (category := categories.get(row["category"], categories.get(fold(row["category"])))) is None:
            cause = f"`{shorten(row['category'])}` is not a category of `current_tariffs`"
            raise InputError(cause, where=where, remedy=suggest(row["category"], case.current_tariffs))
        if row["bills"] and case.new_tariffs and category not in case.new_tariffs:
            raise InputError(
                f"`new_tariffs.{category}` is missing, and the histogram has its bills", remedy="Add it."
            )
        bottom, top = float(row["from_m3"]), math.inf if pd.isna(row["to_m3"]) else float(row["to_m3"])
        seen[category, str(row.get("month"))].append((bottom, top, number))
        for sewer, share in ((True, row["sewer_pct"] / 100), (False, 1 - row["sewer_pct"] / 100)):
            if row["bills"] * share:
                parts[category, bottom, top, sewer].append((row["bills"] * share, row["volume_m3"] * share))
    for ranges in seen.values():
        for (bottom, top, first), (start, end, second) in pairwise(sorted(ranges)):
            if start < top or (start, end) == (bottom, top):
                remedy = "Remove one, or tell them apart in a `month` column."
                raise InputError(
                    f"its range overlaps that of row {first}", where=f"{name}, row {second}", remedy=remedy
                )
    bands = [Band(*place, *map(math.fsum, zip(*rows, strict=True))) for place, rows in parts.items()]
    if not any(band.volume_m3 for band in bands):
        raise InputError("holds no consumption", where=name, remedy="Add a row for each category and range.")
    order = list(case.current_tariffs)
    return sorted(bands, key=lambda band: (order.index(band.category), band))


def _check(row: "pd.Series[Any]", where: str) -> None:
    for column in ("category", *NUMBERS):
        if pd.isna(row[column]):
            if column != "to_m3":
                raise InputError(f"`{column}` is empty", where=where, remedy="Fill it in.")
        elif column != "category" and not 0 <= row[column] <= (100 if column == "sewer_pct" else LARGEST):
            raise InputError(
                f"`{column}` is {row[column]:g}, which is out of range", where=where, remedy="Correct it."
            )
    if row["to_m3"] < row["from_m3"]:
        raise InputError(
            "`to_m3` is below `from_m3`", where=where, remedy="Leave it empty in the open top band."
        )
    bills, volume = row["bills"], row["volume_m3"]
    if (
        volume < bills * row["from_m3"] - ROUNDING_M3
        or volume > bills * row["to_m3"] + ROUNDING_M3
        or (volume and not bills)
    ):
        raise InputError(
            f"{bills:,.0f} bills in this range cannot add up to {volume:,.0f} m³",
            where=where,
            remedy="Give the metered volume in m³, and count one bill for each unit in each month.",
        )
