"""Meter studies: strata, sample sizes, weighted error and drift (ProEESA 2021, Tables 40-45)."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from cavalete.losses.model.apparent import meter_life, optimal_avoidable_submetering
from cavalete.losses.model.arrays import M3_YEAR, Array

# Table 42: the calibration flows of NBR 15538 in l/h, and the percentage of consumption near each.
FLOWS = ("2_5", "10", "22_5", "40", "100", "250", "450", "700", "1000", "1325")
WEIGHTS_PCT = (4.56, 6.99, 6.83, 7.34, 23.21, 23.92, 12.27, 7.29, 5.86, 1.73)
ERRORS = tuple(f"error_{flow}_pct" for flow in FLOWS)
# Table 40's limits between strata, in m³ a month and in years.
BANDS, AGES = (10.0, 30.0), (4.0, 7.0)
# NBR 5426, general level II, single sampling: the largest lot of each code letter, and its sample.
_PLAN = {
    **{"A": (8, 2), "B": (15, 3), "C": (25, 5), "D": (50, 8), "E": (90, 13), "F": (150, 20), "G": (280, 32)},
    **{"H": (500, 50), "J": (1200, 80), "K": (3200, 125), "L": (10_000, 200), "M": (35_000, 315)},
    **{"N": (150_000, 500), "P": (500_000, 800), "Q": (np.inf, 1250)},
}


def sampling_plan(meters: int) -> tuple[str, int]:
    """The code letter of a stratum, and how many of its meters to test (Table 41)."""
    return next((letter, min(sample, meters)) for letter, (lot, sample) in _PLAN.items() if meters <= lot)


def weighted_error(errors_pct: Array, weights_pct: Sequence[float] = WEIGHTS_PCT) -> Array:
    """EP in %, from the errors at the ten flows (eq. 114)."""
    return (errors_pct * np.asarray(weights_pct)).sum(axis=-1) / 100


def fit_drift(age_years: Array, submetering_pct: Array, meters: Array) -> tuple[float, float]:
    """The submetering of a new meter and its yearly rise, by least squares. NaN without two ages."""
    if np.unique(age_years).size < 2:
        return np.nan, np.nan
    drift, new = np.polyfit(age_years, submetering_pct, 1, w=np.sqrt(meters))
    return float(new), float(drift)


def _ranges(values: pd.Series, limits: Sequence[float], unit: str) -> pd.Series:
    names = [f"{low:g}-{high:g} {unit}" for low, high in pairwise([0, *limits])]
    return pd.cut(values, [-np.inf, *limits, np.inf], labels=[*names, f">{limits[-1]:g} {unit}"])


def stratify(rows: pd.DataFrame, bands: Sequence[float], ages: Sequence[float]) -> pd.Series:
    """Each row's `stratum`, or else one made of its type, consumption and age (Table 40), in their order."""
    if rows["stratum"].notna().any():
        return rows["stratum"].astype(pd.CategoricalDtype(list(rows["stratum"].unique())))
    traits = [
        rows["type"],
        _ranges(rows["consumption_m3_month"], bands, "m³"),
        _ranges(rows["age_years"], ages, "y"),
    ]
    known = pd.concat(traits, axis=1).dropna(axis=1, how="all")
    if known.empty:
        return pd.Series("all", index=rows.index, dtype="category")
    ordered = known.sort_values(list(known.columns)).astype("str")
    labels = (
        ordered.iloc[:, 0].str.cat(ordered.iloc[:, 1:], sep=", ")
        if known.shape[1] > 1
        else ordered.iloc[:, 0]
    )
    return labels.astype(pd.CategoricalDtype(list(labels.unique()))).reindex(rows.index)


@dataclass(frozen=True)
class MeterStudy:
    """A park of meters. The error is over the strata that have tests, and NaN where none has."""

    strata: pd.DataFrame
    meters: int
    sample: int
    meters_in_tested_strata: int
    error_pct: float
    performance_index_pct: float  # IDM, eq. 115
    unavoidable_submetering_pct: float
    meter_drift_pct_year: float


