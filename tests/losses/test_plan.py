"""The plan, against brute force on the guide's own equations."""

from functools import reduce

import numpy as np
import pytest

from cavalete.losses.model.balance import split_losses
from cavalete.losses.model.plan import plan
from cavalete.losses.model.results import economic_levels
from cavalete.losses.model.systems import Systems
from tests.losses.reference import random_towns, real_cost, surplus, towns

SHARES = 60
# The guide's own prices, with no limit on what meters recover or on what freed capacity is worth.
GUIDES = {"freed_capacity_factor": 1e6, "recoverable_submetering_pct": 60}


def savings_by_spending(inputs, spending):
    """For each lever of each system, the net saving at each amount spent on it."""
    today, _ = split_losses(inputs)
    v = {name: inputs[name].to_numpy()[:, None] for name in inputs}
    missed = today.apparent[:, None] - v["fraud_l_conn_day"] - v["clandestine_l_conn_day"]
    avoidable = missed / v["through_meters_l_conn_day"] - v["unavoidable_submetering_pct"] / 100
    renewal = v["meter_cost_brl"] * v["meter_drift_pct_year"] / 200 * v["connections"]
    meters = surplus(inputs, renewal / (renewal / avoidable + spending)) - surplus(inputs, avoidable)
    per_km, alpha = v["consumption_l_conn_day"] / 1000 / v["mains_km_conn"], v["background_leakage_m3_km_day"]
    leaked = today.real[:, None] / 1000 / v["mains_km_conn"]
    searching = v["control_cost_brl_km"] * v["mains_km"] * v["unreported_leakage_m3_km_day"]
    left = alpha + searching / (searching / (leaked - alpha) + spending)
    leaks = real_cost(inputs, leaked / (per_km + leaked)) - real_cost(inputs, left / (per_km + left))
    return [*meters * v["connections"], *leaks]


def brute_force(inputs, budget):
    """The best of every way to share the budget out in sixtieths."""

    def best_of_both(first, second):
        return np.array([(first[: total + 1] + second[total::-1]).max() for total in range(SHARES + 1)])

    return reduce(best_of_both, savings_by_spending(inputs, np.linspace(0, budget, SHARES + 1))).max()


@pytest.mark.parametrize("budget", [5e4, 4e5, 2e6])
@pytest.mark.parametrize("seed", range(6))
def test_brute_force_finds_nothing_better(seed, budget):
    inputs = random_towns(3, seed, supplied_m3_year=np.array([6e6, 8e6, 9e6]), mains_km=260, **GUIDES)
    chosen = plan(inputs, budget)
    spent = chosen[["extra_meters_brl_year", "extra_control_brl_year"]].to_numpy()
    assert spent.sum() <= budget * (1 + 1e-9)
    meters, leaks = (np.ravel(savings_by_spending(inputs, spent[:, [lever]])) for lever in (0, 1))
    assert chosen["saving_brl_year"].to_numpy() == pytest.approx(meters[:3] + leaks[3:], rel=1e-9, abs=1e-3)
    assert chosen["saving_brl_year"].sum() >= brute_force(inputs, budget) * (1 - 1e-3)


def test_it_pays_through_a_loss_to_defer_an_expansion_only_if_it_can_afford_to():
    inputs = random_towns(600, tariff_brl_m3=np.nan, **GUIDES)
    levels, today = economic_levels(inputs), split_losses(inputs)[0].real
    beyond_the_kink = (
        Systems.from_table(inputs).cost.years_to_expansion(today / inputs["consumption_l_conn_day"]) == 1
    )
    chosen = levels["flags"].eq("two_local_minima") & (levels["years_to_expansion"] > 1) & beyond_the_kink
    unspent = []
    for row in levels.index[chosen][:4]:
        full = plan(inputs.loc[[row]], 1e9).iloc[0]
        assert today[row] - full["real_cut_l_conn_day"] == pytest.approx(
            levels["real_optimal_l_conn_day"][row]
        )
        budget = full["extra_control_brl_year"] / 2
        short = plan(inputs.loc[[row]], budget).iloc[0]
        best = savings_by_spending(inputs.loc[[row]], np.linspace(0, budget, 2000))[1].max()
        assert short["saving_brl_year"] == pytest.approx(best, rel=1e-3, abs=1e-6)
        unspent.append(short["extra_control_brl_year"] < 0.99 * budget)
    assert any(unspent)


def test_an_ample_budget_takes_each_system_to_its_optimum_and_none_spends_nothing():
    inputs = towns(*({"supplied_m3_year": supply} | GUIDES for supply in (6.5e6, 9e6, 3.25e6, np.nan)))
    ample, none = plan(inputs, 1e12), plan(inputs, 0)
    assert list(ample["status"]) == ["funded", "funded", "at_optimum", "no_result"]
    assert list(ample["planned_l_conn_day"][:2]) == pytest.approx(
        list(economic_levels(inputs)["optimal_l_conn_day"][:2])
    )
    assert list(none["status"]) == ["unfunded", "unfunded", "at_optimum", "no_result"]
    assert list(none["saving_brl_year"]) == pytest.approx([0, 0, 0, np.nan], nan_ok=True)
    assert list(plan(inputs[2:], 1e6)["status"]) == ["at_optimum", "no_result"]
