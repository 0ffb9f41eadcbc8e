"""Each company's change in total factor productivity (ADASA, Módulo VI, §9-10 and §13)."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from cavalete.benchmarking.formulas import PRICE_LEVEL, fields_of
from cavalete.benchmarking.panel import graded, peer_group, require_peers
from cavalete.benchmarking.variables import measure, missing_fields, named
from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.fatorx.settings import FatorXSettings, PricedVariable
from cavalete.frontier.arrays import Array, Mask
from cavalete.results import Result

# Interest and charges on debt, which `assets_value = "with_interest"` adds to the cost of assets.
_INTEREST = "FN016"


def mean_shares(values_last: ArrayLike, values: ArrayLike) -> Array:
    """Each item's share of the total value, averaged over the two periods. Items are on the last axis."""
    both = np.array([values_last, values], dtype=np.float64)
    return (both / both.sum(axis=-1, keepdims=True)).mean(axis=0)


def tornqvist(
    quantities_last: ArrayLike, quantities: ArrayLike, values_last: ArrayLike, values: ArrayLike
) -> Array:
    """The Törnqvist quantity index, Π (q / q_last)^share. With prices for q, the price index."""
    growth = np.log(np.divide(quantities, quantities_last))
    return np.exp((mean_shares(values_last, values) * growth).sum(axis=-1))


def _variables(settings: FatorXSettings) -> dict[str, PricedVariable]:
    variables = {**settings.tfp_inputs, **settings.tfp_outputs}
    for name, variable in variables.items():
        if variable.is_assets and settings.assets_value == "with_interest":
            variables[name] = variable.model_copy(update={"value": f"{variable.value} + {_INTEREST}"})
    return variables


def _formulas(settings: FatorXSettings) -> list[str]:
    return [formula for each in _variables(settings).values() for formula in (each.quantity, each.value)]


def tfp_fields(settings: FatorXSettings) -> list[str]:
    return fields_of([*_formulas(settings), settings.tfp_weight])


def figure_fields(settings: FatorXSettings) -> list[str]:
    """The fields of every published reading."""
    return fields_of([*tfp_fields(settings), _INTEREST])


@dataclass(frozen=True)
class TwoYears:
    """Quantities `q` and values `v` in two years running, as rows by variables, the inputs first."""

    q_last: Array
    q: Array
    v_last: Array
    v: Array
    weight: Array
    input_count: int

    @classmethod
    def of(
        cls,
        last: pd.DataFrame,
        now: pd.DataFrame,
        inflation: Array | float,
        level: Array | float,
        settings: FatorXSettings,
    ) -> "TwoYears":
        """From aligned rows. `inflation` is prices over last year's; `level`, over the reference year's."""
        variables = _variables(settings).values()
        quantities, values = [each.quantity for each in variables], [each.value for each in variables]
        is_assets = np.array([each.is_assets for each in variables])
        q_last = measure(last, quantities, 1 / inflation)
        if settings.assets == "nominal":
            q_last = np.where(is_assets, measure(last, quantities), q_last)
        v_last, v = measure(last, values, 1 / inflation), measure(now, values)
        if settings.share_prices == "mixed":
            # An input that is measured in money keeps its own year's prices, and the others do not.
            moved = is_assets | np.array([PRICE_LEVEL not in formula for formula in quantities])
            v_last = np.where(moved, v_last / np.reshape(level / inflation, (-1, 1)), v_last)
            v = np.where(moved, v / np.reshape(level, (-1, 1)), v)
        weight = measure(now, [settings.tfp_weight])[:, 0]
        return cls(q_last, measure(now, quantities), v_last, v, weight, len(settings.tfp_inputs))

    @property
    def sides(self) -> tuple[slice, slice]:
        return slice(self.input_count), slice(self.input_count, None)

    @property
    def bad_quantities(self) -> Mask:
        return ~((self.q > 0) & (self.q_last > 0))

    @property
    def bad_values(self) -> Mask:
        """By variable, and then for the weight. Values that are all zero give no shares."""
        bad = ~((self.v >= 0) & (self.v_last >= 0))
        for side in self.sides:
            bad[:, side] |= (
                np.minimum(self.v[:, side].sum(axis=1), self.v_last[:, side].sum(axis=1))[:, None] == 0
            )
        return np.column_stack([bad, ~(self.weight > 0)])

    @cached_property
    def indices(self) -> list[Array]:
        """The inputs' index and the outputs'. NaN where a row has no change."""
        bad = self.bad_quantities.any(axis=1) | self.bad_values.any(axis=1)
        parts = self.q_last, self.q, self.v_last, self.v
        with np.errstate(all="ignore"):
            return [
                np.where(bad, np.nan, tornqvist(*(part[:, side] for part in parts))) for side in self.sides
            ]

    @property
    def tfp_index(self) -> Array:
        return self.indices[1] / self.indices[0]


