"""What reaching the target would save, and where to start."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from cavalete.losses.keys import Assumptions
from cavalete.losses.model.arrays import M3_YEAR, Array, Mask, columns_of, first_known
from cavalete.losses.model.balance import LossSplit, apparent_parts, split_losses
from cavalete.losses.model.levels import real_target
from cavalete.losses.model.systems import Systems
from cavalete.losses.model.variation import gad_at
from cavalete.losses.tables.applicability import APPLIES

# The grades of data that a check has warned of, or found wrong.
DOUBTFUL_GRADES = ("C", "D")
# An unknown GAD is tried at the middle of each fifth of the measured ones, so the five are equally likely.
GAD_QUANTILES = np.array([0.1, 0.3, 0.5, 0.7, 0.9])
# The limit on what freed capacity is worth holds for each of this many slices of a cut.
SLICES = 16


class CutEffect(NamedTuple):
    """What a cut in one kind of loss gains, and adds to the cost of control, in reais a year."""

    gain: Array
    spending: Array


def cuts_to_target(today: LossSplit, edges: LossSplit) -> LossSplit:
    """The cut in each kind of loss that brings their sum to that of their `edges`.

    Where one kind is already below its own edge, the other falls only as far as the sum needs.
    """
    apparent, real = np.maximum(np.subtract(today, edges), 0)
    needed = np.maximum(today.apparent + today.real - edges.apparent - edges.real, 0)
    share = np.divide(needed, apparent + real, out=np.zeros_like(needed), where=apparent + real > 0)
    share[np.isnan(apparent + real)] = np.nan
    return LossSplit(apparent * share, real * share)


def target_edges(levels: pd.DataFrame) -> LossSplit:
    """The apparent and the real part of the guide's target."""
    return LossSplit(*(levels[f"{kind}_upper_2_5_l_conn_day"].to_numpy() for kind in LossSplit._fields))


@dataclass(frozen=True)
class Priced(Systems):
    """Systems as their savings are priced. Two of the guide's prices would promise more than is possible.

    Its tariff counts sewers that are not built yet, so here a m³ is worth no more than is billed for one.
    Its expansion is z_exp times the supply, so here freed capacity is worth no more than building it.
    """

    freed_capacity_factor: Array

    @classmethod
    def of(cls, inputs: pd.DataFrame) -> Self:
        billed, factor = columns_of(inputs, ["billed_tariff_brl_m3", "freed_capacity_factor"]).values()
        tariff = inputs["net_tariff_brl_m3"].to_numpy()
        return cls.from_table(
            inputs.assign(
                net_tariff_brl_m3=np.where(billed < tariff, billed, tariff),
                freed_capacity_factor=first_known(factor, Assumptions().freed_capacity_factor),
            )
        )

    def expansion_avoided(self, before: Array, after: Array) -> Array:
        """Reais a year, as the leakage falls. A known project is worth what it costs, with no limit."""
        curve = self.cost
        # The yearly cost of works that supply today's consumption once, which is a leakage of 1.
        built = curve.expansion_floor / self.expansion_period_years**curve.scale
        most = self.freed_capacity_factor * built * (before - after) / SLICES
        avoided = np.diff(curve.expansion(np.linspace(after, before, SLICES + 1)), axis=0)
        return np.minimum(avoided, np.where(np.isnan(self.expansion_project_brl), most, np.inf)).sum(axis=0)


def cut_apparent(systems: Systems, today: Array, cut: Array) -> CutEffect:
    """Revenue recovered and further meters replaced, along the surplus curve."""
    curve = systems.surplus
    before, after = systems.avoidable(today), systems.avoidable(today - cut)
    with np.errstate(divide="ignore", invalid="ignore"):
        spending = np.where(cut == 0, 0, curve.replacement(after) - curve.replacement(before))
    gain = np.where(cut == 0, 0, curve.revenue(after) - curve.revenue(before))
    return CutEffect(gain * systems.connections, spending * systems.connections)


def cut_real(systems: Priced, today: Array, cut: Array) -> CutEffect:
    """Production and expansion avoided and further control, along the cost curve."""
    curve = systems.cost
    before, after = systems.leakage(today), systems.leakage(today - cut)
    with np.errstate(divide="ignore", invalid="ignore"):
        spending = np.where(cut == 0, 0, curve.control(after) - curve.control(before))
    gain = curve.production(before) - curve.production(after) + systems.expansion_avoided(before, after)
    return CutEffect(np.where(cut == 0, 0, gain), spending)


def _to_edges(inputs: pd.DataFrame, edges: LossSplit) -> dict[str, Array]:
    """The cuts down to a target's two parts, and what they are worth.

    The guide has a cost curve for meters, and none for unauthorised use. So only what new meters recover is
    priced, and only as far as replacing them pays at the tariff that is billed.
    """
    systems, parts = Priced.of(inputs), apparent_parts(inputs)
    today, _ = split_losses(inputs)
    cuts = cuts_to_target(today, edges)
    lowest = np.maximum(edges.apparent, systems.apparent_l_conn_day(systems.surplus.optimum()))
    by_meters = np.clip(cuts.apparent - parts.beyond_meters, 0, np.fmax(parts.on_meter_curve - lowest, 0))
    meters = cut_apparent(systems, parts.on_meter_curve, by_meters)
    real = cut_real(systems, today.real, cuts.real)
    yearly = systems.connections * M3_YEAR
    production = cuts.real * yearly * systems.production_cost_brl_m3
    return {
        "apparent_cut_l_conn_day": cuts.apparent,
        "meter_cut_l_conn_day": by_meters,
        "real_cut_l_conn_day": cuts.real,
        "losses_m3_year": (today.apparent + today.real) * yearly,
        "saving_m3_year": (cuts.apparent + cuts.real) * yearly,
        "apparent_saving_m3_year": cuts.apparent * yearly,
        "unpriced_saving_m3_year": ((cuts.apparent - by_meters) * yearly).round(6),
        "real_saving_m3_year": cuts.real * yearly,
        "revenue_gain_brl_year": meters.gain,
        "production_saving_brl_year": production,
        "expansion_saving_brl_year": real.gain - production,
        "extra_meters_brl_year": meters.spending,
        "extra_control_brl_year": real.spending,
        "saving_brl_year": meters.gain + real.gain - meters.spending - real.spending,
    }


