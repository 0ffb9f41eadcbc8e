"""The `[loss_uncertainty]` section of the settings."""

from cavalete.documents.text import Text
from cavalete.keys import key
from cavalete.models import Model


class MonteCarlo(Model):
    """How the uncertain inputs are drawn."""

    draws: int = key(Text("Sets of inputs drawn for each system"), 200, ge=20, le=20_000)
    seed: int = key(Text("The seed of the draws"), 2021, ge=0)
    interval_pct: float = key(Text("The share of the draws that the interval holds"), 90, ge=50, le=100)
    capacity_spread: float | None = key(
        Text("Draws an unknown capacity within this factor of the assumed, in place of `measured_gads`"),
        None,
        ge=1,
        le=100,
    )


class LossUncertaintySettings(MonteCarlo):
    """The study of how sure the loss targets are: Monte Carlo, bounds and elasticities."""

    enabled: bool = key(Text("Whether to run it. It takes longer than the rest of a year."), False)
