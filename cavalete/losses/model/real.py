"""Real losses: the yearly cost of producing, expanding and controlling, and its global minimum.

Equation numbers are those of ProEESA's guide (2021). The variable here is the leakage x = ℓ/(1 − ℓ),
the water lost for each m³ consumed, because production is then Q_c·(1 + x) and eq. 73 is K/(x − pole).

The floor on the time to expansion puts a kink in the cost, which may then have two local minima.
On either side of the kink it has at most one. A stationary point satisfies

    (x − pole)² · (marginal cost of production + marginal cost of expansion) = K,

and the left side rises with x, since (x − pole)²·(1 + x)^(b − 1) rises for any b ≥ 0 and the discount
factor and its rate of change never fall. So one bracketed root on each side finds the global minimum.
Roots are sought in log(x − pole), so their precision is relative.
"""

from typing import NamedTuple, Self

import numpy as np

from cavalete.losses.model.arrays import Array, Mask
from cavalete.losses.model.roots import PRECISION, solve_smooth

# Losses are sought below 95% of production.
CEILING = 0.95 / (1 - 0.95)


def as_share(leakage: Array) -> Array:
    """Real losses as a share of production, ℓ_PR."""
    return leakage / (1 + leakage)


class CostCurve(NamedTuple):
    """The three costs of each system, in reais a year. Every field has one value per system."""

    production_floor: Array  # C_prod·Q_c
    expansion_floor: Array  # FRC·F_exp without losses, before discounting
    scale: Array  # b
    headroom: Array  # E/k₁ − 1: the leakage that would use up the capacity
    growth: Array  # G
    exponential: Array  # 1 where eq. 64 replaces eq. 61
    interest: Array  # log(1 + r)
    soonest: Array  # the floor on t
    control_scale: Array  # K
    pole: Array  # the leakage that no amount of searching removes

    def take(self, rows: Mask | np.ndarray | slice) -> Self:
        return type(self)(*(values[rows] for values in self))

    def production(self, leakage: Array) -> Array:
        """Eq. 53."""
        return self.production_floor * (1 + leakage)

    def years_to_expansion(self, leakage: Array) -> Array:
        """Eq. 61 or 64, with the floor of eq. 92."""
        spare = np.maximum(self.headroom - leakage, 0)
        years = spare / self.growth
        if self.exponential.any():
            years = np.where(self.exponential, np.log1p(spare) / np.log1p(self.growth), years)
        return np.maximum(years, self.soonest)

    def expansion(self, leakage: Array) -> Array:
        """Eq. 65-69."""
        discount = self.interest * self.years_to_expansion(leakage)
        return self.expansion_floor * np.exp(self.scale * np.log1p(leakage) - discount)

    def control(self, leakage: Array) -> Array:
        """Eq. 73, which holds above its pole."""
        return self.control_scale / (leakage - self.pole)

    def total(self, leakage: Array) -> Array:
        return self.production(leakage) + self.expansion(leakage) + self.control(leakage)

    @property
    def growth_until_soonest(self) -> Array:
        return np.where(self.exponential, (1 + self.growth) ** self.soonest - 1, self.growth * self.soonest)

    @property
    def kink(self) -> Array:
        """The leakage beyond which the expansion is due as soon as it can be built."""
        return self.headroom - self.growth_until_soonest

    def with_kink(self, kink: Array | float) -> Self:
        """The same systems at another capacity: +inf is ample, and −inf is an expansion due now."""
        return self._replace(headroom=kink + self.growth_until_soonest)


def _expansion_rate(curve: CostCurve, leakage: Array, deferrable: Array | Mask) -> tuple[Array, Array]:
    """The first and second derivatives, in the leakage, of the logarithm of the cost of expansion."""
    sooner, bend = deferrable * curve.interest / curve.growth, np.zeros_like(leakage)
    if curve.exponential.any():
        room = 1 + np.maximum(curve.headroom - leakage, 0)
        compounded = deferrable * curve.interest / (np.log1p(curve.growth) * room)
        sooner = np.where(curve.exponential, compounded, sooner)
        bend = np.where(curve.exponential, compounded / room, 0)
    larger = curve.scale / (1 + leakage)
    return larger + sooner, bend - larger / (1 + leakage)


def _log_marginal_ratio(log_gap: Array, deferrable: Array, *fields: Array) -> tuple[Array, Array]:
    """Log of the marginal cost of production and expansion over that saved in control, and its slope."""
    curve, gap = CostCurve(*fields), np.exp(log_gap)
    leakage = curve.pole + gap
    expansion, (rate, bend) = curve.expansion(leakage), _expansion_rate(curve, leakage, deferrable)
    marginal = curve.production_floor + rate * expansion
    slope = 2 + gap * (rate**2 + bend) * expansion / marginal
    return 2 * log_gap + np.log(marginal / curve.control_scale), slope


