"""How far each input of the loss model may be from its value (ProEESA 2021, Tables 19 and 35)."""

from typing import Any

from pydantic import field_validator

from cavalete.documents.text import Text
from cavalete.keys import key
from cavalete.models import Model

Margin = tuple[float, float]
WIDEST_PCT = 90


def _margin(down: float, up: float, what: Text) -> Any:
    return key(Text("How far down and up {what} may be").format(what=what), (down, up), "%")


class Margins(Model):
    """Uncertain inputs, named as in `loss_inputs`, with the guide's defaults. One number sets both ends."""

    meter_cost_brl: Margin = _margin(10, 10, Text("the cost of a meter"))
    meter_drift_pct_year: Margin = _margin(10, 10, Text("the drift of meters"))
    net_tariff_brl_m3: Margin = _margin(10, 10, Text("the tariff"))
    through_meters_l_person_day: Margin = _margin(15, 15, Text("the water through the meters per person"))
    people_per_connection: Margin = _margin(15, 15, Text("the people per connection"))
    unavoidable_submetering_pct: Margin = _margin(15, 15, Text("the submetering of new meters"))
    consumption_l_conn_day: Margin = _margin(5, 5, Text("true consumption"))
    production_cost_brl_m3: Margin = _margin(5, 5, Text("the cost of production"))
    expansion_k_brl: Margin = _margin(10, 10, Text("k"))
    expansion_b: Margin = _margin(10, 10, Text("b"))
    expansion_project_brl: Margin = _margin(10, 10, Text("the cost of a known project"))
    peak_factor: Margin = _margin(0, 0, Text("the peak factor"))
    resilience_factor: Margin = _margin(0, 5, Text("the allowance for droughts"))
    expansion_period_years: Margin = _margin(0, 10, Text("the years that an expansion serves"))
    discount_rate_pct: Margin = _margin(10, 10, Text("the rate of return"))
    capacity_ratio: Margin = _margin(0, 0, Text("a known production capacity"))
    growth_pct_year: Margin = _margin(10, 10, Text("the growth of demand"))
    control_cost_brl_km: Margin = _margin(10, 10, Text("the cost of control"))
    mains_km: Margin = _margin(5, 5, Text("the length of the network"))
    unreported_leakage_m3_km_day: Margin = _margin(10, 10, Text("β"))
    background_leakage_m3_km_day: Margin = _margin(10, 10, Text("α"))

    @field_validator("*", mode="before")
    @classmethod
    def _one_or_two_percentages(cls, value: Any) -> Any:
        pair = value if isinstance(value, list | tuple) else (value, value)
        if len(pair) != 2 or not all(type(end) in (int, float) and 0 <= end <= WIDEST_PCT for end in pair):
            wrong = Text("it must be a percentage from 0 to {widest}, or two of them as [down, up]")
            raise ValueError(wrong.format(widest=WIDEST_PCT))
        return pair

    def multipliers(self, name: str) -> Margin:
        """What an input is multiplied by at each end of its margin."""
        down, up = getattr(self, name)
        return 1 - down / 100, 1 + up / 100
