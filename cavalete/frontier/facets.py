"""Input-oriented scores read off the frontier's facets, for the thousands of small samples of a bootstrap.

The supporting hyperplanes of a technology, p · a + p₀ ≥ 0 with p ≥ 0 and Σp = 1, form a polytope: the
feasible set of DEA's multiplier programme, the same for every unit. With few variables, listing its
vertices once is much cheaper than one programme per unit, and each unit's optimum is one of them.
"""

import numpy as np
from scipy.spatial import HalfspaceIntersection, QhullError

from cavalete.frontier.arrays import Array
from cavalete.frontier.engine import efficiency
from cavalete.frontier.sample import ReturnsToScale

MAX_VARIABLES = 6
# Draws are taken together up to this many units in all, which keeps their vertices in the cache.
_UNITS_AT_ONCE = 1000


def scores_against_each(inputs: Array, outputs: Array, stretch: Array, rts: ReturnsToScale) -> Array:
    """Per row of `stretch`, every unit's θ against the sample whose inputs are multiplied by that row."""
    scores = np.full(stretch.shape, np.nan)
    if inputs.shape[1] + outputs.shape[1] <= MAX_VARIABLES:
        x, y = (side / np.where(side.any(axis=0), side.max(axis=0), 1.0) for side in (inputs, outputs))
        step = _UNITS_AT_ONCE // len(x) + 1
        for start in range(0, len(stretch), step):
            part = slice(start, start + step)
            scores[part] = _from_facets(x, y, stretch[part], rts == "vrs")
    for draw in np.flatnonzero(~(scores > 0).all(axis=1)):
        scores[draw] = efficiency(
            inputs, outputs, rts=rts, reference=(inputs * stretch[draw, :, None], outputs)
        )
    return scores


def _from_facets(x: Array, y: Array, stretch: Array, convex: bool) -> Array:
    """NaN for a draw whose polytope is too degenerate for Qhull."""
    found = [_vertices(*polytope) for polytope in zip(*_polytopes(x, y, stretch, convex), strict=True)]
    vertices = np.concatenate(found)
    vertices = np.vstack([vertices.T, np.ones(len(vertices))])
    # Both sides of θ = (u · y − p₀) / (v · x), as affine functions of a vertex.
    worth = _affine(np.hstack([np.zeros_like(x), y]), -float(convex)) @ vertices
    cost = _affine(np.hstack([x, np.zeros_like(y)]), 0.0) @ vertices
    cost[cost <= 1e-10 * x.sum(axis=1, keepdims=True)] = np.inf
    worth /= cost
    return np.maximum.reduceat(worth, np.cumsum([0, *map(len, found[:-1])]), axis=1).T


def _vertices(halfspaces: Array, inside: Array) -> Array:
    try:
        return HalfspaceIntersection(halfspaces, inside).intersections
    except QhullError:
        return np.full((1, len(inside)), np.nan)


def _affine(points: Array, intercept: float) -> Array:
    """Coefficients of p · point + intercept · p₀ on (p without its last entry, p₀, 1), given Σp = 1."""
    last = points[..., -1:]
    return np.concatenate([points[..., :-1] - last, np.full_like(last, intercept), last], axis=-1)


def _polytopes(x: Array, y: Array, stretch: Array, convex: bool) -> tuple[Array, Array]:
    """Each draw's halfspaces, as Qhull takes them (negative inside), and a point strictly inside them."""
    draws, width = len(stretch), x.shape[1] + y.shape[1]
    inputs = x * stretch[:, :, None]
    points = np.concatenate([inputs, np.broadcast_to(-y, (draws, *y.shape))], axis=2)
    # p₀ of a supporting hyperplane lies within ±max|a|; these limits only close the polytope.
    limits = np.zeros((2, width + 1))
    limits[:, -2:] = [[1, stretch.max() + 3], [-1, stretch.max() + 3]]
    fixed = np.vstack([_affine(np.eye(width), 0.0), limits])
    halfspaces = -np.concatenate(
        [_affine(points, float(convex)), np.broadcast_to(fixed, (draws, *fixed.shape))], axis=1
    )
    prices = np.ones((draws, width))
    if not convex:
        prices[:, x.shape[1] :] = 0.5 / (y.sum(axis=1) / inputs.sum(axis=2)).max(axis=1, keepdims=True)
    prices /= prices.sum(axis=1, keepdims=True)
    return halfspaces, np.column_stack([prices[:, :-1], np.full(draws, 2.0)])
