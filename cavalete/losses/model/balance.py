"""Today's losses in their parts, and the water balance."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from cavalete.losses.model.arrays import M3_YEAR, Array, columns_of, first_known, positive
from cavalete.losses.model.fraud import fraud_balance


class LossSplit(NamedTuple):
    """Losses in l/conn/day."""

    apparent: Array
    real: Array


class ApparentParts(NamedTuple):
    """Today's apparent losses in l/conn/day, by what would remove them."""

    unauthorised: Array
    # The meter errors that new meters could act on, plus the unauthorised use that the target allows.
    on_meter_curve: Array
    # The rest: unauthorised use beyond that, and errors too large to come from the meters in place.
    beyond_meters: Array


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


def apparent_parts(inputs: pd.DataFrame) -> ApparentParts:
    """Unauthorised use is the reported share of apparent losses, or else the guide's. The rest is meters'."""
    names = ("reported_unauthorised_pct", "metered_connections_pct", "recoverable_submetering_pct")
    given = columns_of(inputs, (*names, "estimated_m3_year", "metered_m3_year"))
    apparent = split_losses(inputs)[0].apparent
    guides, allowed = (
        (inputs[fraud] + inputs["clandestine_l_conn_day"]).to_numpy()
        for fraud in ("current_fraud_l_conn_day", "fraud_l_conn_day")
    )
    unauthorised = first_known(
        apparent * given["reported_unauthorised_pct"] / 100, np.minimum(guides, apparent)
    )

    # Only water that goes through a meter can be missed by one.
    read = np.fmin(
        1 - given["estimated_m3_year"] / given["metered_m3_year"], given["metered_connections_pct"] / 100
    )
    assumed = inputs["submetering_pct"].to_numpy() / 100
    registered = (
        inputs["through_meters_l_conn_day"].to_numpy() * (1 - assumed) * first_known(read, 1).clip(0, 1)
    )
    worst = np.fmax(given["recoverable_submetering_pct"] / 100, assumed)
    errors = np.minimum(apparent - unauthorised, registered * worst / (1 - worst))
    beyond = np.maximum(unauthorised - allowed, 0) + (apparent - unauthorised - errors)
    return ApparentParts(unauthorised, errors + allowed, beyond)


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
    unauthorised = apparent_parts(inputs).unauthorised * scale
    # The cost model has its own true consumption, from the assumed submetering and not from this balance.
    gap = inputs["consumption_m3_year"] - billed - apparent
    missed = apparent - (inputs["current_fraud_l_conn_day"] + inputs["clandestine_l_conn_day"]) * yearly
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
        "model_gap_m3_year": gap.round(),
        "closing_submetering_pct": 100 * positive((missed / (billed + missed)).where(missed > 0).to_numpy()),
        "frauds": frauds.total * everyone,
        "frauds_found": frauds.found * everyone,
        "frauds_missed": frauds.missed * everyone,
        "frauds_detectable_elsewhere": frauds.detectable_elsewhere * everyone,
        "frauds_undetectable_elsewhere": frauds.undetectable_elsewhere * everyone,
    }
    return pd.DataFrame(columns, index=inputs.index)
