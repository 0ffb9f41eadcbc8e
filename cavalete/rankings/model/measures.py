"""What the ranking measures (Instituto Trata Brasil, Ranking do Saneamento: Nova Metodologia, 2012, 1.3).

Shares are in percent. NaN stands for a measure that the data do not allow.
"""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Array = NDArray[np.float64]

FIELDS = ("AG006", "AG011", "AG018", "AG021", "ES009", "FN006", "FN015", "FN033", "FN034")
BASIS = (
    "IN004",
    "IN046",
    "IN055",
    "IN056",
    "AG006_last",
    "AG011_last",
    "AG018_last",
    "AG021_last",
    "ES009_last",
)


def percent(part: Array, whole: Array) -> Array:
    """NaN unless the whole is positive."""
    return 100 * part / np.where(whole > 0, whole, np.nan)


def total_losses(produced: Array, imported: Array, billed: Array) -> Array:
    """IPT = 1 − billed / (produced + imported). A blank import is none."""
    return 100 - percent(billed, produced + np.nan_to_num(imported))


def loss_reduction(losses: Array, last_losses: Array) -> Array:
    """EP = −(IPT_t − IPT_t−1) / IPT_t−1, for a positive earlier IPT."""
    return percent(last_losses - losses, last_losses)


def new_connections(connections: Array, last_connections: Array, coverage: Array) -> Array:
    """New connections over those that were missing: (L_t − L_t−1) / (L_t / coverage − L_t−1).

    Full coverage gives 100. Short of it, no growth gives 0: the formula would otherwise reward
    a town that lost connections, by dividing one negative number by another.
    """
    new = connections - last_connections
    missing = percent(connections, coverage) - last_connections
    return np.select([coverage >= 100, new <= 0], [100.0, 0.0], percent(new, missing))


def for_scores(rows: pd.DataFrame) -> pd.DataFrame:
    """The eight indicators of Quadro 4, from a table of `FIELDS` and `BASIS`."""
    f = _arrays(rows)
    losses = total_losses(f["AG006"], f["AG018"], f["AG011"])
    last_losses = total_losses(f["AG006_last"], f["AG018_last"], f["AG011_last"])
    measures = {
        "water": f["IN055"],
        "collection": f["IN056"],
        "treatment": np.minimum(f["IN046"], f["IN056"]),
        "investment": percent(f["FN033"], f["FN006"]),
        "new_water": new_connections(f["AG021"], f["AG021_last"], f["IN055"]),
        "new_sewer": new_connections(f["ES009"], f["ES009_last"], f["IN056"]),
        "losses": losses,
        "loss_reduction": loss_reduction(losses, last_losses),
    }
    return pd.DataFrame(measures, rows.index)


def for_rank_sum(rows: pd.DataFrame) -> pd.DataFrame:
    """The six indicators of Quadro 2. Cash generated is revenue collected less DEX and debt repaid."""
    f = _arrays(rows)
    measures = {
        "water": f["IN055"],
        "collection": f["IN056"],
        "treatment": f["IN046"],
        "reinvestment": percent(f["FN033"], f["FN006"] - f["FN015"] - np.nan_to_num(f["FN034"])),
        "losses": total_losses(f["AG006"], f["AG018"], f["AG011"]),
        "tariff": np.where(f["IN004"] > 0, f["IN004"], np.nan),
    }
    return pd.DataFrame(measures, rows.index)


def _arrays(rows: pd.DataFrame) -> dict[str, Array]:
    return {code: rows[code].to_numpy(dtype=float) for code in (*FIELDS, *BASIS)}
