"""ΔED: the Törnqvist index, each year's change, and the window."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from numpy.testing import assert_allclose
from scipy.stats import sem

from cavalete.fatorx.december import DECEMBER_IPCA
from cavalete.fatorx.model.dynamic import Figures, window
from cavalete.fatorx.model.tornqvist import change_year, tornqvist
from cavalete.fatorx.settings import FatorXSettings
from tests.benchmarking.stages import CODES, INFLATION, sector

SETTINGS = FatorXSettings(peers=CODES)


def ipca(year):
    return INFLATION**year


def test_balk_price_index(data):
    table = pd.read_csv(data / "oracles/balk2008_inputs.csv").pivot(index="period", columns="product")
    prices, values = table["price"].to_numpy(), (table["price"] * table["quantity"]).to_numpy()
    expected = pd.read_csv(data / "oracles/balk2008_expected_price_fixedbase.csv")["tornqvist"]
    base = [0] * len(prices)
    assert_allclose(tornqvist(prices[base], prices, values[base], values), expected, atol=5e-5)


@pytest.mark.parametrize(("column", "kind"), [("prices", "price"), ("quantities", "quantity")])
def test_indexnumr_indices(data, column, kind):
    table = pd.read_csv(data / "oracles/indexnumr_ces_inputs.csv").pivot(index="time", columns="prodID")
    table = table.round(7)  # as the quantities were when the expected values were computed
    q, v = table[column].to_numpy(), (table["prices"] * table["quantities"]).to_numpy()
    expected = pd.read_csv(data / "oracles/indexnumr_ces_expected.csv")[f"tornqvist_{kind}_pop"]
    assert_allclose(tornqvist(q[:-1], q[1:], v[:-1], v[1:]), expected[1:], rtol=1e-12)


@given(arrays(float, (4, 3), elements=st.floats(0.01, 1e9)))
def test_the_index_reverses_with_time_and_lies_among_its_items(figures):
    q0, q1, v0, v1 = figures
    index = tornqvist(q0, q1, v0, v1)
    assert index * tornqvist(q1, q0, v1, v0) == pytest.approx(1)
    assert (q1 / q0).min() * (1 - 1e-9) <= index <= (q1 / q0).max() * (1 + 1e-9)


def test_inflation_alone_moves_only_the_nominal_reading():
    last, now = sector(2000), sector(2001)
    changes = change_year(2001, last[::-1], now, None, ipca, SETTINGS).tables["tfp"]
    assert_allclose(changes["tfp_index"], 1)
    assets_share = now["FN019"] / (now["FN015"] + now["FN019"])
    assert_allclose(changes["tfp_index_nominal"], INFLATION**-assets_share)


def test_each_dropped_change_has_its_reason():
    last, now = sector(2000), sector(2001, saving=0.2)
    now.loc[2, "BL002"], last.loc[3, "FN019"] = np.nan, np.nan
    last.loc[4, "ES007"], now.loc[5, "FN003"], now.loc[6, "FN003"] = 0.0, -1.0, 0.0
    changes = change_year(2001, last.drop(1), now.drop(0), None, ipca, SETTINGS).tables["tfp"]
    assert changes[["status", "cause"]][:7].to_numpy().tolist() == [
        ["not_reported", ""],
        ["no_last_year", ""],
        ["missing_data", "BL002"],
        ["missing_last_year", "FN019"],
        ["quantity_not_positive", "ES007"],
        ["invalid_value", "FN003"],
        ["ok", ""],
    ]
    assert_allclose(changes["tfp_index"], [np.nan] * 6 + [1.25] * 10)


def test_the_window_drops_short_histories_and_outliers_and_weighs_the_rest():
    index = np.array(
        [
            [1.00, 1.02, np.nan, 1.04, 0.98],
            [1.04, 0.98, np.nan, 9.00, 1.02],
            [np.nan, np.nan, np.nan, 1.01, 1.00],  # half of the years that have any is enough
            [np.nan, 1.05, np.nan, np.nan, np.nan],
        ]
    )
    weight = np.broadcast_to([[3.0], [1.0], [1.0], [50.0]], index.shape)
    kept = window(index, weight, SETTINGS)
    assert kept.short_history.tolist() == [False, False, False, True]
    assert np.argwhere(kept.outlier).tolist() == [[1, 3]]
    assert_allclose(kept.yearly_index, [1.01, 1.01, np.nan, 1.0325, 0.992])
    assert (kept.years, kept.delta_ed_pct) == (4, pytest.approx(1.1125))
    assert kept.standard_error_pct == pytest.approx(sem([1, 1, 3.25, -0.8]))
    assert window(index, weight, FatorXSettings(min_changes=3)).short_history.tolist() == [
        False,
        False,
        True,
        True,
    ]
    assert window(index, weight, FatorXSettings(outlier_rule="none")).yearly_index[3] == pytest.approx(2.626)


@given(st.lists(st.none() | st.integers(0, 40).map(lambda k: 1.3**k), min_size=2, max_size=21).filter(any))
def test_company_fences_are_measured_from_the_mean_with_quartiles_at_n_plus_one(reported):
    values = np.array(reported, float)
    first, third = np.nanquantile(values, [0.25, 0.75], method="weibull")
    beyond = np.abs(values - np.nanmean(values)) > 1.5 * (third - first)
    figures = Figures(range(len(values)), ["FN026"], values[None, :, None], np.ones(len(values)))
    found = figures.beyond_fences(FatorXSettings(outlier_rule="company_fences", outlier_iqr=1.5))
    assert found.tolist() == [(beyond[1:] | beyond[:-1]).tolist()]


def test_decembers_index_is_ibges(data):
    monthly = pd.read_csv(data / "reference/ipca_monthly.csv", index_col="month")["index_dec1993_100"]
    assert {year: monthly[f"{year}-12"] for year in DECEMBER_IPCA} == DECEMBER_IPCA
