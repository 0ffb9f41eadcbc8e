"""Today's losses in their parts, what reaching the target would save, and where to start."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from cavalete.losses.model.arrays import M3_YEAR, Array, first_known
from cavalete.losses.model.fraud import fraud_balance
from cavalete.losses.model.systems import Systems

# The grades of data that a check has warned of, or found wrong.
DOUBTFUL_GRADES = ("C", "D")


class LossSplit(NamedTuple):
    """Losses in l/conn/day."""

    apparent: Array
    real: Array


class CutEffect(NamedTuple):
    """What a cut in one kind of loss gains, and adds to the cost of control, in reais a year."""

    gain: Array
    spending: Array


def split_losses(inputs: pd.DataFrame) -> tuple[LossSplit, np.ndarray]:
    """Today's apparent and real losses, and where the split comes from.

    Without a reported split, apparent losses are the guide's (Table 22) and the rest is real. Where
    the guide's exceed all the losses, all are taken to be apparent.
    """
    current = inputs["current_l_conn_day"].where(lambda losses: losses >= 0).to_numpy(dtype=float)
    submetering = inputs["through_meters_l_conn_day"] * inputs["submetering_pct"] / 100
    assumed = (submetering + inputs["current_fraud_l_conn_day"] + inputs["clandestine_l_conn_day"]).to_numpy()
    reported = current * (1 - inputs["reported_real_pct"].to_numpy(dtype=float) / 100)
    apparent = first_known(reported, np.minimum(assumed, current))
    source = np.select(
        [~np.isnan(reported), assumed > current, assumed <= current],
        ["reported", "all_apparent", "assumed"],
        "",
    )
    return LossSplit(apparent, current - apparent), source


def water_balance(inputs: pd.DataFrame) -> pd.DataFrame:
    """The IWA water balance (Figure 24) in m³/year, and the balance of frauds (Figure 8) in connections.

    Authorised use and losses add up to the input. Exports are left out of both sides.
    """
    today, source = split_losses(inputs)
    yearly = inputs["connections"] * M3_YEAR
    billed, unbilled = inputs["metered_m3_year"], inputs["service_m3_year"]
    # A published IN051 may count other connections than are known here, so the volumes set the total.
    lost = (inputs["supplied_m3_year"] - billed - unbilled).clip(lower=0)
    scale = (lost / inputs["current_l_conn_day"]).where(inputs["current_l_conn_day"] > 0, 0)
    apparent, real = today.apparent * scale, today.real * scale
    unauthorised = (inputs["current_fraud_l_conn_day"] + inputs["clandestine_l_conn_day"]) * yearly
    unauthorised = np.minimum(unauthorised, apparent)
    estimated = np.minimum(inputs["estimated_m3_year"], billed)
    frauds = fraud_balance(
        inputs["frauds_per_1000"].to_numpy(),
        inputs["inspected_pct_year"].to_numpy() / 100,
        inputs["undetected_fraud_ratio"].to_numpy(),
    )
    everyone = inputs["total_connections"]
    columns = {
        "split_source": source,
        "system_input_m3_year": billed + unbilled + apparent + real,
        "authorised_m3_year": billed + unbilled,
        "billed_m3_year": billed,
        "billed_metered_m3_year": billed - estimated,
        "billed_unmetered_m3_year": estimated,
        "unbilled_authorised_m3_year": unbilled.where(billed.notna()),
        "losses_m3_year": apparent + real,
        "apparent_m3_year": apparent,
        "unauthorised_m3_year": unauthorised,
        "meter_error_m3_year": apparent - unauthorised,
        "real_m3_year": real,
        "non_revenue_m3_year": unbilled + apparent + real,
        "frauds": frauds.total * everyone,
        "frauds_found": frauds.found * everyone,
        "frauds_missed": frauds.missed * everyone,
        "frauds_detectable_elsewhere": frauds.detectable_elsewhere * everyone,
        "frauds_undetectable_elsewhere": frauds.undetectable_elsewhere * everyone,
    }
    return pd.DataFrame(columns, index=inputs.index)


def cuts_to_target(today: LossSplit, levels: pd.DataFrame) -> LossSplit:
    """The cut in each kind of loss that brings their sum to the target.

    Where one kind is already below its own edge, the other falls only as far as the sum needs.
    """
    apparent = np.maximum(today.apparent - levels["apparent_upper_2_5_l_conn_day"].to_numpy(), 0)
    real = np.maximum(today.real - levels["real_upper_2_5_l_conn_day"].to_numpy(), 0)
    needed = np.maximum((levels["current_l_conn_day"] - levels["target_l_conn_day"]).to_numpy(), 0)
    share = np.divide(needed, apparent + real, out=np.zeros_like(needed), where=apparent + real > 0)
    share[np.isnan(apparent + real)] = np.nan
    return LossSplit(apparent * share, real * share)


def cut_apparent(systems: Systems, today: Array, cut: Array) -> CutEffect:
    """Revenue recovered and further meters replaced, along the surplus curve."""
    curve = systems.surplus
    before, after = systems.avoidable(today), systems.avoidable(today - cut)
    with np.errstate(divide="ignore", invalid="ignore"):
        spending = np.where(cut == 0, 0, curve.replacement(after) - curve.replacement(before))
    gain = np.where(cut == 0, 0, curve.revenue(after) - curve.revenue(before))
    return CutEffect(gain * systems.connections, spending * systems.connections)


def cut_real(systems: Systems, today: Array, cut: Array) -> CutEffect:
    """Production and expansion avoided and further control, along the cost curve."""
    curve = systems.cost
    before, after = systems.leakage(today), systems.leakage(today - cut)
    with np.errstate(divide="ignore", invalid="ignore"):
        spending = np.where(cut == 0, 0, curve.control(after) - curve.control(before))
    gain = (
        curve.production(before) - curve.production(after) + curve.expansion(before) - curve.expansion(after)
    )
    return CutEffect(np.where(cut == 0, 0, gain), spending)


def savings(inputs: pd.DataFrame, levels: pd.DataFrame) -> pd.DataFrame:
    """The columns of `loss_savings`, for matching rows of `loss_inputs` and `economic_losses`."""
    systems = Systems.from_table(inputs)
    today, source = split_losses(inputs)
    cuts = cuts_to_target(today, levels)
    apparent, real = (
        cut_apparent(systems, today.apparent, cuts.apparent),
        cut_real(systems, today.real, cuts.real),
    )
    yearly = systems.connections * M3_YEAR
    production = cuts.real * yearly * systems.production_cost_brl_m3
    real_priority = levels["real_cost_brl_year"] / (levels["real_upper_5_pct"] - levels["real_lower_5_pct"])
    width = levels["submetering_upper_5_pct"] - levels["submetering_lower_5_pct"]
    apparent_priority = levels["surplus_brl_year"] / width
    columns = {
        "split_source": source,
        "current_apparent_l_conn_day": today.apparent,
        "current_real_l_conn_day": today.real,
        "apparent_cut_l_conn_day": cuts.apparent,
        "real_cut_l_conn_day": cuts.real,
        "losses_m3_year": (today.apparent + today.real) * yearly,
        "saving_m3_year": (cuts.apparent + cuts.real) * yearly,
        "apparent_saving_m3_year": cuts.apparent * yearly,
        "real_saving_m3_year": cuts.real * yearly,
        "revenue_gain_brl_year": apparent.gain,
        "production_saving_brl_year": production,
        "expansion_saving_brl_year": real.gain - production,
        "extra_meters_brl_year": apparent.spending,
        "extra_control_brl_year": real.spending,
        "saving_brl_year": apparent.gain + real.gain - apparent.spending - real.spending,
        "real_priority_brl_point": real_priority,  # eq. 85
        "real_priority_rank": real_priority.rank(ascending=False, method="min").astype("Int64"),
        "apparent_priority_brl_point": apparent_priority,  # eq. 86
        "apparent_priority_rank": apparent_priority.rank(ascending=False, method="min").astype("Int64"),
    }
    return pd.DataFrame(columns, index=inputs.index)


def total_savings(rows: pd.DataFrame, by: str) -> pd.DataFrame:
    """Rows of `loss_savings` added up by a column. Those without a target are counted, and add nothing."""
    doubtful = rows["input_grade"].isin(DOUBTFUL_GRADES)
    rows = rows.assign(
        doubtful_saving_m3_year=rows["saving_m3_year"] * doubtful,
        doubtful_saving_brl_year=rows["saving_brl_year"] * doubtful,
    )
    amounts = [name for name in rows.columns if name.endswith(("_m3_year", "_brl_year"))]
    known = rows["saving_m3_year"].notna()
    counts = {
        "municipalities": 1,
        "municipalities_with_result": known,
        "municipalities_above_target": rows["saving_m3_year"] > 0,
        "municipalities_with_reported_split": known & (rows["split_source"] == "reported"),
    }
    totals = rows[amounts].where(known, axis=0).groupby(rows[by], dropna=False).sum(min_count=1)
    tallies = pd.DataFrame(counts).groupby(rows[by], dropna=False).sum().astype("Int64")
    return pd.concat([tallies, totals], axis=1).reset_index()
