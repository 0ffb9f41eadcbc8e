"""The capacity range, the bounds, the input most worth measuring, and Monte Carlo."""

import numpy as np
import pandas as pd
import pytest

from cavalete.losses.margins import Margins
from cavalete.losses.model import levels
from cavalete.losses.model.monte_carlo import monte_carlo
from cavalete.losses.model.results import economic_levels
from cavalete.losses.model.sensitivity import bounds, elasticities
from cavalete.losses.model.systems import Systems
from cavalete.losses.uncertainty_settings import MonteCarlo
from tests.losses.reference import TOWN, grid, random_towns, real_cost, towns

CERTAIN = dict.fromkeys(Margins.model_fields, 0)


def sweep(inputs, gads):
    """Optimum, target and class at each GAD, as [result, GAD, system]."""
    rows = pd.concat([inputs] * len(gads))
    rows["capacity_ratio"] *= rows["gad"] / np.repeat(gads, len(inputs))
    return np.reshape(levels.outcome(Systems.from_table(rows)), (3, len(gads), len(inputs)))


def test_the_capacity_range_holds_a_sweep_and_is_no_wider():
    inputs = random_towns(80, gad=np.nan)
    found = economic_levels(inputs)
    optimum, target, number = sweep(inputs, np.r_[0.01, np.geomspace(0.3, 3.5, 800), 100])
    for name, swept in (("real_optimal", optimum), ("target", target)):
        low, high = (found[f"{name}_{end}_l_conn_day"].to_numpy() for end in ("min", "max"))
        assert (low <= swept * (1 + 1e-6)).all()
        assert (high >= swept * (1 - 1e-6)).all()
        assert low == pytest.approx(swept.min(axis=0), rel=0.05)
        assert high == pytest.approx(swept.max(axis=0), rel=0.001)
    assert list(found["class_holds"]) == list(number.min(axis=0) == number.max(axis=0))
    assert set(found["class_holds"]) == {True, False}


def test_a_known_capacity_has_no_range_and_is_not_the_input_to_measure():
    found = economic_levels(towns({}, {"gad": 0.5}))
    assert list(found["capacity_assumed"]) == [True, False]
    assert list(found["target_min_l_conn_day"].isna()) == [False, True]
    assert list(found["key_input"]) == ["capacity_ratio", found["next_input"][0]]


def test_the_input_most_worth_measuring_is_the_least_known():
    margins = Margins(**CERTAIN | {"control_cost_brl_km": [20, 50], "meter_cost_brl": 1})
    row = economic_levels(towns({"gad": 0.5}), margins).iloc[0]
    ends = towns({"gad": 0.5, "control_cost_brl_km": 1600}, {"gad": 0.5, "control_cost_brl_km": 3000})
    assert (row["key_input"], row["next_input"]) == ("control_cost_brl_km", "meter_cost_brl")
    assert row["key_input_swing_l_conn_day"] == pytest.approx(
        np.ptp(economic_levels(ends)["target_l_conn_day"])
    )


def test_doubling_an_input_is_the_same_as_entering_its_double():
    fixed = {"capacity_m3_day": 30_000, "background_leakage_m3_km_day": 5, "unreported_leakage_m3_km_day": 9}
    inputs = towns(fixed)
    rows = (
        elasticities(inputs, economic_levels(inputs), Margins()).query("level == 'real'").set_index("input")
    )
    entered = {"consumption_l_conn_day": "metered_m3_year", "capacity_ratio": "capacity_m3_day"}
    keys = [entered.get(name, name) for name in rows.index]
    doubled = towns(*(fixed | {key: 2 * inputs[key][0]} for key in keys))
    shares = grid(doubled, 40_000)
    best = shares[np.arange(len(keys)), real_cost(doubled, shares).argmin(axis=1)]
    assert len(keys) == 14
    assert rows["optimum_doubled_pct"].to_numpy() == pytest.approx(100 * best, abs=0.005)


def test_the_bounds_are_the_extremes_of_every_corner():
    names = [
        "production_cost_brl_m3",
        "control_cost_brl_km",
        "discount_rate_pct",
        "expansion_b",
        "growth_pct_year",
    ]
    base = towns({"gad": 0.65})
    signs = np.array(np.meshgrid(*[[0.9, 1.1]] * len(names))).reshape(len(names), -1).T
    corners = towns(*({"gad": 0.65} | dict(base.loc[0, names] * corner) for corner in signs))
    optima = economic_levels(corners)["real_optimal_pct"]
    found = bounds(base, Margins(**CERTAIN | dict.fromkeys(names, 10))).iloc[0]
    assert [found["real_favourable_pct"], found["real_unfavourable_pct"]] == pytest.approx(
        [optima.min(), optima.max()]
    )


def test_without_uncertainty_every_draw_is_the_result():
    inputs = random_towns(20)
    found, drawn = economic_levels(inputs), monte_carlo(inputs, Margins(**CERTAIN), MonteCarlo(draws=20))
    for end in ("low", "median", "high"):
        assert drawn[f"target_{end}_l_conn_day"].to_numpy() == pytest.approx(
            found["target_l_conn_day"].to_numpy()
        )
    assert all(drawn[f"class_{number}_pct"][row] == 100 for row, number in found["performance_class"].items())


def test_the_interval_of_one_uniform_input_is_its_own_quantiles():
    drawn = monte_carlo(
        towns({"gad": 0.5}), Margins(**CERTAIN | {"control_cost_brl_km": 50}), MonteCarlo()
    ).iloc[0]
    at = economic_levels(towns(*({"gad": 0.5, "control_cost_brl_km": cost} for cost in (1100, 2000, 2900))))
    assert list(drawn.iloc[:3]) == pytest.approx(list(at["target_l_conn_day"]), rel=0.003)


@pytest.mark.parametrize(
    ("spread", "gads"),
    [
        (2.5, np.geomspace(0.2, 1.25, 5000)),
        (None, np.r_[np.linspace(0.2, 0.7, 2500), np.linspace(0.7, 0.8, 2500)]),
    ],
)
def test_an_unknown_capacity_is_drawn_from_the_measured_or_around_the_assumed(spread, gads):
    inputs = towns({"supplied_m3_year": 5e6})
    drawn = monte_carlo(
        inputs, Margins(**CERTAIN), MonteCarlo(draws=1000, capacity_spread=spread), (0.2, 0.7, 0.8)
    ).iloc[0]
    _, target, number = sweep(inputs, gads)
    shares = [100 * (number == each).mean() for each in levels.CLASSES]
    assert max(shares) < 90
    assert list(drawn.filter(like="class_")) == pytest.approx(shares, abs=0.5)
    assert list(drawn.iloc[:3]) == pytest.approx(np.percentile(target, [5, 50, 95]), rel=0.01)


def test_the_seed_alone_sets_the_draws():
    inputs = towns({}, {"tariff_brl_m3": np.nan}, {"mains_km": 2 * TOWN["mains_km"]})
    together = monte_carlo(inputs, Margins(), MonteCarlo())
    pd.testing.assert_frame_equal(
        monte_carlo(inputs[2:], Margins(), MonteCarlo()), together[2:], check_exact=True
    )
    assert not monte_carlo(inputs, Margins(), MonteCarlo(seed=1)).equals(together)
    assert together.loc[1].isna().all()
    assert together.filter(like="class_").loc[0].sum() == pytest.approx(100)
