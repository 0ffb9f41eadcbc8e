"""The cost of controlling real losses, from its parts, and the leakage that it acts on (ProEESA 2021).

Rates and BDI are fractions. Costs are in reais per km of main.
"""

import numpy as np

from cavalete.losses.model.arrays import Array

LEAST_UNREPORTED_LEAKAGE = 0.1


def capital_recovery(rate: Array, years: Array) -> Array:
    """The yearly payment that repays one real with interest (eq. 68 and 77)."""
    return rate / (1 - (1 + rate) ** -years)


def survey_cost(price_km: Array, night_factor: Array, bdi: Array, service_km_per_km: Array) -> Array:
    """Searching a km of main, and the service pipes along it, for leaks (eq. 94-95)."""
    return price_km * night_factor * (1 + bdi) * (1 + service_km_per_km)


def leak_repair_cost(price_m: Array, length_m: Array, bdi: Array) -> Array:
    """Reais per leak repaired, on a main or a service pipe (eq. 96-97)."""
    return price_m * length_m * (1 + bdi)


def renewal_cost(
    price_km: Array, rate: Array, life: Array, extra_renewal: Array, trunk_factor: Array
) -> Array:
    """Renewing the network as it ages, annualised (eq. 75-77; eq. 99 where the price includes BDI)."""
    return capital_recovery(rate, life) * price_km * (1 / life + extra_renewal) * trunk_factor


def background_leakage(linear_losses: Array) -> Array:
    """α in m³/km/day, from Sanepar's regression on IN050 (eq. 100)."""
    return 0.1654 * linear_losses + 1.4253


def unreported_leakage(linear_losses: Array) -> Array:
    """β in m³/km/day, from Sanepar's regression on IN050 (eq. 101-102)."""
    return np.maximum(0.5137 * linear_losses - 2.3828, LEAST_UNREPORTED_LEAKAGE)
