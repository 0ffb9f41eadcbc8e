"""The DEA of municipalities."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from cavalete.productivity.model.municipalities import score_municipalities
from cavalete.productivity.municipal_settings import MunicipalEfficiencySettings
from cavalete.results import Lacking
from tests.frontier.second_method import firms, multiplier_scores

OUTPUTS = ["AG002", "AG010", "ES002", "ES006"]


@pytest.fixture
def towns():
    table = pd.DataFrame(np.hstack(firms(60, 1, 4)), columns=["FN015", *OUTPUTS])
    codes = pd.array(range(1, 61), dtype="Int64")
    identity = {"municipality_code": codes, "ibge_code": codes, "name": "Made up", "state": "XX"}
    return table.assign(**identity, partial_coverage=False, input_grade="A", ES005=1.0, FN003=1.0)


def scored(towns, **settings):
    grades = towns[["municipality_code"]].assign(FN015_grade=towns["input_grade"])
    return list(score_municipalities(towns, grades, MunicipalEfficiencySettings(**settings)).tables.values())


def test_doubtful_towns_keep_their_row_and_stay_off_the_frontier(towns):
    towns.loc[0, "FN015"] /= 100
    towns.loc[1, "input_grade"] = "C"
    towns.loc[2, "partial_coverage"] = True
    towns.loc[3, "ES006"] = np.nan
    towns.loc[4, ["ES002", "ES005", "ES006", "FN003"]] = np.nan
    table = scored(towns)[0]
    assert (
        table["status"].tolist() == ["outlier", "low_grade", "partial_coverage", "missing_data"] + ["ok"] * 56
    )
    assert "water_connections / operating_costs" in table["cause"][0]
    assert (table["cause"][3], table["flags"][4]) == ("ES006", "no_sewer_service")
    sound = towns[4:].fillna(0)
    expected = multiplier_scores(sound[["FN015"]].to_numpy(), sound[OUTPUTS].to_numpy())
    assert_allclose(table["score"], [np.nan] * 4 + list(expected))


def test_a_town_far_ahead_of_all_others_is_set_aside(towns):
    towns.loc[0, "FN015"] /= 100
    table = scored(towns, outlier_iqr=100)[0]
    assert table["status"][0] == "beyond_frontier"
    assert table["super_efficiency"][0] > 2


def test_peers_are_efficient_and_the_nearest_is_the_town_that_was_copied(towns):
    model = scored(towns)[0]["efficient"].idxmax()
    towns.loc[59, ["FN015", *OUTPUTS]] = towns.loc[model, ["FN015", *OUTPUTS]] * [1.02, 1, 1, 1, 1]
    table, peers = scored(towns)
    table = table.set_index("municipality_code")
    assert table.loc[60, "nearest_peer_code"] == model + 1
    assert table.loc[60, "score"] == pytest.approx(1 / 1.02)
    assert table["efficient"][peers["peer_code"]].all()
    efficient = table["efficient"].dropna().astype(bool)
    assert_allclose(peers.groupby("municipality_code")["weight"].sum(), ~efficient)


def test_too_few_towns_are_not_scored(towns):
    with pytest.raises(Lacking, match="fewer than 30"):
        scored(towns[:29])
