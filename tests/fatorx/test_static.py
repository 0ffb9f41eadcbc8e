"""ΔEE: the years that count, and the groups."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from cavalete.fatorx.model.static import score_years, standing
from cavalete.fatorx.settings import FatorXSettings

NAN = np.nan
DEFAULTS = FatorXSettings()


@pytest.mark.parametrize(
    ("years", "score"),
    [
        ([0.80, 0.82, 0.84], 0.84),
        ([0.80, 0.81, 0.85], 0.85),  # a span of exactly 0.05 is not significant
        ([0.70, 0.80, 0.93], 0.81),
        ([0.90, 0.88, NAN], 0.88),
        ([0.70, NAN, 0.90], 0.80),
        ([NAN, NAN, 0.90], NAN),
        ([NAN, NAN, NAN], NAN),
    ],
)
def test_which_years_make_the_score(years, score):
    assert_allclose(standing(np.array([years]), DEFAULTS).score, [score])


def test_groups_are_quarters_and_ties_take_the_highest_rank():
    scores = np.array([0.9, 0.3, 0.5000001, 0.5, NAN, 0.7, 1, 1, 1]).repeat(3).reshape(-1, 3)
    result = standing(scores, DEFAULTS)
    assert_array_equal(result.rank, [5, 1, 3, 3, NAN, 4, 8, 8, 8])
    assert_array_equal(result.group, [3, 1, 2, 2, NAN, 2, 4, 4, 4])
    assert_array_equal(result.delta_ee_pct, [1, 2, 1.5, 1.5, NAN, 1.5, 0.5, 0.5, 0.5])


@given(st.lists(st.floats(0.01, 1), min_size=1, max_size=30))
def test_a_better_score_never_costs_more(scores):
    delta = standing(np.repeat([sorted(scores)], 3, axis=0).T, DEFAULTS).delta_ee_pct
    assert (np.diff(delta) <= 0).all()
    assert delta[-1] == 0.5


@pytest.mark.parametrize(
    ("held", "settings", "years"),
    [
        (range(2015, 2025), {}, [2022, 2023, 2024]),
        ([2019, 2020, 2021, 2024], {}, [2020, 2021, 2024]),
        ([2018, 2019, 2024], {}, [2024]),
        ([2018, 2019, 2024], {"dea_reach_years": 7}, [2018, 2019, 2024]),
        ([2020, 2021, 2024], {"dea_reach_years": 1}, [2024]),
        ([2018, 2019, 2020, 2021, 2024], {"dea_years": 5}, [2020, 2021, 2024]),
    ],
)
def test_the_last_years_with_data_are_taken_from_those_within_reach(held, settings, years):
    assert score_years(2024, held, FatorXSettings(**settings)) == years
