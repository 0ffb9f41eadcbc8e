"""What a tariff table raises from a billing histogram, and who subsidises whom."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from cavalete.documents.traced import total
from cavalete.tariffs.model.billing import TariffTable, charge, usage


@dataclass(frozen=True, order=True)
class Band:
    """A year's monthly bills of one category within a range of consumption, with or without sewer."""

    category: str
    from_m3: float
    to_m3: float
    sewer: bool
    bills: float
    volume_m3: float

    @property
    def mean_m3(self) -> float:
        return round(self.volume_m3 / self.bills, 10)


@dataclass(frozen=True)
class Line:
    """What one price raises from one category. Position 0 is the availability charge."""

    category: str
    billed_as: str
    position: int
    water_quantity: float
    sewer_quantity: float
    water_brl: float
    sewer_brl: float
    total_brl: float


@dataclass(frozen=True)
class Revenue:
    lines: list[Line]
    water_brl: float
    sewer_brl: float
    total_brl: float

    def of(self, categories: Sequence[str]) -> float:
        return total(line.total_brl for line in self.lines if line.category in categories)


def revenue(table: TariffTable, bands: Sequence[Band]) -> Revenue:
    """Each band is billed at its mean consumption, which is exact unless a limit falls inside it."""
    water: dict[tuple[str, str, int], float] = defaultdict(float)
    sewer: dict[tuple[str, str, int], float] = defaultdict(float)
    for band in bands:
        name, quantities = usage(table, band.category, band.mean_m3)
        for position, quantity in enumerate(quantities):
            water[band.category, name, position] += band.bills * quantity
            sewer[band.category, name, position] += band.bills * quantity * band.sewer
    lines = []
    for place, quantity in water.items():
        prices, position = table[place[1]], place[2]
        amounts = quantity * prices.water[position], sewer[place] * prices.sewer[position]
        lines.append(Line(*place, quantity, sewer[place], *amounts, sum(amounts)))
    water_brl, sewer_brl = total(line.water_brl for line in lines), total(line.sewer_brl for line in lines)
    return Revenue(lines, water_brl, sewer_brl, water_brl + sewer_brl)


def split_bands(table: TariffTable, bands: Sequence[Band]) -> list[Band]:
    """The bands that have a block's limit or a minimum inside them."""

    def is_split(band: Band) -> bool:
        schedule = table[usage(table, band.category, band.mean_m3)[0]]
        edges = [*schedule.limits_m3, schedule.minimum_m3, *table[band.category].limits_m3[-1:]]
        return any(band.from_m3 < edge < band.to_m3 for edge in edges)

    return [band for band in bands if is_split(band)]


@dataclass(frozen=True)
class Payment:
    """What a range of consumption pays in a year. A negative subsidy is paid to the others."""

    category: str
    from_m3: float
    to_m3: float
    bills: float
    volume_m3: float
    paid_brl: float
    subsidy_brl: float


def cross_subsidies(table: TariffTable, bands: Sequence[Band], raised: Revenue) -> list[Payment]:
    """The subsidy is what the volume would pay at each service's mean price, less what it does pay."""
    water_price = raised.water_brl / sum(band.volume_m3 for band in bands)
    sewer_m3 = sum(band.volume_m3 for band in bands if band.sewer)
    sewer_price = raised.sewer_brl / sewer_m3 if sewer_m3 else 0.0
    payments = []
    for place, group in groupby(bands, lambda band: (band.category, band.from_m3, band.to_m3)):
        own = list(group)
        paid = sum(band.bills * charge(table, band.category, band.mean_m3, band.sewer) for band in own)
        volume = sum(band.volume_m3 for band in own)
        cost = volume * water_price + sum(band.volume_m3 for band in own if band.sewer) * sewer_price
        payments.append(Payment(*place, sum(band.bills for band in own), volume, paid, cost - paid))
    return payments
