"""Made-up sectors whose true efficiency scores are known."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from cavalete.frontier.arrays import Array
from cavalete.frontier.sample import Orientation, ReturnsToScale

Random = np.random.Generator


def _half_normal(spread: float) -> Callable[[Random, Array], Array]:
    return lambda random, y: 1 / (1 + np.abs(random.normal(0, spread, len(y))))


_MILD = _half_normal(0.4)


@dataclass(frozen=True)
class Sector:
    """A unit on the frontier uses inputs whose mean of order `order` is `needed(outputs)`.

    Order 0 is Cobb-Douglas, 1 has perfect substitutes, and −∞ has fixed proportions. `noise` is the standard
    deviation of an error in the logarithms of the reported inputs, which DEA assumes away.
    """

    outputs: Callable[[Random], Array] = lambda random: random.uniform(1, 10, (26, 2))
    needed: Callable[[Array], Array] = lambda y: np.linalg.norm(y, axis=1) ** 1.2
    efficiency: Callable[[Random, Array], Array] = _MILD
    inputs: int = 2
    order: float = 0
    noise: float = 0
    rts: ReturnsToScale = "vrs"
    orientation: Orientation = "input"

    def sample(self, random: Random, y: Array, true: Array) -> tuple[Array, Array]:
        """The reported inputs and outputs of units with these outputs on the frontier, and these scores."""
        mix = np.exp(random.normal(0, 0.4, (len(y), self.inputs)))
        if self.order == -np.inf:
            mean = mix.min(axis=1)
        else:
            mean = (
                (mix**self.order).mean(axis=1) ** (1 / self.order)
                if self.order
                else np.exp(np.log(mix).mean(axis=1))
            )
        x = mix * (self.needed(y) / mean * np.exp(random.normal(0, self.noise, len(y))))[:, None]
        return (x / true[:, None], y) if self.orientation == "input" else (x, y * true[:, None])

    def draw(self, random: Random) -> tuple[Array, Array, Array]:
        """Inputs, outputs and true scores."""
        y = self.outputs(random)
        true = self.efficiency(random, y)
        return *self.sample(random, y, true), true


def _skewed(random: Random) -> Array:
    return np.exp(random.normal(0, 1.2, (26, 1)) + random.normal(0, 0.5, (26, 2)))


def with_outputs(y: Array) -> Sector:
    """Made-up inputs for real outputs."""
    return Sector(
        lambda random: y / y.mean(axis=0),
        lambda y: 0.05 + y @ [0.7, 0.3],
        lambda random, y: np.exp(-np.abs(random.normal(0, 0.6, len(y)))),
    )


# The form of the interval was chosen on these, and on the real outputs.
DESIGNED_ON = {
    "smooth": Sector(),
    "kinked": Sector(
        needed=lambda y: np.maximum(2 + y.sum(axis=1) / 2, 1.5 * y.sum(axis=1) - 9), order=-np.inf
    ),
    "noisy": Sector(noise=0.1),
    "few near the frontier": Sector(efficiency=lambda random, y: random.beta(5, 3, len(y))),
    "wide inefficiency": Sector(efficiency=_half_normal(2)),
}
# These were first run once it was fixed.
HELD_OUT = {
    "skewed sizes, a fixed cost": Sector(
        _skewed,
        lambda y: 0.3 + y.sum(axis=1) ** 1.05,
        lambda random, y: np.exp(-random.exponential(0.35, len(y))),
        order=-1,
    ),
    "uniform scores, substitutes": Sector(
        efficiency=lambda random, y: random.uniform(0.35, 1, len(y)), order=1
    ),
    "a third on the frontier": Sector(
        efficiency=lambda random, y: np.minimum(random.uniform(0.4, 1.3, len(y)), 1)
    ),
    "small units less efficient": Sector(
        _skewed,
        efficiency=lambda random, y: np.exp(-np.abs(random.normal(0, 0.5, len(y))) * y.sum(axis=1) ** -0.25),
    ),
    "none above 0.9": Sector(efficiency=lambda random, y: random.uniform(0.5, 0.9, len(y))),
    "twice the noise": Sector(noise=0.2),
    "1 input, 4 outputs": Sector(lambda random: random.uniform(1, 10, (26, 4)), inputs=1),
    "constant returns": Sector(needed=lambda y: np.linalg.norm(y, axis=1), rts="crs"),
    "100 units": Sector(lambda random: random.uniform(1, 10, (100, 2))),
    "1 input, 1 output": Sector(lambda random: random.uniform(1, 10, (26, 1)), inputs=1),
}
