"""What each input does to the result: elasticities, bounds, and the input most worth measuring.

The method is that of ProEESA's guide (2021), eq. 87 and 103, Tables 16-19 and 32-35.
"""

from collections.abc import Collection

import numpy as np
import pandas as pd

from cavalete.losses.margins import Margins
from cavalete.losses.model import levels, real
from cavalete.losses.model.arrays import Array, first_known
from cavalete.losses.model.systems import Systems
from cavalete.losses.model.variation import CAPACITY, INPUTS, Measure, one_at_a_time, takes_part, trials

# These are decided and not measured, so none can be the input most worth measuring.
CHOICES = ("resilience_factor", "expansion_period_years", "discount_rate_pct")


def _submetering_pct(systems: Systems) -> Array:
    return 100 * systems.surplus.optimum() + systems.unavoidable_submetering_pct


def _real_pct(systems: Systems) -> Array:
    return 100 * real.as_share(real.optimum(systems.cost))


OPTIMA: dict[str, Measure] = {"apparent": _submetering_pct, "real": _real_pct}
TARGETS: dict[str, Measure] = {"apparent": levels.apparent_target, "real": levels.real_target}


def target_swings(
    systems: Systems, margins: Margins, capacity_swing: Array, without: Collection[str] = ()
) -> pd.DataFrame:
    """How far the target moves, in l/conn/day, as each input alone goes across its margin.

    `capacity_swing` is the width of the capacity range, and NaN where the capacity is known.
    """
    names = [name for name in Margins.model_fields if name not in without]
    changes = {name: np.zeros((2, len(systems))) for name in names}
    known = np.ones(len(systems), dtype=bool)
    for level, measure in TARGETS.items():
        base = measure(systems)
        known &= ~np.isnan(base)
        varied = {
            name: margins.multipliers(name)
            for name in INPUTS[level]
            if name in names and any(getattr(margins, name)) and takes_part(systems, level, name).any()
        }
        for name, ends in zip(varied, one_at_a_time(systems, varied, measure), strict=True):
            changes[name] += ends - base
    # An end at which there is no result is left out.
    swings = {name: np.fmax(np.fmax(*ends), 0) - np.fmin(np.fmin(*ends), 0) for name, ends in changes.items()}
    swings[CAPACITY] = first_known(capacity_swing, swings[CAPACITY])
    return pd.DataFrame({name: np.where(known, swing, np.nan) for name, swing in swings.items()})


def worth_measuring(systems: Systems, margins: Margins, capacity_swing: Array) -> dict[str, object]:
    """The two measurable inputs that move the target most, and by how much."""
    swings = target_swings(systems, margins, capacity_swing, without=CHOICES)
    values = swings.to_numpy()
    order = np.argsort(-values.round(9), axis=1, kind="stable")
    columns: dict[str, object] = {}
    for label, chosen in zip(("key_input", "next_input"), order.T, strict=False):
        swing = values[np.arange(len(systems)), chosen]
        columns[label] = pd.array(np.where(swing > 0, swings.columns.to_numpy()[chosen], np.nan), dtype="str")
        columns[f"{label}_swing_l_conn_day"] = np.where(swing > 0, swing, np.nan)
    return columns


def elasticities(inputs: pd.DataFrame, results: pd.DataFrame, margins: Margins) -> pd.DataFrame:
    """The rows of `loss_sensitivity`, for rows of `loss_inputs` and `economic_losses`, indexed like them."""
    systems = Systems.from_table(inputs)
    capacity_swing = (results["target_max_l_conn_day"] - results["target_min_l_conn_day"]).to_numpy(
        dtype=float
    )
    swings = target_swings(systems, margins, capacity_swing)
    parts = []
    for level, measure in OPTIMA.items():
        base = measure(systems)
        found = one_at_a_time(systems, dict.fromkeys(INPUTS[level], (0.5, 2.0)), measure)
        for name, (halved, doubled) in zip(INPUTS[level], found, strict=True):
            columns = {
                "level": level,
                "input": name,
                "value": getattr(systems, name),
                "optimum_halved_pct": halved,
                "optimum_doubled_pct": doubled,
                "elasticity_halved": 2 * (1 - halved / base),
                "elasticity_doubled": doubled / base - 1,
                "target_swing_l_conn_day": swings[name].to_numpy(),
            }
            parts.append(
                pd.DataFrame(columns, index=inputs.index)[takes_part(systems, level, name) & (base > 0)]
            )
    return pd.concat(parts).sort_index(kind="stable")


def _extremes(systems: Systems, margins: Margins, level: str) -> tuple[Array, Array]:
    """The optimum with every input at the end of its margin that lowers it, and at the one that raises it."""
    multipliers = {name: margins.multipliers(name) for name in INPUTS[level]}
    alone = one_at_a_time(systems, multipliers, OPTIMA[level])
    # Each system has its own directions: a higher rate of return lowers some optima and raises others.
    factors: dict[str, Array] = {
        name: np.where(down > up, [[high], [low]], [[low], [high]])
        for (name, (low, high)), (down, up) in zip(multipliers.items(), alone, strict=True)
    }
    together = trials(systems, factors, OPTIMA[level])
    # Near the kink one input alone can move the optimum further than all of them do.
    base = OPTIMA[level](systems)
    tried = np.vstack([base, *alone, together])
    unknown = np.where(np.isnan(base), np.nan, 0)
    return np.fmin.reduce(tried) + unknown, np.fmax.reduce(tried) + unknown


def bounds(inputs: pd.DataFrame, margins: Margins) -> pd.DataFrame:
    """The favourable and unfavourable optima. As in Table 19, they become l/conn/day at today's volumes."""
    systems = Systems.from_table(inputs)
    ends = ("favourable", "unfavourable")
    columns = {}
    for end, share in zip(ends, _extremes(systems, margins, "apparent"), strict=True):
        columns[f"submetering_{end}_pct"] = share
        columns[f"submetering_{end}_l_conn_day"] = share / 100 * systems.through_meters_l_conn_day
    for end, share in zip(ends, _extremes(systems, margins, "real"), strict=True):
        columns[f"real_{end}_pct"] = share
        columns[f"real_{end}_l_conn_day"] = systems.real_l_conn_day(share / (100 - share))
    return pd.DataFrame(columns, index=inputs.index)
