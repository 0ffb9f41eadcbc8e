"""The part of the Python API that needs no stage. A method's libraries are loaded when it is first called."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
import pandas as pd

from cavalete.doubts import warn_of
from cavalete.errors import InputError

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from cavalete.frontier.engine import DeaResult
    from cavalete.losses.model.study import Study
    from cavalete.tariffs.report.report import Report

_LABELS = ("ibge_code", "name", "state", "acronym", "provider_name")


def read(
    path: str | Path, *, year: int | None = None, decimal: Literal["comma", "point"] | None = None
) -> pd.DataFrame:
    """A SNIS or SINISA file as a table: `year`, the codes and names, then its fields by SNIS code.

    `year` dates a file that states none, and `decimal` settles one whose numbers all look like `1.234`.
    Doubts about the file, such as a total row that does not add up, are issued as warnings.
    """
    from cavalete.sources.catalogue import fields
    from cavalete.sources.printing import KEYS, annex_rows, main_parts, side_by_side
    from cavalete.sources.reading import read_source

    if decimal not in (None, "comma", "point"):
        raise InputError(f"`decimal` is {decimal!r}", remedy='Give "comma" or "point".')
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


def load(table: str, year: int | None = None, *, home: str | Path | None = None) -> pd.DataFrame:
    """A published table, for one year or for all. `home` is found as the commands find it."""
    from cavalete.catalogue.tables import tables as declared
    from cavalete.store.reading import Published

    if isinstance(year, str):  # it would be reported as missing from a list of years that shows it
        raise InputError(f"{year!r} is a text", where="year", remedy="Give a number, such as 2022.")
    return Published(_home(home), declared()).load(table, year)


def system_losses(system: str | Path | Mapping[str, Any]) -> Study:
    """The economic level of losses of one water system (ProEESA 2021), from its TOML file or its keys."""
    from cavalete.losses.files.system import study_file, study_system
    from cavalete.losses.system_keys import System
    from cavalete.models import validate

    if isinstance(system, Mapping):
        return study_system(validate(System, system, "system"), "system")
    return study_file(Path(system).expanduser())


def dea(
    inputs: ArrayLike,
    outputs: ArrayLike,
    *,
    rts: Literal["vrs", "crs"] = "vrs",
    orientation: Literal["input", "output"] = "input",
    reference: tuple[ArrayLike, ArrayLike] | None = None,
    ratios: Mapping[tuple[str, str], tuple[float, float]] | None = None,
) -> DeaResult:
    """Data envelopment analysis: the score, peers, slacks and targets of each row.

    `reference` is the (inputs, outputs) of the units that form the frontier; by default, the rows
    themselves. `ratios` limits the weight of one column in units of another: `{("a", "b"): (0.5, 2)}`.
    """
    from cavalete.frontier import engine
    from cavalete.frontier.restrictions import WeightRatio
    from cavalete.frontier.sample import as_matrix
    from cavalete.frontier.spread import check_spread

    x, y = as_matrix(inputs, "inputs"), as_matrix(outputs, "outputs")
    if len(x) == len(y):
        names = [*(f"x{n + 1}" for n in range(x.shape[1])), *(f"y{n + 1}" for n in range(y.shape[1]))]
        check_spread(np.hstack([x, y]), names, "dea")
    limits = [WeightRatio(*names, *bounds) for names, bounds in (ratios or {}).items()]
    return engine.dea(inputs, outputs, rts=rts, orientation=orientation, reference=reference, ratios=limits)


def tariff_review(case: str | Path, *, home: str | Path | None = None) -> Report:
    """The tariff review in a TOML file. Only a case that takes published figures reads `home`."""
    from cavalete.tariffs.run import review

    return review(case, _home(home))


def _home(home: str | Path | None) -> Path:
    if named := home or os.environ.get("CAVALETE_HOME"):
        return Path(named).expanduser()
    usual, demo = Path("cavalete-home"), Path("cavalete-demo")
    return demo if demo.is_dir() and not usual.exists() else usual
