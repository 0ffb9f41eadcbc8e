"""A target that a regulator can write down, in the units that the guide asks for (ProEESA 2021, chapter 3).

It is the lowest of today's losses, the economic target and the legal limit. Consumption and connections
stay as they are today.
"""

from dataclasses import dataclass
from itertools import pairwise
from typing import Self

import numpy as np
import pandas as pd

from cavalete.losses.legal_settings import LegalTargets
from cavalete.losses.model.arrays import M3_YEAR, Array, first_known, positive
from cavalete.losses.model.balance import LossSplit, split_losses
from cavalete.losses.model.deadlines import years_to_cut
from cavalete.losses.model.legal import first_demanded, in_force, last_year
from cavalete.losses.model.systems import Systems
from cavalete.losses.settings import Appraisal


@dataclass(frozen=True)
class Descent:
    """How each system's losses fall, in l/conn/day, in straight lines between `stops`.

    First goes what each kind has above its economic edge. Then real losses fall, and apparent losses only
    to their optimum, since new meters also under-register. Last goes the rest.
    """

    stops: list[LossSplit]
    distributed: Array  # today's denominator of IN049

    @classmethod
    def of(cls, inputs: pd.DataFrame, edges: LossSplit) -> Self:
        systems = Systems.from_table(inputs)
        none = np.zeros(len(systems))
        lowest_apparent = systems.apparent_l_conn_day(systems.surplus.optimum())
        stops = [split_losses(inputs)[0]]
        for floor in (edges, LossSplit(lowest_apparent, none), LossSplit(none, none)):
            # A floor that is not known is no stop.
            stops.append(LossSplit(*np.minimum(stops[-1], first_known(np.array(floor), np.inf))))
        metered = (inputs["metered_m3_year"] / (systems.connections * M3_YEAR)).to_numpy()
        current = systems.current_l_conn_day
        by_index = positive(100 * current / positive(inputs["current_pct"].to_numpy()))
        return cls(stops, first_known(by_index, metered + current))

    def at(self, losses: Array) -> LossSplit:
        """The two kinds when their sum has fallen to `losses`."""
        real = np.zeros_like(losses)
        for upper, lower in pairwise(self.stops):
            span = np.sum(upper, axis=0) - np.sum(lower, axis=0)
            left = np.divide(losses - np.sum(lower, axis=0), span, out=np.zeros_like(span), where=span > 0)
            real += (upper.real - lower.real) * left.clip(0, 1)
        real = np.minimum(real, losses)
        return LossSplit(losses - real, real)

    def distributed_at(self, losses: LossSplit) -> Array:
        """A cut in apparent losses is water that becomes metered, so only real cuts shrink the supply."""
        return self.distributed - self.stops[0].real + losses.real

    def losses_at_pct(self, limit_pct: float) -> Array:
        """The losses at which IN049 is `limit_pct`. Above today's losses, all that is added leaks."""
        share, today = limit_pct / 100, np.sum(self.stops[0], axis=0)
        if not share < 1:
            return np.full(len(today), np.nan)
        found = share / (1 - share) * (self.distributed - today)
        for upper, lower in pairwise(self.stops):
            high, low = np.sum(upper, axis=0), np.sum(lower, axis=0)
            over, under = high - share * self.distributed_at(upper), low - share * self.distributed_at(lower)
            crosses = (over > 0) & (under <= 0)
            found[crosses] = (low + (high - low) * under / np.where(crosses, under - over, 1))[crosses]
        return found


