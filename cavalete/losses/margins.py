"""How far each input of the loss model may be from its value (ProEESA 2021, Tables 19 and 35)."""

from typing import Any

from pydantic import Field, field_validator

from cavalete.models import Model

Margin = tuple[float, float]
WIDEST_PCT = 90


def _margin(down: float, up: float, what: str) -> Any:
    return Field((down, up), description=f"How far down and up {what} may be (%). One number sets both.")


class Margins(Model):
    """The uncertain inputs, named as in `loss_inputs`. The defaults are the guide's."""

    meter_cost_brl: Margin = _margin(10, 10, "the cost of a meter")
    meter_drift_pct_year: Margin = _margin(10, 10, "the drift of meters")
    net_tariff_brl_m3: Margin = _margin(10, 10, "the tariff")
    through_meters_l_person_day: Margin = _margin(15, 15, "the water through the meters per person")
    people_per_connection: Margin = _margin(15, 15, "the people per connection")
    unavoidable_submetering_pct: Margin = _margin(15, 15, "the submetering of new meters")
    consumption_l_conn_day: Margin = _margin(5, 5, "true consumption")
    production_cost_brl_m3: Margin = _margin(5, 5, "the cost of production")
    expansion_k_brl: Margin = _margin(10, 10, "k")
    expansion_b: Margin = _margin(10, 10, "b")
    expansion_project_brl: Margin = _margin(10, 10, "the cost of a known project")
    peak_factor: Margin = _margin(0, 0, "the peak factor")
    resilience_factor: Margin = _margin(0, 5, "the allowance for droughts")
    expansion_period_years: Margin = _margin(0, 10, "the years that an expansion serves")
    discount_rate_pct: Margin = _margin(10, 10, "the rate of return")
    capacity_ratio: Margin = _margin(0, 0, "a known production capacity")
    growth_pct_year: Margin = _margin(10, 10, "the growth of demand")
    control_cost_brl_km: Margin = _margin(10, 10, "the cost of control")
    mains_km: Margin = _margin(5, 5, "the length of the network")
    unreported_leakage_m3_km_day: Margin = _margin(10, 10, "β")
    background_leakage_m3_km_day: Margin = _margin(10, 10, "α")

    @field_validator("*", mode="before")
    @classmethod
    def _one_or_two_percentages(cls, value: Any) -> Any:
        pair = value if isinstance(value, list | tuple) else (value, value)
        if len(pair) != 2 or not all(type(end) in (int, float) and 0 <= end <= WIDEST_PCT for end in pair):
            raise ValueError(f"it must be a percentage from 0 to {WIDEST_PCT}, or two of them as [down, up]")
        return pair

    def multipliers(self, name: str) -> Margin:
        """What an input is multiplied by at each end of its margin."""
        down, up = getattr(self, name)
        return 1 - down / 100, 1 + up / 100
