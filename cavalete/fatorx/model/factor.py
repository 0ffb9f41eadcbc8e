"""Fator X = X_O + X_Q + X_H, with X_O = ΔEE + ΔED (ADASA, Módulo VI, §3-4)."""

from dataclasses import asdict
from itertools import compress

import numpy as np
import pandas as pd

from cavalete.benchmarking.variables import named, whole
from cavalete.documents.text import Text, span
from cavalete.fatorx.model.dynamic import Window
from cavalete.fatorx.model.evidence import Evidence, years_with_scores
from cavalete.fatorx.model.readings import bridge_table, readings_table
from cavalete.fatorx.model.regulator import Factor, RegulatorFigures, loss_factor, quality_factor
from cavalete.fatorx.model.series_break import Break, series_break
from cavalete.fatorx.model.static import standing
from cavalete.fatorx.settings import FatorXSettings
from cavalete.frontier.sample import thin_sample
from cavalete.results import Lacking, Result

# What an incomparable figure does to a grade.
_LOWERED = {"A": "C", "B": "C", "C": "D"}
# A year's DEA is much smaller than another's below this share of its companies.
_EVEN_SAMPLES = 0.9


def fator_x(
    year: int,
    dea_scores: pd.DataFrame,
    dea_variables: pd.DataFrame,
    tfp_figures: pd.DataFrame,
    settings: FatorXSettings,
    figures: RegulatorFigures | None = None,
) -> Result:
    """Every company's X. Without the regulator's `figures`, X is X_O and is marked partial."""
    if year not in years_with_scores(dea_scores):
        raise Lacking(Text("no provider data for the peer group"))
    evidence = Evidence.of(year, dea_scores, dea_variables, tfp_figures, settings)
    given = {company.provider_code: company for company in figures.company} if figures else {}
    quality, losses = [], []
    for code in evidence.companies["provider_code"]:
        own = given.get(code)
        quality.append(quality_factor(own.quality, settings) if own and own.quality else Factor())
        losses.append(loss_factor(own.losses) if own and own.losses else Factor())
    kept, found = evidence.window(settings), series_break(evidence, settings)
    scores = _scores(evidence, dea_scores, found)
    companies = _companies(evidence, kept, found, quality, losses, settings)
    worst = scores.dropna(subset=["score", "input_grade"]).groupby("provider_code")["input_grade"].max()
    grade = companies["provider_code"].map(worst).astype("str")
    if found:  # every group is a rank among scores that cross the break
        grade = grade.replace("A", "B").mask(found.incomparable, grade.replace(_LOWERED))
    companies["input_grade"] = grade
    tables = {
        "fator_x": companies,
        "fator_x_scores": scores,
        "fator_x_window": _window(evidence, kept),
        "fator_x_years": _years(evidence, kept),
        "fator_x_readings": readings_table(evidence, settings),
        "fator_x_bridge": bridge_table(evidence, settings),
        **({"fator_x_break": found.table} if found else {}),
        **({"fator_x_terms": _terms(evidence, quality, losses)} if figures else {}),
    }
    headline: dict[str, int | float | str] = {"companies": int(companies["x_pct"].count())}
    if kept.years:
        headline |= {"delta_ed_pct": round(kept.delta_ed_pct, 3), "tfp_years": kept.years}
    return Result(tables, _notes(evidence, kept, found, companies, settings), headline)


def _notes(
    evidence: Evidence, kept: Window, found: Break | None, companies: pd.DataFrame, settings: FatorXSettings
) -> list[Text]:
    notes = []
    if not companies["dea_score"].count():
        words = Text(
            "no company has DEA scores in {least} of the last {years} years "
            "(`fator_x.dea_reach_years` can reach further back)"
        )
        notes.append(words.format(least=settings.dea_min_years, years=settings.score_reach))
    elif _skips_years(evidence):
        words = Text("the efficiency groups rest on the last years with data: {years}")
        notes.append(words.format(years=span(evidence.score_years)))
    if found and (restored := found.table.query("status != 'comparable'")["provider_code"].nunique()):
        words = Text(
            "SINISA's break leaves figures of {restored} companies incomparable or missing; with SNIS's last "
            "ones, {regrouped} companies would be in another group (see `fator_x_break`)"
        )
        regrouped = (companies["restored_group"] != companies["efficiency_group"]).sum()
        notes.append(words.format(restored=restored, regrouped=int(regrouped)))
    if kept.years < settings.tfp_years:
        notes.append(
            Text("ΔED has {held} of its {years} years").format(held=kept.years, years=settings.tfp_years)
        )
    if unknown := evidence.figures.without_december(settings):
        words = Text(
            "the reading `company_fences` needs December's IPCA of {years} in `fator_x.december_ipca`"
        )
        notes.append(words.format(years=span(unknown)))
    return notes


def _skips_years(evidence: Evidence) -> bool:
    return bool((np.diff(evidence.score_years) > 1).any())


def _scores(evidence: Evidence, dea_scores: pd.DataFrame, found: Break | None) -> pd.DataFrame:
    rows = dea_scores[dea_scores["year"].isin(evidence.score_years)].sort_values(["provider_code", "year"])
    return rows.drop(columns=["year", "provider_name", "state"]).assign(
        score_year=rows["year"],
        companies=rows.groupby("year")["score"].transform("count"),
        restored_score=found.scores.ravel() if found else np.nan,
    )


