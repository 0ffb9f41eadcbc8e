"""The same systems with their uncertain inputs multiplied, for sensitivity and for Monte Carlo."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from cavalete.losses.margins import Margins
from cavalete.losses.model.arrays import BATCH, Array, Mask
from cavalete.losses.model.systems import Systems

PER_PERSON = ("through_meters_l_person_day", "people_per_connection")
CONSUMPTION, CAPACITY = "consumption_l_conn_day", "capacity_ratio"
_METERS = (
    "meter_cost_brl",
    "meter_drift_pct_year",
    "net_tariff_brl_m3",
    *PER_PERSON,
    "unavoidable_submetering_pct",
)
# The uncertain inputs behind each level. Consumption is behind both.
INPUTS = {
    "apparent": (*_METERS, CONSUMPTION),
    "real": tuple(name for name in Margins.model_fields if name not in _METERS),
}

Measure = Callable[[Systems], Array]


def gad_at(quantiles: Array, measured_gads: Sequence[float]) -> Array:
    """The GAD at each quantile, from 0 to 1, of a spread that is given by evenly spaced quantiles."""
    return np.interp(quantiles, np.linspace(0, 1, len(measured_gads)), measured_gads)


def vary(systems: Systems, factors: Mapping[str, Array]) -> Systems:
    """Multiply inputs, and what follows from them. The installed capacity in m³/day follows from none."""
    values = {name: getattr(systems, name) * factor for name, factor in factors.items()}
    consumption, peak, mains = (factors.get(name, 1.0) for name in (CONSUMPTION, "peak_factor", "mains_km"))
    per_person = factors.get(PER_PERSON[0], 1.0) * factors.get(PER_PERSON[1], 1.0)
    through = np.where(np.isnan(systems.through_meters_l_person_day), consumption, per_person)
    values |= {
        "through_meters_l_conn_day": systems.through_meters_l_conn_day * through,
        "consumption_m3_year": systems.consumption_m3_year * consumption,
        "mains_km_conn": systems.mains_km_conn * mains,
        CAPACITY: values.get(CAPACITY, systems.capacity_ratio) / (consumption * peak),
    }
    return replace(systems, **values)


def takes_part(systems: Systems, level: str, name: str) -> Mask:
    """Whether an input is one of those that a system's level is computed from."""
    by_person = ~np.isnan(systems.through_meters_l_person_day)
    if level == "apparent" and name in (*PER_PERSON, CONSUMPTION):
        return ~by_person if name == CONSUMPTION else by_person
    if name in ("expansion_k_brl", "expansion_b", "resilience_factor"):
        return np.isnan(systems.expansion_project_brl)
    return np.isnan(systems.expansion_in_years) if name == CAPACITY else ~np.isnan(getattr(systems, name))


def trials(systems: Systems, factors: Mapping[str, Array], measure: Measure) -> Array:
    """Measure every system in every trial, as [..., trial, system].

    Each factor has a row for each trial, and one column or one for each system.
    """
    count = len(next(iter(factors.values())))
    step = max(BATCH // count, 1)
    parts = []
    for start in range(0, max(len(systems), 1), step):
        rows = np.arange(start, min(start + step, len(systems)))
        batch = {
            name: np.broadcast_to(factor, (count, len(systems)))[:, rows].ravel()
            for name, factor in factors.items()
        }
        measured = measure(vary(systems.take(np.tile(rows, count)), batch))
        parts.append(measured.reshape(*measured.shape[:-1], count, len(rows)))
    return np.concatenate(parts, axis=-1)


def one_at_a_time(systems: Systems, multipliers: Mapping[str, Sequence[float]], measure: Measure) -> Array:
    """Measure with each input alone at each of its two multipliers, as [input, end, system]."""
    if not multipliers:
        return np.empty((0, 2, len(systems)))
    grid = np.ones((len(multipliers), len(multipliers), 2))
    for position, pair in enumerate(multipliers.values()):
        grid[position, position] = pair
    factors = {name: factor.reshape(-1, 1) for name, factor in zip(multipliers, grid, strict=True)}
    return trials(systems, factors, measure).reshape(len(multipliers), 2, len(systems))
