"""What a social tariff gives its customers, and what it costs all the others."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

from cavalete.documents.traced import total
from cavalete.tariffs.model.billing import TariffTable, charge
from cavalete.tariffs.model.market import Band


@dataclass(frozen=True)
class Burden:
    """What a category pays in a year, and what it would if nobody had a discount."""

    category: str
    bills: float
    paid_brl: float
    without_brl: float


@dataclass(frozen=True)
class SocialCost:
    discount_brl: float  # a year's social bills at the regular prices, less the same at the social ones
    rise_pct: float  # of every other bill
    burdens: list[Burden]


def social_cost(table: TariffTable, bands: Sequence[Band], regular: Mapping[str, str]) -> SocialCost | None:
    """With no discount, one even cut in all prices would leave the revenue as it is.

    `regular` names, for each social category, the one whose prices it would otherwise pay.
    """
    if not any(band.category in regular for band in bands):
        return None

    def billed(own: Sequence[Band], category: str) -> float:
        return total(band.bills * charge(table, category, band.mean_m3, band.sewer) for band in own)

    markets = {name: list(own) for name, own in groupby(bands, lambda band: band.category)}
    paid = {name: billed(own, name) for name, own in markets.items()}
    full = paid | {name: billed(own, regular[name]) for name, own in markets.items() if name in regular}
    raised, undiscounted = total(paid.values()), total(full.values())
    if not (raised and undiscounted):
        return None
    burdens = [
        Burden(name, sum(band.bills for band in own), paid[name], full[name] * (raised / undiscounted))
        for name, own in markets.items()
    ]
    return SocialCost(undiscounted - raised, (undiscounted / raised - 1) * 100, burdens)
