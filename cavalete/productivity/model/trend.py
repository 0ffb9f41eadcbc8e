"""Technical change as the trend of a panel regression, and whether an estimate can be told from zero."""

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from cavalete.frontier.arrays import Array
from cavalete.productivity.model.regression import SPARE_COMPANIES, least_squares

MIN_YEARS = 3


@dataclass(frozen=True)
class YearlyGain:
    """A yearly gain in logarithms, with its standard error and the independent groups behind that."""

    log: float = np.nan
    error: float = np.nan
    groups: int = 0

    @property
    def pct(self) -> float:
        return 100 * float(np.expm1(self.log))

    @property
    def error_pct(self) -> float:
        return 100 * float(np.exp(self.log)) * self.error

    def could_be_zero(self, significance: float) -> bool:
        """By Student's two-sided test. An estimate without a standard error proves nothing."""
        critical = stdtrit(self.groups - 1, 1 - significance / 2)
        return bool(np.isfinite(self.log) and not abs(self.log) > critical * self.error)


def mean_of_years(yearly_logs: Array) -> YearlyGain:
    known = yearly_logs[np.isfinite(yearly_logs)]
    if len(known) < 2:
        return YearlyGain(*known)
    return YearlyGain(float(known.mean()), float(known.std(ddof=1) / np.sqrt(len(known))), len(known))


def panel_trend(values: Array, input_count: int) -> YearlyGain:
    """The yearly fall in inputs at given outputs, from positive `values` of companies by years by variables.

    It is −τ in ln x₁ = αᵢ + τ·t + Σ β ln y + Σ γ ln(x / x₁), with an intercept αᵢ for each company. The
    error is the larger of two jackknives, since a company's years are alike, and so are a year's companies.
    """
    usable = (values > 0).all(axis=-1)
    company, year = np.nonzero(usable & (usable.sum(axis=1, keepdims=True) > 1))
    counts = len(set(company)), len(set(year))
    if counts[0] < SPARE_COMPANIES or counts[1] < MIN_YEARS or len(year) - sum(counts) < values.shape[-1]:
        return YearlyGain()
    logs = np.log(values[company, year])
    regressors = np.column_stack([year, logs[:, 1:input_count] - logs[:, :1], logs[:, input_count:]])
    fits = [least_squares(logs[:, 0], regressors, groups, company) for groups in (company, year)]
    error, groups = max(zip((float(fit.errors[0]) for fit in fits), counts, strict=True))
    return YearlyGain(-float(fits[0].coefficients[0]), error, groups)
