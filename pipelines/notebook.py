"""The methods of the Python API that are stages of the pipeline, and so give its figures."""

import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from cavalete.api.results import Tables
from cavalete.assets import dea_scores, indicators, quality, tfp
from cavalete.assets import economic_losses as losses_stage
from cavalete.assets import fator_x as fator_x_stage
from cavalete.assets import ranking as ranking_stage
from cavalete.assets.stage import Lacking, Stage
from cavalete.catalogue.settings import Settings
from cavalete.consolidation.tables import MUNICIPALITIES, PROVIDERS
from cavalete.documents.text import Text, shown, span
from cavalete.errors import InputError
from cavalete.models import load_toml, validate
from cavalete.pipelines.in_memory import Workspace
from cavalete.schema import Table
from cavalete.sources.catalogue import fields
from cavalete.territories import STATE_CODES

GivenSettings = Mapping[str, Any] | str | Path | None


def economic_losses(municipalities: pd.DataFrame, year: int, *, settings: GivenSettings = None) -> Tables:
    """Find each municipality's economic level of losses.

    The pipeline's own stage runs in memory, after the quality rules, which say where the model applies.
    It sees no corrections, and capacity is measured only in a home. Its notes are warnings.

    Parameters
    ----------
    municipalities
        A row for each year and code, with fields by SNIS code and in SNIS's units, as `load` gives.
        It holds `year` and, for the two-year means, the year before.
    year
        The reference year.
    settings
        A settings file, or its keys: `{"losses": {"assumed_gad": 0.8}}`. By default, the defaults.

    Returns
    -------
    Tables
        `economic_losses` and the tables that go with it, by their published names; and `plot()`.

    Raises
    ------
    InputError
        If the table or a setting cannot be used, or if the year lacks what the method needs.

    References
    ----------
    ProEESA (2021). Perdas de água: guia para determinar o nível econômico e metas progressivas de controle.

    Examples
    --------
    >>> towns = load("municipalities", [2021, 2022])
    >>> len(economic_losses(towns, 2022)["economic_losses"])
    324
    """
    return _run(losses_stage.STAGE, MUNICIPALITIES, municipalities, year, settings)


def ranking(municipalities: pd.DataFrame, year: int, *, settings: GivenSettings = None) -> Tables:
    """Rank municipalities by Instituto Trata Brasil's method.

    The pipeline's own stage runs in memory, without corrections or quality rules. Its notes are warnings.

    Parameters
    ----------
    municipalities
        A row for each year and code, with fields by SNIS code and in SNIS's units, as `load` gives.
        It holds `year` and the year before. The change in rank needs one more.
    year
        The reference year.
    settings
        A settings file, or its keys: `{"ranking": {"universe": "MG"}}`. By default, the defaults.

    Returns
    -------
    Tables
        `ranking` and `ranking_scales`, by their published names; and `plot()`.

    Raises
    ------
    InputError
        If the table or a setting cannot be used, or if the year lacks what the method needs.

    References
    ----------
    Instituto Trata Brasil (2012). Ranking do Saneamento: Nova Metodologia.

    Examples
    --------
    >>> state = {"ranking": {"universe": "MG", "min_coverage_pct": 0}}
    >>> len(ranking(load("municipalities", [2021, 2022]), 2022, settings=state)["ranking"])
    12
    """
    return _run(ranking_stage.STAGE, MUNICIPALITIES, municipalities, year, settings)


def fator_x(providers: pd.DataFrame, year: int, *, settings: GivenSettings = None) -> Tables:
    """Find each company's Fator X.

    The pipeline's own stage runs in memory, without corrections or quality rules. Its notes are warnings.

    Parameters
    ----------
    providers
        A row for each year and code, with fields by SNIS code and in SNIS's units, as `load` gives.
        It holds `year` and the twenty before it, or as many as there are.
    year
        The reference year.
    settings
        A settings file, or its keys: `{"fator_x": {"assets": "nominal"}}`. By default, the defaults.

    Returns
    -------
    Tables
        `fator_x` and the tables behind it, by their published names; and `plot()`.

    Raises
    ------
    InputError
        If the table or a setting cannot be used, or if the year lacks what the method needs.

    References
    ----------
    ADASA. Manual de Revisão Tarifária Periódica, Módulo VI, version 2.0.

    Examples
    --------
    >>> found = fator_x(load("providers"), 2022, settings="cavalete-demo/sample/settings.toml")
    >>> found["fator_x"]["x_pct"].equals(load("fator_x", 2022)["x_pct"])
    True
    """
    return _run(fator_x_stage.STAGE, PROVIDERS, providers, year, settings)


