"""Fator X = X_O + X_Q + X_H, with X_O = ΔEE + ΔED (ADASA, Módulo VI, §3-4)."""

from dataclasses import asdict, dataclass

import numpy as np
import pandas as pd

from cavalete.benchmarking.panel import IDENTITY, by_year
from cavalete.benchmarking.variables import named, whole
from cavalete.fatorx.model.dynamic import Window, reading_name, readings, window
from cavalete.fatorx.model.regulator import Factor, RegulatorFigures, loss_factor, quality_factor
from cavalete.fatorx.model.static import standing
from cavalete.fatorx.settings import FatorXSettings
from cavalete.frontier.arrays import Array
from cavalete.frontier.sample import thin_sample
from cavalete.results import Lacking, Result

CHANGE_COLUMNS = ("provider_code", "tfp_index_deflated", "tfp_index_nominal", "weight")


@dataclass(frozen=True)
class Evidence:
    """The scores and changes behind one year's X, as matrices of companies by years."""

    companies: pd.DataFrame
    score_years: range
    scores: Array
    change_years: range
    index: dict[str, Array]
    weight: Array

    @classmethod
    def of(
        cls, year: int, dea_scores: pd.DataFrame, tfp: pd.DataFrame, settings: FatorXSettings
    ) -> "Evidence":
        """From several years of `dea_scores` and `tfp`, each with `year`, in any order."""
        companies = dea_scores.sort_values("year").groupby("provider_code")[IDENTITY[1:]].last().reset_index()
        codes = companies["provider_code"].tolist()
        score_years = range(year - settings.dea_years + 1, year + 1)
        change_years = range(year - settings.tfp_years + 1, year + 1)
        return cls(
            companies,
            score_years,
            by_year(dea_scores, "score", codes, score_years),
            change_years,
            {
                assets: by_year(tfp, f"tfp_index_{assets}", codes, change_years)
                for assets in ("deflated", "nominal")
            },
            by_year(tfp, "weight", codes, change_years),
        )

    def window(self, settings: FatorXSettings) -> Window:
        return window(self.index[settings.assets], self.weight, settings)


def fator_x(
    year: int,
    dea_scores: pd.DataFrame,
    tfp: pd.DataFrame,
    settings: FatorXSettings,
    figures: RegulatorFigures | None = None,
) -> Result:
    """Every company's X. Without the regulator's `figures`, X is X_O and is marked partial."""
    if dea_scores.empty or not dea_scores["score"][dea_scores["year"] == year].count():
        raise Lacking("no provider data for the peer group")
    evidence = Evidence.of(year, dea_scores, tfp, settings)
    given = {company.provider_code: company for company in figures.company} if figures else {}
    quality, losses = [], []
    for code in evidence.companies["provider_code"]:
        own = given.get(code)
        quality.append(quality_factor(own.quality, settings) if own and own.quality else Factor())
        losses.append(loss_factor(own.losses) if own and own.losses else Factor())
    kept = evidence.window(settings)
    companies = _companies(evidence, kept, quality, losses, settings)
    worst = dea_scores.dropna(subset=["score", "input_grade"]).groupby("provider_code")["input_grade"].max()
    tables = {
        "fator_x": companies.assign(input_grade=companies["provider_code"].map(worst).astype("str")),
        "fator_x_window": _window(evidence, kept, settings),
        "fator_x_years": _years(evidence, kept),
        "fator_x_readings": _readings(evidence, settings),
        **({"fator_x_terms": _terms(evidence, quality, losses)} if figures else {}),
    }
    headline: dict[str, int | float | str] = {"companies": int(companies["x_pct"].count())}
    notes = []
    if not companies["dea_score"].count():
        notes.append(
            f"no company has DEA scores in {settings.dea_min_years} of the last {settings.dea_years} years "
            "(`fator_x.dea_years` can reach further back)"
        )
    if kept.years:
        headline |= {"delta_ed_pct": round(kept.delta_ed_pct, 3), "tfp_years": kept.years}
    if kept.years < settings.tfp_years:
        notes.append(f"ΔED has {kept.years} of its {settings.tfp_years} years")
    return Result(tables, notes, headline)


def _companies(
    evidence: Evidence, kept: Window, quality: list[Factor], losses: list[Factor], settings: FatorXSettings
) -> pd.DataFrame:
    stand = standing(evidence.scores, settings)
    ranked = np.isfinite(stand.score)
    x_o = stand.delta_ee_pct + kept.delta_ed_pct
    x_q, x_h = np.array([factor.pct for factor in quality]), np.array([factor.pct for factor in losses])
    icq = np.array([factor.index for factor in quality])
    variables = len(settings.dea_inputs) + len(settings.dea_outputs)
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
    }
    return evidence.companies.assign(
        status=np.select([~ranked, np.isnan(x_o)], ["too_few_scores", "no_productivity_change"], "ok"),
        flags=named(np.column_stack(np.broadcast_arrays(*flags.values())), flags),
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
        x_o_pct=x_o,
        icq=np.where(np.isinf(icq), np.nan, icq),
        x_q_pct=x_q,
        x_h_pct=x_h,
        x_pct=x_o + np.nan_to_num(x_q) + np.nan_to_num(x_h),
        x_partial=np.isnan(x_q) | np.isnan(x_h),
    )


def _window(evidence: Evidence, kept: Window, settings: FatorXSettings) -> pd.DataFrame:
    index = evidence.index[settings.assets]
    status = np.select(
        [np.isnan(index), np.broadcast_to(kept.short_history[:, None], index.shape), kept.outlier],
        ["no_change", "short_history", "outlier"],
        "kept",
    )
    company, year = np.nonzero(np.broadcast_to(np.isfinite(index).any(axis=0), index.shape))
    rows = evidence.companies[["provider_code", "acronym"]].iloc[company].reset_index(drop=True)
    return rows.assign(
        change_year=evidence.change_years.start + year,
        status=status[company, year],
        tfp_index=index[company, year],
        weight=evidence.weight[company, year],
        weight_share=kept.share[company, year],
    )


def _years(evidence: Evidence, kept: Window) -> pd.DataFrame:
    table = pd.DataFrame(
        {
            "change_year": evidence.change_years,
            "companies": np.isfinite(kept.share).sum(axis=0),
            "outliers": kept.outlier.sum(axis=0),
            "tfp_index": kept.yearly_index,
            "tfp_change_pct": 100 * (kept.yearly_index - 1),
            "cumulative_index": np.nancumprod(kept.yearly_index),
        }
    )
    return table[table["companies"] > 0].reset_index(drop=True)


def _readings(evidence: Evidence, settings: FatorXSettings) -> pd.DataFrame:
    rows = []
    for name, reading in readings(settings).items():
        kept = evidence.window(reading)
        rows.append(
            {
                "reading": name,
                "assets": reading.assets,
                "outlier_iqr": reading.outlier_iqr if reading.outlier_rule == "iqr" else np.nan,
                "chosen": name == reading_name(settings),
                "lowest_kept_index": kept.fences[0],
                "highest_kept_index": kept.fences[1],
                "changes": int(np.isfinite(kept.share).sum()),
                "outliers": int(kept.outlier.sum()),
                "delta_ed_pct": kept.delta_ed_pct,
            }
        )
    return pd.DataFrame(rows)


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
