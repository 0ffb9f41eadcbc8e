"""Whether other specifications rank the same companies alike (ARSESP, RTS/01/2012, §2.5.2.2)."""

from itertools import combinations

import numpy as np
import pandas as pd

from cavalete.benchmarking.panel import Panel
from cavalete.benchmarking.variables import scores_of
from cavalete.frontier.arrays import Array, Mask
from cavalete.productivity.settings import BASE, ProductivitySettings, Specification

MIN_COMPANIES = 3


def agreement(panel: Panel, settings: ProductivitySettings) -> dict[str, pd.DataFrame]:
    """Every specification on the panel's last year, and on the companies that all of them can score."""
    models = {BASE: Specification.model_construct(), **settings.specifications}
    sides = {
        name: (model.inputs or settings.inputs, model.outputs or settings.outputs)
        for name, model in models.items()
    }
    values = {name: panel.measure({**inputs, **outputs})[:, -1] for name, (inputs, outputs) in sides.items()}
    common = (np.hstack(list(values.values())) >= 0).all(axis=1)
    scores = pd.DataFrame(
        {
            name: scores_of(
                values[name][common], len(sides[name][0]), model.returns_to_scale or settings.returns_to_scale
            )
            for name, model in models.items()
        },
        index=np.flatnonzero(common),
    ).dropna()
    if len(scores) < MIN_COMPANIES or len(models) < 2:
        return {}
    rounded = scores.round(9)
    spearman = rounded.corr(method="spearman")
    best, worst = rounded >= rounded.quantile(0.75), rounded <= rounded.quantile(0.25)
    pairs = [
        {
            "specification": one,
            "other": other,
            "companies": len(scores),
            "rank_correlation": spearman[one][other],
            "mean_score_gap": _mean_gap(scores[one].to_numpy(), scores[other].to_numpy()),
            "best_quarter_overlap": _overlap(best[one].to_numpy(), best[other].to_numpy()),
            "worst_quarter_overlap": _overlap(worst[one].to_numpy(), worst[other].to_numpy()),
        }
        for one, other in combinations(models, 2)
    ]
    names = panel.companies[["provider_code", "acronym"]].iloc[scores.index.repeat(len(models))]
    long = names.assign(specification=list(models) * len(scores), score=scores.to_numpy().ravel())
    return {"productivity_specifications": long, "productivity_agreement": pd.DataFrame(pairs)}


def _mean_gap(one: Array, other: Array) -> float:
    return float(np.abs(one - other).mean())


def _overlap(one: Mask, other: Mask) -> float:
    """Of the companies that either picks, the share that both do."""
    return float((one & other).sum() / (one | other).sum())
