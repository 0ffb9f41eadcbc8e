"""One year's DEA: its scores, why a company scores 1, and the check against the Pyomo model."""

from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.testing import assert_allclose

from cavalete.fatorx.model import scores
from cavalete.fatorx.model.scores import score_year
from cavalete.fatorx.settings import FatorXSettings
from tests.benchmarking.stages import CODES, sector
from tests.frontier.second_method import multiplier_scores

NAN = np.nan


def test_a_company_that_cannot_be_scored_keeps_its_row_and_reason():
    providers = sector(2000)
    providers.loc[0, "ES006"], providers.loc[1, "FN015"], providers.loc[3, "ES006"] = NAN, 1.0, 0.0
    table = score_year(2000, providers.drop(2)[::-1], None, FatorXSettings(peers=CODES)).tables["dea_scores"]
    assert table["status"][:4].tolist() == ["missing_data", "invalid_value", "not_reported", "ok"]
    assert table["cause"][:2].tolist() == ["ES006", "FN015 - FN010 - FN013"]
    rest = providers[3:].assign(other=lambda rows: rows["FN015"] - rows["FN010"] - rows["FN013"])
    expected = multiplier_scores(rest[["FN026", "other"]].to_numpy(), rest[["AG010", "ES006"]].to_numpy())
    assert_allclose(table["score"], [NAN] * 3 + list(expected))


def test_why_each_company_scores_one():
    """Consumption per employee is 1/2, 1, 3/4, 1/2 and 1. The last company meters a quarter of it."""
    providers = pd.DataFrame(
        {
            "provider_code": range(1, 6),
            "FN026": [2, 4, 8, 6, 5],
            "AG010": [1, 4, 6, 3, 5],
            "AG008": [1, 4, 6, 3, 1.25],
        }
    )
    settings = FatorXSettings(
        peers=range(1, 6), dea_inputs={"staff": "FN026"}, dea_outputs={"water_consumed": "AG010"}
    )
    table = score_year(2000, providers, None, settings).tables["dea_scores"]
    assert table["frontier_reasons"].tolist() == ["size", "best_practice", "size", "", "estimated_volume"]
    assert_allclose(table["crs_score"], [0.5, 1, 0.75, 0.5, 1])
    assert_allclose(table["metered_score"], [1, 1, 1, 10 / 18, (2 + 2 * 0.25 / 3) / 5])


def test_the_check_fails_when_a_score_is_not_the_pyomo_models(monkeypatch):
    def check():
        [outcome] = score_year(2000, sector(2000), None, FatorXSettings(peers=CODES)).checks
        return outcome

    def slightly_wrong(*args, solve=scores.dea, **options):
        result = solve(*args, **options)
        return replace(result, scores=result.scores - 1e-5 * (np.arange(len(CODES)) == 2))

    assert check().passed
    monkeypatch.setattr(scores, "dea", slightly_wrong)
    outcome = check()
    assert not outcome.passed
    assert str(outcome.message).startswith(f"provider {CODES[2]} scores")
