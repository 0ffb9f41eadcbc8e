"""Says how sure each loss target is: a Monte Carlo interval, the guide's bounds, and elasticities."""

from typing import Protocol

from cavalete.assets.stage import Context, Need, Result, Stage
from cavalete.losses.settings import LossSettings
from cavalete.losses.tables.levels import IDENTITY
from cavalete.losses.tables.uncertainty import LOSS_SENSITIVITY, LOSS_UNCERTAINTY
from cavalete.losses.uncertainty_settings import LossUncertaintySettings


class Sections(Protocol):
    losses: LossSettings
    loss_uncertainty: LossUncertaintySettings


def compute(context: Context[Sections]) -> Result:
    inputs, levels = context.require("loss_inputs"), context.require("economic_losses")

    import pandas as pd

    from cavalete.losses.model.monte_carlo import monte_carlo
    from cavalete.losses.model.sensitivity import bounds, elasticities

    margins = context.settings.losses.margins_pct
    drawn = monte_carlo(inputs, margins, context.settings.loss_uncertainty)
    identity = inputs[[column.name for column in IDENTITY]]
    sensitivity = elasticities(inputs, levels, margins).round(6)
    tables = {
        LOSS_UNCERTAINTY.name: pd.concat([identity, drawn, bounds(inputs, margins)], axis=1),
        LOSS_SENSITIVITY.name: sensitivity.join(inputs["municipality_code"]).reset_index(drop=True),
    }
    return Result(tables, headline={"with_interval": int(drawn["draws"].notna().sum())})


STAGE = Stage[Sections](
    name="loss_uncertainty",
    group="losses",
    compute=compute,
    tables=(LOSS_UNCERTAINTY, LOSS_SENSITIVITY),
    needs=(Need("loss_inputs"), Need("economic_losses")),
    settings=Sections,
    kinds=("scipy",),
    enabled=lambda settings: settings.loss_uncertainty.enabled,
)
