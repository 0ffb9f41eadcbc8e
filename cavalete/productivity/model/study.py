"""ARSESP's productivity study (Nota Técnica RTS/01/2012, §2.5.2): technical change and catch-up."""

import numpy as np
import pandas as pd

from cavalete.benchmarking.formulas import fields_of
from cavalete.benchmarking.panel import Panel, by_year, graded
from cavalete.benchmarking.variables import named, scores_of, whole
from cavalete.documents.text import Text
from cavalete.frontier.arrays import Array
from cavalete.frontier.malmquist import malmquist
from cavalete.frontier.sample import thin_sample
from cavalete.productivity.model.agreement import agreement
from cavalete.productivity.model.comparison import STAFF_COST, comparison
from cavalete.productivity.model.regression import Stepwise, stepwise
from cavalete.productivity.model.trend import mean_of_years, panel_trend
from cavalete.productivity.settings import ProductivitySettings
from cavalete.results import Lacking, Result

PARTS = ("malmquist_index", "technical_change", "efficiency_change", "scale_change")


def core_fields(settings: ProductivitySettings) -> list[str]:
    return fields_of([*settings.inputs.values(), *settings.outputs.values()])


def study_fields(settings: ProductivitySettings) -> list[str]:
    sides = [
        side or {} for model in settings.specifications.values() for side in (model.inputs, model.outputs)
    ]
    return fields_of(
        f
        for side in (settings.inputs, settings.outputs, settings.environment, STAFF_COST, *sides)
        for f in side.values()
    )


def yearly_malmquist(panel: Panel, grades: pd.DataFrame, settings: ProductivitySettings) -> Result:
    """The change between the panel's last two years."""
    formulas = {**settings.inputs, **settings.outputs}
    values, (status, cause) = panel.measure(formulas), panel.screen(formulas)
    both = np.flatnonzero((status[:, -2:] == "ok").all(axis=1))
    if not len(both):
        words = Text("no company of the peer group has figures for both {last} and {year}")
        raise Lacking(words.format(last=panel.years[-2], year=panel.years[-1]))
    last, now = (pd.DataFrame(values[both, year], both, list(formulas)) for year in (-2, -1))
    result = malmquist(last, now, list(settings.inputs), list(settings.outputs))
    this_year = status[:, -1] != "ok"
    last_year = np.where(panel.reported[:, -2], "missing_last_year", "no_last_year")
    table = panel.companies[["provider_code", "acronym"]].join(result)
    table = table.assign(
        status=table["status"].fillna(pd.Series(np.where(this_year, status[:, -1], last_year))),
        cause=np.where(this_year, cause[:, -1], cause[:, -2]),
    )
    headline: dict[str, int | float | str] = {
        "companies": int(table["malmquist_index"].count()),
        "infeasible_under_vrs": int((table["vrs_status"] == "infeasible").sum()),
    }
    return Result({"malmquist": graded(table, grades, core_fields(settings))}, headline=headline)


def catch_up_rate(score: Array, share: float, cycle_years: int) -> Array:
    """The yearly cut in cost that removes `share` of the inefficiency 1 − score in one cycle."""
    return 1 - (1 - share * (1 - score)) ** (1 / cycle_years)


def _mean(values: Array, axis: int | None = None) -> Array:
    """The mean of what is known, and NaN where nothing is."""
    count = np.isfinite(values).sum(axis=axis)
    return np.nansum(values, axis=axis) / np.where(count > 0, count, np.nan)


def _yearly_pct(log_change: Array) -> float:
    """The geometric mean over companies and then over years, as a change in percent."""
    return 100 * float(np.expm1(_mean(_mean(log_change, axis=0))))


def _second_stage(
    response: Array, regressors: Array, settings: ProductivitySettings
) -> tuple[Stepwise, Array]:
    """The regression of a companies-by-years response, and the effect of the environment on each."""
    company, period = np.indices(response.shape).reshape(2, -1)
    flat = regressors.reshape(response.size, regressors.shape[-1])
    model = stepwise(
        response.ravel(), flat, company, period, settings.significance, settings.min_environment_share
    )
    return model, model.effect(flat).reshape(response.shape)


