"""How long the target takes to reach (ProEESA 2021, chapter 7), and the legal limits along the way."""

import numpy as np
import pandas as pd

from cavalete.losses.legal_settings import LegalTargets
from cavalete.losses.model.arrays import Array, first_known
from cavalete.losses.model.balance import LossSplit, apparent_parts
from cavalete.losses.model.legal import in_force, last_year

# A cut of fewer l/conn/day than this is rounding, and takes no time.
NEGLIGIBLE = 1e-9


def deadlines(inputs: pd.DataFrame, levels: pd.DataFrame, savings: pd.DataFrame) -> pd.DataFrame:
    """Lives, renewal rates and transition periods (eq. 109-113 and Tables 37-39)."""
    life = levels["meter_life_years"]
    years = years_to_cut(inputs, _cuts(savings), life.to_numpy())
    columns = {
        "meter_life_years": life,
        "meter_renewal_pct_year": 100 / life,
        "meters_per_year": inputs["connections"] / life,
        "meter_transition_years": life / 2,
        "network_renewal_pct_year": 100 / inputs["network_life_years"],
        "network_renewal_km_year": inputs["mains_km"] / inputs["network_life_years"],
        "network_transition_years": inputs["network_age_years"],
        "transition_renewal_pct_year": 100 / inputs["network_age_years"],
        "transition_renewal_km_year": inputs["mains_km"] / inputs["network_age_years"],
        "years_to_target": pd.array(years.tolist(), dtype="Int64"),
    }
    return pd.DataFrame(columns, index=inputs.index)


def _parts(inputs: pd.DataFrame, cuts: LossSplit, meter_life: Array) -> list[tuple[Array, Array]]:
    """The cuts in unauthorised use, in meter errors, by pressure and by the network, each with its period."""
    unauthorised = np.minimum(cuts.apparent, apparent_parts(inputs).beyond_meters)
    by_pressure = cuts.real * inputs["pressure_share_pct"].to_numpy() / 100
    return [
        (unauthorised, inputs["fraud_deadline_years"].to_numpy()),
        (cuts.apparent - unauthorised, meter_life / 2),
        (by_pressure, inputs["pressure_deadline_years"].to_numpy()),
        (cuts.real - by_pressure, inputs["network_age_years"].to_numpy()),
    ]


def years_to_cut(inputs: pd.DataFrame, cuts: LossSplit, meter_life: Array) -> Array:
    """The whole years that the slowest part of a cut takes."""
    periods = [np.where(cut > NEGLIGIBLE, period, 0) for cut, period in _parts(inputs, cuts, meter_life)]
    return np.where(np.isnan(cuts.apparent + cuts.real), np.nan, np.ceil(np.max(periods, axis=0).round(9)))


def _cuts(savings: pd.DataFrame) -> LossSplit:
    return LossSplit(savings["apparent_cut_l_conn_day"].to_numpy(), savings["real_cut_l_conn_day"].to_numpy())


def path(
    inputs: pd.DataFrame, savings: pd.DataFrame, periods: pd.DataFrame, year: int, legal: LegalTargets
) -> pd.DataFrame:
    """Losses year by year, for each system that has a target, indexed like its row.

    Each part of the cut is made in equal steps over its own period. The path runs until the target is
    met and, where there are legal limits, until the last of them starts.
    """
    least = max((last_year(legal) or year) - year, 0)
    lengths = (
        first_known(np.maximum(periods["years_to_target"].to_numpy(float, na_value=np.nan), least), -1) + 1
    )
    rows = np.repeat(np.arange(len(inputs)), lengths.astype(int))
    elapsed = np.arange(len(rows)) - (np.cumsum(lengths) - lengths)[rows]

    by_fraud, by_meters, by_pressure, by_network = (
        cut[rows] * np.minimum(elapsed / period[rows], 1)
        for cut, period in _parts(inputs, _cuts(savings), periods["meter_life_years"].to_numpy())
    )
    apparent_cut, real_cut = by_fraud + by_meters, by_pressure + by_network
    apparent = savings["current_apparent_l_conn_day"].to_numpy()[rows] - apparent_cut
    real = savings["current_real_l_conn_day"].to_numpy()[rows] - real_cut
    # A cut in apparent losses is water that becomes metered, so only real cuts shrink the supply.
    current, current_pct = (inputs[name].to_numpy()[rows] for name in ("current_l_conn_day", "current_pct"))
    with np.errstate(divide="ignore", invalid="ignore"):
        share = np.where(current > 0, 100 * (apparent + real) / (100 * current / current_pct - real_cut), 0)
    years = year + elapsed
    limit, limit_pct = (in_force(schedule, years) for schedule in legal.limits())
    columns = {
        "apparent_l_conn_day": apparent,
        "real_l_conn_day": real,
        "losses_l_conn_day": apparent + real,
        "losses_pct": share,
        "legal_limit_l_conn_day": limit,
        "legal_limit_pct": limit_pct,
        "legal_gap_l_conn_day": apparent + real - limit,
        "legal_gap_points": share - limit_pct,
    }
    table = pd.DataFrame(columns, index=inputs.index[rows]).round(2)
    table.insert(0, "path_year", years.astype(int))
    return table
