"""A DEA's result as one table, with a row for each unit."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from cavalete.frontier.arrays import Array, Index
from cavalete.frontier.engine import DeaResult


def peer_rows(peers: csr_array) -> tuple[Index, Index, Array]:
    """(unit, peer, λ) of every positive weight, by unit and then from the heaviest peer down."""
    pairs = peers.tocoo()
    order = np.lexsort((pairs.col, -pairs.data.round(12), pairs.row))
    return pairs.row[order].astype(np.intp), pairs.col[order].astype(np.intp), pairs.data[order]


def listing(
    result: DeaResult,
    variables: Sequence[str],
    peer_labels: Sequence[str],
    lead: Array | None,
    interval: tuple[Array, Array] | None,
) -> pd.DataFrame:
    """`variables` names the inputs and then the outputs. `lead` is the super-efficiency."""
    peers: list[list[str]] = [[] for _ in result.scores]
    for unit, peer, weight in zip(*peer_rows(result.peers), strict=True):
        peers[unit].append(f"{peer_labels[peer]}:{weight:.6g}")
    scored = np.isfinite(result.scores)
    columns = {
        "score": result.scores,
        **({"lower": interval[0], "upper": interval[1]} if interval else {}),
        "status": result.status,
        "efficient": np.where(scored, np.where(result.efficient, "true", "false"), ""),
    }
    if lead is not None:
        columns["super_efficiency"] = lead
        columns["super_efficiency_status"] = np.where(scored & np.isnan(lead), "infeasible", result.status)
    columns["peers"] = np.array([";".join(each) for each in peers], dtype=object)
    for part, sides in (
        ("slack", (result.input_slacks, result.output_slacks)),
        ("target", (result.input_targets, result.output_targets)),
    ):
        columns |= {
            f"{part}_{name}": values for name, values in zip(variables, np.hstack(sides).T, strict=True)
        }
    return pd.DataFrame(columns)
