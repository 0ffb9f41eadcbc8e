"""Tariff tables and the monthly bill."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from decimal import ROUND_HALF_UP, Decimal
from itertools import pairwise
from typing import Any, Self

from pydantic import model_validator

from cavalete.documents.text import Text
from cavalete.documents.traced import as_decimal, call, rounded
from cavalete.keys import key
from cavalete.tariffs.model.keys import (
    Amount,
    Positive,
    Section,
    Series,
    Share,
    require_length,
    require_rising,
)

CENTAVO = Decimal("0.01")


class Tariff(Section):
    minimum_m3: Amount = key(Text("Minimum consumption billed"), 0.0, live=False)
    limits_m3: list[Positive] = key(Text("Upper limit of each block"), [], live=False)
    fixed_water_brl: Amount = key(Text("Availability charge, water"), 0.0)
    water_brl_m3: Series[Amount] | None = key(Text("Water rate of each block"), None)
    fixed_sewer_brl: Amount | None = key(Text("Availability charge, sewer"), None)
    sewer_brl_m3: Series[Amount] | None = key(Text("Sewer rate of each block"), None)
    sewer_pct: Amount | None = key(Text("Sewer prices over water's"), None)
    beyond: str | None = key(
        Text("Category that bills a consumption above the last limit"), None, min_length=1
    )
    excess: str | None = key(
        Text("Category whose rates bill only the volume above the last limit"), None, min_length=1
    )
    discount_pct: Share | None = key(Text("Discount on that category's prices, up to the limit"), None)
    fixed_discount_pct: Share | None = key(Text("Discount on its availability charge, if different"), None)

    @model_validator(mode="after")
    def _linked(self) -> Self:
        if self.beyond and self.excess:
            raise ValueError(Text("give `beyond` or `excess`, not both"))
        if (self.beyond or self.excess) and not self.limits_m3:
            raise ValueError(Text("`limits_m3` is missing. Give the consumption at which these prices end"))
        if self.discount_pct is None:
            if self.fixed_discount_pct is not None:
                raise ValueError(Text("`fixed_discount_pct` needs `discount_pct`. Add it"))
            return self
        if not self.excess or len(self.limits_m3) != 1:
            raise ValueError(
                Text("`discount_pct` needs `excess`, and one limit in `limits_m3` at which it ends")
            )
        for name in ("fixed_water_brl", "water_brl_m3", "fixed_sewer_brl", "sewer_brl_m3", "sewer_pct"):
            if getattr(self, name):
                raise ValueError(Text("`discount_pct` already sets `{name}`. Remove one").format(name=name))
        return self

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.discount_pct is not None:
            return self
        if self.water_brl_m3 is None:
            raise ValueError(Text("`water_brl_m3` is missing. Add it"))
        self.require_one("sewer_brl_m3", "sewer_pct")
        require_rising("limits_m3", self.limits_m3)
        closed = bool(self.beyond or self.excess)
        blocks = len(self.limits_m3) + (not closed)
        per = Text("limit") if closed else Text("limit and one for the open block above the last")
        require_length("water_brl_m3", self.water_brl_m3, blocks, per=per)
        require_length("sewer_brl_m3", self.sewer_brl_m3, blocks, per=per)
        if self.sewer_pct is not None and self.fixed_sewer_brl is not None:
            raise ValueError(Text("`sewer_pct` already sets `fixed_sewer_brl`. Remove one"))
        if self.sewer_brl_m3 and self.fixed_water_brl and self.fixed_sewer_brl is None:
            raise ValueError(
                Text("`fixed_sewer_brl` is missing. Add it, as 0 if sewer has no availability charge")
            )
        if self.beyond and self.minimum_m3 > self.limits_m3[-1]:
            raise ValueError(Text("`minimum_m3` is above the last of `limits_m3`"))
        return self

    def schedule(self) -> "Schedule":
        """Where it takes prices from another category, `linked` completes it."""
        excess = (
            Excess(self.excess, self.limits_m3[-1], self.discount_pct, self.fixed_discount_pct)
            if self.excess
            else None
        )
        water = [self.fixed_water_brl, *(self.water_brl_m3 or ())]
        if self.sewer_pct is not None:
            sewer = [price * self.sewer_pct / 100 for price in water]
        else:
            sewer = [
                0.0 if self.fixed_sewer_brl is None else self.fixed_sewer_brl,
                *(self.sewer_brl_m3 or ()),
            ]
        return Schedule(self.limits_m3, water, sewer, self.minimum_m3, self.beyond, excess)


@dataclass(frozen=True)
class Excess:
    """Above `from_m3`, the rates are those of `category`. With a discount, the prices below it are too."""

    category: str
    from_m3: float
    discount_pct: float | None = None
    fixed_discount_pct: float | None = None


@dataclass(frozen=True)
class Schedule:
    """One category's prices: the availability charge in R$ a month, then each block's rate in R$/m³."""

    limits_m3: list[float]
    water: list[float]
    sewer: list[float]
    minimum_m3: float = 0.0
    beyond: str | None = None
    excess: Excess | None = None

    @property
    def blocks(self) -> list[tuple[float, float]]:
        return list(pairwise([0.0, *self.limits_m3, *([] if self.beyond else [math.inf])]))

    @property
    def own_prices(self) -> int:
        """How many of its prices, from the first, are not taken from another category."""
        if not self.excess:
            return 1 + len(self.blocks)
        if self.excess.discount_pct is not None:
            return 0
        return 1 + sum(limit <= self.excess.from_m3 for limit in self.limits_m3)


TariffTable = Mapping[str, Schedule]


def table_of(tariffs: Mapping[str, Tariff]) -> TariffTable:
    return linked({name: tariff.schedule() for name, tariff in tariffs.items()})


def linked(table: TariffTable) -> TariffTable:
    """With the blocks and prices that each category takes from another (Lei 14.898/2024).

    The excess is billed in the blocks where it falls for a regular customer, so the bill has no jump.
    """

    def completed(own: Schedule, excess: Excess) -> Schedule:
        regular, end, discount = table[excess.category], excess.from_m3, excess.discount_pct
        below = [limit for limit in (own if discount is None else regular).limits_m3 if limit < end]
        above = [limit for limit in regular.limits_m3 if limit > end]

        def prices(given: list[float], full: list[float]) -> list[float]:
            head = given[: own.own_prices]
            if discount is not None:
                fixed = discount if excess.fixed_discount_pct is None else excess.fixed_discount_pct
                head = [
                    full[0] * (1 - fixed / 100),
                    *(rate * (1 - discount / 100) for rate in full[1 : len(below) + 2]),
                ]
            return [*head, *full[-len(above) - 1 :]]

        return replace(
            own,
            limits_m3=[*below, end, *above],
            water=prices(own.water, regular.water),
            sewer=prices(own.sewer, regular.sewer),
            minimum_m3=own.minimum_m3 or (0.0 if discount is None else regular.minimum_m3),
        )

    return {name: completed(each, each.excess) if each.excess else each for name, each in table.items()}


def repriced(table: TariffTable, change: Callable[[Any, int], Any]) -> TariffTable:
    """`change` gets each price that is a category's own, and its position: 0 is the availability charge."""

    def changed(each: Schedule, prices: list[float]) -> list[float]:
        return [change(price, position) for position, price in enumerate(prices[: each.own_prices])]

    return linked(
        {
            name: replace(each, water=changed(each, each.water), sewer=changed(each, each.sewer))
            for name, each in table.items()
        }
    )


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
    return repriced(table, lambda price, position: rounded(price * factor, rate_decimals if position else 2))
