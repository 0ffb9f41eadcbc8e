"""Weight restrictions: assurance regions of type I (Thompson et al. 1986)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cavalete.documents.text import Text, suggest
from cavalete.errors import InputError
from cavalete.frontier.arrays import Array


@dataclass(frozen=True)
class WeightRatio:
    """One unit of `numerator` weighs from `lower` to `upper` units of `denominator`.

    Both are inputs or both are outputs. A DataFrame's go by their column names, an array's by x1, x2, ...
    and y1, y2, ...
    """

    numerator: str
    denominator: str
    lower: float = 0.0
    upper: float = math.inf


def trade_offs(ratios: Sequence[WeightRatio], names: Sequence[str], input_count: int) -> Array:
    """The limits as rows c, each meaning c · weights ≥ 0. `names` are the inputs', then the outputs'."""
    rows, unit = [], np.eye(len(names))
    ceilings = np.where(unit, 0.0, np.inf)  # logarithms of the highest ratio of each pair
    for ratio in ratios:
        above, below = _positions(ratio, names, input_count)
        if ratio.lower > 0:
            rows.append(unit[above] - ratio.lower * unit[below])
            ceilings[below, above] = min(ceilings[below, above], -math.log(ratio.lower))
        if ratio.upper < math.inf:
            rows.append(ratio.upper * unit[below] - unit[above])
            ceilings[above, below] = min(ceilings[above, below], math.log(ratio.upper))
    for through in range(len(names)):
        ceilings = np.minimum(ceilings, ceilings[:, [through]] + ceilings[through])
    if (contradicted := ceilings.diagonal() < -1e-12).any():
        raise InputError(
            Text("the limits on the weight of `{name}` contradict each other").format(
                name=names[int(contradicted.argmax())]
            ),
            remedy=Text("Widen one of them."),
        )
    return np.reshape(rows, (len(rows), len(names)))


def _positions(ratio: WeightRatio, names: Sequence[str], input_count: int) -> tuple[int, int]:
    where = Text("weight ratio {above}/{below}").format(above=ratio.numerator, below=ratio.denominator)
    for name in (ratio.numerator, ratio.denominator):
        if name not in names:
            raise InputError(
                Text("`{name}` is not an input or output").format(name=name),
                where=where,
                remedy=suggest(name, names),
            )
    above, below = names.index(ratio.numerator), names.index(ratio.denominator)
    if above == below or (above < input_count) != (below < input_count):
        raise InputError(
            Text("cannot be limited"), where=where, remedy=Text("Relate two inputs, or two outputs.")
        )
    if not (0 <= ratio.lower <= ratio.upper and ratio.upper > 0 and ratio.lower < math.inf):
        raise InputError(
            Text("the limits are {lower:g} and {upper:g}").format(lower=ratio.lower, upper=ratio.upper),
            where=where,
            remedy=Text("Give a lower limit of zero or more, and a positive upper limit no smaller than it."),
        )
    return above, below
