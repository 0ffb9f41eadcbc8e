"""The bootstrap, against a frontier that is known."""

from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from cavalete.frontier.bootstrap import bootstrap, silverman_bandwidth
from cavalete.frontier.engine import efficiency
from cavalete.frontier.facets import scores_against_each
from tests.frontier.second_method import firms, multiplier_scores
from tests.frontier.test_engine import tables

returns = st.sampled_from(["vrs", "crs"])


@settings(max_examples=30)
@given(tables(), returns)
def test_facets_give_the_scores_of_the_engine(table, rts):
    x, y = table[0], table[1] + np.eye(1, table[1].shape[1])
    stretch = np.random.default_rng(0).uniform(0.5, 3, (3, len(x)))
    expected = [efficiency(x, y, rts=rts, reference=(x * row[:, None], y)) for row in stretch]
    assert_allclose(scores_against_each(x, y, stretch, rts), expected, rtol=1e-8)


@settings(max_examples=10)
@given(st.integers(0, 99), returns, st.integers(1, 5))
def test_intervals_lie_between_zero_and_the_score(seed, rts, inputs):
    result = bootstrap(*firms(30, inputs, 2, seed), rts=rts, draws=20)
    lower, upper = result.interval()
    assert ((lower > 0) & (lower < upper) & (upper <= result.scores) & (result.scores <= 1)).all()


def test_the_seed_decides_the_draws():
    first, again, other = (bootstrap(*firms(20), draws=20, seed=seed).draws for seed in (1, 1, 2))
    assert_array_equal(first, again)
    assert (first != other).mean() > 0.9


def test_the_bandwidth_is_that_of_dataenvelopmentanalysis_jl():
    """Its test of `deaboot`: five units, output-oriented."""
    assert silverman_bandwidth(np.array([1, 11 / 6, 1, 13 / 12, 1])) == pytest.approx(0.1398634, abs=1e-7)


def step_by_step(x, y, bandwidth, draws):
    """Simar and Wilson's (2000) algorithm, written apart: the bias-corrected scores and the 90% intervals."""
    random, distances = np.random.default_rng(7), 1 / multiplier_scores(x, y)
    reflected, stretch = np.concatenate([distances, 2 - distances]), []
    for _ in range(draws):
        picked = random.choice(reflected, len(x))
        smoothed = picked + bandwidth * random.standard_normal(len(x))
        shrunk = picked.mean() + (smoothed - picked.mean()) / np.sqrt(1 + bandwidth**2 / reflected.var())
        stretch.append(np.where(shrunk < 1, 2 - shrunk, shrunk) / distances)
    errors = 1 / scores_against_each(x, y, np.array(stretch), "vrs") - distances
    return 1 / (distances - [errors.mean(axis=0), *np.quantile(errors, [0.05, 0.95], axis=0)])


def test_variable_returns_give_the_intervals_of_the_published_algorithm():
    x, y = firms(26)
    result = bootstrap(x, y, draws=2000)
    gaps = np.abs([result.bias_corrected, *result.interval(0.9)] - step_by_step(x, y, result.bandwidth, 2000))
    assert gaps.mean(axis=1).max() < 0.003


@cache
def simulated(rts, exponent):
    """The true scores and the bootstrap of 30 samples."""
    samples = []
    for seed in range(30):
        random = np.random.default_rng(seed)
        y, true = random.uniform(1, 10, 50), 1 / (1 + np.abs(random.normal(0, 0.4, 50)))
        samples.append((true, bootstrap(y**exponent / true, y, rts=rts, draws=200, seed=seed)))
    return samples


def misses(rts, exponent, confidence):
    """How often the true score is below its interval, and above it."""
    ends = [(true, *result.interval(confidence)) for true, result in simulated(rts, exponent)]
    return np.mean([(true < lower, true > upper) for true, lower, upper in ends], axis=(0, 2))


def sampling_error(share):
    return 2 * np.sqrt(share * (1 - share) / 30)


def test_intervals_hold_their_confidence_under_constant_returns():
    assert 0 < misses("crs", 1, 0.9).sum() == pytest.approx(0.1, abs=sampling_error(0.1))


def test_under_variable_returns_the_upper_end_holds_and_the_lower_is_too_high():
    """The method's shortfall on few units, which docs/fator-x.md states: 80% for a nominal 95%."""
    below, above = misses("vrs", 1.2, 0.95)
    assert 0 < above == pytest.approx(0.025, abs=sampling_error(0.025))
    assert 1 - below - above == pytest.approx(0.8, abs=sampling_error(0.8))


def test_the_correction_removes_most_of_the_bias():
    errors = [(r.scores - true, r.bias_corrected - true) for true, r in simulated("vrs", 1.2)]
    raw, corrected = np.mean(errors, axis=(0, 2))
    assert abs(corrected) < raw / 2


def test_a_sample_with_no_inefficiency_has_no_interval():
    result = bootstrap([1, 2, 4], [1, 2, 4], draws=20)
    assert result.scores == pytest.approx([1, 1, 1])
    assert np.isnan(result.interval()).all()
