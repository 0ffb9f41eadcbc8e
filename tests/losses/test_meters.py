"""Meter studies (ProEESA 2021, Tables 40-45), and the life of meters by class."""

import json

import numpy as np
import pandas as pd
import pytest

from cavalete.losses.model import meters
from cavalete.losses.model.balance import water_balance
from cavalete.losses.model.inputs import complete

TABLE_45 = {
    "submetering_pct": [5, 6.5, 8, 10, 11.5, 13.5],
    "metered_m3_year": [2_600_000, 2_558_947, 2_517_895, 2_463_158, 2_422_105, 2_367_368],
}


def test_tables_40_to_44(cli, examples):
    study = json.loads(cli("meters", examples / "meter-study.csv", "--json").stdout)
    strata = pd.DataFrame(study["strata"])
    assert list(strata["share_pct"].round()) == [23, 16, 8, 5, 2, 1, 24, 8, 6, 4, 2, 1]
    assert "".join(strata["code_letter"]) == "MMMLKKMMLLKK"
    assert list(strata["error_pct"].round(1)) == [
        -9.2,
        -8.9,
        -9,
        -9.5,
        -9,
        -8.3,
        -9.2,
        -8.5,
        -8.3,
        -8.4,
        -8.4,
        -8.8,
    ]
    assert (study["meters"], study["sample"]) == (125_681, 2675)
    assert (round(study["error_pct"], 2), round(study["performance_index_pct"], 2)) == (-8.96, 91.04)
    assert "-8,96" in cli("meters", examples / "meter-study.csv", "--lang", "pt").stdout


def test_a_local_profile_of_consumption(cli, examples):
    found = cli("meters", examples / "meter-study.csv", "--json", "--weights", "100,0,0,0,0,0,0,0,0,0")
    assert json.loads(found.stdout)["strata"][0]["error_pct"] == -20


def test_table_45():
    shared = {"connections": 20_000, "supplied_m3_year": 3.6e6, "frauds_per_1000": 0, "clandestine_pct": 0}
    years = complete(pd.DataFrame(TABLE_45 | shared))
    assert list(years["consumption_m3_year"]) == pytest.approx([2_736_842] * 6, abs=1)
    assert list(water_balance(years)["real_m3_year"]) == pytest.approx([863_158] * 6, abs=1)
    aged = meters.ageing(years.iloc[0], np.array(TABLE_45["submetering_pct"]))
    assert list(aged["metered_m3_year"].round()) == TABLE_45["metered_m3_year"]
    assert list(aged["losses_l_conn_day"].round(1)) == [137.0, 142.6, 148.2, 155.7, 161.4, 168.9]
    assert list(aged["losses_pct"].round(1)) == [27.8, 28.9, 30.1, 31.6, 32.7, 34.2]
    assert list(aged["submetering_l_conn_day"].round(1)) == [18.7, 24.4, 30.0, 37.5, 43.1, 50.6]


def test_the_drift_of_table_45():
    study = meters.meter_study(
        pd.DataFrame({"age_years": range(6), "error_pct": -np.array(TABLE_45["submetering_pct"])})
    )
    # By hand: Σ(t − 2.5)·ℓ / Σ(t − 2.5)² = 29.75 / 17.5.
    assert study.meter_drift_pct_year == pytest.approx(1.7)
    assert study.unavoidable_submetering_pct == pytest.approx(54.5 / 6 - 1.7 * 2.5)


def test_a_register_falls_into_strata_that_count_by_their_size():
    register = pd.DataFrame(
        {
            "type": ["multi"] * 30 + ["single"] * 11,
            "consumption_m3_month": [10] * 30 + [31] * 10 + [12],
            "age_years": [2] * 30 + [9] * 10 + [5],
            "error_pct": [-4, -6, *[None] * 28, *[-13] * 10, None],
        }
    )
    study = meters.meter_study(register)
    assert study.strata[["stratum", "meters", "sample"]].to_numpy().tolist() == [
        ["multi, 0-10 m³, 0-4 y", 30, 8],
        ["single, 10-30 m³, 4-7 y", 1, 1],
        ["single, >30 m³, >7 y", 10, 3],
    ]
    assert (study.error_pct, study.meters_in_tested_strata) == (pytest.approx(-7), 40)


def test_a_class_that_uses_four_times_the_water_keeps_its_meters_half_as_long(example):
    inputs = example("municipio-a").tables["loss_inputs"].iloc[0]
    monthly = 0.130 * 3 * 365 / 12
    classes = pd.DataFrame({"consumption_m3_month": [monthly, 4 * monthly], "meters": 58})
    blank = dict.fromkeys(["meter_cost_brl", "meter_drift_pct_year", "net_tariff_brl_m3"])
    lives = meters.class_lives(classes.assign(**blank), inputs)
    assert list(lives["meter_life_years"]) == pytest.approx([5.8, 2.9], abs=0.01)
    assert list(lives["meters_per_year"]) == pytest.approx([10, 20], abs=0.03)


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        ("stratum,meters\na,10\nb,0", (), "row 3: `meters` must be from 1"),
        ("stratum,meters\na,10\nb,", (), "row 3: `meters` is empty"),
        ("stratum,meters,error_10_pct\na,10,-3", (), "row 2: `error_2_5_pct` is missing"),
        ("stratum,meter\na,10", (), "Did you mean `meters`?"),
        ("colour,shape\nred,round", (), "holds no meters"),
        ("stratum,meters\na,10", ("--weights", "50,40"), "add up to 90"),
        ("stratum,meters\na,10", ("--ages", "7,4"), "above the one before"),
        ("stratum,meters\na,10", ("--bands", "x"), "not a list of numbers"),
    ],
)
def test_a_bad_register_is_refused(cli, tmp_path, table, options, message):
    (tmp_path / "meters.csv").write_text(table + "\n", encoding="utf-8")
    result = cli("meters", tmp_path / "meters.csv", *options)
    assert result.exit_code == 2
    assert message in result.stderr
