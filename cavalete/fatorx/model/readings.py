"""The ways of filling the manual's silences on ΔED, and the path from ours to the public one."""

import json

import numpy as np
import pandas as pd

from cavalete.fatorx.model.dynamic import Window
from cavalete.fatorx.model.evidence import Evidence
from cavalete.fatorx.settings import FatorXSettings

# The rules for extreme changes that are published side by side, in interquartile ranges.
OUTLIER_RULES = (3.0, 1.5, None)
# The choices of the public implementation pedromunizss/FatorX (2022), each as the keys that make it.
COMPANY_FENCES: dict[str, dict[str, object]] = {
    "assets": {"assets": "deflated"},
    "outlier_rule": {"outlier_rule": "company_fences", "outlier_iqr": 1.5},
    "min_changes": {"min_changes": 10},
    "assets_value": {"assets_value": "with_interest"},
    "price_index": {"price_index": "december"},
    "share_prices": {"share_prices": "mixed"},
}


def towards_company_fences(settings: FatorXSettings) -> dict[str, FatorXSettings]:
    """The chosen settings, and then those after each further choice that they do not make already."""
    steps = {"chosen": settings}
    for choice, keys in COMPANY_FENCES.items():
        if any(getattr(settings, key) != value for key, value in keys.items()):
            steps[choice] = settings = settings.model_copy(update=keys)
    return steps


def reading_name(settings: FatorXSettings) -> str:
    if len(towards_company_fences(settings)) == 1:
        return "company_fences"
    rule = f"{settings.outlier_rule}_{settings.outlier_iqr:g}".replace(".", "_")
    return f"{settings.assets}_{'no_outlier_rule' if settings.outlier_rule == 'none' else rule}"


def readings(settings: FatorXSettings) -> dict[str, FatorXSettings]:
    """The settings under each published reading, the chosen one included."""
    others = [
        settings.model_copy(
            update={"assets": assets, "outlier_rule": "iqr" if reach else "none", "outlier_iqr": reach or 3.0}
        )
        for assets in ("deflated", "nominal")
        for reach in OUTLIER_RULES
    ]
    *_, public = towards_company_fences(settings).values()
    return {reading_name(reading): reading for reading in [*others, public, settings]}


def _outcome(kept: Window) -> dict[str, float]:
    return {
        "changes": int(np.isfinite(kept.share).sum()),
        "outliers": int(kept.outlier.sum()),
        "delta_ed_pct": kept.delta_ed_pct,
        "delta_ed_se_pct": kept.standard_error_pct,
    }


def readings_table(evidence: Evidence, settings: FatorXSettings) -> pd.DataFrame:
    rows = []
    for name, reading in readings(settings).items():
        kept = evidence.window(reading)
        rows.append(
            {
                "reading": name,
                "assets": reading.assets,
                "outlier_iqr": np.nan if reading.outlier_rule == "none" else reading.outlier_iqr,
                "chosen": name == reading_name(settings),
                "lowest_kept_index": kept.fences[0],
                "highest_kept_index": kept.fences[1],
                **_outcome(kept),
            }
        )
    return pd.DataFrame(rows)


def bridge_table(evidence: Evidence, settings: FatorXSettings) -> pd.DataFrame:
    table = pd.DataFrame(
        {
            "step": step,
            "choice": choice,
            "keys": ", ".join(
                f"{key} = {json.dumps(v)}" for key, v in COMPANY_FENCES.get(choice, {}).items()
            ),
            **_outcome(evidence.window(reading)),
        }
        for step, (choice, reading) in enumerate(towards_company_fences(settings).items())
    )
    return table.assign(effect_pct=table["delta_ed_pct"].diff())
