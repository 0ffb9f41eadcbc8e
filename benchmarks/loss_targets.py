"""How the peers' target and next year's interval do on years that they were not fitted on.

python benchmarks/loss_targets.py HOME

HOME holds the real files, with the municipalities of 2020 to 2022 and of 2024.
"""

import sys
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import minimize

import cavalete
from cavalete.losses.model import peers
from cavalete.losses.model.applicability import implausible_data, unfit_data
from cavalete.losses.model.appraisal import next_year_factor
from cavalete.losses.model.arrays import Mask
from cavalete.losses.settings import Applicability, NextYear, Peers

YEARS = (2020, 2021, 2022, 2024)
COVERAGE = 0.9


def towns(home: Path, year: int) -> pd.DataFrame:
    inputs, levels = (
        cavalete.load(name, year, home=home).set_index("municipality_code")
        for name in ("loss_inputs", "economic_losses")
    )
    return inputs.join(levels[levels.columns.difference(inputs.columns)])


def sound(rows: pd.DataFrame) -> Mask:
    limits = Applicability()
    unfit = [*unfit_data(rows, rows["input_grade"], limits).values(), implausible_data(rows, rows, limits)]
    return ~np.logical_or.reduce(unfit)


def r_squared(fitted_on: pd.DataFrame, judged_on: pd.DataFrame, settings: Peers) -> float:
    """Of log losses in one year's sound towns, by the coefficients of another year."""
    design = peers.terms(fitted_on, fitted_on["state"], sound(fitted_on), settings)
    fit = peers.fit(design, fitted_on["current_l_conn_day"].to_numpy(), sound(fitted_on), settings)
    assert fit
    design = peers.terms(judged_on, judged_on["state"], sound(judged_on), settings)
    observed = judged_on["current_l_conn_day"].where(lambda losses: losses > 0).transform("log")
    errors = (observed - design.mul(fit.coefficients).sum(axis=1, skipna=False))[sound(judged_on)].dropna()
    return float(1 - (errors**2).mean() / np.var(observed[errors.index]))


def fitted_interval(before: pd.DataFrame, after: pd.DataFrame) -> NextYear:
    """The settings whose factor is the 90th percentile of the targets' moves, by quantile regression."""
    moves = (after["target_l_conn_day"] / before["target_l_conn_day"]).dropna().transform("log").abs()
    rows = before.loc[moves.index]
    connections, applies = rows["connections"].to_numpy(), (rows["applicability"] == "applies").to_numpy()

    def settings(values: np.ndarray) -> NextYear:
        return NextYear.model_construct(**dict(zip(NextYear.model_fields, values.tolist(), strict=True)))

    def loss(values: np.ndarray) -> float:
        over = moves.to_numpy() - np.log(next_year_factor(connections, applies, settings(values)))
        return float(np.maximum(COVERAGE * over, (COVERAGE - 1) * over).mean())

    return settings(minimize(loss, [1.5, 1.5, 0.1], method="Nelder-Mead").x.round(2))


def main(home: Path) -> None:
    rows = {year: towns(home, year) for year in YEARS}
    for by_state in (False, True):
        fits = {year: r_squared(rows[2020], rows[year], Peers(by_state=by_state)) for year in YEARS[1:]}
        print(f"R² of 2020's fit, {by_state=}:", {year: round(fit, 2) for year, fit in fits.items()})
    print("Fitted on 2020 to 2021:", fitted_interval(rows[2020], rows[2021]))
    for first, second in pairwise(YEARS):
        before, after = rows[first], rows[second].reindex(rows[first].index)
        both = before["target_l_conn_day"].notna() & after["target_l_conn_day"].notna()
        ends = before["next_target_low_l_conn_day"], before["next_target_high_l_conn_day"]
        held = after["target_l_conn_day"].between(*ends)[both]
        applying = held[before["applicability"] == "applies"]
        print(f"{first} to {second}: coverage {held.mean():.1%}, {applying.mean():.1%} where it applies")
        for name in ("target_l_conn_day", "peer_target_l_conn_day"):
            moved = ((after[name] / before[name] - 1).dropna().abs() > 0.25).mean()
            print(f"  {name}: {moved:.1%} move over 25%, {(rows[second][name] > 1000).sum()} exceed 1,000")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
