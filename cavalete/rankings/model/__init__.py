"""Instituto Trata Brasil's Ranking do Saneamento, by the 2012 method or the earlier sum of ranks."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from cavalete.rankings.model import measures, scales
from cavalete.rankings.model.order import rank_range, ranks, weighted_score
from cavalete.rankings.settings import RankingSettings


@dataclass(frozen=True)
class Ranking:
    """`table` has the index of the rows ranked; `scales` says how each indicator was scored."""

    table: pd.DataFrame
    scales: pd.DataFrame

    @property
    def scarce(self) -> list[str]:
        """The indicators that most rows lack."""
        return self.scales["indicator"][2 * self.scales["missing_rows"] > len(self.table)].tolist()


def rank(rows: pd.DataFrame, settings: RankingSettings, *, with_range: bool = True) -> Ranking:
    """Rank a table that holds `measures.FIELDS` and `measures.BASIS`, one row per municipality."""
    if settings.method == "scores":
        values, weights = measures.for_scores(rows), settings.weights.model_dump()
        scored = _scores(values, settings)
    else:
        values = measures.for_rank_sum(rows)
        weights = settings.rank_sum_weights.model_dump()
        scored = {
            name: scales.by_position(values[name].to_numpy(), lowest_first=name in ("losses", "tariff"))
            for name in values.columns
        }
    weight = np.array([weights[name] for name in scored], dtype=float)
    scores = np.column_stack([indicator.scores for indicator in scored.values()])
    total = weighted_score(scores, weight)

    table: dict[str, object] = {"rank": ranks(total), "score": total}
    if settings.method == "rank_sum":
        table["mean_position"] = len(rows) - (len(rows) - 1) * total / 10
    if with_range:
        moved = rank_range(scores, weight, settings.weight_range_pct / 100, settings.draws, settings.seed)
        table |= {
            "rank_best": moved.best,
            "rank_p5": moved.p5,
            "rank_p95": moved.p95,
            "rank_worst": moved.worst,
        }
    for name, indicator in scored.items():
        table["tariff_brl_m3" if name == "tariff" else f"{name}_pct"] = values[name]
        table[f"{name}_score"] = indicator.scores
    missing = values.isna()
    table["flags"] = [
        ";".join(f"missing_{name}" for name in values.columns[row]) for row in missing.to_numpy()
    ]
    how = {
        "indicator": list(scored),
        "weight_pct": 100 * weight / weight.sum(),
        "rule": [indicator.rule for indicator in scored.values()],
        "full_marks_at": [indicator.full_marks_at for indicator in scored.values()],
        "missing_rows": missing[list(scored)].sum().to_numpy(),
    }
    return Ranking(pd.DataFrame(table, rows.index), pd.DataFrame(how))


def _scores(values: pd.DataFrame, settings: RankingSettings) -> dict[str, scales.Scored]:
    x = {name: values[name].to_numpy() for name in values.columns}

    def progress(name: str) -> scales.Scored:
        """Full coverage leaves nothing to connect, and earns 10 whatever the others did."""
        scored = scales.among_peers(x[name])
        return replace(scored, scores=np.where(x[name] >= 100, 10, scored.scores))

    return {
        "water": scales.share_of(x["water"], 100),
        "collection": scales.share_of(x["collection"], 100),
        "treatment": scales.share_of(x["treatment"], settings.treatment_target_pct),
        "investment": scales.among_peers(x["investment"]),
        "new_water": progress("new_water"),
        "new_sewer": progress("new_sewer"),
        "losses": scales.within_limit(x["losses"], settings.losses_target_pct),
        "loss_reduction": scales.among_peers(x["loss_reduction"]),
    }
