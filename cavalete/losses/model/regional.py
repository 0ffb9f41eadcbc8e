"""The guide's values by state (Annex 3), and the regression behind k and b (Tables 26-27)."""

from functools import cache
from importlib.resources import files
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.territories import REGION_OF_STATE


class ExpansionCurve(NamedTuple):
    """Cost in reais = k·(capacity in m³/day)^b (eq. 66)."""

    k: float
    b: float


def fit_expansion_curve(capacity_m3_day: ArrayLike, cost_brl: ArrayLike) -> ExpansionCurve:
    """The power law through the costs of works of several sizes, by least squares on logarithms."""
    capacity, cost = np.asarray(capacity_m3_day, dtype=float), np.asarray(cost_brl, dtype=float)
    if (
        capacity.shape != cost.shape
        or not ((capacity > 0) & (cost > 0)).all()
        or np.unique(capacity).size < 2
    ):
        raise InputError(
            Text("k and b need works of two sizes or more, each with a positive capacity and cost")
        )
    b, log_k = np.polyfit(np.log(capacity), np.log(cost), 1)
    return ExpansionCurve(float(np.exp(log_k)), float(b))


@cache
def _read(name: str) -> pd.DataFrame:
    with files("cavalete.losses.model").joinpath(name).open(encoding="utf-8") as file:
        return pd.read_csv(file, index_col=0).astype(float)


def refit_regions(*, mended: bool) -> dict[str, ExpansionCurve]:
    """k and b of each region, from Table 26, in 2019 reais.

    The table prices its largest size for three quarters of the people that its capacity serves.
    `mended` prices it for all of them; otherwise the result is Table 27.
    """
    works = _read("expansion_works.csv")
    if mended:
        people = works["households"] * works["people_per_household"]
        works = works.assign(cost_brl=works["cost_brl"] * people / works["people"])
    return {
        str(region): fit_expansion_curve(rows["capacity_m3_day"], rows["cost_brl"])
        for region, rows in works.groupby("region")
    }


def in_reais(name: str) -> bool:
    return "brl" in name.split("_")


def state_values(states: pd.Series, price_factor: float, *, refitted: bool = False) -> pd.DataFrame:
    """Tables 46-51 for each system's state, with 2019's reais multiplied by `price_factor`."""
    table = _read("states.csv").copy()
    if refitted:
        curves = refit_regions(mended=True)
        table[["expansion_k_brl", "expansion_b"]] = [curves[REGION_OF_STATE[state]] for state in table.index]
    table[[name for name in table.columns if in_reais(name)]] *= price_factor
    return table.reindex(states.to_numpy()).set_axis(states.index)
