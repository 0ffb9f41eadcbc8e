"""The `[loss_uncertainty]` section of the settings."""

from pydantic import Field

from cavalete.models import Model


class MonteCarlo(Model):
    """How the uncertain inputs are drawn."""

    draws: int = Field(default=200, ge=20, le=20_000, description="Sets of inputs drawn for each system.")
    seed: int = Field(default=2021, ge=0, description="The seed of the draws.")
    interval_pct: float = Field(
        default=90, ge=50, le=100, description="The share of the draws that the interval holds."
    )
    capacity_spread: float = Field(
        default=2.5,
        ge=1,
        le=100,
        description="An unknown capacity is log-uniform, up to this many times above or below the assumed.",
    )


class LossUncertaintySettings(MonteCarlo):
    """The study of how sure the loss targets are: Monte Carlo, bounds and elasticities."""

    enabled: bool = Field(
        default=False, description="Whether to run it. It takes longer than the rest of a year."
    )
