"""The numbers that describe a water system, each with its symbol, unit and valid range.

One name serves everywhere: as a key of a system's TOML file and of the `[losses]` settings, as a
column of the overrides table, and as a column of the published `loss_inputs`.
"""

from collections.abc import Iterable
from functools import cache
from typing import Any, Literal

from pydantic import ValidationInfo, field_validator

from cavalete.documents.text import Text, joined
from cavalete.documents.units import unit_text
from cavalete.keys import Key, key, keys_of
from cavalete.models import Model

# The year of the reais in the guide's tables.
GUIDE_PRICE_YEAR = 2019
M3_DAY_PER_L_S = 86.4


@cache
def quantities(model: type[Model]) -> dict[str, Key]:
    """The numeric keys of a model, in their order."""
    numeric = [
        name for name, field in model.model_fields.items() if field.annotation in (float, float | None)
    ]
    return {name: keys_of(model)[name] for name in numeric}


class Ranged(Model):
    """A table whose numeric keys refuse anything but a number in their range, and say the range."""

    @field_validator("*", mode="before")
    @classmethod
    def _within_range(cls, value: Any, info: ValidationInfo) -> Any:
        quantity = quantities(cls).get(info.field_name or "")
        if quantity and value is not None:
            if isinstance(value, bool) or not isinstance(value, int | float):
                raise ValueError(
                    Text("it must be a number without quotes, {valid}").format(valid=quantity.valid_range)
                )
            if not quantity.admits(value):
                valid = joined(*filter(None, (quantity.valid_range, unit_text(quantity.unit))))
                raise ValueError(Text("it must be {valid}").format(valid=valid))
        return value


class Assumptions(Ranged):
    """What the guide takes to be the same in the whole country."""

    submetering_pct: float = key(Text("Today's submetering"), 12.0, "%", "ℓ_sub0", ge=0, le=60, usual=(1, 60))
    unavoidable_submetering_pct: float = key(
        Text("Submetering of new meters"), 4.0, "%", "ℓ_inevit", ge=0, le=40, usual=(0.3, 40)
    )
    meter_drift_pct_year: float = key(
        Text("Yearly loss of meter accuracy"), 1.0, "%/year", "s", gt=0, le=20, usual=(0.05, 10)
    )
    net_tariff_pct: float = key(
        Text("Share of the tariff left after taxes"), 65.0, "%", "f_tx", gt=0, le=100, usual=(5, 100)
    )
    frauds_per_1000: float = key(
        Text("Frauds found per 1,000 connections inspected"), 3.0, "", "f_pd", ge=0, le=500
    )
    inspected_pct_year: float = key(
        Text("Connections inspected for fraud"), 0.7, "%/year", "n_p", ge=0, le=100
    )
    undetected_fraud_ratio: float = key(
        Text("Frauds missed for each one found"), 0.05, "", "t_ex", ge=0, le=1
    )
    fraud_consumption_factor: float = key(
        Text("Consumption of a fraudulent connection over a regular one's"), 1.5, "", "f_i", gt=0, le=20
    )
    fraud_months: float = key(
        Text("Months of the year that a fraud runs before it is found"), 6.0, "months", "D_mf", ge=0, le=12
    )
    clandestine_pct: float = key(
        Text("Clandestine use, as a share of the metered volume"), 0.25, "%", ge=0, le=200
    )
    recoverable_submetering_pct: float = key(
        Text("The most submetering that is put down to old meters"), 30.0, "%", ge=0, le=60
    )
    discount_rate_pct: float = key(Text("Rate of return"), 7.0, "%/year", "r", gt=0, le=50, usual=(1, 30))
    peak_factor: float = key(Text("Daily peak factor"), 1.2, "", "k₁, f_p", ge=1, le=5)
    soonest_expansion_years: float = key(
        Text("Soonest that an overdue expansion is built"), 1.0, "years", ge=0, le=10
    )
    assumed_gad: float = key(
        Text("Demand over capacity (GAD) where it is not known"), 0.5, gt=0, le=1000, usual=(0.05, 10)
    )
    freed_capacity_factor: float = key(
        Text("The most that capacity freed by a cut is worth, in times the cost of building it"),
        1.0,
        ge=0,
        le=1e6,
    )
    bdi_pct: float = key(
        Text("Overheads on construction prices (BDI)"), 31.9, "%", "BDI", ge=0, le=200, usual=(2, 200)
    )
    night_work_factor: float = key(
        Text("Surcharge for surveying partly at night"), 1.4, "", "f_tpn", ge=1, le=5
    )
    surveyed_service_m: float = key(
        Text("Service pipe surveyed per connection (20 applies eq. 94)"), 0.0, "m", "l_ramal", ge=0, le=200
    )
    main_repair_m: float = key(Text("Main replaced per leak"), 2.5, "m", "l_vaz_rede", ge=0, le=200)
    service_repair_m: float = key(
        Text("Service pipe replaced per leak"), 20.0, "m", "l_vaz_ramal", ge=0, le=200
    )
    main_leaks_per_km: float = key(Text("Leaks on mains per km"), 1 / 15, "", "F_rede", ge=0, le=100)
    service_leaks_per_km: float = key(
        Text("Leaks on service pipes per km of main"), 0.4, "", "F_ramal", ge=0, le=100
    )
    network_life_years: float = key(Text("Life of the network"), 40.0, "years", "z_i", ge=5, le=150)
    extra_renewal_pct_year: float = key(
        Text("Renewal beyond the network's ageing"), 1.0, "%/year", "tx_adicional", ge=0, le=20
    )
    trunk_factor: float = key(Text("Allowance for trunk mains and reservoirs"), 1.2, "", "f_g", ge=1, le=5)
    fraud_deadline_years: float = key(
        Text("Time to bring fraud to its economic level"), 3.0, "years", gt=0, le=50
    )
    pressure_deadline_years: float = key(
        Text("Time to put pressure management in place"), 3.0, "years", gt=0, le=50
    )
    pressure_share_pct: float = key(
        Text("Share of the excess real losses that pressure management removes"),
        0.0,
        "%",
        ge=0,
        le=100,
        usual=(1, 100),
    )
    exponential_growth: bool = key(Text("Whether demand grows by eq. 64 in place of eq. 61"), False)
    expansion_curve: Literal["published", "refitted"] = key(
        Text("k and b as in Table 27, or refitted from Table 26 with its largest size mended"), "published"
    )


