"""The sampling error of the scores, and the probability of each efficiency group."""

import numpy as np
import pandas as pd

from cavalete.documents.text import Text
from cavalete.fatorx.robustness_settings import RobustnessSettings
from cavalete.fatorx.settings import FatorXSettings
from cavalete.frontier.arrays import Array
from cavalete.frontier.bootstrap import true_scores
from cavalete.results import Lacking, Result


def sample_year(
    scores: pd.DataFrame, variables: pd.DataFrame, settings: FatorXSettings, options: RobustnessSettings
) -> Result:
    """The calibrated bootstrap of one year's `dea_scores` and `dea_variables`."""
    table = scores[["provider_code", "acronym", "score"]]
    scored = table.dropna(subset="score")
    if scored.empty:
        raise Lacking(Text("no company has a DEA score"))
    values = variables.pivot(index="provider_code", columns="variable", values="value")
    x, y = (
        values.loc[scored["provider_code"], list(side)]
        for side in (settings.dea_inputs, settings.dea_outputs)
    )
    result = true_scores(
        x,
        y,
        rts=settings.returns_to_scale,
        draws=options.draws,
        samples=options.calibration_samples,
        seed=options.seed,
        bandwidth=options.bandwidth,
    )
    lower, upper = result.interval(options.confidence)
    found = pd.DataFrame(
        {"bias_corrected_score": result.median, "score_lower": lower, "score_upper": upper}, scored.index
    )
    status = np.where(
        table["score"].isna(), "no_score", "no_inefficiency" if np.isnan(result.bandwidth) else "ok"
    )
    draws = pd.DataFrame(
        {
            "provider_code": scored["provider_code"].array.repeat(options.draws),
            "draw": np.tile(np.arange(options.draws), len(scored)),
            "score": result.draws.T.ravel(),
        }
    )
    intervals = table.join(found).assign(status=status, bandwidth=result.bandwidth)
    return Result({"dea_intervals": intervals, "dea_draws": draws}, headline={"draws": options.draws})


def drawn_scores(draws: pd.DataFrame, codes: list[int], years: list[int], scores: Array, count: int) -> Array:
    """`dea_draws` as draws by companies by years. A year that could not be resampled keeps its `scores`."""
    drawn = np.repeat(scores[None], count, axis=0)
    draws = draws[draws["score"].notna() & draws["year"].isin(years)]
    company = pd.Index(codes).get_indexer(pd.Index(draws["provider_code"]))
    year = np.searchsorted(years, draws["year"].to_numpy(np.intp))
    drawn[draws["draw"].to_numpy(np.intp), company, year] = draws["score"].to_numpy()
    return persisting(drawn)


def persisting(drawn: Array) -> Array:
    """Draws by companies by years, with each company's earlier years put in the order of its latest.

    A company that is overrated in one year is overrated in the next, so averaging years buys no precision.
    """
    varies = drawn.max(axis=0) > drawn.min(axis=0)
    latest = (varies * np.arange(drawn.shape[-1])).argmax(axis=-1)
    places = (
        np.take_along_axis(drawn, latest[None, :, None], axis=-1)
        .argsort(axis=0, kind="stable")
        .argsort(axis=0)
    )
    return np.take_along_axis(np.sort(drawn, axis=0), places, axis=0)
