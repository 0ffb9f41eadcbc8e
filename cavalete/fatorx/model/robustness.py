"""How much each company's X depends on the readings, on each peer, on each year and on sampling."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from cavalete.benchmarking.panel import by_year
from cavalete.benchmarking.variables import whole
from cavalete.fatorx.model.dynamic import readings
from cavalete.fatorx.model.factor import Evidence
from cavalete.fatorx.model.static import standing
from cavalete.fatorx.robustness_settings import RobustnessSettings
from cavalete.fatorx.settings import FatorXSettings
from cavalete.frontier.arrays import Array, Mask
from cavalete.frontier.bootstrap import bootstrap
from cavalete.frontier.facets import scores_against_each
from cavalete.results import Lacking, Result

TESTS = ("reading", "without_peer", "without_year")


def _sides(variables: pd.DataFrame, codes: list[int], years: range, settings: FatorXSettings) -> list[Array]:
    """The inputs and the outputs in `dea_variables`, each as companies by years by variables."""
    return [
        np.stack(
            [by_year(variables[variables["variable"] == name], "value", codes, years) for name in side],
            axis=-1,
        )
        for side in (settings.dea_inputs, settings.dea_outputs)
    ]


def sample_year(
    scores: pd.DataFrame, variables: pd.DataFrame, settings: FatorXSettings, options: RobustnessSettings
) -> Result:
    """The bootstrap of one year's `dea_scores` and `dea_variables`."""
    if not scores["score"].count():
        raise Lacking("no company has a DEA score")
    table = scores[["provider_code", "acronym", "score"]].sort_values("provider_code", ignore_index=True)
    present = table["score"].notna().to_numpy()
    x, y = _sides(variables.assign(year=0), table["provider_code"].tolist(), range(1), settings)
    result = bootstrap(
        x[present, 0],
        y[present, 0],
        rts=settings.returns_to_scale,
        draws=options.draws,
        seed=options.seed,
        bandwidth=options.bandwidth,
        present=present,
    )
    lower, upper = result.interval(options.confidence)
    found = pd.DataFrame(
        {"bias_corrected_score": result.bias_corrected, "score_lower": lower, "score_upper": upper},
        index=table.index[present],
    )
    status = np.where(present, "no_inefficiency" if np.isnan(result.bandwidth) else "ok", "no_score")
    draws = pd.DataFrame(
        {
            "provider_code": table["provider_code"].array[present].repeat(options.draws),
            "draw": np.tile(np.arange(options.draws), present.sum()),
            "score": result.draws.T.ravel(),
        }
    )
    intervals = table.join(found).assign(status=status, bandwidth=result.bandwidth)
    return Result({"dea_intervals": intervals, "dea_draws": draws}, headline={"draws": options.draws})


def _without(evidence: Evidence, companies: Mask | None = None, year: int | None = None) -> Evidence:
    def blank(matrix: Array, years: range) -> Array:
        gone = np.array(years) == year if companies is None else companies[:, None]
        return np.where(gone, np.nan, matrix)

    return replace(
        evidence,
        scores=blank(evidence.scores, evidence.score_years),
        index={assets: blank(index, evidence.change_years) for assets, index in evidence.index.items()},
    )


def _cases(
    evidence: Evidence, variables: pd.DataFrame, settings: FatorXSettings
) -> Iterator[tuple[str, str, Evidence, FatorXSettings]]:
    """Each test and case, with the evidence and the settings that it leaves."""
    for name, reading in readings(settings).items():
        yield "reading", name, evidence, reading
    for name, span in (("always_mean_score", -1.0), ("always_latest_score", 1.0)):
        yield "reading", name, evidence, settings.model_copy(update={"significant_span": span})

    codes = evidence.companies["provider_code"].tolist()
    x, y = _sides(variables, codes, evidence.score_years, settings)

    def without_companies(gone: Mask) -> Evidence:
        rest = _without(evidence, companies=gone)
        # Only a company on the frontier holds it up: without any other, no score moves.
        for year in np.flatnonzero((evidence.scores[gone] == 1).any(axis=0)):
            if (rows := np.isfinite(rest.scores[:, year])).any():
                unstretched = np.ones((1, rows.sum()))
                rest.scores[rows, year] = scores_against_each(
                    x[rows, year], y[rows, year], unstretched, settings.returns_to_scale
                )[0]
        return rest

    yield (
        "reading",
        "short_histories_out",
        without_companies(evidence.window(settings).short_history),
        settings,
    )
    for code in codes:
        yield "without_peer", str(code), without_companies(np.array(codes) == code), settings
    used = {
        year
        for years, matrix in (
            (evidence.score_years, evidence.scores),
            (evidence.change_years, evidence.index[settings.assets]),
        )
        for year, column in zip(years, matrix.T, strict=True)
        if np.isfinite(column).any()
    }
    for year in sorted(used):
        yield "without_year", str(year), _without(evidence, year=year), settings