def _december(year: int, settings: FatorXSettings) -> float:
    if year not in settings.decembers:
        raise InputError(
            Text("December's IPCA of {year} is not known").format(year=year),
            remedy=Text("Add it under [fator_x.december_ipca] in the settings."),
        )
    return settings.decembers[year]


def change_year(
    year: int,
    last: pd.DataFrame | None,
    providers: pd.DataFrame,
    grades: pd.DataFrame | None,
    ipca: Callable[[int], float],
    settings: FatorXSettings,
) -> Result:
    """The change from last year's table of providers to this year's. `ipca` gives a year's mean index."""
    require_peers(providers, settings.peers)
    variables, fields = _variables(settings), figure_fields(settings)
    quantity_formulas = [variable.quantity for variable in variables.values()]
    value_formulas = [variable.value for variable in variables.values()]
    before, rows = (peer_group(table, settings.peers, fields) for table in (last, providers))
    price = ipca if settings.price_index == "mean" else partial(_december, settings=settings)
    inflation = price(year) / price(year if last is None else year - 1)
    readings = {
        assets: TwoYears.of(before, rows, inflation, 1.0, settings.model_copy(update={"assets": assets}))
        for assets in ("deflated", "nominal")
    }
    both = readings[settings.assets]
    faults = {
        "not_reported": (~rows[["reported"]].to_numpy(), [""]),
        "no_last_year": (~before[["reported"]].to_numpy(), [""]),
        "missing_data": missing_fields(rows, [*_formulas(settings), settings.tfp_weight]),
        "missing_last_year": missing_fields(before, _formulas(settings)),
        "quantity_not_positive": (both.bad_quantities, quantity_formulas),
        "invalid_value": (both.bad_values, [*value_formulas, settings.tfp_weight]),
    }
    found = [mask.any(axis=1) for mask, _ in faults.values()]
    with np.errstate(all="ignore"):
        share = np.hstack([mean_shares(both.v_last[:, side], both.v[:, side]) for side in both.sides])
        share[np.isnan(both.tfp_index)] = np.nan
        contribution = share * np.log(both.q / both.q_last)
    names = rows[["provider_code", "acronym"]]
    changes = names.assign(
        status=np.select(found, list(faults), "ok"),
        cause=np.select(found, [named(*fault) for fault in faults.values()], ""),
        input_index=both.indices[0],
        output_index=both.indices[1],
        tfp_index=both.tfp_index,
        tfp_change_pct=100 * (both.tfp_index - 1),
        tfp_index_deflated=readings["deflated"].tfp_index,
        tfp_index_nominal=readings["nominal"].tfp_index,
        weight=both.weight,
    )
    terms = names.loc[names.index.repeat(len(variables))].assign(
        variable=list(variables) * len(rows),
        role=["input" if name in settings.tfp_inputs else "output" for name in variables] * len(rows),
        quantity_formula=quantity_formulas * len(rows),
        value_formula=value_formulas * len(rows),
        quantity_last=both.q_last.ravel(),
        quantity=both.q.ravel(),
        value_last=both.v_last.ravel(),
        value=both.v.ravel(),
        share=share.ravel(),
        log_contribution=contribution.ravel(),
    )
    figures = pd.DataFrame(measure(rows, fields), columns=fields)
    tables = {
        "tfp": graded(changes, grades, tfp_fields(settings)),
        "tfp_terms": terms,
        "tfp_figures": figures.assign(provider_code=rows["provider_code"], ipca=ipca(year)),
    }
    return Result(tables, headline={"companies": int(changes["tfp_index"].count())})
