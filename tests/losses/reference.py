"""The guide's equations as it prints them, in ℓ, on rows of `loss_inputs`: the tests' second method."""

import numpy as np
import pandas as pd
from hypothesis import strategies as st

from cavalete.losses.model.appraisal import appraise
from cavalete.losses.model.inputs import complete
from cavalete.losses.model.legal import COVERAGE
from cavalete.losses.model.results import economic_levels
from cavalete.losses.settings import Appraisal

TOWN = {
    "connections": 20_000,
    "mains_km": 260,
    "supplied_m3_year": 6_500_000,
    "metered_m3_year": 3_200_000,
    "tariff_brl_m3": 6.0,
    "production_cost_brl_m3": 0.7,
    "meter_cost_brl": 150,
    "control_cost_brl_km": 2000,
    "growth_pct_year": 0.8,
    "expansion_period_years": 15,
    "resilience_factor": 1.3,
    "expansion_k_brl": 16_232,
    "expansion_b": 0.7808,
}


def towns(*changes):
    """A row of inputs for each set of changes to a made-up town."""
    return complete(pd.DataFrame([TOWN | change for change in changes or [{}]]))


def appraised(inputs, grades=None, year=2021, **settings):
    """Every table of some towns, under the keys of `Appraisal`."""
    coverage = pd.DataFrame(np.nan, inputs.index, COVERAGE)
    grades = pd.Series(grades, inputs.index, dtype="str")
    return appraise(inputs, economic_levels(inputs), grades, coverage, year, Appraisal(**settings))


def _columns(inputs):
    numbers = inputs.select_dtypes(["number", "bool"])
    return {name: numbers[name].to_numpy(dtype=float)[:, None] for name in numbers}


def pole(inputs):
    """The share of production at which eq. 73's denominator is zero."""
    per_km = inputs["consumption_l_conn_day"] / (inputs["mains_km_conn"] * 1000)
    alpha = inputs["background_leakage_m3_km_day"]
    return (alpha / (per_km + alpha)).to_numpy()


def real_cost(inputs, share):
    """Eq. 53, 61, 64-69 and 73. `share` has a row for each system."""
    v = _columns(inputs)
    growth, rate, period = (
        v["growth_pct_year"] / 100,
        v["discount_rate_pct"] / 100,
        v["expansion_period_years"],
    )
    production = v["production_cost_brl_m3"] * v["consumption_m3_year"] / (1 - share)
    size = period * v["consumption_m3_year"] / 365 / (1 - share) * (1 + growth)
    size = size * v["resilience_factor"] * v["peak_factor"]
    project = v["expansion_project_brl"]
    works = np.where(np.isnan(project), v["expansion_k_brl"] * size ** v["expansion_b"], project)
    spare = v["capacity_ratio"] / v["peak_factor"] - 1 / (1 - share)
    years = spare / growth
    if v["exponential_growth"].any():
        years = np.where(
            v["exponential_growth"], np.log(np.maximum(spare + 1, 1e-9)) / np.log(1 + growth), years
        )
    recovery = rate * (1 + rate) ** period / ((1 + rate) ** period - 1)
    expansion = recovery * works * (1 + rate) ** -np.maximum(years, v["soonest_expansion_years"])
    leaked = v["consumption_l_conn_day"] / (v["mains_km_conn"] * 1000) * share / (1 - share)
    searching = v["control_cost_brl_km"] * v["mains_km"] * v["unreported_leakage_m3_km_day"]
    return production + expansion + searching / (leaked - v["background_leakage_m3_km_day"])


def surplus(inputs, avoidable):
    """Eq. 27 less eq. 32, per connection. `avoidable` has a row for each system."""
    v = _columns(inputs)
    billed = 1 - avoidable - v["unavoidable_submetering_pct"] / 100
    revenue = v["net_tariff_brl_m3"] * v["through_meters_l_conn_day"] * 365 / 1000 * billed
    return revenue - v["meter_cost_brl"] * v["meter_drift_pct_year"] / 100 / (2 * avoidable)


def grid(inputs, points):
    """Shares from the pole to 95%: half evenly spaced, and half crowded towards the pole."""
    steps = np.union1d(np.linspace(0, 1, points // 2 + 1)[1:], np.geomspace(1e-4, 1, points // 2))
    lowest = pole(inputs)[:, None]
    return lowest + (0.95 - lowest) * steps


def _spread(low, high):
    return st.floats(np.log(low), np.log(high)).map(np.exp)


# Changes to the town, far wider than any real system.
CHANGES = st.fixed_dictionaries(
    {
        "mains_km": _spread(20, 3000),
        "supplied_m3_year": _spread(3.3e6, 3e7),
        "tariff_brl_m3": _spread(1, 30),
        "production_cost_brl_m3": _spread(0.005, 20),
        "control_cost_brl_km": _spread(100, 50_000),
        "growth_pct_year": _spread(0.05, 8),
        "discount_rate_pct": _spread(1, 25),
        "expansion_k_brl": _spread(300, 300_000),
        "expansion_b": st.floats(0, 1.2),
        "gad": _spread(0.2, 2.5),
        "exponential_growth": st.booleans(),
        "soonest_expansion_years": st.sampled_from([1, 0, 3]),
    },
    optional={"expansion_project_brl": _spread(1e5, 1e9)},
)
SYSTEMS = st.lists(CHANGES, min_size=1, max_size=4).map(lambda changes: towns(*changes))


def random_towns(count, seed=0, **fixed):
    """Towns whose capacity is near their demand, where two minima are common."""
    generator = np.random.default_rng(seed)
    ranges = {
        **{"mains_km": (100, 900), "supplied_m3_year": (4e6, 1.2e7), "production_cost_brl_m3": (0.05, 3)},
        **{"growth_pct_year": (0.1, 2.2), "expansion_k_brl": (500, 50_000), "gad": (0.6, 1.6)},
    }
    drawn = {name: np.exp(generator.uniform(*np.log(ends), count)) for name, ends in ranges.items()}
    return complete(pd.DataFrame(TOWN | drawn | fixed))