def _companies(
    evidence: Evidence,
    kept: Window,
    found: Break | None,
    quality: list[Factor],
    losses: list[Factor],
    settings: FatorXSettings,
) -> pd.DataFrame:
    stand = standing(evidence.scores, settings)
    restored = standing(found.scores if found else np.full_like(evidence.scores, np.nan), settings)
    ranked = np.isfinite(stand.score)
    x_o = stand.delta_ee_pct + kept.delta_ed_pct
    x_q, x_h = np.array([factor.pct for factor in quality]), np.array([factor.pct for factor in losses])
    icq = np.array([factor.index for factor in quality])
    variables = len(settings.dea_variables)
    samples = [int(size) for size in np.isfinite(evidence.scores).sum(axis=0) if size]
    flags = {
        "no_quality_figures": np.isnan(x_q),
        "no_loss_figures": np.isnan(x_h),
        "quality_capped": np.array([factor.capped for factor in quality]),
        "above_limit": np.array(
            [
                any(term.direction == "limit" and term.value > term.target for term in factor.terms)
                for factor in quality
            ]
        ),
        "zero_indicator": np.isinf(icq),
        "short_window": 0 < kept.years < settings.tfp_years,
        "out_of_delta_ed": kept.short_history,
        "no_score_this_year": ranked & np.isnan(evidence.scores[:, -1]),
        "thin_sample": any(thin_sample(size, variables, settings.min_units_per_variable) for size in samples),
        "years_skipped": ranked & _skips_years(evidence),
        "uneven_samples": ranked & (min(samples) < _EVEN_SAMPLES * max(samples)),
        "series_break": ranked & bool(found),
        "incomparable_figure": found.incomparable if found else False,
        "group_depends_on_break": np.abs(restored.group - stand.group) > 0,
    }
    return evidence.companies.assign(
        status=np.select([~ranked, np.isnan(x_o)], ["too_few_scores", "no_productivity_change"], "ok"),
        flags=named(np.column_stack(np.broadcast_arrays(*flags.values())), flags),
        years_used=[
            ", ".join(map(str, compress(evidence.score_years, row))) for row in np.isfinite(evidence.scores)
        ],
        score_years=whole(stand.years),
        score_span=stand.span,
        score_rule=pd.Series(np.where(stand.averaged, "mean", "latest")).where(ranked),
        dea_score=stand.score,
        rank=whole(stand.rank),
        ranked_companies=int(ranked.sum()),
        efficiency_group=whole(stand.group),
        delta_ee_pct=stand.delta_ee_pct,
        tfp_years=kept.years,
        delta_ed_pct=kept.delta_ed_pct,
        delta_ed_se_pct=kept.standard_error_pct,
        x_o_pct=x_o,
        icq=np.where(np.isinf(icq), np.nan, icq),
        x_q_pct=x_q,
        x_h_pct=x_h,
        x_pct=x_o + np.nan_to_num(x_q) + np.nan_to_num(x_h),
        x_partial=np.isnan(x_q) | np.isnan(x_h),
        restored_group=whole(restored.group),
        restored_x_pct=restored.delta_ee_pct + kept.delta_ed_pct + np.nan_to_num(x_q) + np.nan_to_num(x_h),
    )


def _window(evidence: Evidence, kept: Window) -> pd.DataFrame:
    index = kept.index
    status = np.select(
        [np.isnan(index), np.broadcast_to(kept.short_history[:, None], index.shape), kept.outlier],
        ["no_change", "short_history", "outlier"],
        "kept",
    )
    company, year = np.nonzero(np.broadcast_to(np.isfinite(index).any(axis=0), index.shape))
    return evidence.rows(company).assign(
        change_year=evidence.figures.years[1] + year,
        status=status[company, year],
        tfp_index=index[company, year],
        weight=kept.weight[company, year],
        weight_share=kept.share[company, year],
    )


def _years(evidence: Evidence, kept: Window) -> pd.DataFrame:
    table = pd.DataFrame(
        {
            "change_year": evidence.figures.years[1:],
            "companies": np.isfinite(kept.share).sum(axis=0),
            "outliers": kept.outlier.sum(axis=0),
            "tfp_index": kept.yearly_index,
            "tfp_change_pct": 100 * (kept.yearly_index - 1),
            "cumulative_index": np.nancumprod(kept.yearly_index),
        }
    )
    return table[table["companies"] > 0].reset_index(drop=True)


def _terms(evidence: Evidence, quality: list[Factor], losses: list[Factor]) -> pd.DataFrame:
    types = {
        "provider_code": "Int64",
        "factor": "str",
        "position": "Int64",
        "term": "str",
        "direction": "str",
    }
    types |= dict.fromkeys(("value", "target", "ratio"), "float64")
    rows = [
        {"provider_code": code, "factor": name, "position": position, **asdict(term)}
        for name, factors in (("x_q", quality), ("x_h", losses))
        for code, factor in zip(evidence.companies["provider_code"], factors, strict=True)
        for position, term in enumerate(factor.terms, start=1)
    ]
    table = pd.DataFrame(rows, columns=list(types)).astype(types)
    return table.assign(ratio=table["ratio"].replace(np.inf, np.nan))
