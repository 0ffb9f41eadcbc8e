"""Static efficiency, ΔEE (ADASA, Manual de Revisão Tarifária, Módulo VI, §5-8)."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from cavalete.fatorx.settings import FatorXSettings
from cavalete.frontier.arrays import Array, Index, Mask


@dataclass(frozen=True)
class Standing:
    """Where each company stands over several years. NaN where it has too few of them."""

    years: Array
    span: Array
    averaged: Mask
    score: Array
    rank: Array
    group: Array
    delta_ee_pct: Array


def score_years(year: int, with_scores: Collection[int], settings: FatorXSettings) -> list[int]:
    """The last years with data (§7a), among those within reach of the reference year."""
    within_reach = range(year - settings.score_reach + 1, year + 1)
    return [each for each in within_reach if each in with_scores][-settings.dea_years :]


def _count_not_above(scores: Array) -> Index:
    return np.sort(scores).searchsorted(scores, side="right")


def standing(scores: Array, settings: FatorXSettings) -> Standing:
    """Groups from scores of shape ([draws,] companies, years), oldest year first (§7 a-d and §8).

    A company's score is the mean of its years where they span more than `significant_span`, and
    otherwise the latest. Ties take the highest rank, and group = ⌈groups · rank / companies⌉.
    """
    known = np.isfinite(scores)
    years = known.sum(axis=-1)
    span = np.fmax.reduce(scores, axis=-1) - np.fmin.reduce(scores, axis=-1)
    averaged = span.round(12) > settings.significant_span
    last = (known * np.arange(scores.shape[-1])).argmax(axis=-1)
    latest = np.take_along_axis(scores, last[..., None], axis=-1)[..., 0]
    score = np.where(averaged, np.nansum(scores, axis=-1) / np.maximum(years, 1), latest)
    ranked = years >= settings.dea_min_years
    score = np.where(ranked, score.round(settings.score_decimals), np.nan)

    rank = np.where(ranked, np.apply_along_axis(_count_not_above, -1, score), np.nan)
    group = np.ceil(len(settings.delta_ee_pct) * rank / np.maximum(ranked.sum(axis=-1, keepdims=True), 1))
    delta_ee = np.array([np.nan, *settings.delta_ee_pct])[np.nan_to_num(group).astype(np.intp)]
    return Standing(years, span, averaged, score, rank, group, delta_ee)


def group_probabilities(groups: Array, settings: FatorXSettings) -> Array:
    """Companies by groups, from groups drawn as draws by companies.

    Each group starts with one draw, so that a finite number of them never amounts to certainty.
    """
    counts = 1 + (groups[..., None] == np.arange(1, len(settings.delta_ee_pct) + 1)).sum(axis=0)
    return counts / counts.sum(axis=-1, keepdims=True)
