"""The indices, reducers and incentives that a review applies. All are in percent."""

import calendar
import datetime
from dataclasses import dataclass
from itertools import pairwise

from cavalete.documents.traced import above, at_least, mean, pick, total
from cavalete.tariffs.model.arsae.sections import (
    MONTHS,
    ProductivityHistory,
    Quality,
    Scale,
    Supplier,
    Treatment,
)


@dataclass(frozen=True)
class SupplierIndex:
    changes_pct: list[float]
    index_pct: float


def supplier_index(supplier: Supplier, reference_start: datetime.date) -> SupplierIndex:
    """The price after all changes over the mean price of the reference period (§6.1.1, Table 1)."""
    weights, changes = supplier.weights_pct, []
    price, mean_price, elapsed = 1.0, 0.0, 0.0
    for change in supplier.changes:
        day = change.date
        months = (day.year - reference_start.year) * MONTHS + day.month - reference_start.month
        reached = min((months + day.day / calendar.monthrange(day.year, day.month)[1]) / MONTHS, 1.0)
        changes.append(
            sum(weights[name] * change.change_pct[name] for name in weights) / total(weights.values())
        )
        if reached > elapsed:
            mean_price += price * (reached - elapsed)
        price, elapsed = price * (1 + changes[-1] / 100), reached
    if elapsed < 1:
        mean_price += price * (1 - elapsed)
    return SupplierIndex(changes, (price / mean_price - 1) * 100)


def loss_reducer_pct(current_pct: float, regulatory_pct: float) -> float:
    """The part of production that regulatory losses would spare (§6.1.1)."""
    return (1 - (100 - current_pct) / (100 - regulatory_pct)) * 100


@dataclass(frozen=True)
class ProductivityStudy:
    output_m3: list[float]
    productivity_m3_brl: list[float]
    gains_pct: list[float]
    mean_gain_pct: float


def productivity_study(history: ProductivityHistory) -> ProductivityStudy:
    """Water plus weighted sewage per real of operating cost, and its mean yearly gain (Table 3)."""
    collection = history.collection_weight_pct / 100
    outputs = [
        water
        + history.sewer_weight_pct
        / 100
        * sewage
        * (collection + (1 - collection) * treated / 100 * bod / 100)
        for water, sewage, treated, bod in zip(
            history.water_m3, history.sewage_m3, history.treated_pct, history.bod_removal_pct, strict=True
        )
    ]
    levels = [output / cost for output, cost in zip(outputs, history.costs_brl, strict=True)]
    gains = [(after / before - 1) * 100 for before, after in pairwise(levels)]
    return ProductivityStudy(outputs, levels, gains, mean(gains))


def over_months(rate_pct_year: float, months: int) -> float:
    return ((1 + rate_pct_year / 100) ** (months / MONTHS) - 1) * 100


def reducer_for(growth_pct: float) -> float:
    """The cut that undoes a growth: Table 9's reducers divide by it, and do not subtract it."""
    return (1 - 1 / (1 + growth_pct / 100)) * 100


def incentive_pct(achieved_pct: float, scale: Scale) -> float:
    """Table 14. A band starts at its limit, except the last, which is "above" it."""
    *lower, last = scale.limits_pct
    band = 1 + sum(at_least(achieved_pct, limit) for limit in lower) + above(achieved_pct, last)
    return pick(band, scale.incentives_pct)


def quality_factor_pct(
    treated_incentive_pct: float, bod_incentive_pct: float, sewer_revenue_pct: float
) -> float:
    """FQ (§8.3)."""
    return (treated_incentive_pct + bod_incentive_pct) * sewer_revenue_pct / 100


@dataclass(frozen=True)
class QualityFactor:
    treated_incentive_pct: float
    bod_incentive_pct: float
    fq_pct: float


def quality_factor(achieved: Treatment, rules: Quality, sewer_revenue_pct: float) -> QualityFactor:
    treated = incentive_pct(achieved.treated_pct, rules.treated_scale)
    bod = incentive_pct(achieved.bod_removal_pct, rules.bod_scale)
    return QualityFactor(treated, bod, quality_factor_pct(treated, bod, sewer_revenue_pct))
