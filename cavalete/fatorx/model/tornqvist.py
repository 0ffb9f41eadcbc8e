"""Each company's change in total factor productivity (ADASA, Módulo VI, §9-10 and §13)."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from cavalete.benchmarking.formulas import fields_of
from cavalete.benchmarking.panel import graded, peer_group, require_peers
from cavalete.benchmarking.variables import measure, missing_fields, named
from cavalete.fatorx.settings import FatorXSettings
from cavalete.frontier.arrays import Array
from cavalete.results import Result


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


def _formulas(settings: FatorXSettings) -> list[str]:
    variables = [*settings.tfp_inputs.values(), *settings.tfp_outputs.values()]
    return [formula for variable in variables for formula in (variable.quantity, variable.value)]


def tfp_fields(settings: FatorXSettings) -> list[str]:
    return fields_of([*_formulas(settings), settings.tfp_weight])


def change_year(
    last: pd.DataFrame | None,
    providers: pd.DataFrame,
    grades: pd.DataFrame | None,
    inflation: float,
    settings: FatorXSettings,
) -> Result:
    """The change from last year's table of providers to this year's. `inflation` is IPCA over last year's."""
    require_peers(providers, settings.peers)
    variables = {**settings.tfp_inputs, **settings.tfp_outputs}
    quantity_formulas = [variable.quantity for variable in variables.values()]
    value_formulas = [variable.value for variable in variables.values()]
    is_assets = np.array([variable.is_assets for variable in variables.values()])
    sides = slice(0, len(settings.tfp_inputs)), slice(len(settings.tfp_inputs), None)
    before, rows = (peer_group(table, settings.peers, tfp_fields(settings)) for table in (last, providers))

    deflated = measure(before, quantity_formulas, 1 / inflation)
    q_last = {
        "deflated": deflated,
        "nominal": np.where(is_assets, measure(before, quantity_formulas), deflated),
    }
    q, v = measure(rows, quantity_formulas), measure(rows, value_formulas)
    v_last = measure(before, value_formulas, 1 / inflation)
    weight = measure(rows, [settings.tfp_weight])

    worthless = np.zeros_like(v, dtype=np.bool_)
    for side in sides:
        worthless[:, side] = np.minimum(v[:, side].sum(axis=1), v_last[:, side].sum(axis=1))[:, None] == 0
    faults = {
        "not_reported": (~rows[["reported"]].to_numpy(), [""]),
        "no_last_year": (~before[["reported"]].to_numpy(), [""]),
        "missing_data": missing_fields(rows, [*_formulas(settings), settings.tfp_weight]),
        "missing_last_year": missing_fields(before, _formulas(settings)),
        "quantity_not_positive": (~((q > 0) & (deflated > 0)), quantity_formulas),
        "invalid_value": (
            np.hstack([~((v >= 0) & (v_last >= 0)) | worthless, ~(weight > 0)]),
            [*value_formulas, settings.tfp_weight],
        ),
    }
    found = [mask.any(axis=1) for mask, _ in faults.values()]
    status = np.select(found, list(faults), "ok")
    ok = np.where(status == "ok", 1.0, np.nan)

    with np.errstate(all="ignore"):
        index = {
            reading: [ok * tornqvist(q0[:, s], q[:, s], v_last[:, s], v[:, s]) for s in sides]
            for reading, q0 in q_last.items()
        }
        share = ok[:, None] * np.hstack([mean_shares(v_last[:, s], v[:, s]) for s in sides])
        contribution = share * np.log(q / q_last[settings.assets])
    tfp = {reading: outputs / inputs for reading, (inputs, outputs) in index.items()}
    names = rows[["provider_code", "acronym"]]
    changes = names.assign(
        status=status,
        cause=np.select(found, [named(*fault) for fault in faults.values()], ""),
        input_index=index[settings.assets][0],
        output_index=index[settings.assets][1],
        tfp_index=tfp[settings.assets],
        tfp_change_pct=100 * (tfp[settings.assets] - 1),
        tfp_index_deflated=tfp["deflated"],
        tfp_index_nominal=tfp["nominal"],
        weight=weight[:, 0],
    )
    terms = names.loc[names.index.repeat(len(variables))].assign(
        variable=list(variables) * len(rows),
        role=["input" if name in settings.tfp_inputs else "output" for name in variables] * len(rows),
        quantity_formula=quantity_formulas * len(rows),
        value_formula=value_formulas * len(rows),
        quantity_last=q_last[settings.assets].ravel(),
        quantity=q.ravel(),
        value_last=v_last.ravel(),
        value=v.ravel(),
        share=share.ravel(),
        log_contribution=contribution.ravel(),
    )
    tables = {"tfp": graded(changes, grades, tfp_fields(settings)), "tfp_terms": terms}
    return Result(tables, headline={"companies": int(changes["tfp_index"].count())})
