"""Many programmes as the blocks of one HiGHS model, since a call to HiGHS costs more than solving one."""

from collections.abc import Mapping

import highspy
import numpy as np

from cavalete.frontier.arrays import Array, Index, Mask
from cavalete.frontier.programmes import TOLERANCE, Programmes
from cavalete.solving import Ending, ending_of

_OPTIONS = {
    "output_flag": False,
    "presolve": "off",
    "solver": "simplex",
    "simplex_strategy": 4,  # primal: added peers leave the basis feasible
    "simplex_scale_strategy": 0,
    "simplex_dual_edge_weight_strategy": 0,
    "primal_feasibility_tolerance": TOLERANCE,
    "dual_feasibility_tolerance": TOLERANCE,
    "small_matrix_value": 1e-12,
}
# Where near ties stall the simplex on a lone programme, these are tried in turn, each on top of the last.
_RETRIES: tuple[dict[str, str | float], ...] = (
    {"simplex_strategy": 1},
    {"simplex_scale_strategy": 2},
    {"primal_feasibility_tolerance": 1e-7, "dual_feasibility_tolerance": 1e-7},
    {"presolve": "on"},
)
_STATUS = highspy.HighsBasisStatus
_ROW_STATUSES = np.array([_STATUS.kUpper, _STATUS.kBasic], dtype=object)


class Blocks:
    """Σ λ a ≤ `limit` for each programme. A row is divided by its `size`, so that tolerances are relative."""

    def __init__(self, programmes: Programmes, limit: Array, size: Array) -> None:
        self.columns = programmes.columns
        self.count, self.height = len(limit), len(self.columns)
        self.size = np.column_stack([np.where(size > 0, size, 1.0), np.ones(self.count)])
        self.blocks, self.peers, self.scale = np.empty(0, np.intp), np.empty(0, np.intp), np.empty(0)
        self.highs = highspy.Highs()
        self._set(_OPTIONS | {"simplex_iteration_limit": (5 * self.count + 100) * self.height})
        upper = (
            np.column_stack([limit, np.full(self.count, 1.0 if programmes.convex else np.inf)]) / self.size
        )
        lower = np.full_like(upper, -np.inf)
        lower[:, -1] = 1.0 if programmes.convex else -np.inf
        nothing = np.empty(0, np.int32)
        self.highs.addRows(upper.size, lower.ravel(), upper.ravel(), 0, nothing, nothing, np.empty(0))

    def _set(self, options: Mapping[str, object]) -> None:
        for option, value in options.items():
            self.highs.setOptionValue(option, value)

    def add_factors(self, direction: Array, least: float) -> None:
        """Each block's t, which goes in before any peer."""
        self._add(np.arange(self.count), -direction / self.size[:, :-1], np.ones(self.count), least)

    def add_peers(self, blocks: Index, peers: Index, cost: Array | float = 0.0) -> None:
        values = self.columns.T[peers] / self.size[blocks]
        scale = np.abs(values).max(axis=1)
        self._add(blocks, values / scale[:, None], cost / scale, 0.0)
        self.blocks, self.peers = np.append(self.blocks, blocks), np.append(self.peers, peers)
        self.scale = np.append(self.scale, scale)

    def _add(self, blocks: Index, values: Array, cost: Array, lower: float) -> None:
        count, filled = len(blocks), values != 0
        rows = blocks[:, None] * self.height + np.arange(values.shape[1])
        starts = np.concatenate([[0], filled.sum(axis=1).cumsum()])
        self.highs.addCols(
            *(count, cost, np.full(count, lower), np.full(count, np.inf)),
            *(starts[-1], starts[:-1].astype(np.int32), rows[filled].astype(np.int32), values[filled]),
        )

    def start_from(self, loose: Mask) -> None:
        """Take as the basis every column so far, and the slacks of the `loose` rows."""
        basis = highspy.HighsBasis()
        basis.col_status = [_STATUS.kBasic] * self.highs.getNumCol()
        basis.row_status = _ROW_STATUSES[loose.ravel().astype(np.intp)].tolist()
        basis.alien = False  # it has the right size, which spares HiGHS a second factorisation
        self.highs.setBasis(basis)

    def run(self) -> Array:
        """Solve, and return the prices."""
        self.highs.run()
        for options in _RETRIES if self.count == 1 else ():
            if ending_of(self.highs) is Ending.OPTIMAL:
                break
            self._set(options)
            self.highs.clearSolver()
            self.highs.run()
        if (ended := ending_of(self.highs)) is not Ending.OPTIMAL:
            raise ArithmeticError(f"HiGHS: {ended.value}")
        return -np.array(self.highs.getSolution().row_dual).reshape(self.size.shape) / self.size

    def values(self) -> tuple[Array, Index, Array]:
        """t, then each block's peers and their λ: a basic solution has at most one per row."""
        values = np.array(self.highs.getSolution().col_value)
        factors, shares = np.split(values, [len(values) - len(self.peers)])
        used = np.flatnonzero(shares > 1e-13)
        used = used[np.argsort(self.blocks[used], kind="stable")]
        blocks = self.blocks[used]
        slots = np.arange(len(used)) - blocks.searchsorted(blocks)
        peers, weights = np.zeros(self.size.shape, np.intp), np.zeros(self.size.shape)
        peers[blocks, slots], weights[blocks, slots] = self.peers[used], shares[used] / self.scale[used]
        return factors, peers, weights
