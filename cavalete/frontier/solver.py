"""The optimum of every programme, by column generation on HiGHS.

A programme starts with the few peers of its warm start. Its prices are then tried on all the others, those
that would lower t are added, and HiGHS resumes from its basis, until none is left.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from cavalete.frontier.arrays import Array, Index, Mask
from cavalete.frontier.blocks import Blocks
from cavalete.frontier.programmes import BARRED, TIE, TOLERANCE, Programmes
from cavalete.frontier.sample import Projection, Sample, too_alike
from cavalete.frontier.warm_start import CONVEXITY, Start, warm_start

_WARM_BLOCKS = 512
_COLD_BLOCKS = 64
_PEERS_PER_ROUND = 3


@dataclass(frozen=True)
class Solution:
    """`t` is NaN where infeasible. Programme i puts `weights[i]` on `peers[i]`; spare slots weigh zero."""

    t: Array
    peers: Index
    weights: Array
    prices: Array

    @classmethod
    def blank(cls, count: int, height: int) -> "Solution":
        shape = count, height
        return cls(np.full(count, np.nan), np.zeros(shape, np.intp), np.zeros(shape), np.zeros(shape))

    def __setitem__(self, rows: Index, part: "Solution") -> None:
        self.t[rows], self.peers[rows] = part.t, part.peers
        self.weights[rows], self.prices[rows] = part.weights, part.prices


def project(
    sample: Sample, units: Array, points: Array, without: Index | None, slacks: bool, itself: Index | None
) -> Projection:
    """Unit i may not use the point `without[i]`. Where the units are among the points, it is `itself[i]`."""
    (own_rays, own_size), (rays, size) = sample.rays(units), sample.rays(points)
    programmes = Programmes(
        np.vstack([rays.T, np.full(len(rays), sample.convex)]),
        *sample.path(own_rays),
        lacks=(units == 0) & (np.arange(units.shape[1]) < sample.input_count),
        convex=sample.convex,
        without=without,
    )
    found = _solve(programmes, own_rays, itself, slacks)
    weights = found.weights * own_size[:, None] / size[found.peers]
    return Projection(found.t, found.peers, weights, np.einsum("ij,ijk->ik", weights, points[found.peers]))


def _solve(programmes: Programmes, units: Array, itself: Index | None, slacks: bool) -> Solution:
    start = warm_start(programmes, units, itself)
    kept = replace(programmes, columns=programmes.columns.take(start.peers, axis=1))
    solution = _from_start(kept, start)
    if itself is not None:
        # Leaving a unit out as a peer was right only if HiGHS too finds that the others beat it.
        reached = kept.bound + (solution.t[:, None] + TIE) * kept.direction
        if not ((reached <= units).all(axis=1) | np.isin(itself, start.peers)).all():
            return _solve(programmes, units, None, slacks)
    if slacks:
        solution = _widest_slacks(kept, solution)
    return replace(solution, peers=start.peers[solution.peers])


def _from_start(programmes: Programmes, start: Start) -> Solution:
    solution = Solution.blank(len(programmes), len(programmes.columns))

    def warm(rows: Index) -> None:
        solution[rows] = _from_basis(programmes[rows], start.basis[rows])

    def cold(rows: Index) -> None:
        feasible, peers = _feasible_peers(programmes[rows])
        if feasible.any():
            part = programmes[rows[feasible]]
            solution[rows[feasible]] = _generate(part, _model(part, *np.nonzero(peers[feasible])))

    misled = _in_batches(warm, np.flatnonzero(start.usable), _WARM_BLOCKS)
    if _in_batches(cold, np.array([*np.flatnonzero(~start.usable), *misled], np.intp), _COLD_BLOCKS):
        raise too_alike()
    return solution


def _in_batches(attempt: Callable[[Index], None], rows: Index, size: int) -> list[int]:
    """Attempt all rows, in smaller batches where HiGHS fails. Returns those on which it fails even alone."""
    failed: list[int] = []
    for first in range(0, len(rows), size):
        batch = rows[first : first + size]
        try:
            attempt(batch)
        except ArithmeticError:
            failed += _in_batches(attempt, batch, len(batch) // 8 or 1) if len(batch) > 1 else batch.tolist()
    return failed


def _model(programmes: Programmes, blocks: Index, peers: Index) -> Blocks:
    model = Blocks(programmes, programmes.bound, programmes.size)
    model.add_factors(programmes.direction, -np.inf)
    model.add_peers(blocks, peers)
    return model


def _from_basis(programmes: Programmes, basis: Index) -> Solution:
    count = programmes.columns.shape[1]
    is_peer, is_slack = (basis >= 0) & (basis < count), basis >= count
    model = _model(programmes, np.nonzero(is_peer)[0], basis[is_peer])
    loose = basis == CONVEXITY
    loose[np.nonzero(is_slack)[0], basis[is_slack] - count] = True
    model.start_from(loose)
    return _generate(programmes, model)


def _all_costs(programmes: Programmes, prices: Array) -> Array:
    return np.vstack([costs for _, costs in programmes.reduced_costs(prices)])


def _generate(programmes: Programmes, model: Blocks) -> Solution:
    """Add peers to a feasible model until none would lower any t."""
    while True:
        prices = model.run()
        unsettled = np.flatnonzero(programmes.cheapest(prices)[1] < -TOLERANCE)
        if not len(unsettled):
            break
        costs = _all_costs(programmes[unsettled], prices[unsettled])
        held = np.isin(model.blocks, unsettled)
        costs[unsettled.searchsorted(model.blocks[held]), model.peers[held]] = np.inf
        best = np.argsort(costs, axis=1, kind="stable")[:, :_PEERS_PER_ROUND]
        better = np.take_along_axis(costs, best, axis=1) < -TOLERANCE
        if not better.any():
            break
        model.add_peers(unsettled[np.nonzero(better)[0]], best[better])
    return Solution(*model.values(), prices)


def _feasible_peers(programmes: Programmes) -> tuple[Mask, Mask]:
    """Whether any mix of peers meets the rows which t does not move, and the peers of one that does.

    One peer often does. Otherwise a first phase minimises the shortfall in those rows.
    """
    fixed = np.where(programmes.direction > 0, np.inf, programmes.bound)
    allowed = _all_costs(programmes, np.zeros((len(fixed), len(programmes.columns)))) < BARRED
    enough = allowed.copy()
    for netput, limit in zip(programmes.columns, fixed.T, strict=False):
        enough &= netput <= limit[:, None]
    start = enough & (enough.cumsum(axis=1) == 1)
    feasible = start.any(axis=1)
    if len(hard := np.flatnonzero(~feasible & allowed.any(axis=1))):
        size = programmes.size[hard]
        model = Blocks(programmes, fixed[hard], size)
        model.add_factors(size, 0.0)
        model.add_peers(np.arange(len(hard)), allowed[hard].argmax(axis=1))
        found = _generate(programmes[hard], model)
        feasible[hard] = found.t <= TOLERANCE / 10
        block, slot = np.nonzero(found.weights)
        start[hard[block], found.peers[block, slot]] = True
    return feasible, start


def _widest_slacks(programmes: Programmes, solution: Solution) -> Solution:
    """Of all the optimal λ, the one with the largest sum of slacks: DEA's second phase.

    Only peers on the optimal hyperplane can take part. Where those, t and the rows priced at zero are
    just enough for a basis, the optimum is unique and there is nothing to solve.
    """
    on_plane = np.concatenate(
        [(costs <= TIE).sum(axis=1) for _, costs in programmes.reduced_costs(solution.prices)]
    )
    unpriced = (solution.prices[:, :-1] * programmes.size <= TIE).sum(axis=1)
    choice = on_plane + unpriced + 1 > programmes.bound.shape[1] + programmes.convex
    peers, weights = solution.peers.copy(), solution.weights.copy()
    netputs = programmes.columns[:-1].T

    def widen(rows: Index) -> None:
        part = programmes[rows]
        candidates = _all_costs(part, solution.prices[rows]) <= TIE
        block, slot = np.nonzero(weights[rows])
        candidates[block, peers[rows][block, slot]] = True
        reached = (weights[rows, :, None] * netputs[peers[rows]]).sum(axis=1)
        # Rounding must not cut off the optimum that is known.
        limit = np.maximum(part.bound + solution.t[rows, None] * part.direction, reached)
        model = Blocks(part, limit, np.abs(limit))
        block, peer = np.nonzero(candidates)
        model.add_peers(block, peer, netputs[peer].sum(axis=1))
        model.run()
        _, peers[rows], weights[rows] = model.values()

    # It fails only where the optimal face is thinner than the tolerance, and the first phase's λ stands.
    _in_batches(widen, np.flatnonzero(choice & np.isfinite(solution.t)), _COLD_BLOCKS)
    return replace(solution, peers=peers, weights=weights)
