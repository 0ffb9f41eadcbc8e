"""The productivity study and the municipal scores that the real files give."""

import numpy as np
from numpy.testing import assert_allclose

from cavalete.prices import IPCA
from cavalete.store.reading import load
from tests.frontier.second_method import multiplier_scores


def test_the_malmquist_index_of_2021_by_a_second_method(real_home):
    table = load(real_home, "malmquist", 2021)
    periods = []
    for year in (2020, 2021):
        rows = load(real_home, "providers", year).set_index("provider_code").loc[table["provider_code"]]
        sides = rows[["FN015"]] / IPCA[year], rows[["AG002", "ES002", "AG011", "ES007"]]
        periods.append(tuple(side.to_numpy(float) / 1e5 for side in sides))
    last, now = periods
    ratios = [
        multiplier_scores(*now, "crs", reference=frontier)
        / multiplier_scores(*last, "crs", reference=frontier)
        for frontier in periods
    ]
    assert table["malmquist_index"].count() == 26
    assert_allclose(table["malmquist_index"], np.sqrt(ratios[0] * ratios[1]), rtol=1e-7)


def test_every_municipality_has_a_score_or_a_reason(real_home):
    table = load(real_home, "municipal_efficiency", 2021).set_index("municipality_code")
    scored = table[table["status"] == "ok"]
    assert len(table) == 5570
    assert table["score"].count() == len(scored) > 4000
    assert table["efficient"][scored["nearest_peer_code"]].all()

    towns = load(real_home, "municipalities", 2021).set_index("municipality_code").loc[scored.index]
    x, y = (
        towns[side].fillna(0).to_numpy(float) for side in (["FN015"], ["AG002", "AG010", "ES002", "ES006"])
    )
    x, y = x / np.median(x), y / y.mean(axis=0)
    some = x[:, 0].argsort()[np.linspace(0, len(x) - 1, 8).astype(int)]
    assert_allclose(
        scored["score"].iloc[some], multiplier_scores(x[some], y[some], reference=(x, y)), rtol=1e-6
    )


def test_a_cost_that_halves_for_one_year_loses_its_grade(real_home):
    for name in ("malmquist", "productivity"):
        assert load(real_home, name, 2012).set_index("acronym").loc["SANEATINS", "input_grade"] == "C"


def test_caesb_in_the_two_studies(real_home):
    row = load(real_home, "efficiency_comparison", 2021).set_index("acronym").loc["CAESB"]
    assert (row["adasa_score"], round(row["arsesp_score"], 2), row["reason"]) == (1, 0.49, "inputs")
    assert load(real_home, "productivity", 2021)["flags"].str.contains("technical_change_uncertain").all()
