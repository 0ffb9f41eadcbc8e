"""The worked examples and tables of ProEESA's guide (2021)."""

import math

import numpy as np
import pandas as pd
import pytest

from cavalete.losses.files.system import study_file
from cavalete.losses.margins import Margins
from cavalete.losses.model import fraud, regional, sensitivity
from cavalete.losses.model.gad import municipal_gad
from cavalete.losses.model.inputs import complete
from cavalete.losses.model.results import economic_levels
from cavalete.losses.model.systems import Systems
from tests.losses.reference import TOWN, towns


def test_municipio_a(example):
    levels = example("municipio-a").row("economic_losses")
    assert round(levels["avoidable_optimal_pct"], 2) == 2.90
    assert round(levels["submetering_optimal_pct"], 2) == 6.90
    assert round(levels["apparent_optimal_l_conn_day"], 2) == 26.92
    assert levels["status"] == "apparent_only"


def test_afua_and_its_plateaus(example):
    levels = example("afua").row("economic_losses")
    assert round(levels["submetering_optimal_pct"], 2) == 8.60
    assert round(levels["submetering_optimal_l_conn_day"], 1) == 38.8
    edges = [levels[f"submetering_{edge}_pct"] for edge in ("lower_2_5", "upper_2_5", "lower_5", "upper_5")]
    assert edges == pytest.approx([6.34, 13.02, 5.80, 15.73], abs=0.01)
    # The guide prints the next point of a grid of 0.1.
    assert edges == pytest.approx([6.40, 13.10, 5.90, 15.80], abs=0.101)


@pytest.mark.parametrize(
    ("name", "doubled", "halved", "on_doubling", "on_halving"),
    [
        ("meter_cost_brl", 10.51, 7.25, 0.152, 0.214),
        ("meter_drift_pct_year", 10.51, 7.25, 0.152, 0.214),
        ("net_tariff_brl_m3", 7.25, 10.51, -0.107, -0.303),
        ("through_meters_l_person_day", 7.25, 10.51, -0.107, -0.303),
        ("people_per_connection", 7.25, 10.51, -0.107, -0.303),
        ("unavoidable_submetering_pct", 12.60, 6.60, 0.317, 0.317),
    ],
)
def test_tables_16_to_18(example, name, doubled, halved, on_doubling, on_halving):
    row = example("afua").tables["loss_sensitivity"].set_index(["level", "input"]).loc["apparent", name]
    assert [row["optimum_doubled_pct"], row["optimum_halved_pct"]] == pytest.approx(
        [doubled, halved], abs=0.015
    )
    # The tables divide by 12.60%, where eq. 87 has the optimum, 8.60%. They print no signs; Table 18 does.
    printed = np.array([row["elasticity_doubled"], row["elasticity_halved"]]) * 8.60 / 12.60
    assert printed == pytest.approx([on_doubling, on_halving], abs=0.001)


def test_table_19(example):
    # The guide prints the tariff as 1.94, but its double as 3.87.
    inputs = example("afua").tables["loss_inputs"].assign(net_tariff_brl_m3=3.87 / 2)
    bounds = sensitivity.bounds(inputs, Margins()).iloc[0]
    ends = ("favourable", "unfavourable")
    assert [bounds[f"submetering_{end}_pct"] for end in ends] == pytest.approx([6.83, 10.88], abs=0.01)
    # The inputs are printed to three digits.
    assert [bounds[f"submetering_{end}_l_conn_day"] for end in ends] == pytest.approx(
        [30.84, 49.09], rel=0.001
    )


def test_table_9(example):
    curve = Systems.from_table(example("municipio-b").tables["loss_inputs"]).cost
    shares = np.array([0.07, 0.10, 0.13, 0.157, 0.17, 0.20, 0.25])
    leakage = shares / (1 - shares)
    production = [90_967_742, 94_000_000, 97_241_379, 100_355_872, 101_927_711, 105_750_000, 112_800_000]
    expansion = [17_493_638, 22_168_901, 28_539_912, 36_361_254, 41_081_335, 55_249_419, 95_267_870]
    control = [-253_645_643, 105_442_948, 41_953_236, 26_577_018, 22_428_403, 16_257_320, 10_784_355]
    assert curve.production(leakage) == pytest.approx(production, abs=1)
    # The last column has t = 0, which the guide's own floor of one year forbids.
    assert curve.expansion(leakage) == pytest.approx([*expansion[:-1], expansion[-1] / 1.07], abs=1)
    assert curve.control(leakage)[1:] == pytest.approx(control[1:], rel=0.01)
    assert curve.control(leakage)[0] < 0


def test_municipio_b_beats_the_guides_seven_trials(example):
    levels = example("municipio-b").row("economic_losses")
    assert round(levels["real_optimal_pct"], 2) == 15.13
    assert round(levels["real_cost_brl_year"]) == 162_983_998
    assert round(levels["real_optimal_l_conn_day"]) == 129


def test_the_cost_of_control_from_its_parts():
    inputs = complete(regional.state_values(pd.Series(["AC", "AL", "AM"]), 1.0))
    acre = {
        **{"survey_cost_brl_km": 683.24, "main_repair_brl": 648.45, "service_repair_brl": 623.887},
        **{"repair_cost_brl_km": 292.79, "renewal_cost_brl_km": 817.15, "control_cost_brl_km": 1993.18},
    }
    assert inputs.loc[0, list(acre)].to_dict() == pytest.approx(acre, abs=0.006)
    assert list(inputs["control_cost_brl_km"]) == pytest.approx([1993.18, 1977.87, 2164.10], abs=0.03)


