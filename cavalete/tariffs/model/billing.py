"""Tariff tables and the monthly bill."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import ROUND_HALF_UP, Decimal
from itertools import pairwise
from typing import Self

from pydantic import model_validator

from cavalete.documents.text import Text
from cavalete.documents.traced import as_decimal, call, rounded
from cavalete.keys import key
from cavalete.tariffs.model.keys import Amount, Positive, Section, Series, require_length, require_rising

CENTAVO = Decimal("0.01")


class Tariff(Section):
    minimum_m3: Amount = key(Text("Minimum consumption billed"), 0.0, live=False)
    limits_m3: list[Positive] = key(Text("Upper limit of each block"), [], live=False)
    fixed_water_brl: Amount = key(Text("Availability charge, water"), 0.0)
    water_brl_m3: Series[Amount] = key(Text("Water rate of each block"))
    fixed_sewer_brl: Amount | None = key(Text("Availability charge, sewer"), None)
    sewer_brl_m3: Series[Amount] | None = key(Text("Sewer rate of each block"), None)
    sewer_pct: Amount | None = key(Text("Sewer prices over water's"), None)
    beyond: str | None = key(
        Text("Category that bills a consumption above the last limit"), None, min_length=1
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self.require_one("sewer_brl_m3", "sewer_pct")
        require_rising("limits_m3", self.limits_m3)
        blocks = len(self.limits_m3) + (self.beyond is None)
        per = "limit" if self.beyond else "limit and one for the open block above the last"
        require_length("water_brl_m3", self.water_brl_m3, blocks, per=per)
        require_length("sewer_brl_m3", self.sewer_brl_m3, blocks, per=per)
        if self.sewer_pct is not None and self.fixed_sewer_brl is not None:
            raise ValueError("`sewer_pct` already sets `fixed_sewer_brl`. Remove one")
        if self.sewer_brl_m3 and self.fixed_water_brl and self.fixed_sewer_brl is None:
            raise ValueError("`fixed_sewer_brl` is missing. Add it, as 0 if sewer has no availability charge")
        if self.beyond and self.minimum_m3 > self.limits_m3[-1]:
            raise ValueError("`minimum_m3` is above the last of `limits_m3`")
        return self

    def schedule(self) -> "Schedule":
        water = [self.fixed_water_brl, *self.water_brl_m3]
        if self.sewer_pct is not None:
            sewer = [price * self.sewer_pct / 100 for price in water]
        else:
            sewer = [
                0.0 if self.fixed_sewer_brl is None else self.fixed_sewer_brl,
                *(self.sewer_brl_m3 or ()),
            ]
        return Schedule(self.limits_m3, water, sewer, self.minimum_m3, self.beyond)


@dataclass(frozen=True)
class Schedule:
    """One category's prices: the availability charge in R$ a month, then each block's rate in R$/m³."""

    limits_m3: list[float]
    water: list[float]
    sewer: list[float]
    minimum_m3: float = 0.0
    beyond: str | None = None

    @property
    def blocks(self) -> list[tuple[float, float]]:
        return list(pairwise([0.0, *self.limits_m3, *([] if self.beyond else [math.inf])]))


TariffTable = Mapping[str, Schedule]


def usage(table: TariffTable, category: str, consumption_m3: float) -> tuple[str, list[float]]:
    """The category whose prices apply to a bill, and the quantity billed at each of them."""
    schedule = table[category]
    if schedule.beyond and consumption_m3 > schedule.limits_m3[-1]:
        return usage(table, schedule.beyond, consumption_m3)
    billed = max(consumption_m3, schedule.minimum_m3)
    # Rounding drops what binary subtraction adds: 15.3 - 15 is not quite 0.3.
    return category, [
        1.0,
        *(round(max(min(billed, top) - bottom, 0.0), 10) for bottom, top in schedule.blocks),
    ]


def _lines(
    table: TariffTable, category: str, consumption_m3: float, sewer: bool
) -> list[tuple[float, float]]:
    name, quantities = usage(table, category, consumption_m3)
    services = (table[name].water, table[name].sewer) if sewer else (table[name].water,)
    return [line for prices in services for line in zip(quantities, prices, strict=True) if line[0]]


def charge(table: TariffTable, category: str, consumption_m3: float, sewer: bool = True) -> float:
    """A bill before rounding, in R$."""
    return sum(quantity * price for quantity, price in _lines(table, category, consumption_m3, sewer))


def bill(table: TariffTable, category: str, consumption_m3: float, sewer: bool = True) -> float:
    """Water and sewer summed in decimal arithmetic, then rounded once to the centavo, halves up."""
    lines = _lines(table, category, consumption_m3, sewer)
    amount = sum((as_decimal(quantity) * as_decimal(price) for quantity, price in lines), Decimal())
    # The inner rounding keeps a spreadsheet's binary sum from falling just short of a half centavo.
    unrounded = rounded(charge(table, category, consumption_m3, sewer), 9)
    return call(float(amount.quantize(CENTAVO, ROUND_HALF_UP)), "ROUND", unrounded, 2)


def scaled(table: TariffTable, factor: float, rate_decimals: int) -> TariffTable:
    """Every price times a factor, rounded as it is published."""

    def move(prices: list[float]) -> list[float]:
        return [rounded(price * factor, rate_decimals if place else 2) for place, price in enumerate(prices)]

    return {
        name: replace(each, water=move(each.water), sewer=move(each.sewer)) for name, each in table.items()
    }
