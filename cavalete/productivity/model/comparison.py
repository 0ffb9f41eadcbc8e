"""Why a company's score in this study is not its score in Fator X."""

import numpy as np
import pandas as pd

from cavalete.benchmarking.panel import Panel, by_year
from cavalete.benchmarking.variables import scores_of
from cavalete.frontier.arrays import Array
from cavalete.productivity.settings import ProductivitySettings

STAFF_COST = {"staff_cost": "FN010 / FN026"}
# Scores this close agree.
_CLOSE = 0.05


def comparison(
    panel: Panel,
    score: Array,
    dea_scores: pd.DataFrame,
    dea_variables: pd.DataFrame,
    settings: ProductivitySettings,
) -> pd.DataFrame:
    """The gap from Fator X's DEA of the year to this study's `score`, split in three.

    On the companies that both score, the inputs and the outputs are swapped in both orders, and each is
    credited with the mean of its two effects. The rest is due to other companies or returns to scale.
    """
    codes, year = panel.companies["provider_code"].tolist(), panel.years[-1:]
    theirs = by_year(dea_scores, "score", codes, year)[:, 0]
    both = np.where(np.isfinite(theirs + score), 1.0, np.nan)[:, None]

    def sides(role: str, own: dict[str, str]) -> list[Array]:
        variables = dea_variables[dea_variables["role"] == role].groupby("variable")
        return [
            np.hstack([by_year(rows, "value", codes, year) for _, rows in variables]),
            panel.measure(own)[:, -1],
        ]

    outputs = sides("output", settings.outputs)
    crossed = np.array(
        [
            [scores_of(both * np.hstack([x, y]), x.shape[1], settings.returns_to_scale) for y in outputs]
            for x in sides("input", settings.inputs)
        ]
    )
    effects = {
        "inputs": (crossed[1] - crossed[0]).mean(axis=0),
        "outputs": (crossed[:, 1] - crossed[:, 0]).mean(axis=0),
    }
    gap = score - theirs
    effects["sample"] = (gap - effects["inputs"] - effects["outputs"]).round(9) + 0.0
    largest = np.nan_to_num(np.sign(gap) * np.array(list(effects.values()))).argmax(axis=0)
    staff_cost = pd.Series(panel.measure(STAFF_COST)[:, -1, 0])
    return panel.companies[["provider_code", "acronym"]].assign(
        adasa_score=theirs,
        arsesp_score=score,
        reason=np.select(
            [np.isnan(gap), np.abs(gap) <= _CLOSE], ["no_score", "agree"], np.array(list(effects))[largest]
        ),
        **{f"{name}_effect": effect for name, effect in effects.items()},
        staff_cost_ratio=staff_cost / staff_cost.median(),
    )