def _run(stage: Stage, table: Table, rows: pd.DataFrame, year: int, given: GivenSettings) -> Tables:
    if isinstance(given, str | Path):
        settings = load_toml(Settings, Path(given))
    else:
        settings = validate(Settings, given or {}, "settings")
    stage.check_settings(settings)
    upstream: list[Stage] = [indicators.STAGE, dea_scores.STAGE, tfp.STAGE]
    if stage is losses_stage.STAGE:  # the one whose verdicts rest on the grades
        upstream.append(quality.STAGE)
    workspace = Workspace({table.name: _checked(table, rows, year)}, upstream, settings)
    try:
        result = workspace.run(stage, year)
    except Lacking as lack:
        raise InputError(lack.text, where=table.name) from None
    for note in result.notes:
        warnings.warn(shown(note), stacklevel=3)
    return Tables(result.tables)


def _checked(table: Table, rows: pd.DataFrame, year: int) -> pd.DataFrame:
    """The rows with the types of a published table, or an error that names the cell at fault."""
    (key,), where = table.key, table.name
    remedy = Text("Give a table such as `read` returns, or `load('{table}')`.").format(table=where)
    if not isinstance(rows, pd.DataFrame) or not rows.columns.is_unique:
        raise InputError(Text("is not a DataFrame with distinct column names"), where=where, remedy=remedy)
    if absent := [name for name in ("year", key) if name not in rows or rows[name].isna().any()]:
        raise InputError(
            Text("lacks `{column}` in some or all rows").format(column=absent[0]), where=where, remedy=remedy
        )
    numeric = [name for name in rows.columns if name in fields() and not fields()[name].is_text]
    numbers = {name: _numbers(rows[name], where) for name in ("year", key, *numeric)}
    labels = rows.reindex(columns=[column.name for column in table.columns if column.name != key])
    rows = pd.concat([pd.DataFrame(numbers), labels.reset_index(drop=True)], axis=1)
    if (rows[["year", key]] % 1).any(axis=None):
        raise InputError(
            Text("`year` or `{key}` holds a fraction").format(key=key), where=where, remedy=remedy
        )
    rows = rows.astype({"year": "Int64", key: "Int64", "state": "str"})
    if isinstance(year, str):
        raise InputError(
            Text("the year is the text {year!r}").format(year=year), remedy=Text("Give it as a number.")
        )
    if year not in set(rows["year"]):
        raise InputError(
            Text("has no row of {year}").format(year=year),
            where=where,
            remedy=Text("Its years are: {years}.").format(years=span(rows["year"]) or Text("none")),
        )
    if len(twice := rows[rows.duplicated(["year", key])]):
        raise InputError(
            Text("{code} has several rows in {year}").format(
                code=twice[key].iloc[0], year=twice["year"].iloc[0]
            ),
            where=where,
            remedy=Text(
                "Keep one. `cavalete run` adds up a file that has a row per municipality and provider."
            ),
        )
    if table is MUNICIPALITIES:
        states = (rows[key] // 10_000).map({code: state for state, code in STATE_CODES.items()})
        if len(unknown := rows[key][states.isna()]):
            raise InputError(
                Text("{code} is not a municipality's code").format(code=unknown.iloc[0]),
                where=where,
                remedy=Text("Give 6 digits."),
            )
        rows["state"] = states.astype("str")
    return rows.sort_values(["year", key])


def _numbers(column: pd.Series, where: str) -> np.ndarray:
    """Text is refused, not parsed: `1.234` has two readings."""
    if not pd.api.types.is_numeric_dtype(column := column.infer_objects()) and column.notna().any():
        remedy = Text("`read` takes numbers as SNIS writes them.")
        raise InputError(Text("`{column}` holds text").format(column=column.name), where=where, remedy=remedy)
    values = column.to_numpy(dtype=float, na_value=np.nan)
    if np.isinf(values).any():
        raise InputError(
            Text("`{column}` holds an infinity").format(column=column.name),
            where=where,
            remedy=Text("Leave that cell empty."),
        )
    return values
