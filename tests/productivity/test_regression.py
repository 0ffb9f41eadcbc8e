"""The second stage."""

import numpy as np
from numpy.testing import assert_allclose
from scipy.stats import t

from cavalete.productivity.model.regression import least_squares, stepwise

COMPANY, PERIOD = np.indices((30, 4)).reshape(2, -1)


def observations():
    random = np.random.default_rng(4)
    z = random.normal(size=(120, 4)) * [1, 1000, 1, 1]
    return 0.5 * z[:, 0] - 0.0003 * z[:, 1] + PERIOD + random.normal(0, 0.1, 120), z


def test_slopes_and_errors_equal_the_textbook_formulas():
    """Dummies for the periods, and the closed form of the cluster jackknife (CR3)."""
    response, z = observations()
    design = np.column_stack([z, np.eye(4)[PERIOD]])
    bread = np.linalg.inv(design.T @ design)
    slopes = bread @ design.T @ response
    meat = np.zeros_like(bread)
    for rows in np.unique(COMPANY)[:, None] == COMPANY:
        part = design[rows]
        score = part.T @ np.linalg.solve(np.eye(4) - part @ bread @ part.T, response[rows] - part @ slopes)
        meat += np.outer(score, score)
    errors = np.sqrt(29 / 30 * np.diag(bread @ meat @ bread))[:4]
    fit = least_squares(response, z, COMPANY, PERIOD)
    assert_allclose([fit.coefficients, fit.errors], [slopes[:4], errors], rtol=1e-7)
    assert_allclose(fit.p_values, 2 * t.sf(np.abs(slopes[:4] / errors), 29), rtol=1e-6)


def test_elimination_keeps_the_planted_effects_and_gives_each_other_variable_its_reason():
    response, z = observations()
    sparse = np.where(COMPANY < 10, z[:, 2] ** 2, np.nan)
    regressors = np.column_stack([z, z[:, 0] - z[:, 3], np.ones(120), sparse])
    model = stepwise(response, regressors, COMPANY, PERIOD, significance=0.01, min_share=0.8)
    assert model.status.tolist() == [*["kept"] * 2, *["eliminated"] * 2, *["collinear"] * 2, "too_few_values"]
    assert_allclose(model.fit.coefficients[:2], [0.5, -0.0003], rtol=0.1)
    first_out = least_squares(response, z, COMPANY, PERIOD).p_values.argmax()
    assert (model.step[first_out], sorted(model.step[2:4])) == (1, [1, 2])
