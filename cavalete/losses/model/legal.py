"""The legal limits in force each year, and how a path to the target meets them."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from cavalete.losses.legal_settings import LegalTargets
from cavalete.losses.model.arrays import Array

# Water, sewage collection and sewage treatment.
COVERAGE = ("IN055", "IN056", "IN046")


def in_force(schedule: Mapping[int, float], years: ArrayLike) -> Array:
    """The limit of each year, from a schedule of limits by their first year. NaN before it starts."""
    starts = sorted(schedule)
    limits = np.array([np.nan, *(schedule[start] for start in starts)])
    return limits[np.searchsorted(starts, years, side="right")]


def last_year(legal: LegalTargets) -> int | None:
    """The year in which the last limit starts, if there are limits."""
    return max((year for schedule in legal.limits() for year in schedule), default=None)


def first_demanded(schedule: Mapping[int, float], year: int) -> float:
    """Since when the limit of `year` has stood. NaN if there is none."""
    since = np.nan
    for start in sorted((start for start in schedule if start <= year), reverse=True):
        if schedule[start] != in_force(schedule, year):
            break
        since = start
    return since


def limits_table(legal: LegalTargets, year: int) -> pd.DataFrame:
    """The rows of `legal_limits`: each year that has a limit, from `year` until the last one starts."""
    years = np.arange(year, max(last_year(legal) or year, year) + 1)
    litres, pct = (in_force(schedule, years) for schedule in legal.limits())
    columns = {
        "limit_year": years,
        "limit_l_conn_day": litres,
        "limit_pct": pct,
        "legal_schedule": legal.source,
    }
    return pd.DataFrame(columns)[~np.isnan(np.fmin(litres, pct))]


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
