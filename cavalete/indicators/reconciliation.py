"""Our losses by territory against the ministry's own totals."""

import numpy as np
import pandas as pd

from cavalete.checks import CheckOutcome
from cavalete.documents.text import Text, joined
from cavalete.indicators.tables import MATCHES_MINISTRY


def reconcile(aggregates: pd.DataFrame, totals: pd.DataFrame, tolerance_points: float) -> pd.DataFrame:
    """The table `loss_reconciliation`. Both sides go by SNIS's formula of IN049."""
    supply = totals["AG006"] + totals["AG018"].fillna(0) - totals["AG024"].fillna(0)
    theirs = totals[["territory"]].assign(
        ministry_losses_1000m3_year=supply - totals["AG010"],
        ministry_losses_pct=100 * (1 - totals["AG010"] / supply.where(supply > 0)),
    )
    ours = aggregates[["grain", "level", "territory", "losses_1000m3_year", "IN049"]]
    table = ours.rename(columns={"IN049": "losses_pct"}).merge(theirs, how="left", on="territory")
    gap = table["losses_pct"] - table["ministry_losses_pct"]
    status = np.select([gap.isna(), gap.abs() <= tolerance_points], ["not_compared", "agrees"], "differs")
    return table.assign(gap_points=gap, status=pd.array(status, dtype="str"))


def check(table: pd.DataFrame, tolerance_points: float) -> CheckOutcome:
    """It goes by the municipalities where it can, as the ministry does: a company may cross borders."""
    towns = table[table["grain"] == "municipality"]
    compared = (towns if len(towns) else table).dropna(subset="gap_points")
    differing = compared[compared["status"] == "differs"]
    details: dict[str, int | float | str] = {"compared": len(compared), "differing": len(differing)}
    if differing.empty:
        return CheckOutcome(MATCHES_MINISTRY, passed=True, details=details)
    gaps = zip(differing["territory"], differing["gap_points"], strict=True)
    message = Text(
        "Losses differ from the ministry's totals by more than {points:.1f} points in {territories}. See "
        "`loss_reconciliation`, and give both technical workbooks for water, with all their sheets."
    ).format(
        points=tolerance_points,
        territories=joined(
            *(joined(name, " (", Text.number(gap, 1), ")", by="") for name, gap in gaps), by="; "
        ),
    )
    return CheckOutcome(MATCHES_MINISTRY, False, message, details)
