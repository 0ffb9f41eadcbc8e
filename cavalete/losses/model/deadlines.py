"""How long the target takes to reach (ProEESA 2021, chapter 7), and the legal limits along the way."""

import numpy as np
import pandas as pd

from cavalete.losses.model.arrays import Array, first_known
from cavalete.losses.settings import LegalTargets

# Water, sewage collection and sewage treatment.
COVERAGE = ("IN055", "IN056", "IN046")


def deadlines(inputs: pd.DataFrame, levels: pd.DataFrame, savings: pd.DataFrame) -> pd.DataFrame:
    """Lives, renewal rates and transition periods (eq. 109-113 and Tables 37-39)."""
    life = levels["meter_life_years"]
    by_fraud, by_meters = _apparent_cuts(inputs, savings)
    by_pressure, by_network = _real_cuts(inputs, savings)
    periods = [
        np.where(by_fraud > 0, inputs["fraud_deadline_years"], 0),
        np.where(by_meters > 0, life / 2, 0),
        np.where(by_pressure > 0, inputs["pressure_deadline_years"], 0),
        np.where(by_network > 0, inputs["network_age_years"], 0),
    ]
    years = np.where(savings["saving_m3_year"].notna(), np.max(periods, axis=0), np.nan)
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
        "years_to_target": pd.array(np.ceil(np.round(years, 9)), dtype="Int64"),
    }
    return pd.DataFrame(columns, index=inputs.index)


def _apparent_cuts(inputs: pd.DataFrame, savings: pd.DataFrame) -> tuple[Array, Array]:
    cut = savings["apparent_cut_l_conn_day"].to_numpy()
    by_fraud = np.clip((inputs["current_fraud_l_conn_day"] - inputs["fraud_l_conn_day"]).to_numpy(), 0, cut)
    return by_fraud, cut - by_fraud


def _real_cuts(inputs: pd.DataFrame, savings: pd.DataFrame) -> tuple[Array, Array]:
    cut = savings["real_cut_l_conn_day"].to_numpy()
    by_pressure = cut * inputs["pressure_share_pct"].to_numpy() / 100
    return by_pressure, cut - by_pressure


def legal_limit(years: Array, national_mean: float | None, floor: float, legal: LegalTargets) -> Array:
    """The most that Portaria MDR 490/2021 allows each year. NaN before it starts, or without a mean."""
    starts = sorted(legal.share_of_mean_pct)
    shares = np.array([np.nan, *(legal.share_of_mean_pct[start] for start in starts)])
    share = shares[np.searchsorted(starts, years, side="right")]
    return np.maximum(share / 100 * (national_mean or np.nan), floor)


def path(
    inputs: pd.DataFrame, savings: pd.DataFrame, periods: pd.DataFrame, year: int, legal: LegalTargets
) -> pd.DataFrame:
    """Losses year by year, for each system that has a target, indexed like its row.

    Each part of the cut is made in equal steps over its own period. The path runs until the target is
    met and, where there are legal limits, until the last of them starts.
    """
    has_limits = legal.national_mean_l_conn_day or legal.national_mean_pct
    least = max(max(legal.share_of_mean_pct) - year, 0) if has_limits else 0
    lengths = (
        first_known(np.maximum(periods["years_to_target"].to_numpy(float, na_value=np.nan), least), -1) + 1
    )
    rows = np.repeat(np.arange(len(inputs)), lengths.astype(int))
    elapsed = np.arange(len(rows)) - (np.cumsum(lengths) - lengths)[rows]

    def made(cut: Array, period: pd.Series) -> Array:
        return cut[rows] * np.minimum(elapsed / period.to_numpy()[rows], 1)

    by_fraud, by_meters = _apparent_cuts(inputs, savings)
    by_pressure, by_network = _real_cuts(inputs, savings)
    apparent_cut = made(by_fraud, inputs["fraud_deadline_years"]) + made(
        by_meters, periods["meter_transition_years"]
    )
    real_cut = made(by_pressure, inputs["pressure_deadline_years"]) + made(
        by_network, inputs["network_age_years"]
    )
    apparent = savings["current_apparent_l_conn_day"].to_numpy()[rows] - apparent_cut
    real = savings["current_real_l_conn_day"].to_numpy()[rows] - real_cut
    # A cut in apparent losses is water that becomes metered, so only real cuts shrink the supply.
    current, current_pct = (inputs[name].to_numpy()[rows] for name in ("current_l_conn_day", "current_pct"))
    with np.errstate(divide="ignore", invalid="ignore"):
        share = np.where(current > 0, 100 * (apparent + real) / (100 * current / current_pct - real_cut), 0)
    years = year + elapsed
    limit = legal_limit(years, legal.national_mean_l_conn_day, legal.floor_l_conn_day, legal)
    limit_pct = legal_limit(years, legal.national_mean_pct, legal.floor_pct, legal)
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


def legal_standing(steps: pd.DataFrame, coverage: pd.DataFrame, legal: LegalTargets) -> pd.DataFrame:
    """How each path meets the legal limits, and how far IN055, IN056 and IN046 are from the law's."""
    gaps = steps[["legal_gap_l_conn_day", "legal_gap_points"]]
    limited = steps[gaps.notna().any(axis=1).to_numpy()]
    over = (limited[gaps.columns] > 0).any(axis=1)
    last = limited[~limited.index.duplicated(keep="last")]
    columns = {
        "national_mean_l_conn_day": legal.national_mean_l_conn_day or np.nan,
        "national_mean_pct": legal.national_mean_pct or np.nan,
        "years_over_legal_limit": over.groupby(level=0).sum().astype("Int64"),
        "final_legal_gap_l_conn_day": last["legal_gap_l_conn_day"],
        "final_legal_gap_points": last["legal_gap_points"],
        "water_coverage_gap_points": (legal.water_coverage_pct - coverage["IN055"]).clip(lower=0),
        "sewer_collection_gap_points": (legal.sewer_coverage_pct - coverage["IN056"]).clip(lower=0),
        "sewer_treatment_gap_points": (legal.sewer_coverage_pct - coverage["IN046"]).clip(lower=0),
    }
    return pd.DataFrame(columns, index=coverage.index)
