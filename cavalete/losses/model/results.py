"""The table of economic levels, with the reason for each result that is missing."""

import numpy as np
import pandas as pd

from cavalete.losses.margins import Margins
from cavalete.losses.model import real
from cavalete.losses.model.apparent import meter_life
from cavalete.losses.model.arrays import DAYS, Array, Mask, columns_of, first_known, join_codes
from cavalete.losses.model.capacity import capacity_range
from cavalete.losses.model.levels import TARGET, apparent_points, classify, limits, real_points
from cavalete.losses.model.sensitivity import worth_measuring
from cavalete.losses.model.systems import Systems

# Each system is solved at ten capacities, so rows are taken this many at a time to bound the memory.
ROWS = 8192
# A use per connection outside these l/day is flagged: it is what a slip of a thousand in a unit gives.
PLAUSIBLE_USE = (20, 20_000)


def economic_levels(inputs: pd.DataFrame, margins: Margins | None = None) -> pd.DataFrame:
    """The columns of `economic_losses` for rows of `loss_inputs`, on the same index."""
    starts = range(0, max(len(inputs), 1), ROWS)
    return pd.concat([_levels(inputs.iloc[start : start + ROWS], margins or Margins()) for start in starts])


def _levels(inputs: pd.DataFrame, margins: Margins) -> pd.DataFrame:
    systems = Systems.from_table(inputs)
    avoidable, leakage = apparent_points(systems), real_points(systems.cost)
    totals = limits(systems, avoidable, leakage)
    has_apparent, has_real = ~np.isnan(avoidable["optimal"]), ~np.isnan(leakage["optimal"])
    assumed = inputs["capacity_assumed"].to_numpy(dtype=bool)
    measured = columns_of(inputs, ["capacity_measured"])["capacity_measured"] > 0
    spread = capacity_range(systems, assumed)
    low_class, high_class = spread.performance_class
    unavoidable = systems.unavoidable_submetering_pct
    flags = {
        "capacity_assumed": assumed & has_real,
        "two_local_minima": real.local_minima(systems.cost) > 1,
        "plateau_at_ceiling": leakage["upper_5"] > real.CEILING * (1 - 1e-9),
        "below_background_leakage": has_real
        & (systems.current_l_conn_day < systems.real_l_conn_day(systems.pole)),
        "implausible_consumption": (systems.consumption_l_conn_day < PLAUSIBLE_USE[0])
        | (systems.consumption_l_conn_day > PLAUSIBLE_USE[1]),
    }
    columns: dict[str, object] = {
        "status": np.select(
            [has_apparent & has_real, has_apparent, has_real],
            ["ok", "apparent_only", "real_only"],
            "no_result",
        ),
        "reasons": join_codes(_reasons(systems, inputs, has_apparent, has_real)),
        "flags": join_codes(flags),
        "performance_class": pd.array(classify(systems.current_l_conn_day, totals).tolist(), dtype="Int64"),
        "current_l_conn_day": systems.current_l_conn_day,
        "target_l_conn_day": totals[TARGET],
        **{f"{name}_l_conn_day": values for name, values in totals.items() if name != TARGET},
        **{f"apparent_{name}_l_conn_day": systems.apparent_l_conn_day(x) for name, x in avoidable.items()},
        **{f"real_{name}_l_conn_day": systems.real_l_conn_day(x) for name, x in leakage.items()},
        **{f"submetering_{name}_pct": 100 * x + unavoidable for name, x in avoidable.items()},
        **{f"real_{name}_pct": 100 * real.as_share(x) for name, x in leakage.items()},
        "capacity_assumed": assumed,
        "capacity_source": np.select([assumed, measured], ["assumed", "measured"], "supplied"),
        "real_optimal_min_l_conn_day": spread.real_optimal[0],
        "real_optimal_max_l_conn_day": spread.real_optimal[1],
        "target_min_l_conn_day": spread.target[0],
        "target_max_l_conn_day": spread.target[1],
        "performance_class_min": pd.array(low_class.tolist(), dtype="Int64"),
        "performance_class_max": pd.array(high_class.tolist(), dtype="Int64"),
        "class_holds": pd.arrays.BooleanArray(low_class == high_class, np.isnan(low_class)),
        **worth_measuring(systems, margins, spread.target[1] - spread.target[0]),
        **_at_apparent_optimum(systems, avoidable["optimal"]),
        **_at_real_optimum(systems, leakage["optimal"], inputs["supplied_m3_year"].to_numpy()),
    }
    return pd.DataFrame(columns, index=inputs.index)


