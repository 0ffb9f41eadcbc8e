"""Savings, the water balance, deadlines and the legal limits."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings

from cavalete.losses.legal_settings import LegalTargets
from cavalete.losses.model import savings
from cavalete.losses.model.balance import water_balance
from cavalete.losses.model.legal import legal_standing
from cavalete.losses.model.providers import main_water_provider
from tests.losses.reference import SYSTEMS, appraised, real_cost, surplus, towns

LEGAL = LegalTargets(national_mean_l_conn_day=400, national_mean_pct=36)


def outlook(inputs, legal=LEGAL):
    return appraised(inputs, legal=legal)[:4]


def test_the_saving_is_the_change_in_the_two_curves():
    inputs = towns({"reported_real_pct": 70, "freed_capacity_factor": 1e6})
    levels, saved = (table.iloc[0] for table in outlook(inputs)[:2])
    through, consumed = inputs["through_meters_l_conn_day"][0], inputs["consumption_l_conn_day"][0]
    lost = 3.3e6 / 20_000 / 0.365
    avoidable = [
        (0.3 * lost - 0.00720925 * 0.88 * through) / through,
        levels["submetering_upper_2_5_pct"] / 100,
    ]
    shares = [0.7 * lost / (consumed + 0.7 * lost), levels["real_upper_2_5_pct"] / 100]
    gained = np.diff(surplus(inputs, np.array([avoidable]) - 0.04)) * 20_000
    assert saved["split_source"] == "reported"
    assert saved["saving_m3_year"] == pytest.approx(3.3e6 - levels["target_l_conn_day"] * 20_000 * 0.365)
    assert saved["saving_brl_year"] == pytest.approx(
        (gained - np.diff(real_cost(inputs, np.array([shares])))).item()
    )


def test_eq_85_and_86_put_the_dearer_system_first():
    levels, saved, *_ = outlook(towns({}, {"production_cost_brl_m3": 3, "tariff_brl_m3": 2}))
    width = levels["real_upper_5_pct"] - levels["real_lower_5_pct"]
    assert list(saved["real_priority_brl_point"] * width) == pytest.approx(list(levels["real_cost_brl_year"]))
    assert list(saved["real_priority_rank"]) == [2, 1]
    assert list(saved["apparent_priority_rank"]) == [1, 2]


def test_totals_count_a_municipality_without_a_target_and_add_nothing_for_it():
    _, saved, *_ = outlook(towns({}, {}, {"tariff_brl_m3": np.nan}, {"tariff_brl_m3": np.nan}))
    totals = savings.total_savings(
        saved.assign(state=["MG", "MG", "MG", "SP"], input_grade=list("ACDA")), "state"
    )
    assert totals[["municipalities", "municipalities_with_result"]].to_numpy().tolist() == [[3, 2], [1, 0]]
    assert list(totals["saving_brl_year"]) == pytest.approx(
        [2 * saved["saving_brl_year"][0], np.nan], nan_ok=True
    )
    assert list(totals["doubtful_saving_m3_year"]) == pytest.approx(
        [saved["saving_m3_year"][1], np.nan], nan_ok=True
    )


@settings(max_examples=10)
@given(SYSTEMS)
def test_the_balance_adds_up_and_the_path_falls_to_the_target(inputs):
    balance = water_balance(inputs)
    parts = ["billed", "unbilled_authorised", "unauthorised", "meter_error", "real"]
    volumes = balance[[f"{part}_m3_year" for part in parts]]
    assert (volumes >= -1e-6).all(axis=None)
    assert list(volumes.sum(axis=1)) == pytest.approx(list(inputs["supplied_m3_year"]))
    levels, _, periods, path = outlook(inputs)
    for row, steps in path.groupby(level=0):
        losses, today = steps["losses_l_conn_day"].to_numpy(), levels["current_l_conn_day"][row]
        assert losses[0] == pytest.approx(today, abs=0.006)
        assert (np.diff(losses) <= 0).all()
        reached = losses[periods["years_to_target"][row] :]
        assert reached == pytest.approx(min(today, levels["target_l_conn_day"][row]), abs=0.006)


def test_the_guides_meter_life_and_renewal_rates():
    # Chapter 7's meters average 4.5 years, last 9 and are renewed at 11% a year.
    revenue = towns()["net_tariff_brl_m3"][0] * towns()["through_meters_l_conn_day"][0] * 0.365
    *_, periods, _ = outlook(
        towns({"meter_cost_brl": 2 * revenue * 0.045**2 / 0.01, "network_life_years": 50})
    )
    expected = {"meter_life_years": 9, "meter_transition_years": 4.5, "meter_renewal_pct_year": 100 / 9}
    expected |= {
        "network_renewal_pct_year": 2,
        "network_transition_years": 25,
        "transition_renewal_pct_year": 4,
    }
    assert periods.loc[0, list(expected)].to_dict() == pytest.approx(expected)


def test_the_legal_limits_follow_the_schedule_down_to_their_floors():
    inputs = towns({"pressure_share_pct": 100, "reported_real_pct": 100})
    *_, periods, path = outlook(inputs)
    shares = np.array([100, 100, 95, 95, 90, 90, 85, 85, 80, 80, 75, 75, 70, 65]) / 100
    assert list(path["path_year"]) == list(range(2021, 2035))
    assert list(path["legal_limit_l_conn_day"]) == pytest.approx(400 * shares)
    assert list(path["legal_limit_pct"]) == pytest.approx([*36 * shares[:-1], 25])
    assert path["legal_gap_l_conn_day"].iloc[0] == pytest.approx(3.3e6 / 7300 - 400, abs=0.006)
    assert path["legal_gap_points"].iloc[0] == pytest.approx(100 * 3.3 / 6.5 - 36, abs=0.006)
    assert periods["years_to_target"][0] == 3
    coverage = pd.DataFrame({"IN055": [100], "IN056": [60], "IN046": [np.nan]})
    standing = legal_standing(path, coverage, LEGAL).filter(regex="water|sewer").iloc[0]
    assert list(standing) == pytest.approx([0, 30, np.nan], nan_ok=True)
    assert outlook(inputs, LegalTargets())[-1]["legal_limit_pct"].isna().all()


def test_a_municipality_counts_for_the_provider_of_most_of_its_water():
    providers = pd.DataFrame(
        {"acronym": ["STATE", "SEWERS", "TOWN", "VILLAGE"], "AG002": [1e6, np.nan, 900, 100]},
        index=[31062000, 31001011, 31002011, 31003011],
    )
    listed = [
        "31001011;31062000",
        "31002011;31062000",
        "31003011;31062000",
        "31004011;31062000",
        "31005011",
        None,
    ]
    rows = pd.DataFrame({"providers": listed, "AG002": 1000.0, "acronym": [None] * 4 + ["OWN", None]})
    main = main_water_provider(rows, providers)
    assert list(main["acronym"].fillna("")) == ["STATE", "TOWN", "STATE", "STATE", "OWN", ""]
    assert list(main["provider_code"].fillna(0)) == [31062000, 31002011, 31062000, 31062000, 31005011, 0]
