"""From what is known about each system to everything that the model needs.

A value that is given is kept. One that is not is derived from the others, so a user can enter the
guide's chain at any link: a cost of control, or its four parts, or the unit prices behind those.
"""

from collections.abc import Mapping
from types import SimpleNamespace

import numpy as np
import pandas as pd

from cavalete.losses.keys import ALTERNATIVES, M3_DAY_PER_L_S, QUANTITIES, Assumptions
from cavalete.losses.model import control, fraud
from cavalete.losses.model.arrays import DAYS, M3_YEAR, Array, Mask, columns_of, first_known, positive

GIVEN = (*QUANTITIES, "exponential_growth")


def layered(first: pd.DataFrame, second: pd.DataFrame) -> pd.DataFrame:
    """The values of `first`, and those of `second` for what it does not give in any way."""
    names = list(dict.fromkeys([*first.columns, *second.columns]))
    kept, spare = (part.reindex(columns=names).to_numpy(dtype=float, copy=True) for part in (first, second))
    for ways in ALTERNATIVES:
        for way in ways:
            others = np.isin(names, [name for other in ways if other != way for name in other])
            spare[np.ix_(~np.isnan(kept[:, others]).all(axis=1), np.isin(names, way))] = np.nan
    return pd.DataFrame(first_known(kept, spare), index=first.index, columns=names)


def disagrees(stated: Array, by_volumes: Array, tolerance_pct: float) -> Mask:
    """Whether losses per connection are too far from those that the volumes give. A litre is rounding."""
    return np.abs(stated - by_volumes) > tolerance_pct / 100 * np.abs(by_volumes) + 1


def complete(known: pd.DataFrame, assumptions: Assumptions | None = None) -> pd.DataFrame:
    """Every input and intermediate value of the model, from columns named as in `loss_inputs`."""
    defaults: Mapping[str, float] = (assumptions or Assumptions()).model_dump(include=set(GIVEN))
    given = columns_of(known, GIVEN)
    v = SimpleNamespace(**{name: first_known(given[name], defaults.get(name, np.nan)) for name in GIVEN})
    with np.errstate(divide="ignore", invalid="ignore"):
        for step in (_consumption, _todays_losses, _fraud, _capacity, _control):
            step(v)
    v.exponential_growth = v.exponential_growth > 0
    values = {name: x if x.dtype == bool else np.where(np.isinf(x), np.nan, x) for name, x in vars(v).items()}
    return pd.DataFrame(values, index=known.index)


def _fraud_share(v: SimpleNamespace, frauds_per_1000: Array) -> Array:
    balance = fraud.fraud_balance(frauds_per_1000, v.inspected_pct_year / 100, v.undetected_fraud_ratio)
    return balance.volume_share(v.fraud_consumption_factor, v.fraud_months)


def _consumption(v: SimpleNamespace) -> None:
    """Eq. 5-6 and 19-23: the metered volume, the water through the meters and the true consumption."""
    v.total_connections = first_known(v.total_connections, v.connections)
    v.mains_km = first_known(v.mains_km, v.mains_km_conn * v.total_connections)
    v.mains_km_conn = first_known(v.mains_km_conn, v.mains_km / v.total_connections)
    yearly = v.connections * M3_YEAR
    registered = 1 - v.submetering_pct / 100
    fraud_share = _fraud_share(v, v.frauds_per_1000)
    consumed_per_metered = 1 / registered + fraud_share + v.clandestine_pct / 100

    through = first_known(
        v.through_meters_l_conn_day, v.through_meters_l_person_day * v.people_per_connection
    )
    consumed = first_known(v.consumption_l_conn_day, v.consumption_l_person_day * v.people_per_connection)
    metered = first_known(
        through * registered,
        v.metered_m3_year / yearly,
        first_known(v.consumption_m3_year / yearly, consumed) / consumed_per_metered,
    )
    v.metered_m3_year = first_known(v.metered_m3_year, metered * yearly)
    v.through_meters_l_conn_day = first_known(through, metered / registered)
    v.consumption_m3_year = first_known(
        v.consumption_m3_year, consumed * yearly, v.metered_m3_year * consumed_per_metered
    )
    v.consumption_l_conn_day = first_known(consumed, v.consumption_m3_year / yearly)
    v.current_fraud_l_conn_day = metered * fraud_share
    v.clandestine_l_conn_day = metered * v.clandestine_pct / 100
    v.net_tariff_brl_m3 = first_known(v.net_tariff_brl_m3, v.tariff_brl_m3 * v.net_tariff_pct / 100)
    v.meter_cost_brl = first_known(v.meter_cost_brl, v.meter_price_brl * (1 + v.bdi_pct / 100))


