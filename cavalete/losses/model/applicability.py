"""Where the model holds. The guide asks for continuous supply and sound data (ProEESA 2021, chapter 3)."""

import numpy as np
import pandas as pd

from cavalete.losses.model.arrays import M3_YEAR, Mask, columns_of, first_known, join_codes
from cavalete.losses.settings import Applicability
from cavalete.losses.tables.applicability import APPLIES

_SHARES = ("supply_off_pct", "metered_connections_pct", "exported_pct")
_TARIFFS = ("billed_tariff_brl_m3", "tariff_brl_m3", "net_tariff_brl_m3")


def _leapt(inputs: pd.DataFrame, limits: Applicability) -> Mask:
    """Figures that agree with each other get a good grade, even where the losses triple in a year."""
    now, before = columns_of(inputs, ("current_l_conn_day", "last_year_l_conn_day")).values()
    return (now > limits.leap_factor * before) | (before > limits.leap_factor * now)


def unfit_data(inputs: pd.DataFrame, grades: pd.Series, limits: Applicability) -> dict[str, Mask]:
    """The reasons that the data give before anything is solved, in the order in which to mend them."""
    off, metered, exported = columns_of(inputs, _SHARES).values()
    return {
        "intermittent_supply": off >= limits.supply_off_pct,
        "few_meters": metered < limits.metered_connections_pct,
        "bulk_supplier": exported > limits.exported_pct,
        "doubtful_data": grades.isin(limits.doubtful_grades).to_numpy() | _leapt(inputs, limits),
    }


def implausible_data(inputs: pd.DataFrame, levels: pd.DataFrame, limits: Applicability) -> Mask:
    """Losses below the leakage that the model holds to be unavoidable, or a consumption in the wrong unit."""
    pole = levels["real_pole_pct"] / (100 - levels["real_pole_pct"])
    background = pole * inputs["consumption_m3_year"] / (inputs["connections"] * M3_YEAR)
    too_low = levels["current_l_conn_day"] < limits.losses_of_background_pct / 100 * background
    return (too_low | levels["flags"].str.contains("implausible_consumption")).to_numpy(dtype=bool)


def applicability(
    inputs: pd.DataFrame, levels: pd.DataFrame, saved: pd.DataFrame, grades: pd.Series, limits: Applicability
) -> pd.DataFrame:
    """`applicability`, `measure_first`, and `flags` with what makes a result implausible added to them."""
    given = columns_of(inputs, (*_SHARES, *_TARIFFS))
    target = levels["target_l_conn_day"].to_numpy()
    supply = (inputs["supplied_m3_year"] / (inputs["connections"] * M3_YEAR)).to_numpy()
    revenue = first_known(*(given[name] for name in _TARIFFS)) * inputs["metered_m3_year"].to_numpy()
    too_high = (
        (target > limits.target_l_conn_day)
        | (target > limits.target_of_supply_pct / 100 * supply)
        | (levels["real_optimal_l_conn_day"].to_numpy() > limits.real_optimal_l_conn_day)
    )
    too_rich = saved["saving_brl_year"].to_numpy() > limits.saving_of_revenue_pct / 100 * revenue
    too_old = levels["meter_life_years"].to_numpy() > limits.meter_life_years
    reasons = unfit_data(inputs, grades, limits) | {
        "implausible_result": too_high | too_rich | too_old | implausible_data(inputs, levels, limits),
        "no_result": np.isnan(target),
    }
    flags = {
        "losses_leapt": _leapt(inputs, limits),
        "target_too_high": too_high,
        "saving_exceeds_revenue": too_rich,
        "meter_life_too_long": too_old,
        "continuity_unknown": np.isnan(given["supply_off_pct"]) & ~np.isnan(target),
        "metering_unknown": np.isnan(given["metered_connections_pct"]) & ~np.isnan(target),
    }
    codes = join_codes(reasons)
    columns = {
        "applicability": [each or APPLIES for each in codes],
        "measure_first": [each.partition(";")[0] for each in codes],
        "flags": [
            ";".join(filter(None, both)) for both in zip(levels["flags"], join_codes(flags), strict=True)
        ],
    }
    return pd.DataFrame(columns, index=inputs.index, dtype="str")
