"""The Pyomo model: equal to the bulk solver, and with weight restrictions."""

import numpy as np
import pytest
from hypothesis import given, settings
from numpy.testing import assert_allclose, assert_array_equal

from cavalete.errors import InputError
from cavalete.frontier.engine import dea, super_efficiency
from cavalete.frontier.restrictions import WeightRatio
from tests.frontier.second_method import firms, multiplier_scores
from tests.frontier.test_engine import each_model, models, tables


@settings(max_examples=25)
@given(tables(), models)
def test_the_two_solvers_agree_on_scores_and_on_the_sum_of_slacks(table, model):
    bulk, readable = dea(*table, **model), dea(*table, pyomo=True, **model)
    assert_allclose(readable.scores, bulk.scores, atol=1e-9)
    assert_array_equal(readable.status, bulk.status)
    largest = np.maximum(np.hstack(table).max(axis=0), 1)
    totals = [(np.hstack([r.input_slacks, r.output_slacks]) / largest).sum(axis=1) for r in (bulk, readable)]
    assert_allclose(*totals, atol=1e-8)


@each_model
def test_the_two_solvers_agree_on_peers_targets_and_super_efficiency(model):
    x, y = firms(10)
    reference = firms(8, seed=2)
    bulk, readable = (dea(x, y, reference=reference, pyomo=pyomo, **model) for pyomo in (False, True))
    assert_allclose(readable.peers.toarray(), bulk.peers.toarray(), atol=1e-8)
    assert_allclose(readable.input_targets, bulk.input_targets, atol=1e-8)
    assert_allclose(readable.output_targets, bulk.output_targets, atol=1e-8)
    assert_allclose(super_efficiency(x, y, pyomo=True, **model), super_efficiency(x, y, **model), atol=1e-9)


@each_model
def test_restricted_weights_equal_the_multiplier_form(model):
    x, y = firms(12)
    x[:, 1] *= 1000
    ratios = [WeightRatio("x1", "x2", 800, 1250), WeightRatio("y1", "y2", lower=2)]
    limits = [[1, -800, 0, 0], [-1, 1250, 0, 0], [0, 0, 1, -2]]
    scores, free = dea(x, y, ratios=ratios, **model).scores, dea(x, y, **model).scores
    assert_allclose(scores, multiplier_scores(x, y, limits=limits, **model), atol=1e-9)
    assert (scores <= free + 1e-9).all()
    assert (scores < free - 0.01).any()


def test_a_fixed_ratio_is_the_same_as_adding_up_the_costs():
    x, y = firms(10)
    result = dea(x, y, ratios=[WeightRatio("x1", "x2", 3, 3)])
    summed = dea(x @ [3, 1], y)
    assert_allclose(result.scores, summed.scores, atol=1e-9)
    assert_allclose(result.input_targets @ [3, 1], summed.input_targets[:, 0], atol=1e-8)


@pytest.mark.parametrize(
    ("ratios", "message"),
    [
        ([("x1", "x9", 1, 2)], "`x9` is not an input or output"),
        ([("x1", "y1", 1, 2)], "Relate two inputs, or two outputs"),
        ([("x1", "x1", 1, 2)], "Relate two inputs, or two outputs"),
        ([("x1", "x2", 2, 1)], "the limits are 2 and 1"),
        ([("x1", "x2", np.nan, 1)], "the limits are — and 1"),
        ([("x1", "x2", 2), ("x2", "x3", 2), ("x1", "x3", 0, 3)], "contradict each other"),
    ],
)
def test_bad_restrictions_are_refused(ratios, message):
    with pytest.raises(InputError, match=message):
        dea(*firms(4, 3, 1), ratios=[WeightRatio(*ratio) for ratio in ratios])
