"""Submetering: the revenue that ageing meters miss, against the cost of replacing them.

Equation numbers are those of ProEESA's guide (2021). Shares are fractions of the water that goes
through the meters, and money is in reais per connection and year.
"""

from dataclasses import dataclass

import numpy as np

from cavalete.losses.model.arrays import Array, positive


def optimal_avoidable_submetering(meter_cost: Array, drift: Array, revenue_per_connection: Array) -> Array:
    """Share of consumption at which replacing meters sooner stops paying (eq. 36)."""
    return np.sqrt(meter_cost * drift / (2 * revenue_per_connection))


def meter_life(avoidable: Array, drift: Array) -> Array:
    """Years between replacements that hold avoidable submetering at a share (eq. 31)."""
    return 2 * avoidable / drift


@dataclass(frozen=True)
class SurplusCurve:
    """Revenue less meter replacement, as a function of avoidable submetering."""

    full_revenue: Array  # T·c_cH·p·365/1000: what perfect meters would bill
    meter_cost: Array
    drift: Array
    unavoidable: Array

    def revenue(self, avoidable: Array) -> Array:
        """Eq. 27."""
        return self.full_revenue * (1 - avoidable - self.unavoidable)

    def replacement(self, avoidable: Array) -> Array:
        """Eq. 32."""
        return self.meter_cost * self.drift / (2 * avoidable)

    def surplus(self, avoidable: Array) -> Array:
        """Eq. 34."""
        return self.revenue(avoidable) - self.replacement(avoidable)

    def optimum(self) -> Array:
        """The avoidable share with the largest surplus, or NaN where even that surplus is not positive."""
        best = optimal_avoidable_submetering(self.meter_cost, self.drift, positive(self.full_revenue))
        return np.where(self.surplus(best) > 0, best, np.nan)

    def plateau(self, tolerance: float) -> tuple[Array, Array]:
        """The avoidable shares at which the surplus falls short of its largest by `tolerance`.

        With a* the optimum, they solve a + a*²/a = 2a* + tolerance·(1 − unavoidable − 2a*).
        """
        best = self.optimum()
        middle = best + tolerance * (1 - self.unavoidable - 2 * best) / 2
        upper = middle + np.sqrt(middle**2 - best**2)
        return best**2 / upper, upper
