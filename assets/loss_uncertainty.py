"""Says how sure each loss target is: a Monte Carlo interval, the guide's bounds, and elasticities."""

from typing import Protocol

from cavalete.assets.stage import Context, Need, Result, Stage
from cavalete.losses.settings import LossSettings
from cavalete.losses.tables.uncertainty import LOSS_SENSITIVITY, LOSS_UNCERTAINTY
from cavalete.losses.uncertainty_settings import LossUncertaintySettings


class Sections(Protocol):
    losses: LossSettings
    loss_uncertainty: LossUncertaintySettings


def compute(context: Context[Sections]) -> Result:
    inputs, levels = context.require("loss_inputs"), context.require("economic_losses")

    from cavalete.losses.uncertainty import uncertainty_tables

    settings = context.settings
    tables = uncertainty_tables(inputs, levels, settings.losses, settings.loss_uncertainty)
    return Result(tables, headline={"with_interval": int(tables[LOSS_UNCERTAINTY.name]["draws"].count())})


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