def study(
    panel: Panel,
    indices: pd.DataFrame,
    grades: pd.DataFrame | None,
    fator_x_dea: tuple[pd.DataFrame | None, pd.DataFrame | None],
    settings: ProductivitySettings,
    min_units_per_variable: int,
) -> Result:
    """Each company's expected yearly gain in operating costs, from the years of `malmquist` in `indices`.

    The panel must reach one year further back than the indices, and at least as far as the window.
    `fator_x_dea` is the year's `dea_scores` and `dea_variables`, to compare with.
    """
    formulas, count = {**settings.inputs, **settings.outputs}, len(settings.inputs)
    values, environment = panel.measure(formulas), panel.measure(settings.environment)
    codes = panel.companies["provider_code"].tolist()
    logs = {part: np.log(by_year(indices, part, codes, panel.years[-settings.years :])) for part in PARTS}
    years = int(np.isfinite(logs["malmquist_index"]).any(axis=0).sum())

    # Technical change, less what the changes in each company's environment explain.
    changes = np.diff(environment, axis=1)[:, -settings.years :]
    shift_model, shift_effect = _second_stage(logs["technical_change"], changes, settings)
    corrected = mean_of_years(_mean(logs["technical_change"] - shift_effect, axis=0))
    trend = panel_trend(values[:, -settings.years - 1 :], count)
    estimate = corrected if settings.technical_change_basis == "malmquist" else trend
    expected_pct = float(np.maximum(estimate.pct, settings.min_technical_change_pct))
    uncertain = estimate.could_be_zero(settings.significance)

    # Distance from the frontier: in the year, over the window, and in an average environment.
    score = scores_of(values[:, -1], count, settings.returns_to_scale)
    if not (scored := int(np.isfinite(score).sum())):
        words = Text("no company of the peer group reports all of {fields}")
        raise Lacking(words.format(fields=", ".join(core_fields(settings))))
    pooled = scores_of(values[:, -settings.window_years :], count, settings.returns_to_scale)
    level_model, level_effect = _second_stage(np.log(score)[:, None], environment[:, -1:], settings)
    advantage = level_effect[:, 0] - _mean(level_effect[level_model.rows])
    scores = {
        "cross_section": score,
        "window": _mean(pooled, axis=1),
        "adjusted": np.minimum(score * np.exp(-advantage), 1.0),
    }
    basis = scores[settings.catch_up_basis]
    sector = _mean(basis)
    if settings.catch_up_distance == "mean":
        basis = np.where(np.isnan(basis), np.nan, sector)
    catch_up = catch_up_rate(basis, settings.catch_up_share, settings.cycle_years)
    gain = 1 - (1 - catch_up) / (1 + expected_pct / 100)

    status, cause = (labels[:, -1] for labels in panel.screen(formulas))
    flags = {
        "short_history": np.full(len(codes), 0 < years < settings.years),
        "technical_change_floored": np.full(len(codes), expected_pct > estimate.pct),
        "technical_change_uncertain": np.full(len(codes), uncertain),
    }
    companies = panel.companies.assign(
        status=np.select(
            [np.isfinite(gain), np.isfinite(basis), status != "ok", np.isnan(score)],
            ["ok", "no_technical_change", status, "no_score"],
            "no_environment",
        ),
        cause=np.where(np.isnan(basis), cause, ""),
        flags=named(np.column_stack(list(flags.values())), flags),
        score=score,
        window_score=scores["window"],
        adjusted_score=scores["adjusted"],
        inefficiency_pct=100 * (1 - basis),
        catch_up_pct=100 * catch_up,
        technical_change_pct=expected_pct,
        opex_gain_pct=100 * gain,
        cycle_years=settings.cycle_years,
        cycle_opex_gain_pct=100 * (1 - (1 - gain) ** settings.cycle_years),
    )
    summary = {
        "companies": scored,
        "malmquist_years": years,
        "malmquist_change_pct": _yearly_pct(logs["malmquist_index"]),
        "efficiency_change_pct": _yearly_pct(logs["efficiency_change"]),
        "scale_change_pct": _yearly_pct(logs["scale_change"]),
        "measured_technical_change_pct": _yearly_pct(logs["technical_change"]),
        "corrected_technical_change_pct": corrected.pct,
        "malmquist_se_pct": corrected.error_pct,
        "trend_pct": trend.pct,
        "trend_se_pct": trend.error_pct,
        "technical_change_basis": settings.technical_change_basis,
        "technical_change_pct": expected_pct,
        "catch_up_basis": settings.catch_up_basis,
        "inefficiency_pct": 100 * float(1 - sector),
        "catch_up_share": settings.catch_up_share,
        "catch_up_pct": 100 * float(catch_up_rate(sector, settings.catch_up_share, settings.cycle_years)),
    }
    company, year = np.nonzero(np.isfinite(pooled))
    window = panel.companies[["provider_code", "acronym"]].iloc[company].reset_index(drop=True)
    regressions = [_rows("technical_change", shift_model, settings), _rows("score", level_model, settings)]
    compared = agreement(panel, settings)
    tables = {
        "productivity": graded(companies, grades, core_fields(settings)),
        "productivity_summary": pd.DataFrame([summary]),
        "productivity_window": window.assign(
            score_year=panel.years[-settings.window_years] + year, score=pooled[company, year]
        ),
        "productivity_regression": pd.concat(regressions, ignore_index=True),
    }
    dea_scores, dea_variables = fator_x_dea
    if dea_scores is not None and dea_variables is not None:
        tables["efficiency_comparison"] = comparison(panel, score, dea_scores, dea_variables, settings)
    notes = thin_sample(scored, len(formulas), min_units_per_variable)
    if settings.specifications and not compared:
        notes.append(Text("too few companies report the fields of every specification to compare them"))
    if uncertain:
        notes.append(Text("technical change cannot be told from zero (see `productivity_summary`)"))
    return Result(tables | compared, notes, {"companies": scored})


def _rows(response: str, model: Stepwise, settings: ProductivitySettings) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "response": response,
            "variable": pd.array(list(settings.environment), dtype="str"),
            "formula": pd.array(list(settings.environment.values()), dtype="str"),
            "status": model.status,
            "step": whole(model.step),
            "observations": int(model.rows.sum()),
            "coefficient": model.fit.coefficients,
            "standard_error": model.fit.errors,
            "p_value": model.fit.p_values,
        }
    )
