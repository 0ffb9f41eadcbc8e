"""Demand by category (§2.2.11 and Annex II). Every series starts in the year before the cycle."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from cavalete.documents.traced import exp, log
from cavalete.tariffs.model.arsesp.plan import Demand, Residential
from cavalete.tariffs.model.keys import yearly


@dataclass(frozen=True)
class Households:
    population: list[float]
    households: list[float]
    water_units: list[float]
    sewer_units: list[float]
    consumption_m3_month: list[float]


@dataclass(frozen=True)
class Projection:
    residential: Households
    water_m3: dict[str, list[float]]
    sewer_m3: dict[str, list[float]]
    connections: dict[str, list[float]]
    consumed_m3: list[float]
    other_uses_m3: list[float]
    sewage_m3: list[float]
    all_connections: list[float]
    billable_m3: list[float]


def grown(start: float, growth_pct: Sequence[float], years: int) -> list[float]:
    series = [start]
    for rate in yearly(growth_pct, years):
        series.append(series[-1] * (1 + rate / 100))
    return series


def trend_pct(history: Sequence[float]) -> float:
    """The yearly growth of a least-squares line through the logarithms."""
    offsets = [place - (len(history) - 1) / 2 for place in range(len(history))]
    slope = sum(offset * log(value) for offset, value in zip(offsets, history, strict=True) if offset)
    return (exp(slope / sum(offset**2 for offset in offsets)) - 1) * 100


def residential_demand(given: Residential, years: int) -> Households:
    """Households × coverage give the units; income and price move what each consumes (§4.1.1)."""
    population = grown(given.population, given.population_growth_pct, years)
    sizes = grown(given.people_per_household, given.household_size_change_pct, years)
    households = [people / size for people, size in zip(population, sizes, strict=True)]

    def units(today: float, coverage_pct: Sequence[float] | None) -> list[float]:
        shares = yearly(coverage_pct or [today / households[0] * 100], years)
        return [today, *(homes * share / 100 for homes, share in zip(households[1:], shares, strict=True))]

    consumption = [given.consumption_m3_month]
    for income, price in zip(
        yearly(given.income_growth_pct, years), yearly(given.price_change_pct, years), strict=True
    ):
        effect = (1 + income / 100) ** given.income_elasticity * (1 + price / 100) ** given.price_elasticity
        consumption.append(consumption[-1] * effect)
    water, sewer = (
        units(given.water_units, given.water_coverage_pct),
        units(given.sewer_units, given.sewer_coverage_pct),
    )
    return Households(population, households, water, sewer, consumption)


def _summed(series: Iterable[list[float]]) -> list[float]:
    return [sum(values) for values in zip(*series, strict=True)]


def project(demand: Demand, years: int) -> Projection:
    given = demand.residential
    homes = residential_demand(given, years)
    per_unit = [12 * monthly for monthly in homes.consumption_m3_month]
    water = {"residential": [units * m3 for units, m3 in zip(homes.water_units, per_unit, strict=True)]}
    sewer = {
        "residential": [
            units * m3 * given.return_pct / 100 for units, m3 in zip(homes.sewer_units, per_unit, strict=True)
        ]
    }
    served = _summed([homes.water_units, homes.sewer_units])
    connections = {"residential": [units * given.connections_per_unit for units in served]}
    for name, each in demand.categories.items():
        for into, history in (
            (water, each.water_m3),
            (sewer, each.sewer_m3),
            (connections, each.connections),
        ):
            if history:
                into[name] = grown(history[-1], each.growth_pct or [trend_pct(history)], years)
    consumed, sewage = _summed(water.values()), _summed(sewer.values())
    other_uses = [demand.other_uses_m3 * volume / consumed[0] for volume in consumed]  # §4.1.4
    billable = [
        (supplied * demand.water_billed_pct + collected * demand.sewer_billed_pct) / 100
        for supplied, collected in zip(consumed, sewage, strict=True)
    ]
    return Projection(
        homes,
        water,
        sewer,
        connections,
        consumed,
        other_uses,
        sewage,
        _summed(connections.values()),
        billable,
    )