class Measurements(Ranged):
    """What differs from one system to the next. A value that is left out is derived where it can be."""

    connections: float | None = key(Text("Active connections"), None, "", "N_ati", gt=0, le=1e8)
    total_connections: float | None = key(Text("Connections, active or not"), None, "", "N_tot", gt=0, le=1e8)
    mains_km: float | None = key(Text("Length of the network"), None, "km", "M", gt=0, le=1e6)
    supplied_m3_year: float | None = key(
        Text("Water produced or imported, less exports"), None, "m³/year", "Q_p", gt=0, le=1e11
    )
    metered_m3_year: float | None = key(
        Text("Consumption that is metered or estimated"), None, "m³/year", "Q_m", gt=0, le=1e11
    )
    estimated_m3_year: float | None = key(
        Text("The part of that consumption that is estimated"), None, "m³/year", ge=0, le=1e11
    )
    service_m3_year: float | None = key(
        Text("Authorised use that is not billed"), None, "m³/year", ge=0, le=1e11
    )
    tariff_brl_m3: float | None = key(
        Text("Water and sewer revenue per m³ of water"), None, "R$/m³", gt=0, le=1e4, usual=(0.05, 100)
    )
    net_tariff_brl_m3: float | None = key(
        Text("Tariff net of taxes"), None, "R$/m³", "T", gt=0, le=1e4, usual=(0.05, 100)
    )
    billed_tariff_brl_m3: float | None = key(
        Text("Revenue billed per m³, the most that a recovered m³ can bring"), None, "R$/m³", gt=0, le=1e4
    )
    production_cost_brl_m3: float | None = key(
        Text("Variable cost of production"), None, "R$/m³", "C_prod", gt=0, le=1e4, usual=(0.005, 30)
    )
    current_l_conn_day: float | None = key(Text("Today's losses"), None, "l/conn/day", "IN051", ge=0, le=1e6)
    current_pct: float | None = key(
        Text("Today's losses, of the water distributed"), None, "%", "IN049", ge=0, le=99.9, usual=(1, 99.9)
    )
    linear_losses_m3_km_day: float | None = key(
        Text("Today's losses per km"), None, "m³/km/day", "IN050", ge=0, le=1e5
    )
    reported_real_pct: float | None = key(
        Text("Real losses as a reported share of all losses"), None, "%", ge=0, le=100, usual=(2, 100)
    )
    reported_unauthorised_pct: float | None = key(
        Text("Unauthorised use as a reported share of apparent losses"), None, "%", ge=0, le=100
    )
    last_year_l_conn_day: float | None = key(Text("Last year's losses"), None, "l/conn/day", gt=0, le=1e6)
    supply_off_pct: float | None = key(
        Text("Time without supply, for the average customer"), None, "%", ge=0, le=100
    )
    metered_connections_pct: float | None = key(Text("Connections with a meter"), None, "%", ge=0, le=100)
    exported_pct: float | None = key(
        Text("Exports, as a share of the water produced or imported"), None, "%", ge=0, le=100
    )
    peer_losses_l_conn_day: float | None = key(
        Text("Losses of similar municipalities"), None, "l/conn/day", gt=0, le=1e6
    )
    peer_production_cost_brl_m3: float | None = key(
        Text("Variable cost of production in similar municipalities"), None, "R$/m³", gt=0, le=1e4
    )
    people_per_connection: float | None = key(Text("People per connection"), None, "", "p", gt=0, le=1000)
    through_meters_l_person_day: float | None = key(
        Text("Water through the meters, per person"), None, "l/person/day", "c_cH", gt=0, le=1e4
    )
    consumption_l_person_day: float | None = key(
        Text("True consumption per person"), None, "l/person/day", "c_c", gt=0, le=1e4
    )
    through_meters_l_conn_day: float | None = key(
        Text("Water through the meters"), None, "l/conn/day", "c_cH·p", gt=0, le=1e6
    )
    consumption_m3_year: float | None = key(Text("True consumption"), None, "m³/year", "Q_c", gt=0, le=1e11)
    consumption_l_conn_day: float | None = key(
        Text("True consumption per connection"), None, "l/conn/day", "c_c·p", gt=0, le=1e6
    )
    mains_km_conn: float | None = key(Text("Network per connection"), None, "km/conn", "D", gt=0, le=10)
    meter_price_brl: float | None = key(
        Text("Price of supplying and fitting a meter, before BDI"),
        None,
        "R$",
        gt=0,
        le=1e6,
        usual=(10, 20000),
    )
    meter_cost_brl: float | None = key(
        Text("Cost of replacing a meter"), None, "R$", "H", gt=0, le=1e6, usual=(10, 20000)
    )
    inspection_cost_brl: float | None = key(
        Text("Cost of inspecting a connection for fraud"), None, "R$", "c_pl", gt=0, le=1e5
    )
    fraud_fine_brl: float | None = key(Text("Fine per fraud found"), None, "R$", "M_f", ge=0, le=1e7)
    gad: float | None = key(
        Text("Demand over production capacity (GAD)"), None, "", "GAD", gt=0, le=1000, usual=(0.05, 10)
    )
    capacity_m3_day: float | None = key(Text("Production capacity"), None, "m³/day", "C_inst", gt=0, le=1e9)
    capacity_l_s: float | None = key(Text("Production capacity"), None, "l/s", gt=0, le=1e7)
    capacity_ratio: float | None = key(Text("Capacity over peak consumption"), None, "", "E", gt=0, le=1e4)
    growth_pct_year: float | None = key(
        Text("Growth of demand"), None, "%/year", "G", gt=0, le=30, usual=(0.05, 30)
    )
    expansion_period_years: float | None = key(
        Text("Years that an expansion serves"), None, "years", "z_exp", ge=1, le=100
    )
    resilience_factor: float | None = key(Text("Allowance for droughts"), None, "", "f_r", ge=1, le=5)
    expansion_k_brl: float | None = key(
        Text("Cost coefficient of an expansion"), None, "R$", "k", gt=0, le=1e9
    )
    expansion_b: float | None = key(Text("Economy of scale"), None, "", "b", ge=0, le=1.5)
    expansion_project_brl: float | None = key(
        Text("Cost of a known expansion project, in place of k and b"), None, "R$", "F_exp", ge=0, le=1e12
    )
    expansion_in_years: float | None = key(
        Text("Time to an expansion whose date is fixed"), None, "years", "t", ge=0, le=200
    )
    background_leakage_m3_km_day: float | None = key(
        Text("Background and reported leakage"), None, "m³/km/day", "α", ge=0, le=1e4
    )
    unreported_leakage_m3_km_day: float | None = key(
        Text("Yearly rise of unreported leakage"), None, "m³/km/day", "β", gt=0, le=1e5
    )
    survey_price_brl_km: float | None = key(
        Text("Price of a daytime survey, before BDI"), None, "R$/km", "C_topografia", ge=0, le=1e6
    )
    main_price_brl_m: float | None = key(
        Text("Price of laying a main, before BDI"), None, "R$/m", "C_repo", ge=0, le=1e5
    )
    service_price_brl_m: float | None = key(
        Text("Price of laying a service pipe, before BDI"), None, "R$/m", "C_ramal", ge=0, le=1e5
    )
    survey_cost_brl_km: float | None = key(
        Text("Cost of searching for leaks"), None, "R$/km", "C_pesquisa", ge=0, le=1e7
    )
    repair_cost_brl_km: float | None = key(
        Text("Cost of repairing leaks"), None, "R$/km", "C_reparação", ge=0, le=1e7
    )
    management_cost_brl_km: float | None = key(
        Text("Cost of managing losses"), None, "R$/km", "C_gestão", ge=0, le=1e7
    )
    renewal_cost_brl_km: float | None = key(
        Text("Yearly cost of renewing the network"), None, "R$/km", "C_cra", ge=0, le=1e7
    )
    control_cost_brl_km: float | None = key(
        Text("Cost of controlling real losses"), None, "R$/km", "C_prrr", gt=0, le=1e7
    )
    network_age_years: float | None = key(Text("Mean age of the network"), None, "years", "I_M", gt=0, le=100)


QUANTITIES = quantities(Measurements) | quantities(Assumptions)

# Things that can be given in several ways, each way being some keys. Only one way may be used.
ALTERNATIVES = (
    (("gad",), ("capacity_m3_day",), ("capacity_l_s",), ("capacity_ratio",), ("expansion_in_years",)),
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
CONFLICT = Text("`{first}` and `{second}` are two ways of giving the same thing")


def conflict(given: Iterable[str]) -> tuple[str, str] | None:
    """Two of the keys that exclude each other, if any do."""
    names = set(given)
    for ways in ALTERNATIVES:
        used = [found[0] for way in ways if (found := [name for name in way if name in names])]
        if len(used) > 1:
            return used[0], used[1]
    return None
