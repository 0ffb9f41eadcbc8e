"""What one year's X rests on, as matrices of companies by years."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from cavalete.benchmarking.panel import IDENTITY, by_year
from cavalete.fatorx.model.dynamic import Figures, Window, window
from cavalete.fatorx.model.static import score_years
from cavalete.fatorx.settings import FatorXSettings
from cavalete.frontier.arrays import Array, Mask


@dataclass(frozen=True)
class Evidence:
    """`values` are the DEA's variables, on a third axis; `redefined` is years by variables.

    `left_out` marks the productivity changes that a scenario does without.
    """

    companies: pd.DataFrame
    score_years: list[int]
    scores: Array
    values: Array
    redefined: Mask
    figures: Figures
    left_out: Mask

    @classmethod
    def of(
        cls,
        year: int,
        dea_scores: pd.DataFrame,
        dea_variables: pd.DataFrame,
        tfp_figures: pd.DataFrame,
        settings: FatorXSettings,
    ) -> "Evidence":
        """From several years of each table, with `year`, in any order."""
        companies = dea_scores.sort_values("year").groupby("provider_code")[IDENTITY[1:]].last().reset_index()
        codes = companies["provider_code"].tolist()
        years = score_years(year, years_with_scores(dea_scores), settings)
        variables = [dea_variables[dea_variables["variable"] == name] for name in settings.dea_variables]
        return cls(
            companies,
            years,
            by_year(dea_scores, "score", codes, years),
            np.stack([by_year(rows, "value", codes, years) for rows in variables], axis=-1),
            np.column_stack([np.isin(years, rows["year"][rows["redefined"]]) for rows in variables]),
            Figures.of(tfp_figures, codes, range(year - settings.tfp_years, year + 1), settings),
            np.zeros((len(codes), settings.tfp_years), np.bool_),
        )

    @property
    def codes(self) -> list[int]:
        return self.companies["provider_code"].tolist()

    def window(self, settings: FatorXSettings) -> Window:
        index, weight = self.figures.changes(settings)
        index = np.where(self.left_out, np.nan, index)
        return window(index, weight, settings, self.figures.beyond_fences(settings))

    def rows(self, company: np.ndarray) -> pd.DataFrame:
        """The code and acronym at each of some positions, to start a long table."""
        return self.companies[["provider_code", "acronym"]].iloc[company].reset_index(drop=True)


def years_with_scores(dea_scores: pd.DataFrame) -> set[int]:
    return set() if dea_scores.empty else set(dea_scores["year"][dea_scores["score"].notna()].tolist())
