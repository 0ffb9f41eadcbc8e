"""Dynamic efficiency, ΔED (ADASA, Módulo VI, §11-12 and §17-19)."""

from dataclasses import dataclass

import numpy as np

from cavalete.fatorx.settings import FatorXSettings
from cavalete.frontier.arrays import Array, Mask

# The outlier rules that are published side by side, in interquartile ranges.
OUTLIER_RULES = (3.0, 1.5, None)


@dataclass(frozen=True)
class Window:
    """What a window of yearly changes keeps and drops. Matrices are companies by years.

    `fences` are the lowest and highest productivity indices that are kept.
    """

    short_history: Mask
    outlier: Mask
    share: Array
    yearly_index: Array
    fences: tuple[float, float]

    @property
    def years(self) -> int:
        return int(np.isfinite(self.yearly_index).sum())

    @property
    def delta_ed_pct(self) -> float:
        """The mean of the yearly indices, less one (§12)."""
        return 100 * (float(np.nanmean(self.yearly_index)) - 1) if self.years else np.nan


def window(index: Array, weight: Array, settings: FatorXSettings) -> Window:
    """Drop short histories (§19), then outliers (§17), and weigh each year's indices (§11)."""
    known = np.isfinite(index)
    short = known.sum(axis=1) < settings.min_history_share * known.any(axis=0).sum()
    kept = known & ~short[:, None]
    outlier, fences = np.zeros_like(kept), (np.nan, np.nan)
    if settings.outlier_rule == "iqr" and kept.any():
        log = np.log(index)
        first, third = np.quantile(log[kept], [0.25, 0.75])
        reach = settings.outlier_iqr * (third - first)
        outlier = kept & ((log < first - reach) | (log > third + reach))
        fences = float(np.exp(first - reach)), float(np.exp(min(third + reach, 700.0)))
    kept &= ~outlier
    total = np.where(kept, weight, 0.0).sum(axis=0)
    share = np.where(kept, weight, np.nan) / np.where(total > 0, total, np.nan)
    yearly = np.where(total > 0, np.nansum(share * index, axis=0), np.nan)
    return Window(short, outlier, share, yearly, fences)


def reading_name(settings: FatorXSettings) -> str:
    rule = "no_outlier_rule" if settings.outlier_rule == "none" else f"iqr_{settings.outlier_iqr:g}"
    return f"{settings.assets}_{rule}".replace(".", "_")


def readings(settings: FatorXSettings) -> dict[str, FatorXSettings]:
    """The settings under each way of filling the manual's two silences, the chosen one included."""
    others = [
        settings.model_copy(
            update={"assets": assets, "outlier_rule": "iqr" if reach else "none", "outlier_iqr": reach or 3.0}
        )
        for assets in ("deflated", "nominal")
        for reach in OUTLIER_RULES
    ]
    return {reading_name(reading): reading for reading in [*others, settings]}