def meter_study(
    rows: pd.DataFrame,
    weights_pct: Sequence[float] = WEIGHTS_PCT,
    bands: Sequence[float] = BANDS,
    ages: Sequence[float] = AGES,
) -> MeterStudy:
    """Study a register of meters, or of groups of them, some of which were tested on a bench.

    A row stands for `meters` meters. It may have its errors at the ten flows, or their weighted `error_pct`.
    """
    numbers = ["meters", "consumption_m3_month", "age_years", "error_pct", *ERRORS]
    rows = rows.reindex(columns=["stratum", "type", *numbers]).astype(dict.fromkeys(numbers, float))
    stratum, meters = stratify(rows, bands, ages), rows["meters"].fillna(1)
    error = rows["error_pct"].where(
        rows["error_pct"].notna(), weighted_error(rows[list(ERRORS)].to_numpy(), weights_pct)
    )
    tested = meters.where(error.notna(), 0)
    sums = pd.DataFrame({"meters": meters, "tested": tested, "error": tested * error}).groupby(stratum).sum()
    letters, samples = zip(*(sampling_plan(int(count)) for count in sums["meters"]), strict=True)
    strata = pd.DataFrame(
        {
            "meters": sums["meters"].astype(int),
            "share_pct": 100 * sums["meters"] / meters.sum(),
            "code_letter": letters,
            "sample": samples,
            "error_pct": sums["error"] / sums["tested"],
        }
    )
    covered = strata.dropna()
    mean = float(np.average(covered["error_pct"], weights=covered["meters"])) if len(covered) else np.nan
    # A tested meter speaks for its share of its stratum, which small strata would otherwise exceed.
    stands_for = tested * stratum.astype(object).map(sums["meters"] / sums["tested"])
    dated = error.notna() & rows["age_years"].notna()
    line = fit_drift(
        *(values[dated].to_numpy(dtype=float) for values in (rows["age_years"], -error, stands_for))
    )
    return MeterStudy(
        strata.set_axis(strata.index.astype(str)).rename_axis("stratum").reset_index(),
        int(meters.sum()),
        sum(samples),
        int(covered["meters"].sum()),
        mean,
        100 + mean,
        *line,
    )


def ageing(inputs: pd.Series, submetering_pct: Array) -> pd.DataFrame:
    """What SNIS would show of a row of `loss_inputs` as its meters age and all else stays (Table 45)."""
    yearly = inputs["connections"] * M3_YEAR
    missed = (submetering_pct - inputs["submetering_pct"]) / 100 * inputs["through_meters_l_conn_day"]
    losses = inputs["current_l_conn_day"] + missed
    metered = inputs["metered_m3_year"] - missed * yearly
    columns = {
        "submetering_pct": submetering_pct,
        "submetering_l_conn_day": submetering_pct / 100 * inputs["through_meters_l_conn_day"],
        "metered_m3_year": metered,
        "losses_l_conn_day": losses,
        "losses_pct": 100 * losses * yearly / (metered + losses * yearly),
    }
    return pd.DataFrame(columns)


def class_lives(classes: pd.DataFrame, inputs: pd.Series) -> pd.DataFrame:
    """Eq. 31 and 36 for each class of consumption. What a class leaves out is the system's."""
    shared = ["meter_cost_brl", "meter_drift_pct_year", "net_tariff_brl_m3"]
    classes = classes.astype(dict.fromkeys([*shared, "meters"], float)).fillna(inputs[shared].to_dict())
    cost, drift_pct, tariff = classes[shared].to_numpy().T
    yearly_m3 = 12 * classes["consumption_m3_month"].to_numpy()
    avoidable = optimal_avoidable_submetering(cost, drift_pct / 100, tariff * yearly_m3)
    life = meter_life(avoidable, drift_pct / 100)
    return classes.assign(
        submetering_optimal_pct=100 * avoidable + inputs["unavoidable_submetering_pct"],
        meter_life_years=life,
        meter_life_m3=life * yearly_m3,
        meters_per_year=classes["meters"] / life,
    )
