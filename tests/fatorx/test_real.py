"""Fator X of 2021 on the real files, against the figures of a separate implementation."""

import pytest

from cavalete.store.reading import load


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
    assert readings.to_dict() == pytest.approx(expected, abs=5e-4)
    scenarios = load(real_home, "fator_x_scenarios", 2021).query("acronym == 'CAESB'").set_index("scenario")
    assert (scenarios["x_pct"][list(expected)] - 1).to_dict() == pytest.approx(expected, abs=5e-4)
    assert scenarios["test"].value_counts().to_dict() == {
        "without_peer": 25,
        "without_year": 20,
        "reading": 9,
    }


def test_every_interval_of_every_year_is_inside_zero_and_one(real_home):
    table = load(real_home, "dea_intervals").dropna(subset="score")
    assert table["year"].nunique() >= 27
    assert table.eval("0 < score_lower < bias_corrected_score < score_upper <= score <= 1").all()
