"""Roots of one function for many systems at once, each independent of the others."""

from collections.abc import Callable

import numpy as np
from scipy.optimize.elementwise import find_root

from cavalete.losses.model.arrays import Array

PRECISION = 1e-10
_NEWTON_STEPS = 12
# Newton's error is about the square of its last step, and so well inside the bracket left around it.
_LAST_STEP, _HALF_BRACKET = 1e-7, 1e-12
_NOT_BRACKETED = -1


def solve_rising(
    function: Callable[..., Array], low: Array, high: Array, *args: Array, precision: float = PRECISION
) -> Array:
    """Where a function that crosses zero once, upwards, does so; else the end nearer to zero.

    A system whose ends are NaN or out of order gets NaN.
    """
    roots = np.full(low.shape, np.nan)
    rows = np.flatnonzero(low <= high)
    if rows.size:
        low, high = low[rows], high[rows]
        found = find_root(
            function, (low, high), args=tuple(arg[rows] for arg in args), tolerances={"xatol": precision}
        )
        roots[rows] = np.where(
            found.status == _NOT_BRACKETED, np.where(found.f_bracket[0] > 0, low, high), found.x
        )
    return roots


def solve_smooth(
    function: Callable[..., tuple[Array, Array]], start: Array, end: Array, *args: Array
) -> Array:
    """`solve_rising` between two points, for a function that gives its value and its slope.

    An iteration of SciPy's costs many evaluations, so Newton's steps from `start` come first. Their answer
    stands if the function changes sign around it. If not, the whole bracket is searched.
    """
    low, high = np.minimum(start, end), np.maximum(start, end)
    guess = _newton(function, start, low, high, args)

    def value(point: Array, *own: Array) -> Array:
        return function(point, *own)[0]

    near, far = np.maximum(guess - _HALF_BRACKET, low), np.minimum(guess + _HALF_BRACKET, high)
    if not (rows := np.flatnonzero(low <= high)).size:
        return guess
    own = [arg[rows] for arg in args]
    missed = np.zeros(len(guess), dtype=bool)
    missed[rows] = ~(np.sign(value(near[rows], *own)) * np.sign(value(far[rows], *own)) <= 0)
    return np.where(missed, solve_rising(value, np.where(missed, low, np.nan), high, *args), guess)


def _newton(
    function: Callable[..., tuple[Array, Array]],
    start: Array,
    low: Array,
    high: Array,
    args: tuple[Array, ...],
) -> Array:
    guess = np.where(low <= high, start, np.nan)
    rows = np.flatnonzero(low <= high)
    for _ in range(_NEWTON_STEPS):
        if not rows.size:
            break
        before = guess[rows]
        value, slope = function(before, *(arg[rows] for arg in args))
        step = np.divide(value, slope, out=np.zeros_like(value), where=slope > 0)
        guess[rows] = after = np.clip(before - step, low[rows], high[rows])
        rows = rows[np.abs(after - before) > _LAST_STEP]
    return guess
