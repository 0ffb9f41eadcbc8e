"""The optimum is global and the plateaus are right, against the guide's equations on a grid."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings

from cavalete.losses.model import levels, real
from cavalete.losses.model.results import economic_levels
from cavalete.losses.model.systems import Systems
from tests.losses.reference import SYSTEMS, grid, random_towns, real_cost, surplus, towns


def check_optimum_and_plateaus(inputs):
    points = {
        name: real.as_share(x)[:, None]
        for name, x in levels.real_points(Systems.from_table(inputs).cost).items()
    }
    shares = grid(inputs, 3000)
    costs, least = real_cost(inputs, shares), real_cost(inputs, points["optimal"])
    assert (least <= costs * (1 + 1e-12)).all()
    for name, tolerance in levels.EDGES.items():
        edge, level = points[name], least * (1 + abs(tolerance))
        assert (np.sign(tolerance) * (edge - points["optimal"]) >= -1e-12).all()
        assert (np.isclose(real_cost(inputs, edge), level, rtol=1e-7, atol=0) | np.isclose(edge, 0.95)).all()
        inside = (shares - points["optimal"]) * (shares - edge) < 0
        assert (costs <= level * (1 + 1e-9))[inside].all()
    return ((costs[:, 1:-1] < costs[:, :-2]) & (costs[:, 1:-1] < costs[:, 2:])).sum(axis=1)


@settings(max_examples=40)
@given(SYSTEMS)
def test_no_point_of_a_grid_costs_less(inputs):
    check_optimum_and_plateaus(inputs)


def test_the_same_where_two_minima_are_common():
    inputs = random_towns(600)
    minima = check_optimum_and_plateaus(inputs)
    assert (minima == 2).sum() > 50
    assert (real.local_minima(Systems.from_table(inputs).cost) == minima).mean() > 0.99


@settings(max_examples=20)
@given(SYSTEMS)
def test_no_point_of_a_grid_has_a_larger_surplus(inputs):
    points = {name: x[:, None] for name, x in levels.apparent_points(Systems.from_table(inputs)).items()}
    largest = surplus(inputs, points["optimal"])
    assert (largest >= surplus(inputs, np.linspace(1e-4, 0.9, 2000))).all()
    for name, tolerance in levels.EDGES.items():
        assert surplus(inputs, points[name]) == pytest.approx(largest * (1 - abs(tolerance)))


def test_the_class_by_costs_is_the_class_by_edges():
    inputs = random_towns(3000, seed=1)
    systems = Systems.from_table(inputs.assign(current_l_conn_day=np.geomspace(5, 900, 3000)))
    totals = levels.limits(systems, levels.apparent_points(systems), levels.real_points(systems.cost))
    by_edges = levels.classify(systems.current_l_conn_day, totals)
    assert set(by_edges) == {1, 2, 3, 4, 5}
    assert (levels.outcome(systems).performance_class == by_edges).all()


def test_each_class_lies_between_its_edges():
    town = towns({"gad": 0.5})
    row = economic_levels(town).iloc[0]
    edges = row[[f"{name}_l_conn_day" for name in ("lower_5", "lower_2_5", "target", "upper_5")]].to_numpy(
        float
    )
    assert row["target_l_conn_day"] == row["apparent_upper_2_5_l_conn_day"] + row["real_upper_2_5_l_conn_day"]
    around = pd.concat([town] * 8, ignore_index=True).assign(
        current_l_conn_day=np.sort([*edges - 0.01, *edges + 0.01])
    )
    assert list(economic_levels(around)["performance_class"]) == [1, 2, 2, 3, 3, 4, 4, 5]


def test_a_system_gets_the_same_alone_or_among_others():
    inputs = random_towns(40, gad=np.nan)
    pd.testing.assert_frame_equal(
        economic_levels(inputs[7:8]), economic_levels(inputs)[7:8], check_exact=True
    )


def test_inflation_moves_no_level():
    prices = {"tariff_brl_m3": 6, "production_cost_brl_m3": 0.7, "meter_cost_brl": 150}
    prices |= {"control_cost_brl_km": 2000, "expansion_k_brl": 16_232}
    found = economic_levels(towns(prices, {name: 7 * price for name, price in prices.items()}))
    before, after = found.filter(like="l_conn_day").to_numpy()
    assert after == pytest.approx(before, rel=1e-6)


def test_a_missing_result_keeps_its_row_and_says_why():
    cases = {
        "no_tariff": {"tariff_brl_m3": np.nan},
        "surplus_not_positive": {"tariff_brl_m3": 0.01},
        "no_production_cost": {"production_cost_brl_m3": 0},
        "no_network": {"mains_km": np.nan},
        "negative_losses": {"supplied_m3_year": 3e6},
        "no_control_cost": {"control_cost_brl_km": np.nan},
        "no_expansion_cost": {"expansion_k_brl": np.nan},
        "pole_above_ceiling": {"background_leakage_m3_km_day": 9000},
    }
    found = economic_levels(towns(*cases.values()))
    assert list(found["reasons"]) == list(cases)
    assert list(found["status"]) == ["real_only"] * 2 + ["apparent_only"] * 6
    assert found[["target_l_conn_day", "performance_class", "key_input"]].isna().all(axis=None)