def test_eq_94_adds_the_service_pipes_to_the_survey():
    prices = {"survey_price_brl_km": 370, "connections": 1000, "mains_km": 10}
    plain, with_services = complete(pd.DataFrame([prices, prices | {"surveyed_service_m": 20}]))[
        "survey_cost_brl_km"
    ]
    assert with_services == pytest.approx(plain * (10 + 1000 * 0.020) / 10)


def test_state_prices_follow_the_ipca_and_nothing_else_does():
    base, dearer = (
        complete(regional.state_values(pd.Series(["PA"]), factor)).iloc[0] for factor in (1.0, 2.0)
    )
    assert base["meter_cost_brl"] == pytest.approx(135.04, abs=0.005)
    for name in ("meter_cost_brl", "expansion_k_brl", "control_cost_brl_km"):
        assert dearer[name] == pytest.approx(2 * base[name])
    assert [dearer["expansion_b"], dearer["expansion_period_years"]] == [0.7314, 5]


def test_table_27_from_table_26():
    printed = {
        **{"Centro-Oeste": (233_727, 0.4767), "Nordeste": (27_579, 0.7023), "Norte": (17_802, 0.7314)},
        **{"Sudeste": (16_232, 0.7808), "Sul": (21_506, 0.7505)},
    }
    fitted, mended = regional.refit_regions(mended=False), regional.refit_regions(mended=True)
    for region, (k, b) in printed.items():
        assert fitted[region].k == pytest.approx(k, rel=0.001)
        assert fitted[region].b == pytest.approx(b, abs=0.0001)
        assert mended[region].b > b + 0.03


def test_the_guides_volume_of_fraud():
    town = towns().iloc[0]
    metered = TOWN["metered_m3_year"]
    assert town["current_fraud_l_conn_day"] * 20_000 * 0.365 == pytest.approx(0.00470925 * metered)
    assert town["consumption_m3_year"] == pytest.approx(metered * (1 / 0.88 + 0.00470925 + 0.0025))


def test_the_economic_level_of_fraud():
    cost = fraud.inspection_cost(salary=2200, travel=700, inspections_per_day=10)
    assert cost == pytest.approx(36_300 / 2420)
    town = towns({"inspection_cost_brl": cost, "fraud_fine_brl": 100}).iloc[0]
    monthly = 3_200_000 / 20_000 / 12
    found = 6 * monthly * 1.5 * 0.7 + 6 * monthly * 6.0 * 0.65 + 100
    assert town["economic_frauds_per_1000"] == pytest.approx(1000 * 15 / found)
    assert town["fraud_l_conn_day"] == pytest.approx(town["current_fraud_l_conn_day"] * 1000 * 15 / found / 3)


def test_eq_64_brings_the_expansion_forward():
    inputs = towns({"gad": 0.6}, {"gad": 0.6, "exponential_growth": True})
    spare = inputs["capacity_ratio"][0] / 1.2 - 1 / (1 - 0.2)
    years = Systems.from_table(inputs).cost.years_to_expansion(np.array([0.25, 0.25]))
    assert years == pytest.approx([spare / 0.008, math.log(spare + 1, 1.008)])


def test_a_known_project_on_a_known_date_leaves_the_optimum_of_production_and_control():
    inputs = towns({"expansion_project_brl": 5e7, "expansion_in_years": 4})
    levels, town = economic_levels(inputs).iloc[0], inputs.iloc[0]
    assert levels["expansion_brl_year"] == pytest.approx(0.109795 * 5e7 / 1.07**4, rel=1e-5)
    per_km = town["consumption_m3_year"] / 365 / 260
    best = town["background_leakage_m3_km_day"] + math.sqrt(
        2000 * town["unreported_leakage_m3_km_day"] / 0.7 / 365
    )
    assert levels["real_optimal_pct"] == pytest.approx(100 * best / (per_km + best))


@pytest.mark.parametrize(
    ("values", "weights", "expected"),
    [
        ([0.4, "<1", ">>1", "ND"], [None] * 4, (0.4 + 0.8 + 2.5) / 3),
        ([0.4, "<1"], [3, 1], 0.5),
        (["ND", "needs_new_source"], [None, None], 1.5),
        (["satisfactory", 1.1], [None, None], 1.1),
        (["ND"], [None], None),
    ],
)
def test_anas_marks(values, weights, expected):
    assert municipal_gad(values, weights) == pytest.approx(expected)


def test_the_tables_of_a_file_work_out_its_keys(example):
    study = example("vila-exemplo")
    inputs = study.row("loss_inputs")
    assert inputs["gad"] == pytest.approx((0.62 * 900 + 0.8 * 320) / 1220)
    assert inputs["expansion_k_brl"] * 25_000 ** inputs["expansion_b"] == pytest.approx(52e6)
    assert inputs["network_age_years"] == pytest.approx(16)
    assert inputs["submetering_pct"] == pytest.approx(8.96, abs=0.005)
    origins = [
        study.origins[name] for name in ("connections", "gad", "growth_pct_year", "bdi_pct", "capacity_ratio")
    ]
    assert origins == ["file", "worked_out", "state", "assumed", "derived"]


def test_a_file_may_give_a_mark_and_ask_for_the_refitted_curve(system_file):
    keys = {"state": "rs", "year": 2019, "expansion_curve": "refitted", "gad": ">>1"}
    inputs = study_file(system_file(TOWN | keys | {"expansion_k_brl": None, "expansion_b": None})).row(
        "loss_inputs"
    )
    assert (inputs["gad"], inputs["capacity_assumed"]) == (2.5, False)
    assert (inputs["expansion_k_brl"], inputs["expansion_b"]) == regional.refit_regions(mended=True)["Sul"]
