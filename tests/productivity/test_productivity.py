"""ARSESP's study, on a sector whose technical change is known."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.stats import spearmanr

from cavalete.assets import dea_scores, malmquist, productivity
from cavalete.assets.stage import Lacking
from tests.benchmarking.stages import CODES, INFLATION, Memory, sector
from tests.frontier.second_method import multiplier_scores

OUTPUTS = ["AG002", "ES002", "AG011", "ES007"]


def studied(saving=0.02, edit=lambda table, year: table, **settings):
    providers = {year: edit(sector(year, saving), year) for year in (2000, 2001, 2002)}
    memory = Memory.of(providers, productivity={"specifications": {}} | settings)
    return memory.run(malmquist, 2001, 2002).run(productivity, 2002)


@pytest.fixture(scope="module")
def scores():
    table = sector(2002)
    return multiplier_scores(table[["FN015"]].to_numpy(), table[OUTPUTS].to_numpy())


def test_the_target_is_technical_change_and_a_share_of_the_gap(scores):
    table = studied(catch_up_share=0.5, cycle_years=5).table("productivity")
    assert_allclose(table["score"], scores)
    assert_allclose(table["technical_change_pct"], 100 * (1 / 0.98 - 1))
    left_at_the_end = 0.98**5 * (scores + (1 - scores) / 2)
    assert_allclose((1 - table["opex_gain_pct"] / 100) ** 5, left_at_the_end)
    assert_allclose(table["cycle_opex_gain_pct"], 100 * (1 - left_at_the_end))
    assert set(table["flags"]) == {"short_history"}


def test_regress_is_reported_and_floored():
    memory = studied(saving=-0.03)
    summary = memory.table("productivity_summary").iloc[0]
    assert summary["measured_technical_change_pct"] == pytest.approx(100 * (1 / 1.03 - 1))
    assert summary["technical_change_pct"] == 0
    assert memory.table("productivity")["flags"].str.contains("technical_change_floored").all()


def test_the_trend_can_be_the_basis_and_noise_is_warned_of():
    def one_odd_year(table, year):
        leader = (table["AG002"] / table["FN015"]).idxmax()
        table.loc[leader, "FN015"] *= {2000: 1, 2001: 0.4, 2002: 0.7}[year]
        return table

    usual, trend = (
        studied(0.05, one_odd_year, technical_change_basis=basis, outputs={"connections": "AG002"})
        for basis in ("malmquist", "trend")
    )
    summary = trend.table("productivity_summary").iloc[0]
    assert summary["trend_pct"] == pytest.approx(100 * (0.7 ** (-1 / 32) / 0.95 - 1))
    assert_allclose(trend.table("productivity")["technical_change_pct"], summary["trend_pct"])
    assert usual.table("productivity")["technical_change_pct"][0] == pytest.approx(
        100 * (0.7**-0.5 / 0.95 - 1)
    )
    assert usual.table("productivity")["flags"].str.contains("technical_change_uncertain").all()
    assert "cannot be told from zero" in usual.notes["productivity", 2002][-1]
    assert not studied().notes["productivity", 2002]


@pytest.mark.parametrize(
    ("reason", "fator_x"),
    [
        ("inputs", {"dea_outputs": {code.lower(): code for code in OUTPUTS}}),
        ("outputs", {"dea_inputs": {"costs": "FN015"}}),
    ],
)
def test_the_gap_between_the_studies_goes_to_what_differs(scores, reason, fator_x):
    memory = Memory.of({2002: sector(2002)}, fator_x=fator_x, productivity={"specifications": {}})
    table = memory.run(dea_scores, 2002).run(productivity, 2002).table("efficiency_comparison")
    assert_allclose(table[f"{reason}_effect"], scores - memory.table("dea_scores")["score"], atol=1e-8)
    assert set(table["reason"]) == {reason, "agree"}


def test_the_window_measures_earlier_years_against_the_later_frontier(scores):
    memory = studied(catch_up_basis="window", catch_up_distance="mean")
    window = memory.table("productivity_window").pivot(index="provider_code", columns="score_year")["score"]
    expected = scores[:, None] * [0.98**2, 0.98, 1]
    assert_allclose(window, expected)
    assert_allclose(memory.table("productivity")["inefficiency_pct"], 100 * (1 - expected.mean()))


def test_an_environment_that_explains_the_gap_removes_it():
    def hilly(table, year):
        slope = np.linspace(0, 1, len(table))
        cost = table["AG002"] * np.exp(0.5 * slope + 0.001 * np.sin(9 * slope))
        return table.assign(AG028=slope, FN015=cost * INFLATION**year)

    memory = studied(
        edit=hilly,
        outputs={"connections": "AG002"},
        returns_to_scale="crs",
        environment={"slope": "AG028"},
        catch_up_basis="adjusted",
    )
    fit = memory.table("productivity_regression").set_index("response").loc["score"]
    assert (fit["status"], fit["coefficient"]) == ("kept", pytest.approx(-0.5, abs=0.005))
    assert_allclose(memory.table("productivity")["inefficiency_pct"], 100 * (1 - np.exp(-0.25)), atol=0.2)


def test_agreement_between_two_specifications(scores):
    memory = studied(specifications={"crs": {"returns_to_scale": "crs"}})
    table = sector(2002)
    other = multiplier_scores(table[["FN015"]].to_numpy(), table[OUTPUTS].to_numpy(), "crs")
    [pair] = memory.table("productivity_agreement").itertuples()
    assert pair.rank_correlation == pytest.approx(spearmanr(scores.round(9), other.round(9)).statistic)
    assert pair.mean_score_gap == pytest.approx(np.abs(scores - other).mean())


def test_a_company_without_figures_stays_with_its_reason_whatever_the_row_order():
    def holes(table, year):
        if year == 2002:
            table.loc[0, "ES002"], table.loc[1, "FN015"] = np.nan, -1
        return table.drop({2000: [], 2001: [2], 2002: [3]}[year]).sample(frac=1, random_state=year)

    table = studied(edit=holes).table("malmquist")
    assert table["provider_code"].tolist() == CODES
    assert table["status"][:5].tolist() == [
        "missing_data",
        "invalid_value",
        "no_last_year",
        "not_reported",
        "ok",
    ]
    assert table["cause"][:2].tolist() == ["ES002", "FN015 / IPCA"]
    assert_allclose(table["malmquist_index"], [np.nan] * 4 + [1 / 0.98] * 12)


def test_one_year_alone_gives_scores_and_no_target():
    memory = Memory.of({2000: sector(2000)})
    with pytest.raises(Lacking, match="both 1999 and 2000"):
        memory.run(malmquist, 2000)
    table = memory.run(productivity, 2000).table("productivity")
    assert set(table["status"]) == {"no_technical_change"}
    assert table["score"].notna().all()
    assert pd.isna(table["opex_gain_pct"]).all()
