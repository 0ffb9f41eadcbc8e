"""The numbers that describe a water system, each with its symbol, unit and valid range.

One name serves everywhere: as a key of a system's TOML file and of the `[losses]` settings, as a
column of the overrides table, and as a column of the published `loss_inputs`.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from pydantic import Field, ValidationInfo, field_validator

from cavalete.documents.text import Text
from cavalete.models import Model

# The year of the reais in the guide's tables.
GUIDE_PRICE_YEAR = 2019


@dataclass(frozen=True)
class Quantity:
    """What a key means, and the values that it can take."""

    label: Text
    unit: str
    symbol: str
    low: float
    high: float
    above: bool

    @property
    def valid_range(self) -> str:
        if self.above:
            return f"above {self.low:g} and at most {self.high:g}"
        return f"from {self.low:g} to {self.high:g}"

    def admits(self, value: float) -> bool:
        return (value > self.low if self.above else value >= self.low) and value <= self.high


def key(
    default: Any, label: Text, unit: str = "", symbol: str = "", *, high: float, low: float | None = None
) -> Any:
    """A numeric key. Without `low`, it must be above zero."""
    quantity = Quantity(label, unit, symbol, low or 0, high, above=low is None)
    field = Field(default, description=f"{label}{f' ({unit})' if unit else ''}: {quantity.valid_range}.")
    field.metadata.append(quantity)
    return field


def quantities(model: type[Model]) -> dict[str, Quantity]:
    """The numeric keys of a model, in their order."""
    fields = model.model_fields.items()
    return {name: item for name, field in fields for item in field.metadata if isinstance(item, Quantity)}


class Ranged(Model):
    """A table whose numeric keys refuse anything but a number in their range, and say the range."""

    @field_validator("*", mode="before")
    @classmethod
    def _within_range(cls, value: Any, info: ValidationInfo) -> Any:
        quantity = quantities(cls).get(info.field_name or "")
        if quantity and value is not None:
            if isinstance(value, bool) or not isinstance(value, int | float):
                raise ValueError(f"it must be a number without quotes, {quantity.valid_range}")
            if not quantity.admits(value):
                raise ValueError(f"it must be {quantity.valid_range} {quantity.unit}".rstrip())
        return value


class Assumptions(Ranged):
    """What the guide takes to be the same in the whole country."""

    submetering_pct: float = key(12.0, Text("Today's submetering"), "%", "ℓ_sub0", low=0, high=60)
    unavoidable_submetering_pct: float = key(
        4.0, Text("Submetering of new meters"), "%", "ℓ_inevit", low=0, high=40
    )
    meter_drift_pct_year: float = key(1.0, Text("Yearly loss of meter accuracy"), "%/year", "s", high=20)
    net_tariff_pct: float = key(65.0, Text("Share of the tariff left after taxes"), "%", "f_tx", high=100)
    frauds_per_1000: float = key(
        3.0, Text("Frauds found per 1,000 connections inspected"), "", "f_pd", low=0, high=500
    )
    inspected_pct_year: float = key(
        0.7, Text("Connections inspected for fraud"), "%/year", "n_p", low=0, high=100
    )
    undetected_fraud_ratio: float = key(
        0.05, Text("Frauds missed for each one found"), "", "t_ex", low=0, high=1
    )
    fraud_consumption_factor: float = key(
        1.5, Text("Consumption of a fraudulent connection over a regular one's"), "", "f_i", high=20
    )
    fraud_months: float = key(
        6.0, Text("Months of the year that a fraud runs before it is found"), "months", "D_mf", low=0, high=12
    )
    clandestine_pct: float = key(
        0.25, Text("Clandestine use, as a share of the metered volume"), "%", low=0, high=200
    )
    discount_rate_pct: float = key(7.0, Text("Rate of return"), "%/year", "r", high=50)
    peak_factor: float = key(1.2, Text("Daily peak factor"), "", "k₁, f_p", low=1, high=5)
    soonest_expansion_years: float = key(
        1.0, Text("Soonest that an overdue expansion is built"), "years", low=0, high=10
    )
    assumed_gad: float = key(0.5, Text("Demand over capacity (GAD) where it is not known"), high=1000)
    bdi_pct: float = key(31.9, Text("Overheads on construction prices (BDI)"), "%", "BDI", low=0, high=200)
    night_work_factor: float = key(
        1.4, Text("Surcharge for surveying partly at night"), "", "f_tpn", low=1, high=5
    )
    surveyed_service_m: float = key(
        0.0, Text("Service pipe surveyed per connection (20 applies eq. 94)"), "m", "l_ramal", low=0, high=200
    )
    main_repair_m: float = key(2.5, Text("Main replaced per leak"), "m", "l_vaz_rede", low=0, high=200)
    service_repair_m: float = key(
        20.0, Text("Service pipe replaced per leak"), "m", "l_vaz_ramal", low=0, high=200
    )
    main_leaks_per_km: float = key(1 / 15, Text("Leaks on mains per km"), "", "F_rede", low=0, high=100)
    service_leaks_per_km: float = key(
        0.4, Text("Leaks on service pipes per km of main"), "", "F_ramal", low=0, high=100
    )
    network_life_years: float = key(40.0, Text("Life of the network"), "years", "z_i", low=5, high=150)
    extra_renewal_pct_year: float = key(
        1.0, Text("Renewal beyond the network's ageing"), "%/year", "tx_adicional", low=0, high=20
    )
    trunk_factor: float = key(1.2, Text("Allowance for trunk mains and reservoirs"), "", "f_g", low=1, high=5)
    fraud_deadline_years: float = key(
        3.0, Text("Time to bring fraud to its economic level"), "years", high=50
    )
    pressure_deadline_years: float = key(
        3.0, Text("Time to put pressure management in place"), "years", high=50
    )
    pressure_share_pct: float = key(
        0.0, Text("Share of the excess real losses that pressure management removes"), "%", low=0, high=100
    )
    exponential_growth: bool = Field(
        default=False, description="Whether demand grows by eq. 64 in place of eq. 61."
    )
    expansion_curve: Literal["published", "refitted"] = Field(
        default="published",
        description="k and b as in Table 27, or refitted from Table 26 with its largest size mended.",
    )


class Measurements(Ranged):
    """What differs from one system to the next. A value that is left out is derived where it can be."""

    connections: float | None = key(None, Text("Active connections"), "", "N_ati", high=1e8)
    total_connections: float | None = key(None, Text("Connections, active or not"), "", "N_tot", high=1e8)
    mains_km: float | None = key(None, Text("Length of the network"), "km", "M", high=1e6)
    supplied_m3_year: float | None = key(
        None, Text("Water produced or imported, less exports"), "m³/year", "Q_p", high=1e11
    )
    metered_m3_year: float | None = key(
        None, Text("Consumption that is metered or estimated"), "m³/year", "Q_m", high=1e11
    )
    estimated_m3_year: float | None = key(
        None, Text("The part of that consumption that is estimated"), "m³/year", low=0, high=1e11
    )
    service_m3_year: float | None = key(
        None, Text("Authorised use that is not billed"), "m³/year", low=0, high=1e11
    )
    tariff_brl_m3: float | None = key(
        None, Text("Water and sewer revenue per m³ of water"), "R$/m³", high=1e4
    )
    net_tariff_brl_m3: float | None = key(None, Text("Tariff net of taxes"), "R$/m³", "T", high=1e4)
    production_cost_brl_m3: float | None = key(
        None, Text("Variable cost of production"), "R$/m³", "C_prod", high=1e4
    )
    current_l_conn_day: float | None = key(
        None, Text("Today's losses"), "l/conn/day", "IN051", low=0, high=1e6
    )
    current_pct: float | None = key(
        None, Text("Today's losses, of the water distributed"), "%", "IN049", low=0, high=99.9
    )
    linear_losses_m3_km_day: float | None = key(
        None, Text("Today's losses per km"), "m³/km/day", "IN050", low=0, high=1e5
    )
    reported_real_pct: float | None = key(
        None, Text("Real losses as a reported share of all losses"), "%", low=0, high=100
    )
    people_per_connection: float | None = key(None, Text("People per connection"), "", "p", high=1000)
    through_meters_l_person_day: float | None = key(
        None, Text("Water through the meters, per person"), "l/person/day", "c_cH", high=1e4
    )
    consumption_l_person_day: float | None = key(
        None, Text("True consumption per person"), "l/person/day", "c_c", high=1e4
    )
    through_meters_l_conn_day: float | None = key(
        None, Text("Water through the meters"), "l/conn/day", "c_cH·p", high=1e6
    )
    consumption_m3_year: float | None = key(None, Text("True consumption"), "m³/year", "Q_c", high=1e11)
    consumption_l_conn_day: float | None = key(
        None, Text("True consumption per connection"), "l/conn/day", "c_c·p", high=1e6
    )
    mains_km_conn: float | None = key(None, Text("Network per connection"), "km/conn", "D", high=10)
    meter_price_brl: float | None = key(
        None, Text("Price of supplying and fitting a meter, before BDI"), "R$", high=1e6
    )
    meter_cost_brl: float | None = key(None, Text("Cost of replacing a meter"), "R$", "H", high=1e6)
    inspection_cost_brl: float | None = key(
        None, Text("Cost of inspecting a connection for fraud"), "R$", "c_pl", high=1e5
    )
    fraud_fine_brl: float | None = key(None, Text("Fine per fraud found"), "R$", "M_f", low=0, high=1e7)
    gad: float | None = key(None, Text("Demand over production capacity (GAD)"), "", "GAD", high=1000)
    capacity_m3_day: float | None = key(None, Text("Production capacity"), "m³/day", "C_inst", high=1e9)
    capacity_ratio: float | None = key(None, Text("Capacity over peak consumption"), "", "E", high=1e4)
    growth_pct_year: float | None = key(None, Text("Growth of demand"), "%/year", "G", high=30)
    expansion_period_years: float | None = key(
        None, Text("Years that an expansion serves"), "years", "z_exp", low=1, high=100
    )
    resilience_factor: float | None = key(None, Text("Allowance for droughts"), "", "f_r", low=1, high=5)
    expansion_k_brl: float | None = key(None, Text("Cost coefficient of an expansion"), "R$", "k", high=1e9)
    expansion_b: float | None = key(None, Text("Economy of scale"), "", "b", low=0, high=1.5)
    expansion_project_brl: float | None = key(
        None, Text("Cost of a known expansion project, in place of k and b"), "R$", "F_exp", low=0, high=1e12
    )
    expansion_in_years: float | None = key(
        None, Text("Time to an expansion whose date is fixed"), "years", "t", low=0, high=200
    )
    background_leakage_m3_km_day: float | None = key(
        None, Text("Background and reported leakage"), "m³/km/day", "α", low=0, high=1e4
    )
    unreported_leakage_m3_km_day: float | None = key(
        None, Text("Yearly rise of unreported leakage"), "m³/km/day", "β", high=1e5
    )
    survey_price_brl_km: float | None = key(
        None, Text("Price of a daytime survey, before BDI"), "R$/km", "C_topografia", low=0, high=1e6
    )
    main_price_brl_m: float | None = key(
        None, Text("Price of laying a main, before BDI"), "R$/m", "C_repo", low=0, high=1e5
    )
    service_price_brl_m: float | None = key(
        None, Text("Price of laying a service pipe, before BDI"), "R$/m", "C_ramal", low=0, high=1e5
    )
    survey_cost_brl_km: float | None = key(
        None, Text("Cost of searching for leaks"), "R$/km", "C_pesquisa", low=0, high=1e7
    )
    repair_cost_brl_km: float | None = key(
        None, Text("Cost of repairing leaks"), "R$/km", "C_reparação", low=0, high=1e7
    )
    management_cost_brl_km: float | None = key(
        None, Text("Cost of managing losses"), "R$/km", "C_gestão", low=0, high=1e7
    )
    renewal_cost_brl_km: float | None = key(
        None, Text("Yearly cost of renewing the network"), "R$/km", "C_cra", low=0, high=1e7
    )
    control_cost_brl_km: float | None = key(
        None, Text("Cost of controlling real losses"), "R$/km", "C_prrr", high=1e7
    )
    network_age_years: float | None = key(None, Text("Mean age of the network"), "years", "I_M", high=100)


QUANTITIES = quantities(Measurements) | quantities(Assumptions)

# Things that can be given in several ways, each way being some keys. Only one way may be used.
ALTERNATIVES = (
    (("gad",), ("capacity_m3_day",), ("capacity_ratio",), ("expansion_in_years",)),
    (("tariff_brl_m3",), ("net_tariff_brl_m3",)),
    (("meter_price_brl",), ("meter_cost_brl",)),
    (("through_meters_l_person_day",), ("through_meters_l_conn_day",)),
    (("consumption_l_person_day",), ("consumption_l_conn_day",)),
    (("expansion_k_brl", "expansion_b"), ("expansion_project_brl",)),
    (("survey_price_brl_km",), ("survey_cost_brl_km",)),
    (
        (
            *("survey_price_brl_km", "main_price_brl_m", "service_price_brl_m", "survey_cost_brl_km"),
            *("repair_cost_brl_km", "management_cost_brl_km", "renewal_cost_brl_km"),
        ),
        ("control_cost_brl_km",),
    ),
)
CONFLICT = "`{}` and `{}` are two ways of giving the same thing"


def conflict(given: Iterable[str]) -> tuple[str, str] | None:
    """Two of the keys that exclude each other, if any do."""
    names = set(given)
    for ways in ALTERNATIVES:
        used = [found[0] for way in ways if (found := [name for name in way if name in names])]
        if len(used) > 1:
            return used[0], used[1]
    return None
