"""The Malmquist index with several inputs and outputs."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

from cavalete.errors import InputError
from cavalete.frontier.malmquist import malmquist
from tests.frontier.second_method import firms, multiplier_scores

INPUTS, OUTPUTS = ["a", "b", "c"], ["y", "z"]


def period(seed):
    return pd.DataFrame(np.hstack(firms(10, 3, 2, seed)), range(100, 110), INPUTS + OUTPUTS)


@pytest.mark.parametrize("orientation", ["input", "output"])
def test_every_part_against_the_multiplier_form(orientation):
    last, now = period(1), period(2)
    s, t = ((table[INPUTS].to_numpy(), table[OUTPUTS].to_numpy()) for table in (last, now))
    crs, vrs = (
        [multiplier_scores(*units, rts, orientation, frontier) for frontier in (s, t) for units in (s, t)]
        for rts in ("crs", "vrs")
    )
    index = np.sqrt(crs[1] / crs[0] * crs[3] / crs[2])  # eq. vi
    shift = np.sqrt(vrs[0] / vrs[2] * vrs[1] / vrs[3])
    expected = {
        "malmquist_index": index,
        "technical_change": index / (crs[3] / crs[0]),
        "efficiency_change": vrs[3] / vrs[0],
        "scale_change": (crs[3] / vrs[3]) / (crs[0] / vrs[0]),
        "vrs_technical_change": shift,
        "vrs_scale_change": index / shift / (vrs[3] / vrs[0]),
    }
    result = malmquist(last, now, INPUTS, OUTPUTS, orientation=orientation)
    assert_allclose(result[list(expected)], pd.DataFrame(expected), rtol=1e-8)
    assert 0 < np.isnan(shift).sum() < len(shift)
    assert (result["vrs_status"] == "infeasible").tolist() == np.isnan(shift).tolist()


@settings(max_examples=15)
@given(st.integers(0, 99), st.floats(0.5, 2))
def test_a_saving_that_all_share_is_technical_change(seed, gain):
    last = period(seed)
    result = malmquist(last, last / np.where(last.columns.isin(INPUTS), gain, 1), INPUTS, OUTPUTS)
    assert_allclose(result[["malmquist_index", "technical_change", "vrs_technical_change"]], gain)
    assert_allclose(result[["efficiency_change", "scale_change"]], 1)


def test_units_are_matched_by_code_and_only_those_in_both_years_count():
    last, now = period(1), period(2)
    newcomer = (now.iloc[:1] * [0.1, 0.1, 0.1, 1, 1]).set_axis([1])
    shuffled = pd.concat([newcomer, now]).sample(frac=1, random_state=0)
    assert_frame_equal(
        malmquist(last[::-1], shuffled, INPUTS, OUTPUTS), malmquist(last, now, INPUTS, OUTPUTS)
    )


def test_an_output_that_nobody_made_last_year_is_infeasible():
    last, now = period(1).assign(z=0.0), period(2).assign(z=[1.0] + [0.0] * 9)
    result = malmquist(last, now, INPUTS, OUTPUTS)
    assert result["status"].tolist() == ["infeasible"] + ["ok"] * 9
    assert result["malmquist_index"].isna().tolist() == [True] + [False] * 9


@pytest.mark.parametrize(
    ("now", "message"),
    [
        (period(2).rename({101: 100}), "unit 100 appears twice"),
        (period(2).drop(columns="z"), "has no column `z`"),
        (period(2).reset_index(drop=True), "no unit in common"),
        (-period(2), "now, row 1, column 1"),
    ],
)
def test_bad_tables_are_refused(now, message):
    with pytest.raises(InputError, match=message):
        malmquist(period(1), now, INPUTS, OUTPUTS)
