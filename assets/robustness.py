"""Computes each Fator X again under other readings, without each peer and year, and by bootstrap."""

from typing import Protocol

from cavalete.assets.stage import Context, Need, Result, Stage
from cavalete.fatorx.robustness_settings import RobustnessSettings
from cavalete.fatorx.robustness_tables import FATOR_X_GROUPS, FATOR_X_ROBUSTNESS, FATOR_X_SCENARIOS
from cavalete.fatorx.settings import FatorXSettings


class Sections(Protocol):
    fator_x: FatorXSettings
    robustness: RobustnessSettings


def _earlier_scores(settings: Sections) -> int:
    return settings.fator_x.score_reach - 1


def compute(context: Context[Sections]) -> Result:
    from cavalete.fatorx.model.robustness import robustness

    return robustness(
        context.require("fator_x"),
        context.history("dea_scores"),
        context.history("dea_variables"),
        context.history("dea_draws"),
        context.history("tfp_figures"),
        context.settings.fator_x,
        context.settings.robustness,
    )


STAGE = Stage[Sections](
    name="robustness",
    group="robustness",
    compute=compute,
    tables=(FATOR_X_ROBUSTNESS, FATOR_X_SCENARIOS, FATOR_X_GROUPS),
    needs=(
        Need("fator_x"),
        Need(
            "dea_scores", lambda settings: _earlier_scores(settings) + settings.robustness.history_years - 1
        ),
        *(Need(table, _earlier_scores) for table in ("dea_variables", "dea_draws")),
        Need("tfp_figures", lambda settings: settings.fator_x.tfp_years),
    ),
    settings=Sections,
    kinds=("highs",),
    enabled=lambda settings: settings.robustness.enabled,
)
