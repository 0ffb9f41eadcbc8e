"""Second-stage least squares with general-to-specific elimination (ARSESP, RTS/01/2012, §2.5.2.2)."""

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtr

from cavalete.frontier.arrays import Array, Index, Labels, Mask

# A model keeps this many more companies than variables, so that its errors can be estimated.
SPARE_COMPANIES = 5


@dataclass(frozen=True)
class Fit:
    """Slopes, with errors from leaving out one company at a time."""

    coefficients: Array
    errors: Array
    p_values: Array


@dataclass(frozen=True)
class Stepwise:
    """One entry per variable: its last estimate, and the `step` at which it was eliminated.

    `status` is `kept`, `eliminated`, `too_few_values` or `collinear`. `rows` are the observations used.
    """

    status: Labels
    step: Array
    fit: Fit
    rows: Mask

    def effect(self, regressors: Array) -> Array:
        """The part of the response that the kept variables explain. NaN where one is missing."""
        kept = self.status == "kept"
        return regressors[:, kept] @ self.fit.coefficients[kept]


def _within(values: Array, period: Index) -> Array:
    """Deviations from each period's mean, which is the same as giving each period an intercept."""
    member = period[:, None] == np.unique(period)
    return values - member @ (member.T @ values / member.sum(axis=0)[:, None])


def least_squares(response: Array, regressors: Array, company: Index, period: Index) -> Fit:
    """OLS with an intercept per period. The jackknife allows for a company's years being correlated."""
    scale = np.where(regressors.any(axis=0), np.abs(regressors).max(axis=0), 1.0)
    data = np.column_stack([regressors / scale, response])

    def slopes(rows: Mask | slice) -> Array:
        centred = _within(data[rows], period[rows])
        return np.linalg.lstsq(centred[:, :-1], centred[:, -1])[0] / scale

    coefficients = slopes(slice(None))
    without = np.array([slopes(company != one) for one in np.unique(company)])
    count = len(without)
    errors = np.sqrt((count - 1) / count * ((without - coefficients) ** 2).sum(axis=0))
    with np.errstate(divide="ignore", invalid="ignore"):
        p_values = np.nan_to_num(2 * stdtr(count - 1, -np.abs(coefficients / errors)), nan=1.0)
    return Fit(coefficients, errors, p_values)


def stepwise(
    response: Array, regressors: Array, company: Index, period: Index, significance: float, min_share: float
) -> Stepwise:
    """Start with every usable variable, and drop the least significant until all that remain are so.

    Every step uses the same observations: those complete in the starting model.
    """
    count = regressors.shape[1]
    status = np.full(count, "too_few_values", dtype="<U14")
    rows, known = np.isfinite(response), np.isfinite(regressors)
    enough = known[rows].sum(axis=0) >= min_share * rows.sum()
    active: list[int] = []
    for variable in np.flatnonzero(enough).tolist():
        trial = rows & known[:, variable]
        if len(np.unique(company[trial])) <= len(active) + SPARE_COMPANIES:
            continue
        if _independent(regressors[trial][:, [*active, variable]], period[trial]):
            rows, status[variable] = trial, "kept"
            active.append(variable)
        else:
            status[variable] = "collinear"

    step, last = np.full(count, np.nan), Fit(*np.full((3, count), np.nan))
    while active:
        fit = least_squares(response[rows], regressors[rows][:, active], company[rows], period[rows])
        last.coefficients[active], last.errors[active] = fit.coefficients, fit.errors
        last.p_values[active] = fit.p_values
        if fit.p_values.max() <= significance:
            break
        weakest = active.pop(int(fit.p_values.argmax()))
        status[weakest], step[weakest] = "eliminated", np.isfinite(step).sum() + 1
    return Stepwise(status, step, last, rows)


def _independent(regressors: Array, period: Index) -> bool:
    scale = np.abs(regressors).max(axis=0)
    centred = _within(regressors / np.where(scale > 0, scale, 1.0), period)
    return bool(np.linalg.matrix_rank(centred, tol=1e-9) == regressors.shape[1])
