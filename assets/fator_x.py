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
    from cavalete.fatorx.model.factor import fator_x

    settings, year = context.settings.fator_x, context.year
    scores, variables, figures = map(context.history, ("dea_scores", "dea_variables", "tfp_figures"))
    return fator_x(year, scores, variables, figures, settings, read_figures(year, settings))


STAGE = Stage[Sections](
    name="fator_x",
    group="fator_x",
    compute=compute,
    tables=(
        tables.FATOR_X,
        tables.FATOR_X_SCORES,
        tables.FATOR_X_BREAK,
        tables.FATOR_X_WINDOW,
        tables.FATOR_X_YEARS,
        tables.FATOR_X_READINGS,
        tables.FATOR_X_BRIDGE,
        tables.FATOR_X_TERMS,
    ),
    needs=(
        Need("dea_scores", lambda settings: settings.fator_x.score_reach - 1),
        Need("dea_variables", lambda settings: settings.fator_x.score_reach - 1),
        Need("tfp_figures", lambda settings: settings.fator_x.tfp_years),
    ),
    settings=Sections,
    remark=lambda settings: f"ΔED has a {settings.fator_x.tfp_years}-year window of changes in productivity.",
    check_settings=check_settings,
)
