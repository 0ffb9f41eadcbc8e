"""The bulk solver: against a second method, and what must not change its results."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from numpy.testing import assert_allclose, assert_array_equal

from cavalete.errors import InputError
from cavalete.frontier import warm_start
from cavalete.frontier.engine import dea, efficiency, super_efficiency
from tests.frontier.second_method import firms, multiplier_scores

MODELS = [{"rts": rts, "orientation": side} for rts in ("vrs", "crs") for side in ("input", "output")]
models = st.sampled_from(MODELS)
each_model = pytest.mark.parametrize("model", MODELS, ids=lambda model: "-".join(model.values()))


@st.composite
def tables(draw):
    """Small whole numbers, so that ties, zeros and repeated rows are common. Every unit uses something."""
    count = draw(st.integers(1, 9))
    x, y = (
        draw(arrays(float, (count, draw(st.integers(1, 3))), elements=st.integers(0, 6), fill=st.nothing()))
        for _ in "xy"
    )
    x[~x.any(axis=1), 0] = 1
    return x, y


@given(tables(), models)
def test_scores_equal_the_multiplier_form(table, model):
    assert_allclose(efficiency(*table, **model), multiplier_scores(*table, **model), atol=1e-9)


@given(tables(), models, st.integers(0, 5), st.sampled_from([1e9, 1e-9, 3.7]))
def test_the_unit_of_a_column_does_not_matter(table, model, column, factor):
    both, split = np.hstack(table), [table[0].shape[1]]
    scale = np.where(np.arange(both.shape[1]) == column % both.shape[1], factor, 1.0)
    before, after = dea(*table, **model), dea(*np.hsplit(both * scale, split), **model)
    assert_allclose(after.scores, before.scores, atol=1e-12)
    assert_array_equal(after.efficient, before.efficient)


@given(tables(), models, st.randoms(use_true_random=False))
def test_shuffled_and_repeated_rows_give_the_same_bits(table, model, random):
    x, y = table
    rows = [*range(len(x)), *random.choices(range(len(x)), k=3)]
    random.shuffle(rows)
    before, after = dea(x, y, **model), dea(x[rows], y[rows], **model)
    for part in ("scores", "input_targets", "output_targets"):
        assert_array_equal(getattr(after, part), getattr(before, part)[rows])
    assert_array_equal(super_efficiency(x[rows], y[rows], **model), super_efficiency(x, y, **model)[rows])


@given(tables(), models)
def test_targets_are_the_mix_of_the_peers_and_are_efficient(table, model):
    x, y = table
    result = dea(x, y, **model)
    ok = result.status == "ok"
    assert ((result.scores[ok] > 0) & (result.scores[ok] <= 1)).all()
    assert_allclose((result.peers @ x)[ok], result.input_targets[ok], atol=1e-9)
    assert_allclose((result.peers @ y)[ok], result.output_targets[ok], atol=1e-9)
    if model["rts"] == "vrs":
        assert_allclose(result.peers.sum(axis=1)[ok], 1)
    if ok.any():
        again = dea(result.input_targets[ok], result.output_targets[ok], reference=(x, y), **model)
        assert again.efficient.all()


@each_model
def test_a_separate_reference_set(model):
    units, reference = firms(12, seed=1), firms(8, seed=2)
    result = dea(*units, reference=reference, **model)
    expected = multiplier_scores(*units, reference=reference, **model)
    assert_allclose(result.scores, expected, atol=1e-9)
    assert_array_equal(result.status, np.where(np.isnan(expected), "infeasible", "ok"))
    assert (expected > 1).any()


@each_model
def test_super_efficiency_is_the_score_without_the_unit(model):
    x, y = firms(12, seed=3)
    expected = [
        multiplier_scores(x[[i]], y[[i]], reference=(np.delete(x, i, 0), np.delete(y, i, 0)), **model)[0]
        for i in range(len(x))
    ]
    assert_allclose(super_efficiency(x, y, **model), expected, atol=1e-9)
    assert np.isnan(expected).any() == (model["rts"] == "vrs")


def test_a_unit_far_beyond_the_reference():
    assert efficiency([1], [1e6], rts="crs", reference=([1, 2], [1, 1])) == pytest.approx([1e6])


def test_constant_returns_hold_across_nine_orders_of_magnitude():
    x, y = firms(30)
    size = np.logspace(0, 9, 30)[:, None]
    assert_allclose(efficiency(x * size, y * size, rts="crs"), multiplier_scores(x, y, "crs"), rtol=1e-9)


def test_units_that_use_or_make_nothing_have_a_reason_and_harm_no_other():
    result = dea([0, 1, 2, 4], [5, 0, 2, 2], rts="crs")
    assert result.status.tolist() == ["no_input", "no_output", "ok", "ok"]
    assert_allclose(result.scores, [np.nan, np.nan, 1, 0.5])


@each_model
def test_a_large_sample_is_solved_against_its_frontier_alone(model):
    x, y = firms(2200, 3, 2)
    some = slice(None, None, 400)
    scores = efficiency(x, y, **model)
    assert_allclose(scores[some], multiplier_scores(x[some], y[some], reference=(x, y), **model), atol=1e-9)
    assert_allclose(scores, efficiency(x, y, reference=(x, y), **model), atol=1e-9)


@each_model
@pytest.mark.parametrize("own", [True, False], ids=["own", "reference"])
def test_highs_reaches_the_same_optimum_from_a_poor_start(monkeypatch, model, own):
    units, reference = firms(30), None if own else firms(20, seed=5)
    expected = efficiency(*units, reference=reference, **model)
    monkeypatch.setattr(warm_start, "_STEPS_PER_ROW", 0)
    assert_allclose(efficiency(*units, reference=reference, **model), expected, atol=1e-9)


def test_a_frontier_unit_that_the_start_left_out_is_noticed(monkeypatch):
    x, y = firms(600)
    expected = efficiency(x, y)
    monkeypatch.setattr(warm_start, "_winners", lambda bases, itself: np.arange(5))
    assert_allclose(efficiency(x, y), expected, atol=1e-9)


@pytest.mark.parametrize("gap", [1e-7, 1e-8, 1e-9])
def test_near_ties_do_not_stall_the_solver(gap):
    random = np.random.default_rng(23)
    x, y = random.integers(1, 4, (2, 60, 3)) * (1 + random.normal(0, gap, (2, 60, 3)))
    result = dea(x, y)
    assert ((result.scores > 0) & (result.scores <= 1)).all()
    assert (result.peers @ x <= result.scores[:, None] * x * (1 + 1e-6)).all()
    assert (result.peers @ y >= y * (1 - 1e-6)).all()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"inputs": [[1, 2], [3, -4]]}, "inputs, row 2, column 2: the value is -4"),
        ({"outputs": [np.nan, 1]}, "outputs, row 1, column 1: the value is missing"),
        ({"outputs": [np.inf, 1]}, "the value is ∞"),
        ({"outputs": ["a", "b"]}, "not all numbers"),
        ({"outputs": [1, 2, 3]}, "2 rows and the outputs 3"),
        ({"inputs": [], "outputs": []}, "at least one of each"),
        ({"rts": "vsr"}, "Did you mean `vrs`"),
        ({"reference": ([[1, 1]], [1])}, "same inputs and outputs"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(InputError, match=message):
        dea(**{"inputs": [1, 2], "outputs": [1, 2]} | arguments)
