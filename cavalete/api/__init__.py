"""The part of the Python API that needs no stage. A method's libraries are loaded when it is first called."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
import pandas as pd

from cavalete.documents.text import Text
from cavalete.doubts import warn_of
from cavalete.errors import InputError

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from cavalete.api.results import Review, Scores, SystemStudy

_LABELS = ("ibge_code", "name", "state", "acronym", "provider_name")


def read(
    path: str | Path, *, year: int | None = None, decimal: Literal["comma", "point"] | None = None
) -> pd.DataFrame:
    """Read a SNIS or SINISA file as a table.

    It joins no files and applies no corrections. A doubt about the file, such as a total row that does not
    add up, is issued as a warning.

    Parameters
    ----------
    path
        Any file that `cavalete read` takes: CSV, Excel, Parquet, or an archive of them.
    year
        The year of a file that states none.
    decimal
        The decimal mark of a file whose numbers all look like `1.234`: `"comma"` or `"point"`.

    Returns
    -------
    DataFrame
        `year`, the codes and names, then the file's fields by SNIS code, in SNIS's units.

    Raises
    ------
    InputError
        If the file cannot be read. The message names the row, the cause and the remedy.

    Examples
    --------
    >>> len(read("cavalete-demo/sample/ConsolidadoMunicipio-sintetico-2022.csv"))
    324
    """
    from cavalete.sources.catalogue import fields
    from cavalete.sources.printing import KEYS, annex_rows, main_parts, side_by_side
    from cavalete.sources.reading import read_source

    if decimal not in (None, "comma", "point"):
        raise InputError(
            Text("`decimal` is {value!r}").format(value=decimal), remedy=Text('Give "comma" or "point".')
        )
    reading = read_source(Path(path).expanduser(), year=year, decimal=decimal)
    for warning in (*reading.warnings, *reading.remarks):
        warn_of(warning)
    parts, types = main_parts(reading.parts), dict.fromkeys(KEYS, "Int64")
    if not parts:
        return annex_rows(reading.parts)
    values = pd.concat(side_by_side(parts), ignore_index=True)
    values = values.reindex(columns=[*KEYS, *(code for code in fields() if code in values)]).astype(types)
    named = pd.concat(part.rows.filter([*KEYS, *_LABELS]).assign(year=part.year) for part in parts)
    labels = [name for name in _LABELS if name in named]
    names = named.reindex(columns=[*KEYS, *labels]).astype(types).groupby(list(KEYS), dropna=False).first()
    labelled = values[list(KEYS)].merge(names.reset_index(), on=list(KEYS), how="left")
    return pd.concat([labelled, values.drop(columns=list(KEYS))], axis=1)


def system_losses(system: str | Path | Mapping[str, Any]) -> SystemStudy:
    """Find one water system's economic level of losses, from its own data.

    Parameters
    ----------
    system
        The TOML file of `cavalete losses`, or its keys. Each key ends in its unit.

    Returns
    -------
    SystemStudy
        `tables` holds DataFrames named like the published ones, `row(table)` gives a table of one row as a
        dict, `to_dict()` is what `--json` prints, and `plot()` draws the curves.

    Raises
    ------
    InputError
        If a key is unknown or out of range, or if the keys give neither level.

    References
    ----------
    ProEESA (2021). Perdas de água: guia para determinar o nível econômico e metas progressivas de controle.

    Examples
    --------
    >>> keys = {"net_tariff_brl_m3": 3, "meter_cost_brl": 120, "through_meters_l_conn_day": 390}
    >>> round(system_losses(keys).row("economic_losses")["submetering_optimal_pct"], 2)
    7.75
    """
    from cavalete.api.results import SystemStudy
    from cavalete.losses.files.system import study_file, study_system
    from cavalete.losses.system_keys import System
    from cavalete.models import validate

    if isinstance(system, Mapping):
        study = study_system(validate(System, system, "system"), "system")
    else:
        study = study_file(Path(system).expanduser())
    return SystemStudy(**_parts(study))


def dea(
    inputs: ArrayLike,
    outputs: ArrayLike,
    *,
    rts: Literal["vrs", "crs"] = "vrs",
    orientation: Literal["input", "output"] = "input",
    reference: tuple[ArrayLike, ArrayLike] | None = None,
    ratios: Mapping[tuple[str, str], tuple[float, float]] | None = None,
) -> Scores:
    """Score the efficiency of each row by data envelopment analysis.

    Parameters
    ----------
    inputs, outputs
        What is used and what is made: arrays or DataFrames with a row for each unit, in any units.
    rts
        The returns to scale: variable (`"vrs"`) or constant (`"crs"`).
    orientation
        Whether to shrink the inputs (`"input"`) or to grow the outputs (`"output"`).
    reference
        The (inputs, outputs) of the units that form the frontier. By default, the rows themselves.
    ratios
        Limits on the weight of one column in units of another: `{("staff", "costs"): (0.5, 2)}`.

    Returns
    -------
    Scores
        `scores` (1 is the frontier), `status`, `efficient`, `peers`, the slacks and the targets, each with
        a row for each unit; and `plot()`.

    Raises
    ------
    InputError
        If a value is missing or negative, or if the shapes differ.

    References
    ----------
    Charnes, Cooper and Rhodes (1978), for constant returns; Banker, Charnes and Cooper (1984), for variable.

    Examples
    --------
    >>> dea([[2], [4], [8]], [[10], [10], [30]], rts="crs").scores.round(2).tolist()
    [1.0, 0.5, 0.75]
    """
    from cavalete.api.results import Scores
    from cavalete.frontier import engine
    from cavalete.frontier.restrictions import WeightRatio
    from cavalete.frontier.sample import as_matrix
    from cavalete.frontier.spread import check_spread

    x, y = as_matrix(inputs, "inputs"), as_matrix(outputs, "outputs")
    if len(x) == len(y):
        names = [*(f"x{n + 1}" for n in range(x.shape[1])), *(f"y{n + 1}" for n in range(y.shape[1]))]
        check_spread(np.hstack([x, y]), names, "dea")
    limits = [WeightRatio(*names, *bounds) for names, bounds in (ratios or {}).items()]
    found = engine.dea(inputs, outputs, rts=rts, orientation=orientation, reference=reference, ratios=limits)
    units = inputs.index if isinstance(inputs, pd.DataFrame | pd.Series) else pd.RangeIndex(len(x))
    return Scores(**_parts(found), units=units)


def tariff_review(case: str | Path, *, home: str | Path | None = None) -> Review:
    """Run a tariff review by ARSAE-MG's or ARSESP's method, or design a tariff structure.

    Parameters
    ----------
    case
        The file that `cavalete tariff` takes.
    home
        As in `load`. Only a case that takes published figures reads it.

    Returns
    -------
    Review
        `results` holds the headline figures by name, `frame(name)` gives a table, `to_dict()` is what
        `--json` prints, and `plot()` draws how far each input moves the result.

    Raises
    ------
    InputError
        If a key is missing, unknown or out of range, or if the case has no solution.

    Examples
    --------
    >>> round(tariff_review("examples/passos-2011.toml").results["rt_pct"], 2)
    0.89
    """
    from cavalete.api.published import find_home
    from cavalete.api.results import Review
    from cavalete.tariffs.run import review

    return Review(**_parts(review(case, find_home(home))))


def _parts(result: Any) -> dict[str, Any]:
    return {field.name: getattr(result, field.name) for field in dataclasses.fields(result)}
