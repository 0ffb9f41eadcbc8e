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
    return settings.fator_x.dea_years - 1


def compute(context: Context[Sections]) -> Result:
    from cavalete.fatorx.model.factor import CHANGE_COLUMNS
    from cavalete.fatorx.model.robustness import robustness

    return robustness(
        context.require("fator_x"),
        context.history("dea_scores"),
        context.history("tfp", CHANGE_COLUMNS),
        context.history("dea_variables", ["provider_code", "variable", "value"]),
        context.history("dea_draws"),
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
        *(Need(table, _earlier_scores) for table in ("dea_scores", "dea_variables", "dea_draws")),
        Need("tfp", lambda settings: settings.fator_x.tfp_years - 1),
    ),
    settings=Sections,
    kinds=("highs",),
    enabled=lambda settings: settings.robustness.enabled,
)
