"""The one linear programme behind every radial DEA model, in netputs a = (inputs, −outputs):

    minimise t   subject to   Σ λⱼ aⱼ ≤ bound + t · direction,   λ ≥ 0,   and Σ λⱼ = 1 if convex.

Its duals, or prices, are a hyperplane that supports the frontier. One matrix product then says, for many
programmes at once, which peers lie beyond it and would lower t.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from cavalete.frontier.arrays import Array, Index, Mask

TOLERANCE = 1e-9
# Scores, and reduced costs, this close are equal.
TIE = 1e-8
# Any reduced cost above this marks a peer that the programme may not use.
BARRED = 1e15
_BYTES_IN_CACHE = 2**19


@dataclass(frozen=True)
class Programmes:
    """One programme per row of `bound`, all on the same peers.

    `columns` has a peer in each column: its netputs, then its coefficient in Σ λ = 1. Programme i may not
    use column `without[i]`. Nor, where it does without an input (`lacks`), any peer that uses some.
    """

    columns: Array
    bound: Array
    direction: Array
    lacks: Mask
    convex: bool
    without: Index | None = None

    def __len__(self) -> int:
        return len(self.bound)

    def __getitem__(self, rows: Index | Mask | slice) -> "Programmes":
        return replace(
            self,
            bound=self.bound[rows],
            direction=self.direction[rows],
            lacks=self.lacks[rows],
            without=None if self.without is None else self.without[rows],
        )

    @property
    def size(self) -> Array:
        """The magnitude of each constraint."""
        return np.abs(self.bound) + self.direction

    def reduced_costs(self, prices: Array) -> Iterator[tuple[slice, Array]]:
        """How far each peer lies inside each programme's hyperplane, in units of t, a few rows at a time."""
        prices = prices.astype(self.columns.dtype, order="C")
        prices[:, :-1][self.lacks] = BARRED**2
        step = max(8, _BYTES_IN_CACHE // self.columns[0].nbytes)
        for start in range(0, len(prices), step):
            rows = slice(start, start + step)
            costs = prices[rows] @ self.columns
            if self.without is not None:
                costs[np.arange(len(costs)), self.without[rows]] = np.inf
            yield rows, costs

    def cheapest(self, prices: Array) -> tuple[Index, Array]:
        """Each programme's column of least reduced cost, and that cost."""
        best, least = np.empty(len(prices), np.intp), np.empty(len(prices))
        for rows, costs in self.reduced_costs(prices):
            best[rows] = found = costs.argmin(axis=1)
            least[rows] = costs[np.arange(len(found)), found]
        return best, least
