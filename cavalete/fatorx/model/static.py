"""Static efficiency, ΔEE (ADASA, Manual de Revisão Tarifária, Módulo VI, §5-8)."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from cavalete.benchmarking.formulas import fields_of
from cavalete.benchmarking.panel import IDENTITY, graded, peer_group, require_peers
from cavalete.benchmarking.variables import measure, screen
from cavalete.fatorx.settings import FatorXSettings
from cavalete.frontier.arrays import Array, Index, Mask
from cavalete.frontier.engine import dea
from cavalete.frontier.listing import peer_rows
from cavalete.frontier.sample import thin_sample
from cavalete.results import Result
from cavalete.sources.sinisa.mapping import redefined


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


def dea_fields(settings: FatorXSettings) -> list[str]:
    return fields_of([*settings.dea_inputs.values(), *settings.dea_outputs.values()])


def score_year(
    year: int, providers: pd.DataFrame, grades: pd.DataFrame | None, settings: FatorXSettings
) -> Result:
    """The input-oriented DEA of the peer group in one year's table of providers."""
    require_peers(providers, settings.peers)
    fields = dea_fields(settings)
    rows = peer_group(providers, settings.peers, fields)
    formulas, count = {**settings.dea_inputs, **settings.dea_outputs}, len(settings.dea_inputs)
    values = measure(rows, formulas.values())
    status, cause = screen(rows, formulas, values)
    table = rows[IDENTITY].assign(
        status=np.where(rows["reported"], status, "not_reported"), cause=np.where(rows["reported"], cause, "")
    )
    usable = np.flatnonzero(status == "ok")
    score, slack, target = (
        np.full(len(rows), np.nan),
        np.full_like(values, np.nan),
        np.full_like(values, np.nan),
    )
    unit, peer, weight = usable[:0], usable[:0], np.empty(0)
    if len(usable):
        result = dea(values[usable, :count], values[usable, count:], rts=settings.returns_to_scale)
        table.loc[table.index[usable], "status"], score[usable] = result.status, result.scores
        slack[usable] = np.hstack([result.input_slacks, result.output_slacks])
        target[usable] = np.hstack([result.input_targets, result.output_targets])
        unit, peer, weight = peer_rows(result.peers)

    names = rows[["provider_code", "acronym"]]
    variables = names.loc[names.index.repeat(len(formulas))].assign(
        variable=list(formulas) * len(rows),
        role=["input" if name in settings.dea_inputs else "output" for name in formulas] * len(rows),
        formula=list(formulas.values()) * len(rows),
        value=values.ravel(),
        slack=slack.ravel(),
        target=target.ravel(),
    )
    peers = names.iloc[usable[unit]].assign(
        peer_code=rows["provider_code"].array[usable[peer]],
        peer_acronym=rows["acronym"].array[usable[peer]],
        weight=weight,
    )
    scored = int(np.isfinite(score).sum())
    notes = [thin_sample(scored, len(formulas), settings.min_units_per_variable) if scored else ""]
    if (providers["source"] == "sinisa").any() and (changed := sorted({*fields} & {*redefined(year)})):
        notes.append(
            f"SINISA redefined {', '.join(changed)}, so these scores do not compare with SNIS's years"
        )
    scores = graded(table.assign(score=score), grades, fields)
    return Result(
        {"dea_scores": scores, "dea_variables": variables, "dea_peers": peers},
        [note for note in notes if note],
        {"companies": scored, "on_the_frontier": int((score == 1).sum())},
    )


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
