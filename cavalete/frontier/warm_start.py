"""A starting basis for HiGHS, from simplex steps that all the programmes take together.

A programme has only as many rows as variables, so a step on thousands of them is a few array operations.
Nothing here needs to be right: HiGHS solves from the basis, and a poor one only costs it time.
"""

from dataclasses import dataclass, replace

import numpy as np

from cavalete.frontier.arrays import Array, Index, Mask
from cavalete.frontier.programmes import TOLERANCE, Programmes

# Besides peers, a basis holds slacks (numbered after the peers) and these.
FACTOR, STAND_IN, CONVEXITY = -1, -2, -3
_STAND_IN_COST = 1e4
_STEPS_PER_ROW = 20
_FIRST_GROUP = 512
_GROWTH = 4
_UNITS_AT_ONCE = 2048


@dataclass(frozen=True)
class Start:
    """The columns worth keeping as `peers`, and each programme's basis, with peers numbered among those.

    A basis is `usable` where its peers meet the programme's constraints.
    """

    peers: Index
    basis: Index
    usable: Mask


class _Bases:
    """Each programme's basis, and its tableau: the inverse, bordered by the values and by the prices.

    Programmes are on the last axis of both, so that every operation runs over long rows.
    """

    def __init__(self, programmes: Programmes, units: Array, itself: Index | None) -> None:
        """Start each unit as its own peer: column `itself`, or else a costly stand-in that must leave."""
        self.programmes = programmes
        count, width = units.shape
        peers, size, height = programmes.columns.shape[1], programmes.size, width + 1
        self.columns = np.hstack([programmes.columns, np.eye(height, width)])
        self.basis = np.repeat([[*range(peers, peers + width), CONVEXITY]], count, axis=0).T.copy()
        self.tableau = np.zeros((height + 1, height + 1, count))
        self.tableau[range(height), range(height)] = 1.0
        self.tableau[:width, -1], self.tableau[width, -1] = programmes.bound.T, programmes.convex

        own_row = np.full(count, width) if programmes.convex else np.abs(programmes.bound).argmax(axis=1)
        for column, cost, row, name in (
            (
                np.vstack([units.T, np.full(count, programmes.convex)]),
                _STAND_IN_COST if itself is None else 0.0,
                own_row,
                STAND_IN if itself is None else itself,
            ),
            (
                np.vstack([-programmes.direction.T, np.zeros(count)]),
                1.0,
                programmes.direction.argmax(axis=1),
                FACTOR,
            ),
        ):
            entering = np.einsum("ijn,jn->in", self.tableau[:, :-1], column)
            entering[-1] += cost
            _pivot(self.tableau, entering, row)
            self.basis[row, np.arange(count)] = name
        # At this vertex every slack is zero. Unequal crumbs in their place keep the steps from cycling.
        crumbs = TOLERANCE * np.sqrt(np.arange(2, width + 2))[:, None] * np.where(size > 0, size, 1.0).T
        self.tableau[:width, -1] = np.where(self.basis[:width] >= peers, crumbs, self.tableau[:width, -1])
        self.start = self.tableau[-1, -1].copy()

    def beaten(self, rows: Index) -> Mask:
        """Whether a mix of peers that does better than the unit itself has been found."""
        return self.tableau[-1, -1, rows] > self.start[rows] + 1e-6

    def improve(self, rows: Index, peers: Index, until_beaten: bool = False) -> None:
        """Step until none of `peers` would lower t. With `without`, they must be all the peers."""
        names = np.concatenate([peers, np.arange(self.programmes.columns.shape[1], self.columns.shape[1])])
        # Single precision halves the cost of choosing a column. The step itself is taken in double.
        programmes = replace(self.programmes, columns=self.columns.take(names, axis=1).astype(np.float32))
        for part in np.array_split(rows, len(rows) // _UNITS_AT_ONCE + 1):
            with np.errstate(all="ignore"):
                self._improve(part, programmes[part], names, until_beaten)

    def _improve(self, rows: Index, programmes: Programmes, names: Index, until_beaten: bool) -> None:
        tableau, basis = self.tableau.take(rows, axis=2), self.basis.take(rows, axis=1)
        for steps_left in reversed(range(_STEPS_PER_ROW * len(basis))):
            best, cost = programmes.cheapest(tableau[-1, :-1].T)
            best = names[best]
            entering = np.einsum("ijn,jn->in", tableau[:, :-1], self.columns.take(best, axis=1))
            shrinks = (entering[:-1] > 1e-11) & (basis != FACTOR)
            going = (cost < 0) & (entering[-1] < -TOLERANCE) & shrinks.any(axis=0) & (steps_left > 0)
            if until_beaten:
                going &= tableau[-1, -1] <= self.start[rows] + 1e-6
            if not going.all():
                done, going = np.flatnonzero(~going), np.flatnonzero(going)
                self.tableau[:, :, rows[done]], self.basis[:, rows[done]] = (
                    tableau[:, :, done],
                    basis[:, done],
                )
                rows, best, programmes = rows[going], best[going], programmes[going]
                tableau, basis, entering, shrinks = (
                    array.take(going, axis=-1) for array in (tableau, basis, entering, shrinks)
                )
            if not len(rows):
                return
            leaving = np.where(shrinks, tableau[:-1, -1] / entering[:-1], np.inf).argmin(axis=0)
            _pivot(tableau, entering, leaving)
            basis[leaving, np.arange(len(rows))] = best


def _pivot(tableau: Array, entering: Array, leaving: Index) -> None:
    each = np.arange(len(leaving))
    row = tableau[leaving, :, each] / entering[leaving, each, None]
    tableau -= entering[:, None] * row.T.copy()
    tableau[leaving, :, each] = row


def warm_start(programmes: Programmes, units: Array, itself: Index | None) -> Start:
    """Bases that are optimal, or nearly. `itself` is each unit's column, where the units are the peers."""
    bases, count = _Bases(programmes, units, itself), programmes.columns.shape[1]
    wanted = np.ones(count, np.bool_)
    if itself is not None and len(units) > _FIRST_GROUP:
        wanted[itself] = False
        wanted[itself[_winners(bases, itself)]] = True
    bases.improve(np.arange(len(units)), np.flatnonzero(wanted))

    basis = bases.basis.T
    usable = (basis != STAND_IN).all(axis=1) & np.isfinite(bases.tableau[:, -1]).all(axis=0)
    wanted = np.append(wanted, np.ones(units.shape[1], np.bool_))
    wanted[basis[basis >= 0]] = True
    return Start(
        np.flatnonzero(wanted[:count]), np.where(basis >= 0, wanted.cumsum()[basis] - 1, basis), usable
    )


def _winners(bases: _Bases, itself: Index) -> Index:
    """The units on the frontier, near enough: ever larger groups meet the winners so far.

    A unit that loses to some of the others is inside the frontier, and nobody needs it as a peer.
    """

    def unbeaten(rows: Index, rivals: Index) -> Index:
        bases.improve(rows, itself[rivals], until_beaten=True)
        return rows[~bases.beaten(rows)]

    order = np.random.default_rng(0).permutation(len(itself))
    seen, winners = _FIRST_GROUP, unbeaten(order[:_FIRST_GROUP], order[:_FIRST_GROUP])
    while seen < len(order):
        winners = np.append(winners, unbeaten(order[seen : seen * _GROWTH], winners))
        seen, winners = seen * _GROWTH, unbeaten(winners, winners)
    return winners
