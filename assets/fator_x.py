"""Computes ADASA's Fator X from three years of DEA scores and twenty of productivity changes."""

from typing import Protocol

from cavalete.assets.stage import Context, Need, Result, Stage
from cavalete.fatorx import tables
from cavalete.fatorx.regulator_file import read_figures
from cavalete.fatorx.settings import FatorXSettings


class Sections(Protocol):
    fator_x: FatorXSettings


def check_settings(settings: Sections) -> None:
    for year in settings.fator_x.regulator_files:
        read_figures(year, settings.fator_x)


def compute(context: Context[Sections]) -> Result:
    from cavalete.fatorx.model.factor import CHANGE_COLUMNS, fator_x

    settings, year = context.settings.fator_x, context.year
    scores, changes = context.history("dea_scores"), context.history("tfp", CHANGE_COLUMNS)
    return fator_x(year, scores, changes, settings, read_figures(year, settings))


STAGE = Stage[Sections](
    name="fator_x",
    group="fator_x",
    compute=compute,
    tables=(
        tables.FATOR_X,
        tables.FATOR_X_WINDOW,
        tables.FATOR_X_YEARS,
        tables.FATOR_X_READINGS,
        tables.FATOR_X_TERMS,
    ),
    needs=(
        Need("dea_scores", lambda settings: settings.fator_x.dea_years - 1),
        Need("tfp", lambda settings: settings.fator_x.tfp_years - 1),
    ),
    settings=Sections,
    check_settings=check_settings,
)