def _least_below(curve: CostCurve, limit: Array | float, *, deferrable: bool) -> Array:
    """The cheapest leakage up to a limit, on one side of the kink."""
    # Expansion only adds to the marginal cost, so the optimum without it bounds the root from above.
    free = np.sqrt(curve.control_scale / curve.production_floor)
    gap = np.minimum(free, limit - curve.pole)
    high = np.log(np.where(gap > 0, gap, np.nan))
    side = np.full(high.shape, float(deferrable))
    # The function's slope is at least 1, which bounds the root from below.
    excess, _ = _log_marginal_ratio(high, side, *curve)
    low = np.where(excess > PRECISION, high - excess - PRECISION, np.nan)
    root = solve_smooth(_log_marginal_ratio, high, low, side, *curve)
    return curve.pole + np.exp(np.where(excess > PRECISION, root, high))


def least_while_deferred(curve: CostCurve) -> Array:
    """The cheapest leakage among those that leave time before the expansion. NaN where none does."""
    return _least_below(curve, np.minimum(curve.kink, CEILING), deferrable=True)


def least_when_due(curve: CostCurve) -> Array:
    """The cheapest leakage if the expansion were due now whatever the leakage."""
    return _least_below(curve.with_kink(-np.inf), CEILING, deferrable=False)


def optimum(curve: CostCurve) -> Array:
    """The leakage of least total cost between the pole and the ceiling (eq. 80)."""
    deferred = least_while_deferred(curve)
    # No minimum lies above the one without expansion, so the far side matters only if the kink is below it.
    matters = curve.kink < curve.pole + np.sqrt(curve.control_scale / curve.production_floor)
    due = np.full(deferred.shape, np.nan)
    due[matters] = least_when_due(curve.take(matters))
    return np.where(np.isnan(deferred) | (curve.total(due) < curve.total(deferred)), due, deferred)


def _log_cost_over(log_gap: Array, sign: Array, level: Array, *fields: Array) -> tuple[Array, Array]:
    """Log of the total cost over a level, and its slope."""
    curve, gap = CostCurve(*fields), np.exp(log_gap)
    leakage = curve.pole + gap
    expansion, control = curve.expansion(leakage), curve.control(leakage)
    # An upper edge is approached from above, so at the kink the slope wanted is the one below it.
    rate, _ = _expansion_rate(curve, leakage, leakage < curve.kink + PRECISION)
    total = curve.production(leakage) + expansion + control
    slope = (gap * (curve.production_floor + rate * expansion) - control) / total
    return sign * np.log(total / level), sign * slope


def edge(curve: CostCurve, best: Array, tolerance: float) -> Array:
    """The nearest leakage above the optimum that costs `tolerance` more; below it, if that is negative.

    The search ends at the kink where the kink costs too much, so a second valley behind it is left out.
    An upper edge stops at the ceiling.
    """
    level = curve.total(best) * (1 + abs(tolerance))
    upwards = tolerance > 0
    # Without expansion and control (upwards) or with the least production and expansion (downwards)
    # the cost is lower than the true one, and reaches the level further out.
    if upwards:
        far = np.minimum(CEILING, (level - curve.expansion(best)) / curve.production_floor - 1)
    else:
        far = curve.pole + curve.control_scale / (
            level - curve.production(curve.pole) - curve.expansion(curve.pole)
        )
    kink = np.clip(curve.kink, np.minimum(best, far), np.maximum(best, far))
    far = np.where(curve.total(kink) > level, kink, far)
    near_gap, far_gap = np.log(best - curve.pole), np.log(far - curve.pole)
    sign = np.full(best.shape, np.sign(tolerance))
    return curve.pole + np.exp(solve_smooth(_log_cost_over, far_gap, near_gap, sign, level, *curve))


def beyond_edge(curve: CostCurve, best: Array, tolerance: float, leakage: Array) -> Mask:
    """Whether a leakage is past `edge`: the cost tops the level there, or at a kink on the way."""
    possible = (leakage > curve.pole) & (leakage <= CEILING)
    point = np.where(possible, leakage, best)
    kink = np.clip(curve.kink, np.minimum(best, point), np.maximum(best, point))
    costlier = np.maximum(curve.total(point), curve.total(kink)) > curve.total(best) * (1 + abs(tolerance))
    return (np.sign(leakage - best) == np.sign(tolerance)) & (costlier | ~possible)


def local_minima(curve: CostCurve) -> Array:
    """How many local minima the cost has: 2 where there is one on each side of the kink."""
    kink = curve.kink
    both = (least_while_deferred(curve) < kink - 1e-9) & (least_when_due(curve) > kink + 1e-9)
    return np.where(both, 2.0, 1.0)