def _scenarios(
    evidence: Evidence, base: pd.DataFrame, variables: pd.DataFrame, settings: FatorXSettings
) -> pd.DataFrame:
    tests, cases, histories, choices = zip(*_cases(evidence, variables, settings), strict=True)
    stands = [standing(rest.scores, choice) for rest, choice in zip(histories, choices, strict=True)]
    delta_ed = np.array(
        [rest.window(choice).delta_ed_pct for rest, choice in zip(histories, choices, strict=True)]
    )
    delta_ee = np.array([stand.delta_ee_pct for stand in stands])
    x_o = delta_ee + delta_ed[:, None]
    x = x_o + base["x_q_pct"].fillna(0).to_numpy() + base["x_h_pct"].fillna(0).to_numpy()
    count = len(base)
    table = base[["provider_code", "acronym"]].iloc[np.tile(np.arange(count), len(cases))]
    table = table.reset_index(drop=True).assign(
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


def _drawn_scores(evidence: Evidence, draws: pd.DataFrame, count: int) -> Array:
    """`dea_draws` as draws by companies by years. A year that could not be resampled keeps its scores."""
    drawn = np.repeat(evidence.scores[None], count, axis=0)
    draws = draws[draws["score"].notna()]
    company = pd.Index(evidence.companies["provider_code"]).get_indexer(pd.Index(draws["provider_code"]))
    year = draws["year"].to_numpy(np.intp) - evidence.score_years.start
    drawn[draws["draw"].to_numpy(np.intp), company, year] = draws["score"].to_numpy()
    return drawn


def robustness(
    fator_x: pd.DataFrame,
    dea_scores: pd.DataFrame,
    tfp: pd.DataFrame,
    variables: pd.DataFrame,
    draws: pd.DataFrame,
    settings: FatorXSettings,
    options: RobustnessSettings,
) -> Result:
    """From the year's `fator_x`, and the years of the other tables that lie behind it."""
    if not fator_x["dea_score"].count():
        raise Lacking("no company has an efficiency group")
    evidence = Evidence.of(int(fator_x["year"].iloc[0]), dea_scores, tfp, settings)
    base = evidence.companies[["provider_code"]].merge(fator_x, on="provider_code", how="left")
    scenarios = _scenarios(evidence, base, variables, settings)

    drawn = standing(_drawn_scores(evidence, draws, options.draws), settings)
    sampled = base["dea_score"].notna().to_numpy() & bool(draws["score"].count())
    groups = np.arange(1, len(settings.delta_ee_pct) + 1)
    odds = np.where(sampled[:, None], (drawn.group[:, :, None] == groups).mean(axis=0), np.nan)
    tail = (1 - options.confidence) / 2
    lower, upper = np.where(sampled, np.quantile(drawn.score, [tail, 1 - tail], axis=0), np.nan)
    own = base["efficiency_group"].to_numpy(np.float64, na_value=np.nan)

    companies = base[["provider_code", "acronym", "status", "dea_score", "efficiency_group", "x_pct"]].assign(
        score_lower=lower,
        score_upper=upper,
        group_probability=(odds * (groups == own[:, None])).sum(axis=1),
        expected_x_pct=base["x_pct"] - base["delta_ee_pct"] + odds @ np.array(settings.delta_ee_pct),
    )
    for test in TESTS:
        found = scenarios[scenarios["test"] == test].groupby("provider_code")["x_pct"]
        companies[f"x_{test}_min_pct"] = companies["provider_code"].map(found.min()).astype("float64")
        companies[f"x_{test}_max_pct"] = companies["provider_code"].map(found.max()).astype("float64")
    names = base[["provider_code", "acronym"]]
    probabilities = names.loc[names.index[sampled].repeat(len(groups))].assign(
        efficiency_group=np.tile(groups, sampled.sum()), probability=odds[sampled].ravel()
    )
    return Result(
        {"fator_x_robustness": companies, "fator_x_scenarios": scenarios, "fator_x_groups": probabilities},
        headline={"scenarios": len(scenarios[["test", "scenario"]].drop_duplicates())},
    )
