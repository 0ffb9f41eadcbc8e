"""The units of a DEA: checked, scaled, and written as netputs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from cavalete.documents.text import Text, suggest
from cavalete.errors import InputError
from cavalete.frontier.arrays import Array, Index, Mask
from cavalete.frontier.restrictions import WeightRatio, trade_offs

ReturnsToScale = Literal["vrs", "crs"]
Orientation = Literal["input", "output"]
Reference = tuple[ArrayLike, ArrayLike]
# Told how many steps are done, and how many there are.
Progress = Callable[[int, int], None]

UNITS_PER_VARIABLE = 3


def as_matrix(values: ArrayLike, what: str) -> Array:
    """One row per unit and one column per variable, with no value missing or negative."""
    try:
        matrix = np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError):
        raise InputError(
            Text("are not all numbers"), where=what, remedy=Text("Give a table of numbers.")
        ) from None
    if matrix.ndim == 1:
        matrix = matrix[:, None]
    if matrix.ndim != 2 or not matrix.size:
        raise InputError(
            Text("need one row per unit and one column per variable, at least one of each"), where=what
        )
    if len(bad := np.argwhere(~(np.isfinite(matrix) & (matrix >= 0)))):
        row, column = bad[0]
        raise InputError(
            Text("the value is missing")
            if np.isnan(matrix[row, column])
            else Text("the value is {value:g}").format(value=matrix[row, column]),
            where=Text("{what}, row {row}, column {column}").format(
                what=what, row=row + 1, column=column + 1
            ),
            remedy=Text(
                "DEA needs finite quantities of zero or more: correct the value or leave the unit out."
            ),
        )
    return matrix


def _netputs(inputs: ArrayLike, outputs: ArrayLike, prefix: str = "") -> tuple[Array, int]:
    x, y = as_matrix(inputs, f"{prefix}inputs"), as_matrix(outputs, f"{prefix}outputs")
    if len(x) != len(y):
        raise InputError(
            Text("the inputs have {inputs} rows and the outputs {outputs}").format(
                inputs=len(x), outputs=len(y)
            ),
            where=prefix.strip(),
        )
    return np.hstack([x, -y]) + 0.0, x.shape[1]


def _names(table: ArrayLike, letter: str, count: int) -> list[str]:
    return [str(name) for name in getattr(table, "columns", [f"{letter}{k + 1}" for k in range(count)])]


@dataclass(frozen=True)
class Projection:
    """Where each unit meets the frontier. `t` is θ or −φ, and NaN where infeasible; `targets` are netputs.

    Unit i puts `weights[i]` on `peers[i]`, and slots to spare weigh zero.
    """

    t: Array
    peers: Index
    weights: Array
    targets: Array

    @classmethod
    def blank(cls, shape: tuple[int, ...]) -> "Projection":
        slots = shape[0], shape[1] + 1
        return cls(np.full(shape[0], np.nan), np.zeros(slots, np.intp), np.zeros(slots), np.zeros(shape))


@dataclass(frozen=True)
class Sample:
    """Netputs (inputs, −outputs), each column divided by `scale` so that its unit cannot matter."""

    units: Array
    reference: Array
    scale: Array
    input_count: int
    convex: bool
    orientation: Orientation
    trade_offs: Array

    @classmethod
    def of(
        cls,
        inputs: ArrayLike,
        outputs: ArrayLike,
        rts: ReturnsToScale,
        orientation: Orientation,
        reference: Reference | None = None,
        ratios: Sequence[WeightRatio] = (),
    ) -> "Sample":
        for name, value, known in (("rts", rts, ReturnsToScale), ("orientation", orientation, Orientation)):
            if value not in get_args(known):
                raise InputError(
                    Text("`{name}` is `{value}`").format(name=name, value=value),
                    remedy=suggest(str(value), get_args(known)),
                )
        units, count = _netputs(inputs, outputs)
        points, other = (units, count) if reference is None else _netputs(*reference, "reference ")
        if (other, points.shape[1]) != (count, units.shape[1]):
            raise InputError(Text("the reference set needs the same inputs and outputs as the units"))
        largest = np.abs(points).max(axis=0)
        scale = np.where(largest > 0, largest, 1.0)
        names = [*_names(inputs, "x", count), *_names(outputs, "y", len(scale) - count)]
        trades = trade_offs(ratios, names, count) / scale
        trades /= np.abs(trades).max(axis=1, keepdims=True)
        return cls(units / scale, points / scale, scale, count, rts == "vrs", orientation, trades)

    def uses_inputs(self, netputs: Array) -> Mask:
        """A unit that uses nothing would make every other infinitely wasteful, so it is set aside."""
        return netputs[:, : self.input_count].max(axis=1) > 0

    def scorable(self, netputs: Array) -> Mask:
        """A unit that makes nothing has a score only where inputs shrink to those of the smallest peers."""
        makes = netputs[:, self.input_count :].any(axis=1)
        return self.uses_inputs(netputs) & (makes | (self.convex and self.orientation == "input"))

    def rays(self, netputs: Array) -> tuple[Array, Array]:
        """The units divided by their size, and that size, where returns are constant and size is nothing."""
        size = np.ones(len(netputs)) if self.convex else netputs[:, : self.input_count].sum(axis=1)
        return netputs / size[:, None], size

    def path(self, netputs: Array) -> tuple[Array, Array]:
        """(bound, direction) such that bound + t · direction is the unit at θ = t, or at φ = −t."""
        moves = (np.arange(netputs.shape[1]) < self.input_count) == (self.orientation == "input")
        return np.where(moves, 0.0, netputs), np.where(moves, np.abs(netputs), 0.0)

    def score(self, t: Array) -> Array:
        """θ, or 1/φ. NaN where there is no positive, finite score."""
        factor = t if self.orientation == "input" else -t
        factor = np.where(factor > 0, factor, np.nan)
        return factor if self.orientation == "input" else 1 / factor


def too_alike() -> InputError:
    return InputError(
        Text("HiGHS stopped with no answer, at a limit or in numerical trouble: some units may be too alike"),
        remedy=Text("Round the values to six significant digits."),
    )


def thin_sample(units: int, variables: int, per_variable: int = UNITS_PER_VARIABLE) -> list[Text]:
    """A warning where there are units, but too few to tell apart."""
    warning = Text(
        "{units} units for {variables} variables is fewer than {least} units per variable: "
        "many will look efficient only for lack of peers. Add units or drop variables."
    ).format(units=units, variables=variables, least=per_variable)
    return [warning] if 0 < units < per_variable * variables else []
