"""The tables on how sure each municipality's target is."""

import pandas as pd

from cavalete.losses.model.monte_carlo import monte_carlo
from cavalete.losses.model.sensitivity import bounds, elasticities
from cavalete.losses.settings import Appraisal
from cavalete.losses.tables.levels import IDENTITY
from cavalete.losses.uncertainty_settings import MonteCarlo


def uncertainty_tables(
    inputs: pd.DataFrame, levels: pd.DataFrame, appraisal: Appraisal, draws: MonteCarlo
) -> dict[str, pd.DataFrame]:
    """The tables by name, for matching rows of `loss_inputs` and `economic_losses`."""
    identity = inputs[[column.name for column in IDENTITY]]
    margins = appraisal.margins_pct
    parts = [identity, monte_carlo(inputs, margins, draws, appraisal.measured_gads), bounds(inputs, margins)]
    sensitivity = elasticities(inputs, levels, margins).round(6).join(inputs["municipality_code"])
    return {
        "loss_uncertainty": pd.concat(parts, axis=1),
        "loss_sensitivity": sensitivity.reset_index(drop=True),
    }
