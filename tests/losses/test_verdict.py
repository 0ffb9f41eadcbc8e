"""Where the model applies, the peers' target, the proposed target, and what a saving may count."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings

from cavalete.losses.budget import plan_rows
from cavalete.losses.model import peers, savings
from cavalete.losses.model.balance import water_balance
from cavalete.losses.model.results import economic_levels
from cavalete.losses.model.snis import supply_off_pct
from cavalete.losses.settings import Peers
from tests.losses.reference import SYSTEMS, TOWN, appraised, random_towns, towns

YEARLY = 20_000 * 0.365
MEANS = {"national_mean_l_conn_day": 400, "national_mean_pct": 36}


def test_each_reason_is_named_and_the_numbers_are_kept():
    cases = [
        ("applies", {"supply_off_pct": 9.9, "metered_connections_pct": 50, "exported_pct": 50}),
        ("intermittent_supply", {"supply_off_pct": 10}),
        ("few_meters", {"metered_connections_pct": 49}),
        ("bulk_supplier", {"exported_pct": 51}),
        ("intermittent_supply;few_meters", {"supply_off_pct": 50, "metered_connections_pct": 0}),
        ("implausible_result", {"supplied_m3_year": 40e6}),
        ("implausible_result", {"supplied_m3_year": 3.25e6}),
        ("implausible_result", {"tariff_brl_m3": 0.4}),
        ("implausible_result", {"billed_tariff_brl_m3": 0.01}),
        ("doubtful_data", {}),
        ("doubtful_data", {"last_year_l_conn_day": 150}),
        ("applies", {"last_year_l_conn_day": 1350}),
        ("no_result", {"tariff_brl_m3": np.nan}),
    ]
    inputs, grades = towns(*(change for _, change in cases)), list("BAAAAAAAACAAA")
    levels = appraised(inputs, grades).levels
    assert list(levels["applicability"]) == [expected for expected, _ in cases]
    assert list(levels["measure_first"][[0, 4]]) == ["", "intermittent_supply"]
    assert levels["target_l_conn_day"].equals(economic_levels(inputs)["target_l_conn_day"])
    lenient = appraised(inputs, grades, applicability={"supply_off_pct": 60, "doubtful_grades": ["D"]})
    assert list(lenient.levels["applicability"][[1, 4, 9]]) == ["applies", "few_meters", "applies"]


def test_time_without_supply_is_weighted_by_the_share_of_units_hit():
    rows = pd.DataFrame(
        [[2500, 10, 4380, 1000], [np.nan, 10, 876, 1000], [0, 0, np.nan, 1000], [np.nan] * 3 + [1000]],
        columns=["QD015", "QD021", "QD022", "AG003"],
    )
    assert list(supply_off_pct(rows)) == pytest.approx([12.5, 10, 0, np.nan], nan_ok=True)


def test_sums_orders_and_the_plan_rest_on_the_towns_where_the_model_applies():
    inputs = towns({}, {"production_cost_brl_m3": 3, "supply_off_pct": 40}, {"tariff_brl_m3": np.nan})
    levels, saved, *_ = appraised(inputs)
    (total,) = savings.total_savings(saved.assign(state="MG", input_grade="A"), "state").itertuples()
    assert (total.applicable_municipalities, total.applicable_connections, total.connections) == (1, 2e4, 6e4)
    assert total.applicable_saving_m3_year == saved["saving_m3_year"][0] < total.saving_m3_year
    assert saved["real_priority_brl_point"].idxmax() == 1
    assert list(saved["real_priority_rank"]) == [1, 2, 3]
    levels = levels.assign(name="", state="MG", input_grade="A")
    for stored in (levels, levels.drop(columns="applicability")):
        rows = plan_rows(inputs, stored, 1e5)
        assert list(rows["status"]) == ["funded", "not_applicable", "no_result"]
        assert rows["saving_brl_year"][1:].isna().all()
    assert list(plan_rows(inputs[1:], levels[1:], 1e5)["status"]) == ["not_applicable", "no_result"]


def with_peers(inputs):
    states = pd.Series(np.resize(["MG", "SP", "BA"], len(inputs)))
    fits = peers.fit_peers(inputs, states, np.ones(len(inputs), dtype=bool), Peers())
    return inputs.assign(**{name: fit.expected for name, fit in fits.items()}), fits, states


def test_a_towns_own_production_does_not_move_its_peers_target():
    before = random_towns(40)
    given = before[[*TOWN]].copy()
    after = given.copy()
    after.loc[0, ["supplied_m3_year", "production_cost_brl_m3"]] *= [1.3, 1 / 1.3]
    first, second = (
        appraised(with_peers(towns(*rows.to_dict("records")))[0]).levels for rows in (given, after)
    )
    assert second["target_l_conn_day"][0] > 1.1 * first["target_l_conn_day"][0]
    assert second["peer_target_l_conn_day"][0] == pytest.approx(first["peer_target_l_conn_day"][0], rel=1e-9)


def test_a_town_is_left_out_of_its_own_fit():
    inputs, _, states = with_peers(random_towns(40))
    design = peers.terms(inputs, states, np.ones(40, dtype=bool), Peers())
    penalty = np.diag(np.where(design.columns.str.contains("log_|constant"), 1e-3, np.sqrt(30)))
    observed = np.r_[np.log(inputs["current_l_conn_day"][1:]), np.zeros(len(penalty))]
    refitted = np.linalg.lstsq(np.vstack([design[1:], penalty]), observed)[0]
    assert inputs["peer_losses_l_conn_day"][0] == pytest.approx(np.exp(design.iloc[0] @ refitted))
    assert with_peers(random_towns(29))[1] == {}


def test_the_peers_target_is_the_guides_for_a_town_that_loses_what_its_peers_do():
    levels = appraised(
        towns({"peer_losses_l_conn_day": 200}, {"supplied_m3_year": 3.2e6 + 200 * YEARLY})
    ).levels
    assert levels["peer_target_l_conn_day"][0] == pytest.approx(levels["target_l_conn_day"][1])


@pytest.mark.parametrize(
    ("change", "keys", "binds", "year"),
    [
        ({}, {}, "economic", 2041),
        ({"supplied_m3_year": 4e6}, {"legal": MEANS}, "today", 2021),
        ({}, {"legal": MEANS}, "legal", 2034),
        ({}, {"legal": MEANS | {"national_mean_pct": 30}}, "legal", 2029),
        ({}, {"legal": {"schedule": "portaria_788"}}, "legal", 2033),
        ({}, {"legal": {"schedule": "portaria_788"}, "proposal": {"legal_year": 2030}}, "legal", 2026),
        ({}, {"legal": {"limit_l_conn_day": {2010: 250}}}, "legal", 2021),
        ({"peer_losses_l_conn_day": 150}, {"proposal": {"economic_target": "peers"}}, "peers", 2041),
    ],
)
def test_which_target_binds_and_when(change, keys, binds, year):
    (row,) = appraised(towns(change), **keys).levels.to_dict("records")
    column = {"today": "current", "economic": "target", "peers": "peer_target", "legal": "legal_limit"}[binds]
    assert (row["proposed_target_binds"], row["proposed_target_year"]) == (binds, year)
    assert row["proposed_target_l_conn_day"] == row[f"{column}_l_conn_day"]


def test_the_limit_in_percent_is_met_by_the_volumes_of_the_target_year():
    found = appraised(towns({"service_m3_year": 1e5}), legal=MEANS)
    row, parts = found.levels.iloc[0], found.proposed.set_index("component")
    cut = parts["base_m3_year"] - parts["target_m3_year"]
    produced, consumed = 6.5e6 - cut["real"], 3.2e6 + cut["apparent"]
    assert 100 * (produced - 1e5 - consumed) / (produced - 1e5) == pytest.approx(25, abs=1e-4)
    assert (row["proposed_target_pct"], row["above_legal_limit"]) == (pytest.approx(25), True)
    assert parts.loc["non_revenue", "target_pct"] == pytest.approx(100 * (1 - consumed / produced), abs=0.006)
    assert parts.loc["non_revenue", "base_m3_year"] == 3.3e6


@settings(max_examples=10)
@given(SYSTEMS)
def test_the_proposal_is_within_every_bound_and_its_parts_add_up(inputs):
    levels, saved, _, _, proposed = appraised(inputs, legal=MEANS)
    levels = levels.dropna(subset="proposed_target_l_conn_day")
    lowest = levels[["current_l_conn_day", "target_l_conn_day"]].min(axis=1).clip(upper=260)
    assert (levels["proposed_target_l_conn_day"] <= lowest).all()
    assert not (levels["proposed_target_pct"] > 25 + 1e-9).any()
    parts = {name: rows.drop(columns="component") for name, rows in proposed.groupby("component")}
    if parts:
        assert np.allclose(parts["real"] + parts["apparent"], parts["losses"], atol=1.01)
    ends = proposed[
        ["target_low_l_conn_day", "target_l_conn_day", "target_high_l_conn_day", "base_l_conn_day"]
    ]
    assert (np.diff(ends) >= -0.011).all()
    assert not (saved["saving_low_m3_year"] > saved["saving_m3_year"]).any()


def test_only_what_meters_recover_is_priced():
    split = {"reported_real_pct": 50}
    inputs = towns(
        split | {"reported_unauthorised_pct": 30},
        split | {"reported_unauthorised_pct": 100},
        split | {"reported_unauthorised_pct": 30, "metered_connections_pct": 0},
        split | {"reported_unauthorised_pct": 30, "billed_tariff_brl_m3": 3},
    )
    levels, saved, *_ = appraised(inputs)
    assert list(water_balance(inputs)["unauthorised_m3_year"][:2]) == pytest.approx([0.495e6, 1.65e6])
    by_meters = saved["apparent_saving_m3_year"] - saved["unpriced_saving_m3_year"]
    at_edge = levels["submetering_upper_2_5_pct"][0] / 100 * 3.2e6 / 0.88
    assert 0 < by_meters[0] <= 0.7 * 1.65e6 - at_edge
    assert list(saved["revenue_gain_brl_year"]) == pytest.approx([3.9 * by_meters[0], 0, 0, 3 * by_meters[0]])
    assert list(saved["extra_meters_brl_year"][1:3]) == [0, 0]
    assert saved["saving_m3_year"].nunique() == 1


def test_freed_capacity_is_worth_no_more_than_building_it():
    inputs = towns({"gad": 0.95}, {"gad": 0.95, "freed_capacity_factor": 1e6})
    saved = appraised(inputs).savings
    consumed = inputs["consumption_m3_year"][0]
    works = 16_232 * (consumed / 365 * 1.008 * 1.3 * 1.2) ** 0.7808
    built = 0.07 / (1 - 1.07**-15) * works * saved["real_saving_m3_year"][0] / consumed
    assert saved["expansion_saving_brl_year"][0] == pytest.approx(built, rel=0.2)
    assert saved["expansion_saving_brl_year"][0] <= built * (1 + 1e-9) < saved["expansion_saving_brl_year"][1]


def test_the_range_of_a_saving_is_its_values_at_the_measured_capacities():
    saved = appraised(towns({}, {"gad": 0.5}), measured_gads=(1.2, 0.2)).savings
    at_each = appraised(towns(*({"gad": gad} for gad in (0.3, 0.5, 0.7, 0.9, 1.1)))).savings
    for unit in ("m3_year", "brl_year"):
        ends = saved[[f"saving_{end}_{unit}" for end in ("low", "expected", "high")]]
        assert list(ends.iloc[0]) == pytest.approx(
            list(at_each[f"saving_{unit}"].agg(["min", "mean", "max"]))
        )
        assert list(ends.iloc[1]) == [saved[f"saving_{unit}"][1]] * 3
