"""What follows from the economic levels: the verdict, the savings, the deadlines, the proposal."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from cavalete.losses.model import deadlines, savings
from cavalete.losses.model.applicability import applicability
from cavalete.losses.model.arrays import Array, Mask
from cavalete.losses.model.legal import legal_standing
from cavalete.losses.model.peers import peer_real_target
from cavalete.losses.model.proposal import propose
from cavalete.losses.settings import Appraisal, NextYear
from cavalete.losses.tables.applicability import APPLIES

# The size at which the settings give next year's interval, and the sizes beyond which it stops changing.
TYPICAL_CONNECTIONS, CONNECTIONS_RANGE = 3000, (500, 50_000)


class Appraised(NamedTuple):
    """The published tables without the towns' names, each indexed like the inputs."""

    levels: pd.DataFrame
    savings: pd.DataFrame
    deadlines: pd.DataFrame
    path: pd.DataFrame
    proposed: pd.DataFrame


def next_year_factor(connections: Array, applies: Mask, settings: NextYear) -> Array:
    """How many times higher or lower next year's target may be, through the noise of reported data."""
    size = np.clip(connections, *CONNECTIONS_RANGE) / TYPICAL_CONNECTIONS
    return np.where(applies, settings.factor, settings.factor_elsewhere) ** (size**-settings.size_exponent)


def appraise(
    inputs: pd.DataFrame,
    levels: pd.DataFrame,
    grades: pd.Series,
    coverage: pd.DataFrame,
    year: int | None,
    settings: Appraisal,
) -> Appraised:
    """All take matching rows: `levels` from `economic_levels`, and `coverage` with `legal.COVERAGE`."""
    saved = savings.savings(inputs, levels)
    verdict = applicability(inputs, levels, saved, grades, settings.applicability)
    scope = verdict["applicability"]
    applies = (scope == APPLIES).to_numpy()

    edges = savings.target_edges(levels)
    peer_edges = edges._replace(real=peer_real_target(inputs))
    target, peer_target = levels["target_l_conn_day"].to_numpy(), peer_edges.apparent + peer_edges.real
    noise = next_year_factor(inputs["connections"].to_numpy(), applies, settings.next_year)
    if settings.proposal.economic_target == "peers":
        edges, ends = peer_edges, (peer_target / noise, peer_target * noise)
    else:
        lowest, highest = (levels[f"target_{end}_l_conn_day"].to_numpy() for end in ("min", "max"))
        ends = (np.fmin(target / noise, lowest), np.fmax(target * noise, highest))
    proposal, proposed = propose(inputs, edges, ends, levels["meter_life_years"].to_numpy(), year, settings)
    judged = pd.concat([levels.drop(columns="flags"), verdict, proposal], axis=1).assign(
        peer_target_l_conn_day=peer_target,
        next_target_low_l_conn_day=target / noise,
        next_target_high_l_conn_day=target * noise,
    )

    periods = deadlines.deadlines(inputs, levels, saved)
    path = deadlines.path(inputs, saved, periods, year or 0, settings.legal)
    ranges = savings.across_capacity(inputs, levels, saved, settings.measured_gads)
    return Appraised(
        judged,
        pd.concat([saved, ranges, savings.priorities(levels, applies), scope], axis=1),
        pd.concat([periods, legal_standing(path, coverage, settings.legal), scope], axis=1),
        path,
        proposed,
    )
