"""The methods of the Python API that are stages of the pipeline, and so give its figures."""

import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from cavalete.assets import dea_scores, indicators, tfp
from cavalete.assets import economic_losses as losses_stage
from cavalete.assets import fator_x as fator_x_stage
from cavalete.assets import ranking as ranking_stage
from cavalete.assets.stage import Lacking, Stage
from cavalete.catalogue.settings import Settings
from cavalete.consolidation.tables import MUNICIPALITIES, PROVIDERS
from cavalete.documents.text import shown, span
from cavalete.errors import InputError
from cavalete.models import load_toml, validate
from cavalete.pipelines.in_memory import Workspace
from cavalete.schema import Table
from cavalete.sources.catalogue import fields
from cavalete.territories import STATE_CODES

GivenSettings = Mapping[str, Any] | str | Path | None


def economic_losses(
    municipalities: pd.DataFrame, year: int, *, settings: GivenSettings = None
) -> dict[str, pd.DataFrame]:
    """Each municipality's economic level of losses (ProEESA 2021), and the tables that go with it.

    `municipalities` holds `year` and, for the two-year means, the year before, as `read` and `load` return
    them. `settings` is a settings file, or its keys: `{"losses": {"assumed_gad": 0.8}}`.
    """
    return _run(losses_stage.STAGE, MUNICIPALITIES, municipalities, year, settings)


def ranking(
    municipalities: pd.DataFrame, year: int, *, settings: GivenSettings = None
) -> dict[str, pd.DataFrame]:
    """The tables `ranking` and `ranking_scales`, by Instituto Trata Brasil's method (2012).

    `municipalities` holds `year` and the year before; the change in rank needs one more.
    `settings` is a settings file, or its keys: `{"ranking": {"universe": "MG"}}`.
    """
    return _run(ranking_stage.STAGE, MUNICIPALITIES, municipalities, year, settings)


def fator_x(providers: pd.DataFrame, year: int, *, settings: GivenSettings = None) -> dict[str, pd.DataFrame]:
    """Each company's Fator X (ADASA, Módulo VI), and the tables of its productivity window.

    `providers` holds `year` and the twenty before it, or as many as there are.
    `settings` is a settings file, or its keys: `{"fator_x": {"assets": "nominal"}}`.
    """
    return _run(fator_x_stage.STAGE, PROVIDERS, providers, year, settings)


def _run(
    stage: Stage, table: Table, rows: pd.DataFrame, year: int, given: GivenSettings
) -> dict[str, pd.DataFrame]:
    if isinstance(given, str | Path):
        settings = load_toml(Settings, Path(given))
    else:
        settings = validate(Settings, given or {}, "settings")
    stage.check_settings(settings)
    upstream = (indicators.STAGE, dea_scores.STAGE, tfp.STAGE)
    workspace = Workspace({table.name: _checked(table, rows, year)}, upstream, settings)
    try:
        result = workspace.run(stage, year)
    except Lacking as lack:
        raise InputError(lack.text, where=table.name) from None
    for note in result.notes:
        warnings.warn(shown(note), stacklevel=3)
    return result.tables


def _checked(table: Table, rows: pd.DataFrame, year: int) -> pd.DataFrame:
    """The rows with the types of a published table, or an error that names the cell at fault."""
    (key,), where = table.key, table.name
    remedy = f"Give a table such as `read` returns, or `load('{where}')`."
    if not isinstance(rows, pd.DataFrame) or not rows.columns.is_unique:
        raise InputError("is not a DataFrame with distinct column names", where=where, remedy=remedy)
    if absent := [name for name in ("year", key) if name not in rows or rows[name].isna().any()]:
        raise InputError(f"lacks `{absent[0]}` in some or all rows", where=where, remedy=remedy)
    numeric = [name for name in rows.columns if name in fields() and not fields()[name].is_text]
    numbers = {name: _numbers(rows[name], where) for name in ("year", key, *numeric)}
    labels = rows.reindex(columns=[column.name for column in table.columns if column.name != key])
    rows = pd.concat([pd.DataFrame(numbers), labels.reset_index(drop=True)], axis=1)
    if (rows[["year", key]] % 1).any(axis=None):
        raise InputError(f"`year` or `{key}` holds a fraction", where=where, remedy=remedy)
    rows = rows.astype({"year": "Int64", key: "Int64", "state": "str"})
    if isinstance(year, str):
        raise InputError(f"the year is the text {year!r}", remedy="Give it as a number.")
    if year not in set(rows["year"]):
        raise InputError(
            f"has no row of {year}", where=where, remedy=f"Its years are: {span(rows['year']) or 'none'}."
        )
    if len(twice := rows[rows.duplicated(["year", key])]):
        raise InputError(
            f"{twice[key].iloc[0]} has several rows in {twice['year'].iloc[0]}",
            where=where,
            remedy="Keep one. `cavalete run` adds up a file that has a row per municipality and provider.",
        )
    if table is MUNICIPALITIES:
        states = (rows[key] // 10_000).map({code: state for state, code in STATE_CODES.items()})
        if len(unknown := rows[key][states.isna()]):
            raise InputError(
                f"{unknown.iloc[0]} is not a municipality's code", where=where, remedy="Give 6 digits."
            )
        rows["state"] = states.astype("str")
    return rows.sort_values(["year", key])


def _numbers(column: pd.Series, where: str) -> np.ndarray:
    """Text is refused, not parsed: `1.234` has two readings."""
    if not pd.api.types.is_numeric_dtype(column := column.infer_objects()) and column.notna().any():
        remedy = "`read` takes numbers as SNIS writes them."
        raise InputError(f"`{column.name}` holds text", where=where, remedy=remedy)
    values = column.to_numpy(dtype=float, na_value=np.nan)
    if np.isinf(values).any():
        raise InputError(f"`{column.name}` holds an infinity", where=where, remedy="Leave that cell empty.")
    return values
