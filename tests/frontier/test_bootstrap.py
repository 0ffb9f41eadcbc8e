"""The bootstrap, against frontiers that are known."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from benchmarks.frontiers import DESIGNED_ON, HELD_OUT, Sector
from cavalete.frontier.bootstrap import Resampler, log_gaps, silverman_bandwidth, true_scores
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


@settings(max_examples=6)
@given(st.integers(0, 99), returns, st.integers(1, 5))
def test_intervals_lie_between_zero_and_the_score(seed, rts, inputs):
    result = true_scores(*firms(30, inputs, 2, seed), rts=rts, draws=20, samples=2)
    lower, upper = result.interval()
    assert (
        (lower >= 0)
        & (lower < result.median)
        & (result.median <= upper)
        & (upper == result.scores)
        & (result.scores <= 1)
    ).all()


@settings(max_examples=20)
@given(tables(), returns, st.sampled_from(["input", "output"]))
@pytest.mark.filterwarnings("error")
def test_tables_with_zeros_and_ties_get_an_interval_wherever_there_is_one_to_give(table, rts, orientation):
    result = true_scores(*table[:2], rts=rts, orientation=orientation, draws=3, samples=1)
    lower, upper = result.interval()
    expected = np.isfinite(result.scores) & (result.scores < 1).any()
    assert_array_equal((lower >= 0) & (lower <= upper), expected)


def test_the_seed_decides_the_draws():
    first, again, other = (
        true_scores(*firms(20), draws=20, samples=2, seed=seed).draws for seed in (1, 1, 2)
    )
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


def test_the_first_level_is_the_published_algorithm():
    x, y = firms(26)
    scores, resampler = efficiency(x, y), Resampler("vrs", "input", None, np.random.default_rng(1))
    draws = scores / np.exp(log_gaps(scores, resampler.rescored(x, y, resampler.stretches(scores, 2000))))
    found = [1 / (1 / draws).mean(axis=0), *np.quantile(draws, [0.05, 0.95], axis=0)]
    gaps = np.abs(found - step_by_step(x, y, silverman_bandwidth(1 / scores), 2000))
    assert gaps.mean(axis=1).max() < 0.003


def coverage_and_width(sector, samples=10):
    """Fewer draws than by default, and other seeds than the benchmark's."""
    found = []
    for seed in range(1000, 1000 + samples):
        x, y, true = sector.draw(np.random.default_rng(seed))
        result = true_scores(x, y, rts=sector.rts, orientation=sector.orientation, draws=60, samples=16)
        lower, upper = result.interval()
        found.append([(lower <= true) & (true <= upper), upper - lower])
    return np.mean(found, axis=(0, 2))


SECTORS = DESIGNED_ON | HELD_OUT


@pytest.mark.parametrize(
    "name",
    ["smooth", "kinked", "noisy", "few near the frontier", "skewed sizes, a fixed cost", "constant returns"],
)
def test_intervals_hold_the_true_scores_of_26_units_and_say_something(name):
    inside, width = coverage_and_width(SECTORS[name])
    assert inside >= 0.88
    assert width <= 0.6


def test_intervals_hold_when_outputs_are_to_grow():
    sector = Sector(lambda random: random.uniform(1, 10, (26, 1)), inputs=1, orientation="output")
    x, y, true = sector.draw(np.random.default_rng(0))
    result = true_scores(x, y, orientation="output", draws=40, samples=10)
    lower, upper = result.interval()
    assert_allclose(upper, multiplier_scores(x, y, "vrs", "output"))
    assert ((lower <= true) & (true <= upper)).mean() >= 0.88
    assert (upper - lower).mean() < 0.4


def test_the_correction_removes_most_of_the_bias():
    errors = []
    for seed in range(8):
        x, y, true = DESIGNED_ON["smooth"].draw(np.random.default_rng(seed))
        result = true_scores(x, y, draws=40, samples=10)
        errors.append([result.scores - true, result.median - true])
    raw, corrected = np.mean(errors, axis=(0, 2))
    assert abs(corrected) < raw / 2


def test_order_repeats_and_units_of_measure_change_no_interval():
    x, y = firms(20)
    rows = np.random.default_rng(0).permutation([*range(20), 3, 3, 7])
    plain, other = (
        true_scores(*table, draws=40, samples=5) for table in ((x, y), (x[rows] * [1000, 1], y[rows]))
    )
    assert_allclose(other.interval()[0], plain.interval()[0][rows], rtol=1e-6)


def test_a_unit_without_a_score_has_no_interval_and_moves_no_other():
    x, y = firms(20)
    plain = true_scores(x, y, draws=20, samples=2).interval()
    more = true_scores(np.vstack([[0, 0], x]), np.vstack([y[0], y]), draws=20, samples=2).interval()
    assert_allclose(more, np.column_stack([[np.nan, np.nan], plain]))


def test_a_sample_with_no_inefficiency_has_no_interval():
    result = true_scores([1, 2, 4], [1, 2, 4], draws=20)
    assert result.scores == pytest.approx([1, 1, 1])
    assert np.isnan(result.interval()).all()
