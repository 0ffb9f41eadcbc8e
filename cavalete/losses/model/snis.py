"""The model's inputs for municipalities, from SNIS or SINISA (ProEESA 2021, Tables 10 and 20-24)."""

import numpy as np
import pandas as pd

from cavalete.losses.keys import Assumptions
from cavalete.losses.model import regional
from cavalete.losses.model.arrays import M3_YEAR, Array, Mask, columns_of, first_known, join_codes, positive
from cavalete.losses.model.inputs import GIVEN, complete, disagrees, layered
from cavalete.losses.settings import LossSettings

ZERO_IF_ABSENT = ("FN011", "FN013", "FN020", "AG018", "AG019", "AG024")
# SINISA reports water's own chemicals and energy, and its own split of the losses.
WATER_CHEMICALS, WATER_ENERGY, REPORTED_APPARENT, REPORTED_REAL = "GFI2003", "GFI2004", "GTA1217", "GTA1218"
REPORTED = (REPORTED_APPARENT, REPORTED_REAL)
FIELDS = (
    *("AG006", "AG008", "AG010", "AG028", "ES028", "FN002", "FN003", *ZERO_IF_ABSENT),
    *(WATER_CHEMICALS, WATER_ENERGY, *REPORTED),
)
# These say whether the model applies, and what its savings are made of. No level is computed from them.
METER_ERROR, UNAUTHORISED = "GTA1215", "GTA1216"
CONTEXT = ("AG002", "AG004", METER_ERROR, UNAUTHORISED)
INTERMITTENCY = ("QD015", "QD021", "QD022", "AG003")
# Columns that other tables add to the rows.
JOINED = ("supply_off_pct", "capacity_l_s", "last_year_l_conn_day")
HOURS_A_YEAR = 8760
AVERAGED = ("AG001", "AG002", "AG005", "AG021", "ES001")
BASIS = (*(f"{field}_mean" for field in AVERAGED), "IN049", "IN050", "IN051")

# SNIS's figures, each with the inputs that put it out of date when a user replaces them.
_VOLUMES = ("supplied_m3_year", "metered_m3_year", "service_m3_year", "current_l_conn_day", "current_pct")
STALE_WITH = {
    "supplied_m3_year": ("current_l_conn_day", "current_pct"),
    "current_l_conn_day": (*_VOLUMES, "connections"),
    "current_pct": _VOLUMES,
    "linear_losses_m3_km_day": (*_VOLUMES, "mains_km"),
    "last_year_l_conn_day": (*_VOLUMES, "connections"),
    "billed_tariff_brl_m3": ("tariff_brl_m3", "net_tariff_brl_m3"),
}
# The inputs that SNIS does not hold. Each is the guide's unless the user supplies it.
ASSUMABLE = (
    *(
        "submetering_pct",
        "unavoidable_submetering_pct",
        "meter_drift_pct_year",
        "net_tariff_pct",
        "frauds_per_1000",
    ),
    *(
        "clandestine_pct",
        "meter_cost_brl",
        "discount_rate_pct",
        "growth_pct_year",
        "expansion_k_brl",
        "expansion_b",
    ),
    *("control_cost_brl_km", "background_leakage_m3_km_day", "unreported_leakage_m3_km_day"),
)