def _todays_losses(v: SimpleNamespace) -> None:
    """Eq. 104, or the supply that it implies where only its result is given."""
    yearly = v.connections * M3_YEAR
    v.service_m3_year = first_known(v.service_m3_year, 0)
    authorised = v.metered_m3_year + v.service_m3_year
    lost = first_known(
        v.current_l_conn_day * yearly,
        v.supplied_m3_year - authorised,
        v.metered_m3_year * v.current_pct / (100 - v.current_pct),
        v.linear_losses_m3_km_day * v.mains_km * DAYS,
    )
    v.supplied_m3_year = first_known(v.supplied_m3_year, positive(authorised + lost))
    v.current_l_conn_day = first_known(v.current_l_conn_day, lost / yearly)
    v.current_pct = first_known(v.current_pct, 100 * lost / (v.metered_m3_year + lost))
    v.linear_losses_m3_km_day = first_known(v.linear_losses_m3_km_day, lost / v.mains_km / DAYS)


def _fraud(v: SimpleNamespace) -> None:
    """Eq. 42-44 and 50. The target allows the economic level of fraud where it is known, else today's."""
    metered = v.through_meters_l_conn_day * (1 - v.submetering_pct / 100)
    active = first_known(v.connections / v.total_connections, 1)
    v.fraud_return_brl = fraud.fraud_return(
        metered * M3_YEAR / 12 * active,
        v.fraud_consumption_factor,
        v.production_cost_brl_m3,
        v.net_tariff_brl_m3,
        v.fraud_months,
        first_known(v.fraud_fine_brl, 0),
    )
    # No rate of detection can exceed the one at which every connection is fraudulent.
    v.economic_frauds_per_1000 = np.minimum(
        fraud.economic_frauds_per_1000(v.inspection_cost_brl, positive(v.fraud_return_brl)),
        1000 / (1 + v.undetected_fraud_ratio),
    )
    economic = metered * _fraud_share(v, v.economic_frauds_per_1000)
    v.fraud_l_conn_day = first_known(economic, v.current_fraud_l_conn_day)


def _capacity(v: SimpleNamespace) -> None:
    """Eq. 54 and 91."""
    peak_m3_day = v.consumption_m3_year / DAYS * v.peak_factor
    supplied_m3_day = v.supplied_m3_year / DAYS
    known = first_known(v.capacity_ratio * peak_m3_day, v.capacity_m3_day, v.capacity_l_s * M3_DAY_PER_L_S)
    v.capacity_assumed = np.isnan(first_known(known, v.gad, v.expansion_in_years))
    v.gad = np.where(np.isnan(known), first_known(v.gad, v.assumed_gad), supplied_m3_day / known)
    v.capacity_m3_day = first_known(known, supplied_m3_day / v.gad)
    v.capacity_l_s = first_known(v.capacity_l_s, v.capacity_m3_day / M3_DAY_PER_L_S)
    v.capacity_ratio = first_known(v.capacity_ratio, v.capacity_m3_day / peak_m3_day)


def _control(v: SimpleNamespace) -> None:
    """Eq. 74 and 94-102."""
    bdi = v.bdi_pct / 100
    services = np.where(v.surveyed_service_m > 0, v.surveyed_service_m / 1000 / v.mains_km_conn, 0)
    v.survey_cost_brl_km = first_known(
        v.survey_cost_brl_km, control.survey_cost(v.survey_price_brl_km, v.night_work_factor, bdi, services)
    )
    v.main_repair_brl = control.leak_repair_cost(v.main_price_brl_m, v.main_repair_m, bdi)
    v.service_repair_brl = control.leak_repair_cost(v.service_price_brl_m, v.service_repair_m, bdi)
    v.repair_cost_brl_km = first_known(
        v.repair_cost_brl_km,
        v.main_repair_brl * v.main_leaks_per_km + v.service_repair_brl * v.service_leaks_per_km,
    )
    renewal = control.renewal_cost(
        1000 * v.main_price_brl_m * (1 + bdi),
        v.discount_rate_pct / 100,
        v.network_life_years,
        v.extra_renewal_pct_year / 100,
        v.trunk_factor,
    )
    v.renewal_cost_brl_km = first_known(v.renewal_cost_brl_km, renewal)
    v.control_cost_brl_km = first_known(
        v.control_cost_brl_km,
        v.survey_cost_brl_km + v.repair_cost_brl_km + v.management_cost_brl_km + v.renewal_cost_brl_km,
    )
    linear = np.where(v.linear_losses_m3_km_day >= 0, v.linear_losses_m3_km_day, np.nan)
    v.background_leakage_m3_km_day = first_known(
        v.background_leakage_m3_km_day, control.background_leakage(linear)
    )
    v.unreported_leakage_m3_km_day = first_known(
        v.unreported_leakage_m3_km_day, control.unreported_leakage(linear)
    )
    v.network_age_years = first_known(v.network_age_years, v.network_life_years / 2)
