"""One year's DEA of the peer group (ADASA, Módulo VI, §5-7), with what lies behind each score of 1."""

import numpy as np
import pandas as pd

from cavalete.benchmarking.formulas import fields_of
from cavalete.benchmarking.panel import IDENTITY, graded, peer_group, require_peers
from cavalete.benchmarking.variables import measure, named, scores_of, screen
from cavalete.checks import CheckOutcome
from cavalete.documents.text import Text
from cavalete.fatorx.settings import FatorXSettings
from cavalete.fatorx.yearly_tables import SOLVERS_AGREE
from cavalete.frontier.arrays import Array
from cavalete.frontier.engine import dea, efficiency
from cavalete.frontier.listing import peer_rows
from cavalete.frontier.sample import thin_sample
from cavalete.results import Result
from cavalete.sources.sinisa.mapping import redefined

# Scores are ranked at six decimals.
_SOLVERS_TOLERANCE = 1e-6


def dea_fields(settings: FatorXSettings) -> list[str]:
    return fields_of(settings.dea_variables.values())


def provider_columns(settings: FatorXSettings) -> list[str]:
    return [*IDENTITY, "source", *fields_of([*settings.dea_variables.values(), *settings.metered.values()])]


def score_year(
    year: int, providers: pd.DataFrame, grades: pd.DataFrame | None, settings: FatorXSettings
) -> Result:
    """The input-oriented DEA of the peer group in one year's table of providers."""
    require_peers(providers, settings.peers)
    rows = peer_group(providers, settings.peers, provider_columns(settings)[len(IDENTITY) :])
    formulas, count, fields = settings.dea_variables, len(settings.dea_inputs), dea_fields(settings)
    values = measure(rows, formulas.values())
    status, cause = screen(rows, formulas, values)
    table = rows[IDENTITY].assign(
        status=np.where(rows["reported"], status, "not_reported"), cause=np.where(rows["reported"], cause, "")
    )
    usable = np.flatnonzero(status == "ok")
    score, (slack, target) = np.full(len(rows), np.nan), np.full((2, *values.shape), np.nan)
    unit, peer, weight = usable[:0], usable[:0], np.empty(0)
    if len(usable):
        result = dea(values[usable, :count], values[usable, count:], rts=settings.returns_to_scale)
        table.loc[table.index[usable], "status"], score[usable] = result.status, result.scores
        slack[usable] = np.hstack([result.input_slacks, result.output_slacks])
        target[usable] = np.hstack([result.input_targets, result.output_targets])
        unit, peer, weight = peer_rows(result.peers)

    table = graded(
        table.assign(score=score, **_behind_the_score(rows, values, score, settings)), grades, fields
    )
    scored = int(np.isfinite(score).sum())
    notes = thin_sample(scored, len(formulas), settings.min_units_per_variable)
    changed = sorted({*fields} & {*redefined(year)}) if (rows["source"] == "sinisa").any() else []
    if changed:
        table["input_grade"] = table["input_grade"].replace("A", "B")
        words = Text("SINISA redefined {fields}, so these scores do not compare with SNIS's years")
        notes.append(words.format(fields=", ".join(changed)))

    names = rows[["provider_code", "acronym"]]
    variables = names.loc[names.index.repeat(len(formulas))].assign(
        variable=list(formulas) * len(rows),
        role=["input" if name in settings.dea_inputs else "output" for name in formulas] * len(rows),
        formula=list(formulas.values()) * len(rows),
        redefined=[any(code in changed for code in fields_of([each])) for each in formulas.values()]
        * len(rows),
        value=values.ravel(),
        slack=slack.ravel(),
        target=target.ravel(),
    )
    peers = names.iloc[usable[unit]].assign(
        peer_code=rows["provider_code"].array[usable[peer]],
        peer_acronym=rows["acronym"].array[usable[peer]],
        weight=weight,
    )
    return Result(
        {"dea_scores": table, "dea_variables": variables, "dea_peers": peers},
        notes,
        {"companies": scored, "on_the_frontier": int((score == 1).sum())},
        [_against_pyomo(table.iloc[usable], values[usable], settings)],
    )


def _behind_the_score(
    rows: pd.DataFrame, values: Array, score: Array, settings: FatorXSettings
) -> dict[str, np.ndarray]:
    """The score under constant returns and on metered volume, and so why a company is on the frontier."""
    count, rts = len(settings.dea_inputs), settings.returns_to_scale
    crs_score = score if rts == "crs" else scores_of(values, count, "crs")
    metered_score = share = np.full(len(rows), np.nan)
    if settings.metered:
        metered = measure(rows, (settings.dea_variables | settings.metered).values())
        metered_score = scores_of(metered, count, rts)
        replaced = [name in settings.metered for name in settings.dea_variables]
        volume = values[:, replaced].sum(axis=1)
        share = metered[:, replaced].sum(axis=1) / np.where(volume > 0, volume, np.nan)
    reasons = {"size": crs_score < 1, "estimated_volume": share < settings.min_metered_share}
    reasons["best_practice"] = ~reasons["size"] & ~reasons["estimated_volume"]
    return {
        "frontier_reasons": named(np.column_stack(list(reasons.values())) & (score == 1)[:, None], reasons),
        "crs_score": crs_score,
        "metered_share": share,
        "metered_score": metered_score,
    }


def _against_pyomo(table: pd.DataFrame, values: Array, settings: FatorXSettings) -> CheckOutcome:
    """The scores that will be published, held to the model that defines them."""
    if table.empty:
        return CheckOutcome(SOLVERS_AGREE, True, details={"companies": 0})
    x, y = np.hsplit(values, [len(settings.dea_inputs)])
    defined = efficiency(x, y, rts=settings.returns_to_scale, pyomo=True)
    gaps = np.abs(np.nan_to_num(defined) - table["score"].fillna(0).to_numpy())
    details: dict[str, int | float | str] = {
        "companies": len(table),
        "largest_gap": round(float(gaps.max()), 9),
    }
    if gaps.max() <= _SOLVERS_TOLERANCE:
        return CheckOutcome(SOLVERS_AGREE, True, details=details)
    worst = int(gaps.argmax())
    message = Text(
        "provider {code} scores {score:.6f}, and {defined:.6f} in the Pyomo model. Do not rely on this "
        "year's groups: look in `dea_variables` for two companies with nearly equal figures."
    ).format(
        code=table["provider_code"].iloc[worst], score=table["score"].iloc[worst], defined=defined[worst]
    )
    return CheckOutcome(SOLVERS_AGREE, False, message, details)