def municipal_inputs(
    rows: pd.DataFrame, price_factor: float, settings: LossSettings, overrides: pd.DataFrame | None = None
) -> pd.DataFrame:
    """The columns of `loss_inputs`, and `flags`, for rows of municipalities.

    The rows hold `state`, `FIELDS`, `BASIS`, `CONTEXT` and `JOINED`. `price_factor` takes 2019's reais to
    the rows' year. `overrides` has the same index, and NaN where it replaces nothing.
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        measured, workings = _measure(columns_of(rows, (*FIELDS, *BASIS, *CONTEXT, *JOINED)), settings)
    supplied = (pd.DataFrame() if overrides is None else overrides).reindex(rows.index, columns=list(GIVEN))
    given = {name: ~np.isnan(values) for name, values in columns_of(supplied, GIVEN).items()}
    for indicator, sources in STALE_WITH.items():
        stale = np.any([given[name] for name in sources], axis=0)
        measured[indicator] = np.where(stale, np.nan, measured[indicator])
    by_state = regional.state_values(
        rows["state"], price_factor, refitted=settings.expansion_curve == "refitted"
    )
    known = layered(supplied, pd.concat([pd.DataFrame(measured, index=rows.index), by_state], axis=1))
    inputs = complete(known, Assumptions(**settings.model_dump(include=set(Assumptions.model_fields))))
    assumed = {name: ~given[name] for name in ASSUMABLE}
    origins = {
        "price_factor": price_factor,
        "capacity_measured": known["capacity_l_s"].notna().to_numpy() & ~given["capacity_l_s"],
        "assumed": join_codes({"gad": inputs["capacity_assumed"].to_numpy(), **assumed}),
        "supplied": join_codes(given),
    }
    return pd.concat([inputs, pd.DataFrame(workings | origins, index=rows.index)], axis=1)


def supply_off_pct(rows: pd.DataFrame) -> Array:
    """The share of the year that the average customer had no supply, from `INTERMITTENCY`.

    It is the hours of systematic interruptions, times the share of the customer units that one of them
    hits. Where hours are reported without that share, every unit is taken to be hit.
    """
    fields = columns_of(rows, INTERMITTENCY)
    with np.errstate(divide="ignore", invalid="ignore"):
        hit = np.fmin(positive(fields["QD015"] / fields["QD021"] / fields["AG003"]), 1)
    hours = np.where(fields["QD021"] == 0, first_known(fields["QD022"], 0), fields["QD022"])
    return np.clip(100 * hit * hours / HOURS_A_YEAR, 0, 100)


def _measure(rows: dict[str, Array], settings: LossSettings) -> tuple[dict[str, Array], dict[str, object]]:
    """What SNIS says of the model's inputs, and the workings behind it."""
    own_costs = ~np.isnan(first_known(rows[WATER_CHEMICALS], rows[WATER_ENERGY]))
    rows = rows | {
        "FN011": np.where(own_costs, rows[WATER_CHEMICALS], rows["FN011"]),
        "FN013": np.where(own_costs, rows[WATER_ENERGY], rows["FN013"]),
    }
    absent = {field: np.isnan(rows[field]) for field in ZERO_IF_ABSENT}
    rows |= {field: first_known(rows[field], 0) for field in ZERO_IF_ABSENT}

    scaling = np.where(rows["FN003"] > 0, positive(rows["AG001_mean"] / rows["ES001_mean"]), np.nan)
    revenue = rows["FN002"] + first_known(rows["FN003"] * scaling, 0)
    billed = rows["FN002"] + first_known(positive(rows["FN003"]), 0)
    energy_share = positive(rows["AG028"] / (rows["AG028"] + first_known(rows["ES028"], 0)))
    water_share = np.where(own_costs, 1, first_known(energy_share, 1))  # eq. 88
    variable_cost = (rows["FN011"] + rows["FN013"]) * water_share + rows["FN020"]
    intake = 1000 * (rows["AG006"] + rows["AG018"])
    metered, connections = positive(1000 * (rows["AG010"] - rows["AG019"])), positive(rows["AG002_mean"])
    reported, sound = _reported_split(rows, settings.split_tolerance_pct)
    # SNIS halves the connections of a town that it lacked last year. Set against a target on the true
    # ones, that IN051 would promise to save more water than is lost.
    recomputed = (intake - 1000 * (rows["AG010"] + rows["AG024"])) / (connections * M3_YEAR)
    differs = disagrees(rows["IN051"], recomputed, settings.published_tolerance_pct)
    measured = {
        "connections": connections,
        "total_connections": positive(rows["AG021_mean"]),
        "mains_km": positive(rows["AG005_mean"]),
        "supplied_m3_year": positive(intake - 1000 * rows["AG019"]),
        "metered_m3_year": metered,
        "estimated_m3_year": np.maximum(metered - 1000 * rows["AG008"], 0),
        "service_m3_year": 1000 * rows["AG024"],
        "tariff_brl_m3": positive(revenue / (1000 * rows["AG010"])),
        "production_cost_brl_m3": positive(variable_cost / intake),  # eq. 89
        "current_l_conn_day": np.where(differs, recomputed, rows["IN051"]),
        "current_pct": rows["IN049"],
        "linear_losses_m3_km_day": rows["IN050"],
        "reported_real_pct": np.where(sound, 100 * rows[REPORTED_REAL] / reported, np.nan),
        "reported_unauthorised_pct": np.where(sound, _unauthorised_pct(rows, settings), np.nan),
        "billed_tariff_brl_m3": positive(billed / (1000 * rows["AG010"])),
        "metered_connections_pct": np.clip(100 * rows["AG004"] / positive(rows["AG002"]), 0, 100),
        "exported_pct": np.clip(100 * 1000 * rows["AG019"] / positive(intake), 0, 100),
        **{name: rows[name] for name in JOINED},
    }
    has_tariff, has_cost = measured["tariff_brl_m3"] > 0, measured["production_cost_brl_m3"] > 0
    zeroed = {field: lacking & (metered > 0) for field, lacking in absent.items()}
    flags = {
        "no_sewer_revenue": has_tariff & np.isnan(scaling),
        "sewer_revenue_scaled_up": has_tariff & (scaling > settings.sewer_scaling_limit),
        "water_share_assumed": has_cost & np.isnan(energy_share) & ~own_costs,
        "water_own_costs": has_cost & own_costs,
        "absent_as_zero": np.any(list(zeroed.values()), axis=0),
        "total_connections_assumed": (connections > 0) & np.isnan(measured["total_connections"]),
        "published_losses_differ": differs,
        "reported_split_unsound": (rows[REPORTED_APPARENT] > 0) & ~sound,
    }
    return measured, {
        "sewer_scaling": scaling,
        "water_cost_share": np.where(has_cost, water_share, np.nan),
        "variable_cost_brl_year": np.where(has_cost, variable_cost, np.nan),
        "absent_as_zero": join_codes(zeroed),
        "flags": join_codes(flags),
    }


def _unauthorised_pct(rows: dict[str, Array], settings: LossSettings) -> Array:
    """The unauthorised share of reported apparent losses, where their two parts add up to them."""
    meters, unauthorised = first_known(rows[METER_ERROR], 0), first_known(rows[UNAUTHORISED], 0)
    adds_up = (
        np.abs((meters + unauthorised) / rows[REPORTED_APPARENT] - 1) <= settings.split_tolerance_pct / 100
    )
    return np.where(
        adds_up & (meters >= 0) & (unauthorised >= 0), 100 * unauthorised / (meters + unauthorised), np.nan
    )


def _reported_split(rows: dict[str, Array], tolerance_pct: float) -> tuple[Array, Mask]:
    """The sum of the reported parts, and whether both are positive and add up to the losses of IN051."""
    reported = rows[REPORTED_APPARENT] + rows[REPORTED_REAL]
    lost = rows["AG006"] + rows["AG018"] - rows["AG010"] - rows["AG024"]
    adds_up = np.abs(reported - lost) <= lost * tolerance_pct / 100
    return reported, (rows[REPORTED_APPARENT] > 0) & (rows[REPORTED_REAL] > 0) & adds_up
