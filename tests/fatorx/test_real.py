"""Fator X on the real files, against the figures of a separate implementation."""

import io

import pandas as pd
import pytest
from numpy.testing import assert_allclose

from benchmarks.frontiers import with_outputs
from cavalete.store.reading import load
from tests.frontier.test_bootstrap import coverage_and_width


@pytest.fixture(scope="module")
def companies(real_home):
    return load(real_home, "fator_x", 2021).set_index("acronym")


@pytest.mark.parametrize(
    ("name", "score", "group"), [("CAESB", 0.9698, 3), ("CORSAN", 0.3705, 1), ("SABESP", 1, 4)]
)
def test_scores_and_groups(companies, name, score, group):
    assert companies.loc[name, "dea_score"] == pytest.approx(score, abs=5e-5)
    assert companies.loc[name, "efficiency_group"] == group


def test_x_is_x_o_and_partial_without_the_regulator(companies):
    assert companies["x_pct"].count() == 26
    assert companies.loc["CAESB", "x_pct"] == pytest.approx(1 + 0.210, abs=5e-4)
    assert companies["x_partial"].all()
    assert set(companies.index[companies["flags"].str.contains("out_of_delta_ed")]) == {"COPANOR", "DEPASA"}


def test_the_six_readings_reach_each_company(real_home):
    expected = {
        "deflated_iqr_3": 0.210,
        "deflated_iqr_1_5": 0.015,
        "deflated_no_outlier_rule": 0.417,
        "nominal_iqr_3": -0.955,
        "nominal_iqr_1_5": -1.075,
        "nominal_no_outlier_rule": -0.727,
    }
    readings = load(real_home, "fator_x_readings", 2021).set_index("reading")["delta_ed_pct"]
    assert readings[list(expected)].to_dict() == pytest.approx(expected, abs=5e-4)
    scenarios = load(real_home, "fator_x_scenarios", 2021).query("acronym == 'CAESB'").set_index("scenario")
    assert (scenarios["x_pct"][list(expected)] - 1).to_dict() == pytest.approx(expected, abs=5e-4)
    assert scenarios["test"].value_counts().to_dict() == {
        "without_peer": 25,
        "without_year": 20,
        "reading": 11,
    }


def test_every_interval_of_every_year_is_inside_zero_and_one(real_home):
    table = load(real_home, "dea_intervals").dropna(subset="score")
    assert table["year"].nunique() >= 27
    assert table.eval("0 <= score_lower < bias_corrected_score < score_upper == score <= 1").all()


def test_the_command_gives_the_published_intervals(cli, real_home, tmp_path):
    table = load(real_home, "dea_variables", 2021).pivot(index="acronym", columns="variable", values="value")
    table.to_csv(tmp_path / "units.csv")
    sides = "--inputs", "staff,other_costs", "--outputs", "water_consumed,sewage_treated"
    found = pd.read_csv(
        io.StringIO(cli("dea", tmp_path / "units.csv", *sides, "--intervals", "--decimal", "point").stdout)
    )
    published = load(real_home, "dea_intervals", 2021).set_index("acronym").loc[found["acronym"]]
    assert_allclose(found[["lower", "upper"]], published[["score_lower", "score_upper"]], rtol=1e-6)


def test_intervals_hold_on_the_real_outputs(real_home):
    outputs = load(real_home, "dea_variables", 2021).query("role == 'output'")
    y = outputs.pivot(index="provider_code", columns="variable", values="value")[
        ["water_consumed", "sewage_treated"]
    ]
    inside, width = coverage_and_width(with_outputs(y.to_numpy(float)))
    assert inside >= 0.88
    assert width <= 0.6


def test_the_public_implementations_figure_for_2019(real_home):
    steps = load(real_home, "fator_x_bridge", 2019)["delta_ed_pct"]
    assert steps.tolist()[-2:] == pytest.approx([-0.150, 0.576], abs=5e-4)
    readings = load(real_home, "fator_x_readings", 2019).set_index("reading")["delta_ed_pct"]
    assert (readings["deflated_iqr_3"], readings["company_fences"]) == (steps.iloc[0], steps.iloc[-1])


def test_the_standard_error_of_delta_ed(companies):
    assert companies.loc["CAESB", "delta_ed_se_pct"] == pytest.approx(0.67, abs=0.005)


def test_2024_rests_on_the_last_three_years_with_data(real_home):
    table = load(real_home, "fator_x", 2024).set_index("acronym")
    assert table["x_pct"].count() == 26
    assert table["x_pct"][["CAESB", "SABESP"]].tolist() == pytest.approx([1.225, 0.725], abs=5e-4)
    assert table["years_used"][["CAESB", "SANEPAR"]].tolist() == ["2020, 2021, 2024", "2020, 2021"]
    restored = load(real_home, "fator_x_break", 2024).query("status != 'comparable'")
    assert (len(restored), (table["restored_group"] != table["efficiency_group"]).sum()) == (5, 3)
    assert set(table["input_grade"][restored.query("status == 'incomparable'")["acronym"]]) <= {"C", "D"}


def test_five_companies_score_one_on_estimated_volume(real_home):
    scores = load(real_home, "dea_scores", 2021)
    estimated = scores["acronym"][scores["frontier_reasons"].str.contains("estimated_volume")]
    assert set(estimated) == {"CAESA", "CAEMA", "CEDAE", "DEPASA", "CAER"}
    assert load(real_home, "fator_x_robustness", 2021).eval("metered_group != efficiency_group").sum() == 11