def _at_apparent_optimum(systems: Systems, best: Array) -> dict[str, Array]:
    curve = systems.surplus
    return {
        "avoidable_optimal_pct": 100 * best,
        "submetering_optimal_l_conn_day": (best + curve.unavoidable) * systems.through_meters_l_conn_day,
        "meter_life_years": meter_life(best, curve.drift),
        "revenue_brl_year": curve.revenue(best) * systems.connections,
        "meter_replacement_brl_year": curve.replacement(best) * systems.connections,
        "surplus_brl_year": curve.surplus(best) * systems.connections,
    }


def _at_real_optimum(systems: Systems, best: Array, supplied_m3_year: Array) -> dict[str, Array]:
    curve = systems.cost
    size = systems.expansion_m3_day(best)
    produced = systems.consumption_m3_year * (1 + best)
    works = first_known(systems.expansion_project_brl, systems.expansion_k_brl * size**systems.expansion_b)
    return {
        "real_pole_pct": 100 * real.as_share(systems.pole),
        "years_to_expansion": curve.years_to_expansion(best),
        "expansion_m3_day": size,
        "expansion_times_supply": size * DAYS / first_known(supplied_m3_year, produced),
        "expansion_works_brl": np.where(np.isnan(best), np.nan, works),
        "production_brl_year": curve.production(best),
        "expansion_brl_year": curve.expansion(best),
        "control_brl_year": curve.control(best),
        "real_cost_brl_year": curve.total(best),
    }


def _reasons(systems: Systems, inputs: pd.DataFrame, has_apparent: Mask, has_real: Mask) -> dict[str, Mask]:
    """The first causes alone: what is missing only because something else is goes unsaid."""

    def lacks(*names: str) -> Mask:
        return ~np.logical_and.reduce([inputs[name].to_numpy() > 0 for name in names])

    no_apparent, no_real = ~has_apparent, ~has_real
    measured = ~lacks("connections", "consumption_m3_year")
    no_prices = np.isnan(systems.control_cost_brl_km) & (lacks("surveyed_service_m") | ~lacks("mains_km"))
    no_works = np.isnan(
        first_known(systems.expansion_project_brl, systems.expansion_k_brl * systems.expansion_b)
    )
    no_horizon = np.isnan(
        systems.expansion_period_years * first_known(systems.expansion_in_years, systems.growth_pct_year)
    )
    negative = inputs["linear_losses_m3_km_day"].to_numpy() < 0
    no_supply = lacks("supplied_m3_year")
    return {
        "no_connections": (no_apparent | no_real) & lacks("connections"),
        "no_consumption": (no_apparent | no_real)
        & lacks("metered_m3_year")
        & lacks("through_meters_l_conn_day"),
        "no_tariff": no_apparent & lacks("net_tariff_brl_m3"),
        "no_meter_cost": no_apparent & lacks("meter_cost_brl"),
        "surplus_not_positive": no_apparent
        & ~lacks("net_tariff_brl_m3", "through_meters_l_conn_day", "meter_cost_brl"),
        "no_network": no_real & lacks("mains_km"),
        "no_supply": no_real & no_supply,
        "no_production_cost": no_real & lacks("production_cost_brl_m3"),
        "no_control_cost": no_real & no_prices,
        "no_expansion_cost": no_real & (no_works | no_horizon),
        "negative_losses": negative | (systems.current_l_conn_day < 0),
        "no_leakage_coefficients": no_real
        & measured
        & ~no_supply
        & ~negative
        & ~lacks("mains_km")
        & np.isnan(systems.background_leakage_m3_km_day * systems.unreported_leakage_m3_km_day),
        "pole_above_ceiling": no_real & (systems.pole >= real.CEILING),
    }
