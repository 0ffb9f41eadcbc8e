"""Dynamic efficiency, ΔED (ADASA, Módulo VI, §11-12 and §17-19)."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from cavalete.benchmarking.panel import by_year
from cavalete.fatorx.model.tornqvist import TwoYears, figure_fields, tfp_fields
from cavalete.fatorx.settings import FatorXSettings
from cavalete.frontier.arrays import Array, Mask


@dataclass(frozen=True)
class Figures:
    """The reported fields behind a window of changes, as companies by years by fields.

    `ipca` is each year's mean index, and NaN for a year without figures.
    """

    years: range
    fields: list[str]
    values: Array
    ipca: Array
    _changes: dict[tuple[str, ...], tuple[Array, Array]] = field(default_factory=dict)

    @classmethod
    def of(
        cls, table: pd.DataFrame, codes: Sequence[int], years: range, settings: FatorXSettings
    ) -> "Figures":
        fields = figure_fields(settings)
        values = np.stack([by_year(table, code, codes, years) for code in fields], axis=-1)
        return cls(years, fields, values, np.fmax.reduce(by_year(table, "ipca", codes, years), axis=0))

    def without_december(self, settings: FatorXSettings) -> list[int]:
        """The years with figures whose December index is not known."""
        held = (year for year, index in zip(self.years, self.ipca, strict=True) if np.isfinite(index))
        return [year for year in held if year not in settings.decembers]

    def changes(self, settings: FatorXSettings) -> tuple[Array, Array]:
        """Each company's productivity index and weight in each year but the first."""
        key = settings.assets, settings.assets_value, settings.price_index, settings.share_prices
        if key not in self._changes:
            prices = self.ipca
            if settings.price_index == "december":
                known = {} if self.without_december(settings) else settings.decembers
                prices = np.array([known.get(year, np.nan) for year in self.years])
            count = len(self.values)
            inflation, level = (np.tile(prices[1:] / base, count) for base in (prices[:-1], prices[-1]))
            last, now = (
                pd.DataFrame(self.values[:, years].reshape(-1, len(self.fields)), columns=self.fields)
                for years in (slice(-1), slice(1, None))
            )
            both = TwoYears.of(last, now, inflation, level, settings)
            index = np.where(np.isnan(inflation), np.nan, both.tfp_index)
            self._changes[key] = index.reshape(count, -1), both.weight.reshape(count, -1)
        return self._changes[key]

    def beyond_fences(self, settings: FatorXSettings) -> Mask | None:
        """Under `company_fences`, the changes with a figure that lies too far from the company's own mean."""
        if settings.outlier_rule != "company_fences":
            return None
        values = self.values[..., np.isin(self.fields, tfp_fields(settings))]
        count = np.maximum(np.isfinite(values).sum(axis=1, keepdims=True), 1)
        mean, ordered = np.nansum(values, axis=1, keepdims=True) / count, np.sort(values, axis=1)

        def quartile(k: int) -> Array:
            """The value at place k(n + 1)/4, counted from 1."""
            place = np.clip(k * (count + 1) / 4, 1, count) - 1
            below, above = (np.take_along_axis(ordered, f(place).astype(int), 1) for f in (np.floor, np.ceil))
            return below + place % 1 * (above - below)

        beyond = (np.abs(values - mean) > settings.outlier_iqr * (quartile(3) - quartile(1))).any(axis=-1)
        return beyond[:, :-1] | beyond[:, 1:]


@dataclass(frozen=True)
class Window:
    """What a window of yearly changes keeps and drops. Matrices are companies by years.

    `fences` are the lowest and highest productivity indices that are kept.
    """

    index: Array
    weight: Array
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

    @property
    def standard_error_pct(self) -> float:
        """That of a mean of independent years."""
        return (
            100 * float(np.nanstd(self.yearly_index, ddof=1)) / self.years**0.5 if self.years > 1 else np.nan
        )


def window(
    index: Array, weight: Array, settings: FatorXSettings, beyond_fences: Mask | None = None
) -> Window:
    """Drop short histories (§19) and outliers (§17), and weigh each year's indices (§11).

    A figure beyond its company's fences goes before the histories are counted, and an extreme change after.
    """
    known = np.isfinite(index)
    outlier = np.zeros_like(known) if beyond_fences is None else known & beyond_fences
    least = settings.min_changes or settings.min_history_share * known.any(axis=0).sum()
    short = (known & ~outlier).sum(axis=1) < least
    kept, fences = known & ~short[:, None], (np.nan, np.nan)
    outlier &= kept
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
    return Window(index, weight, short, outlier, share, yearly, fences)
