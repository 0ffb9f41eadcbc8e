"""Says how sure each loss target is: a Monte Carlo interval, the guide's bounds, and elasticities."""

from cavalete.assets.stage import Context, Need, Result, Stage
from cavalete.losses.tables.levels import IDENTITY
from cavalete.losses.tables.uncertainty import LOSS_SENSITIVITY, LOSS_UNCERTAINTY


def compute(context: Context) -> Result:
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


STAGE = Stage(
    name="loss_uncertainty",
    group="losses",
    compute=compute,
    tables=(LOSS_UNCERTAINTY, LOSS_SENSITIVITY),
    needs=(Need("loss_inputs"), Need("economic_losses")),
    settings=("losses", "loss_uncertainty"),
    kinds=("scipy",),
    enabled=lambda settings: settings.loss_uncertainty.enabled,
)
