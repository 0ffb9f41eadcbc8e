"""The panel trend, against least squares with dummies and against sectors whose trend is known."""

import numpy as np
import pytest

from cavalete.productivity.model.trend import panel_trend


def sector(seed, gain, shocks=0.03):
    """Costs that follow a growing output, with errors that last for a company and shocks common to a year."""
    random, years = np.random.default_rng(seed), np.arange(11)
    output = random.normal(5, 1, (26, 1)) + random.normal(0.02, 0.04, (26, 11)).cumsum(axis=1)
    errors = random.normal(0, 0.04, (26, 11)).cumsum(axis=1) + random.normal(0, shocks, 11)
    cost = random.normal(0, 0.5, (26, 1)) + 0.8 * output - gain * years + errors
    return np.exp(np.stack([cost, output], axis=-1))


def test_it_is_least_squares_with_a_dummy_for_each_company():
    values = sector(0, 0.02)
    values[3, 4], values[5, :3, 1] = np.nan, 0
    company, year = np.nonzero((values > 0).all(axis=-1))
    cost, output = np.log(values[company, year]).T
    slopes = np.linalg.lstsq(np.column_stack([year, output, np.eye(26)[company]]), cost)[0]
    assert panel_trend(values, 1).log == pytest.approx(-slopes[0])


@pytest.mark.parametrize("shocks", [0, 0.1])
def test_no_trend_is_seldom_taken_for_one(shocks):
    assert (
        np.mean([panel_trend(sector(seed, 0, shocks), 1).could_be_zero(0.05) for seed in range(50)]) >= 0.88
    )


def test_a_large_trend_is_told_from_zero():
    found = panel_trend(sector(0, 0.05), 1)
    assert found.log == pytest.approx(0.05, abs=2 * found.error)
    assert not found.could_be_zero(0.05)


def test_two_years_give_no_trend():
    assert np.isnan(panel_trend(sector(0, 0.05)[:, :2], 1).pct)