def _legal_columns(
    inputs: pd.DataFrame, descent: Descent, year: int, legal: LegalTargets, legal_year: int | None
) -> dict[str, Array]:
    """The stricter of the two limits of `legal_year`, in litres, and today's losses against this year's."""
    litres, pct = legal.limits()
    horizon = legal_year or last_year(legal) or year
    by_litres = np.full(len(inputs), in_force(litres, horizon))
    limit = np.fmin(by_litres, descent.losses_at_pct(float(in_force(pct, horizon))))
    since = np.where(limit == by_litres, first_demanded(litres, horizon), first_demanded(pct, horizon))
    current = inputs["current_l_conn_day"].where(lambda losses: losses >= 0).to_numpy()
    gap = np.fmax(current - in_force(litres, year), inputs["current_pct"].to_numpy() - in_force(pct, year))
    return {"limit": limit, "year": np.where(limit >= 0, since, np.nan), "gap": gap + 0 * current}


def propose(
    inputs: pd.DataFrame,
    edges: LossSplit,
    economic_range: tuple[Array, Array],
    meter_life: Array,
    year: int | None,
    settings: Appraisal,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The proposal's columns of `economic_losses`, and the rows of `proposed_targets`, indexed like `inputs`.

    `edges` are the two parts of the economic target. Without that target, or today's losses, there is none.
    """
    descent, base_year = Descent.of(inputs, edges), year or np.nan
    legal = _legal_columns(inputs, descent, year or 0, settings.legal, settings.proposal.legal_year)
    today, economic = descent.stops[0], edges.apparent + edges.real
    current = inputs["current_l_conn_day"].where(lambda losses: losses >= 0).to_numpy()
    ceiling = np.minimum(current, first_known(legal["limit"], np.inf))
    target, low, high = (np.minimum(ceiling, each) for each in (economic, *economic_range))
    parts = descent.at(target)
    binds = [target == current, target == economic, target == legal["limit"]]
    by_economics = base_year + years_to_cut(inputs, LossSplit(*np.subtract(today, parts)), meter_life)
    years = np.select(binds, [base_year, by_economics, np.maximum(legal["year"], base_year)], np.nan)
    chosen = "peers" if settings.proposal.economic_target == "peers" else "economic"
    columns = {
        "proposed_target_l_conn_day": target,
        "proposed_target_pct": 100 * target / positive(descent.distributed_at(parts)),
        "proposed_target_year": pd.array(years.tolist(), dtype="Int64"),
        "proposed_target_binds": np.select(binds, ["today", chosen, "legal"], ""),
        "legal_limit_l_conn_day": legal["limit"],
        "legal_limit_year": pd.array(legal["year"].tolist(), dtype="Int64"),
        "legal_schedule": settings.legal.source if any(settings.legal.limits()) else "",
        "above_legal_limit": pd.arrays.BooleanArray(legal["gap"] > 0, np.isnan(legal["gap"])),
    }
    points = {"base": today, "target": parts, "target_low": descent.at(low), "target_high": descent.at(high)}
    return pd.DataFrame(columns, index=inputs.index), _components(inputs, descent, points, ~np.isnan(target))


def _components(
    inputs: pd.DataFrame, descent: Descent, points: dict[str, LossSplit], known: np.ndarray
) -> pd.DataFrame:
    """Four rows for each system. Non-revenue water adds the authorised use that is not billed."""
    yearly = inputs["connections"].to_numpy() * M3_YEAR
    unbilled = inputs["service_m3_year"].to_numpy() / yearly
    rows: dict[str, dict[str, Array]] = {}
    for point, split in points.items():
        losses, distributed = split.apparent + split.real, descent.distributed_at(split)
        kinds = {
            "losses": losses,
            "real": split.real,
            "apparent": split.apparent,
            "non_revenue": losses + unbilled,
        }
        for component, litres in kinds.items():
            row = rows.setdefault(component, {})
            row |= {f"{point}_l_conn_day": litres.round(2), f"{point}_m3_year": (litres * yearly).round()}
            if point in ("base", "target"):
                whole = distributed + unbilled if component == "non_revenue" else distributed
                row[f"{point}_pct"] = (100 * litres / positive(whole)).round(2)
    tables = (
        pd.DataFrame({"component": name, **row}, index=inputs.index)[known] for name, row in rows.items()
    )
    return pd.concat(tables).sort_index(kind="stable")