def savings(inputs: pd.DataFrame, levels: pd.DataFrame) -> pd.DataFrame:
    """The savings at each system's own capacity, for matching rows of `loss_inputs` and `economic_losses`."""
    today, source = split_losses(inputs)
    columns = {
        "connections": inputs["connections"],
        "split_source": source,
        "current_apparent_l_conn_day": today.apparent,
        "current_real_l_conn_day": today.real,
        **_to_edges(inputs, target_edges(levels)),
    }
    return pd.DataFrame(columns, index=inputs.index)


def across_capacity(
    inputs: pd.DataFrame, levels: pd.DataFrame, saved: pd.DataFrame, measured_gads: Sequence[float]
) -> pd.DataFrame:
    """The least, mean and largest saving over the GADs measured elsewhere, where capacity is assumed.

    The least and the largest also count the assumed GAD. Where capacity is known, all are the saving itself.
    """
    gads = gad_at(GAD_QUANTILES, measured_gads)
    # Below its lowest target a system saves nothing at any capacity. That target is NaN for a known one.
    rows = np.flatnonzero(levels["current_l_conn_day"] > levels["target_min_l_conn_day"])
    repeated = np.tile(rows, len(gads))
    tried = inputs.select_dtypes(["number", "bool"]).take(repeated)
    tried = tried.assign(capacity_ratio=tried["capacity_ratio"] * tried["gad"] / gads.repeat(len(rows)))
    edges = LossSplit(target_edges(levels).apparent[repeated], real_target(Systems.from_table(tried)))
    found, columns = _to_edges(tried, edges), {}
    for unit in ("m3_year", "brl_year"):
        own = saved[f"saving_{unit}"].to_numpy()
        by_gad = np.tile(own, (len(gads), 1))
        by_gad[:, rows] = found[f"saving_{unit}"].reshape(len(gads), len(rows))
        low, high = np.minimum(by_gad.min(axis=0), own), np.maximum(by_gad.max(axis=0), own)
        columns[f"saving_low_{unit}"], columns[f"saving_high_{unit}"] = low, high
        columns[f"saving_expected_{unit}"] = by_gad.mean(axis=0).clip(low, high)
    return pd.DataFrame(columns, index=inputs.index)


def priorities(levels: pd.DataFrame, applies: Mask) -> pd.DataFrame:
    """Eq. 85 and 86, and their order. The systems where the model applies come before all the others."""
    measures = {
        "real": levels["real_cost_brl_year"] / (levels["real_upper_5_pct"] - levels["real_lower_5_pct"]),
        "apparent": levels["surplus_brl_year"]
        / (levels["submetering_upper_5_pct"] - levels["submetering_lower_5_pct"]),
    }
    columns = {}
    for kind, measure in measures.items():
        rank = measure.groupby(applies).rank(ascending=False, method="min")
        columns[f"{kind}_priority_brl_point"] = measure
        columns[f"{kind}_priority_rank"] = (rank + ~applies * measure[applies].count()).astype("Int64")
    return pd.DataFrame(columns)


def total_savings(rows: pd.DataFrame, column: str) -> pd.DataFrame:
    """Rows of `loss_savings` added up by a column. Those without a target are counted, and add nothing.

    Each town's volumes are net of its exports, so water that moves between towns is counted once.
    """
    known, applies = rows["saving_m3_year"].notna(), rows["applicability"] == APPLIES
    amounts = rows.filter(regex="_(m3|brl)_year$").where(known, axis=0)
    doubtful = amounts[["saving_m3_year", "saving_brl_year"]].mul(
        rows["input_grade"].isin(DOUBTFUL_GRADES), axis=0
    )
    sums = [
        amounts,
        doubtful.add_prefix("doubtful_"),
        rows["connections"],
        amounts.join(rows["connections"]).mul(applies, axis=0).add_prefix("applicable_"),
    ]
    counts = {
        "municipalities": 1,
        "municipalities_with_result": known,
        "municipalities_above_target": rows["saving_m3_year"] > 0,
        "municipalities_with_reported_split": known & (rows["split_source"] == "reported"),
        "applicable_municipalities": applies,
        "applicable_municipalities_above_target": applies & (rows["saving_m3_year"] > 0),
    }
    totals = pd.concat(sums, axis=1).groupby(rows[column], dropna=False).sum(min_count=1)
    tallies = pd.DataFrame(counts).groupby(rows[column], dropna=False).sum().astype("Int64")
    return pd.concat([tallies, totals], axis=1).reset_index()
