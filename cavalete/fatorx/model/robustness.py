"""How much each company's X depends on the readings, on each peer, on each year and on sampling."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from cavalete.benchmarking.panel import by_year
from cavalete.benchmarking.variables import whole
from cavalete.documents.text import Text
from cavalete.fatorx.model.evidence import Evidence, years_with_scores
from cavalete.fatorx.model.readings import readings
from cavalete.fatorx.model.sampling import drawn_scores
from cavalete.fatorx.model.series_break import series_break
from cavalete.fatorx.model.static import group_probabilities, score_years, standing
from cavalete.fatorx.robustness_settings import RobustnessSettings
from cavalete.fatorx.robustness_tables import TESTS
from cavalete.fatorx.settings import FatorXSettings
from cavalete.frontier.arrays import Array, Mask
from cavalete.frontier.facets import scores_against_each
from cavalete.results import Lacking, Result


def _without_companies(evidence: Evidence, gone: Mask, settings: FatorXSettings) -> Evidence:
    scores = np.where(gone[:, None], np.nan, evidence.scores)
    # Only a company on the frontier holds it up: without any other, no score moves.
    for year in np.flatnonzero((evidence.scores[gone] == 1).any(axis=0)):
        if (rows := np.isfinite(scores[:, year])).any():
            x, y = np.hsplit(evidence.values[rows, year], [len(settings.dea_inputs)])
            scores[rows, year] = scores_against_each(x, y, np.ones((1, len(x))), settings.returns_to_scale)[0]
    return replace(evidence, scores=scores, left_out=evidence.left_out | gone[:, None])


def _cases(
    evidence: Evidence, metered: Array, settings: FatorXSettings
) -> Iterator[tuple[str, str, Evidence, FatorXSettings]]:
    """Each test and case, with the evidence and the settings that it leaves."""
    for name, reading in readings(settings).items():
        yield "reading", name, evidence, reading
    for name, span in (("always_mean_score", -1.0), ("always_latest_score", 1.0)):
        yield "reading", name, evidence, settings.model_copy(update={"significant_span": span})
    if np.isfinite(metered).any():
        yield "reading", "metered_volume", replace(evidence, scores=metered), settings
    if found := series_break(evidence, settings):
        yield "reading", "break_restored", replace(evidence, scores=found.scores), settings

    kept, codes = evidence.window(settings), np.array(evidence.codes)
    yield (
        "reading",
        "short_histories_out",
        _without_companies(evidence, kept.short_history, settings),
        settings,
    )
    for code in codes:
        yield "without_peer", str(code), _without_companies(evidence, codes == code, settings), settings
    change_years = np.array(evidence.figures.years[1:])
    for year in np.union1d(evidence.score_years, change_years[np.isfinite(kept.index).any(axis=0)]):
        scores = np.where(np.equal(evidence.score_years, year), np.nan, evidence.scores)
        rest = replace(evidence, scores=scores, left_out=evidence.left_out | (change_years == year))
        yield "without_year", str(year), rest, settings


def _scenarios(
    evidence: Evidence, base: pd.DataFrame, metered: Array, settings: FatorXSettings
) -> pd.DataFrame:
    tests, cases, rests, choices = zip(*_cases(evidence, metered, settings), strict=True)
    stands = [standing(rest.scores, choice) for rest, choice in zip(rests, choices, strict=True)]
    delta_ed = np.array(
        [rest.window(choice).delta_ed_pct for rest, choice in zip(rests, choices, strict=True)]
    )
    delta_ee = np.array([stand.delta_ee_pct for stand in stands])
    x_o = delta_ee + delta_ed[:, None]
    x = x_o + base["x_q_pct"].fillna(0).to_numpy() + base["x_h_pct"].fillna(0).to_numpy()
    count = len(base)
    table = evidence.rows(np.tile(np.arange(count), len(cases))).assign(
        test=np.repeat(tests, count),
        scenario=np.repeat(cases, count),
        status=np.select(
            [np.isnan(delta_ee), np.isnan(x)], ["too_few_scores", "no_productivity_change"], "ok"
        ).ravel(),
        dea_score=np.concatenate([stand.score for stand in stands]),
        efficiency_group=whole(np.concatenate([stand.group for stand in stands])),
        delta_ee_pct=delta_ee.ravel(),
        delta_ed_pct=delta_ed.repeat(count),
        x_pct=x.ravel(),
        x_change_pct=(x - base["x_pct"].to_numpy()).ravel(),
    )
    itself = (table["test"] == "without_peer") & (table["scenario"] == table["provider_code"].astype("str"))
    return table[~itself].reset_index(drop=True)


def _group_record(
    dea_scores: pd.DataFrame, codes: list[int], years: range, settings: FatorXSettings
) -> dict[str, np.ndarray]:
    """In how many of some reference years each company had a group, and how often it was not the last one."""
    held = sorted(years_with_scores(dea_scores))
    scores = by_year(dea_scores, "score", codes, held)
    groups = pd.DataFrame(
        standing(scores[:, np.isin(held, score_years(year, held, settings))], settings).group
        for year in held
        if year in years
    )
    changes = groups.ffill().diff().abs() > 0
    return {"group_years": groups.count().to_numpy(), "group_changes": changes.sum().to_numpy()}


def robustness(
    fator_x: pd.DataFrame,
    dea_scores: pd.DataFrame,
    dea_variables: pd.DataFrame,
    dea_draws: pd.DataFrame,
    tfp_figures: pd.DataFrame,
    settings: FatorXSettings,
    options: RobustnessSettings,
) -> Result:
    """From the year's `fator_x`, and the years of the other tables that lie behind it."""
    if not fator_x["dea_score"].count():
        raise Lacking(Text("no company has an efficiency group"))
    year = int(fator_x["year"].iloc[0])
    evidence = Evidence.of(year, dea_scores, dea_variables, tfp_figures, settings)
    codes, years = evidence.codes, evidence.score_years
    base = evidence.companies[["provider_code"]].merge(fator_x, on="provider_code", how="left")
    scenarios = _scenarios(evidence, base, by_year(dea_scores, "metered_score", codes, years), settings)

    drawn = standing(drawn_scores(dea_draws, codes, years, evidence.scores, options.draws), settings)
    sampled = base["dea_score"].notna().to_numpy() & bool(
        dea_draws["score"][dea_draws["year"].isin(years)].count()
    )
    odds = np.where(sampled[:, None], group_probabilities(drawn.group, settings), np.nan)
    groups = np.arange(1, odds.shape[1] + 1)
    own = base["efficiency_group"].to_numpy(np.float64, na_value=np.nan)
    metered = base[["provider_code"]].merge(scenarios[scenarios["scenario"] == "metered_volume"], how="left")

    companies = base[["provider_code", "acronym", "status", "dea_score", "efficiency_group", "x_pct"]].assign(
        score_lower=np.where(sampled, np.quantile(drawn.score, 1 - options.confidence, axis=0), np.nan),
        score_upper=base["dea_score"].where(sampled),
        group_probability=(odds * (groups == own[:, None])).sum(axis=1),
        expected_x_pct=base["x_pct"] - base["delta_ee_pct"] + odds @ np.array(settings.delta_ee_pct),
        metered_group=metered["efficiency_group"],
        metered_x_pct=metered["x_pct"],
        **_group_record(dea_scores, codes, range(year - options.history_years + 1, year + 1), settings),
    )
    for test in TESTS:
        found = scenarios[scenarios["test"] == test].groupby("provider_code")["x_pct"]
        companies[f"x_{test}_min_pct"] = companies["provider_code"].map(found.min()).astype("float64")
        companies[f"x_{test}_max_pct"] = companies["provider_code"].map(found.max()).astype("float64")
    probabilities = evidence.rows(np.flatnonzero(sampled).repeat(len(groups))).assign(
        efficiency_group=np.tile(groups, sampled.sum()), probability=odds[sampled].ravel()
    )
    return Result(
        {"fator_x_robustness": companies, "fator_x_scenarios": scenarios, "fator_x_groups": probabilities},
        headline={"scenarios": len(scenarios[["test", "scenario"]].drop_duplicates())},
    )
