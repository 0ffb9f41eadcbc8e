"""Data envelopment analysis (Charnes, Cooper and Rhodes 1978; Banker, Charnes and Cooper 1984)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array

from cavalete.frontier import solver
from cavalete.frontier.arrays import Array, Index, Labels, Mask
from cavalete.frontier.programmes import TIE
from cavalete.frontier.restrictions import WeightRatio
from cavalete.frontier.sample import Orientation, Progress, Projection, Reference, ReturnsToScale, Sample


@dataclass(frozen=True)
class DeaResult:
    """One row per unit, in the order given. Slacks and targets are in the units of the data.

    `scores` is θ, or 1/φ when output-oriented: in (0, 1], or above 1 for a unit beyond a separate
    reference set. It is NaN where `status` is not `ok`: `infeasible` (no mix of peers can be compared),
    `no_input` or `no_output` (all are zero). `peers[i, j]` is λ, the weight of reference unit j for unit i.
    """

    scores: Array
    status: Labels
    peers: csr_array
    input_slacks: Array
    output_slacks: Array
    input_targets: Array
    output_targets: Array

    @property
    def efficient(self) -> Mask:
        """On the frontier or beyond it, with no slack (Pareto-Koopmans)."""
        return (
            (self.scores >= 1) & ~(self.input_slacks > 0).any(axis=1) & ~(self.output_slacks > 0).any(axis=1)
        )


def dea(
    inputs: ArrayLike,
    outputs: ArrayLike,
    *,
    rts: ReturnsToScale = "vrs",
    orientation: Orientation = "input",
    reference: Reference | None = None,
    ratios: Sequence[WeightRatio] = (),
    pyomo: bool = False,
    progress: Progress | None = None,
) -> DeaResult:
    """Radial scores, then the peers that leave the largest slacks, and the targets that they set.

    `inputs` and `outputs` have one row per unit. `reference` is the (inputs, outputs) of the units that
    form the frontier; by default, the units themselves. Slacks are summed as shares of each column's
    largest value, so that no result depends on the units of measurement. `ratios` restrict the weights.
    They need the Pyomo model, which is much slower; `pyomo` asks for it without them. Only that model
    reports its `progress`.
    """
    sample = Sample.of(inputs, outputs, rts, orientation, reference, ratios)
    scores, found = _project_all(sample, own=reference is None, slacks=True, pyomo=pyomo, progress=progress)
    peers, weights = found.peers, np.where(np.isfinite(scores)[:, None], found.weights, 0.0)

    bound, direction = sample.path(sample.units)
    radial = bound + (scores if orientation == "input" else -1 / scores)[:, None] * direction
    slacks = radial - found.targets
    slacks[slacks <= 10 * TIE * np.abs(radial) + 1e-15] = 0.0

    if reference is None:
        itself = np.flatnonzero((scores == 1) & ~slacks.any(axis=1))
        weights[itself] = 0.0
        peers[itself, 0], weights[itself, 0] = itself, 1.0
    rows, slots = np.nonzero(weights)
    return DeaResult(
        scores,
        _status(sample, scores),
        csr_array((weights[rows, slots], (rows, peers[rows, slots])), (len(scores), len(sample.reference))),
        *np.hsplit(slacks * sample.scale, [sample.input_count]),
        *np.hsplit(np.abs(radial - slacks) * sample.scale, [sample.input_count]),
    )


def efficiency(
    inputs: ArrayLike,
    outputs: ArrayLike,
    *,
    rts: ReturnsToScale = "vrs",
    orientation: Orientation = "input",
    reference: Reference | None = None,
    pyomo: bool = False,
) -> Array:
    """The scores of `dea` alone."""
    sample = Sample.of(inputs, outputs, rts, orientation, reference)
    return _project_all(sample, own=reference is None, pyomo=pyomo)[0]


def super_efficiency(
    inputs: ArrayLike,
    outputs: ArrayLike,
    *,
    rts: ReturnsToScale = "vrs",
    orientation: Orientation = "input",
    ratios: Sequence[WeightRatio] = (),
    pyomo: bool = False,
    progress: Progress | None = None,
) -> Array:
    """Each unit's score against the others (Andersen and Petersen 1993). NaN where that is infeasible.

    Identical rows count as one unit, so repeating a row changes nothing.
    """
    sample = Sample.of(inputs, outputs, rts, orientation, ratios=ratios)
    units, _, copy_of = _distinct(sample.units)
    scores = _scores(
        sample, _project(sample, units, units, own=True, pyomo=pyomo, progress=progress), own=True
    )
    leaders = np.flatnonzero(scores == 1)
    scores[leaders] = _scores(sample, _project(sample, units[leaders], units, without=leaders, pyomo=pyomo))
    return scores[copy_of]


def _status(sample: Sample, scores: Array) -> Labels:
    return np.select(
        [np.isfinite(scores), ~sample.uses_inputs(sample.units), ~sample.scorable(sample.units)],
        ["ok", "no_input", "no_output"],
        "infeasible",
    )


def _scores(sample: Sample, found: Projection, own: bool = False) -> Array:
    scores = np.minimum(sample.score(found.t), 1.0 if own else np.inf)
    return np.where(np.abs(scores - 1) <= TIE, 1.0, scores)


def _distinct(rows: Array) -> tuple[Array, Index, Index]:
    """The distinct rows in sorted order, where each first stands, and which of them each row is."""
    order = np.lexsort(rows.T)
    new = np.concatenate([[True], np.diff(rows[order], axis=0).any(axis=1)])
    copy_of = np.empty_like(order)
    copy_of[order] = new.cumsum() - 1
    return rows[order[new]], order[new], copy_of


def _project_all(
    sample: Sample, own: bool, slacks: bool = False, pyomo: bool = False, progress: Progress | None = None
) -> tuple[Array, Projection]:
    """Solve the distinct rows in sorted order, so that order and repetition cannot reach the solver."""
    units, first, each = _distinct(sample.units)
    points, first = (units, first) if own else _distinct(sample.reference)[:2]
    found = _project(sample, units, points, own=own, slacks=slacks, pyomo=pyomo, progress=progress)
    found = Projection(found.t[each], first[found.peers[each]], found.weights[each], found.targets[each])
    return _scores(sample, found, own), found


def _project(
    sample: Sample,
    units: Array,
    points: Array,
    *,
    own: bool = False,
    without: Index | None = None,
    slacks: bool = False,
    pyomo: bool = False,
    progress: Progress | None = None,
) -> Projection:
    """Give one of the two solvers the units that can have a score and the points that can be peers."""
    result = Projection.blank(units.shape)
    rows, usable = np.flatnonzero(sample.scorable(units)), np.flatnonzero(sample.uses_inputs(points))
    if not (len(rows) and len(usable)):
        return result
    barred = None if without is None else usable.searchsorted(without[rows])
    if pyomo or len(sample.trade_offs):
        from cavalete.frontier import model

        found = model.project(sample, units[rows], points[usable], barred, slacks, progress)
    else:
        itself = usable.searchsorted(rows) if own else None
        found = solver.project(sample, units[rows], points[usable], barred, slacks, itself)
    result.t[rows], result.peers[rows] = found.t, usable[found.peers]
    result.weights[rows], result.targets[rows] = found.weights, found.targets
    return result
