"""Fraud: its economic level, its balance and its volume (ProEESA 2021, eq. 40-51)."""

from dataclasses import dataclass

from cavalete.losses.model.arrays import Array

WORKING_DAYS, WORKING_MONTHS, SALARIES = 22, 11, 13


def inspection_cost(salary: float, travel: float, inspections_per_day: float) -> float:
    """Reais per connection inspected, from an inspector's monthly pay and travel.

    Eq. 40, and eq. 41 turned over: the guide prints inspections per real.
    """
    return (salary * SALARIES + travel * WORKING_MONTHS) / (
        inspections_per_day * WORKING_DAYS * WORKING_MONTHS
    )


def fraud_return(
    monthly_m3: Array, factor: Array, production_cost: Array, tariff: Array, months: Array, fine: Array
) -> Array:
    """Reais gained in the year by finding a fraud that ran for `months` of it (eq. 42-43)."""
    return months * monthly_m3 * factor * production_cost + (12 - months) * monthly_m3 * tariff + fine


def economic_frauds_per_1000(cost_per_inspection: Array, return_per_fraud: Array) -> Array:
    """The rate of detection at which inspections just pay for themselves (eq. 44)."""
    return 1000 * cost_per_inspection / return_per_fraud


@dataclass(frozen=True)
class FraudBalance:
    """Fraudulent connections as shares of all connections: components E, F, H and G of Figure 8."""

    found: Array
    missed: Array
    detectable_elsewhere: Array
    undetectable_elsewhere: Array

    @property
    def total(self) -> Array:
        """Eq. 45 and 49."""
        return self.found + self.missed + self.detectable_elsewhere + self.undetectable_elsewhere

    def volume_share(self, factor: Array, months: Array) -> Array:
        """Fraud over the metered volume. Those found run for `months`, the rest all year (eq. 50)."""
        return factor * (self.found * months + (self.total - self.found) * 12) / 12


def fraud_balance(frauds_per_1000: Array, inspected: Array, undetected_ratio: Array) -> FraudBalance:
    """Extend what a random sample of the connections showed to all of them (eq. 46-48 and 51)."""
    found = frauds_per_1000 / 1000 * inspected
    elsewhere = frauds_per_1000 / 1000 * (1 - inspected)
    return FraudBalance(found, found * undetected_ratio, elsewhere, elsewhere * undetected_ratio)
