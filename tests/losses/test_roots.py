"""The root finder, on functions whose roots are known."""

import numpy as np
import pytest

from cavalete.losses.model.roots import solve_smooth


@pytest.mark.parametrize("slope_error", [1, 0, 0.01, 100, -1])
def test_a_wrong_slope_changes_no_root(slope_error):
    def cube(x, value):
        return x**3 - value, slope_error * 3 * x**2

    values = np.array([2, 8, 0.5, 64, 2])
    roots = solve_smooth(cube, np.array([3, 3, 3, 3, np.nan]), np.ones(5), values)
    # The third and the fourth lie outside the bracket, and get its nearer end.
    assert list(roots) == pytest.approx([2 ** (1 / 3), 2, 1, 3, np.nan], abs=1e-10, nan_ok=True)
