"""The `[robustness]` section of the settings."""

from pydantic import Field, NonNegativeInt

from cavalete.models import Model


class RobustnessSettings(Model):
    """How much each Fator X depends on the choices behind it."""

    enabled: bool = Field(True, description="Whether to bootstrap the scores and publish the scenarios.")
    draws: int = Field(2000, ge=20, le=100_000, description="Bootstrap replications of each year's DEA.")
    seed: NonNegativeInt = Field(1998, description="The seed of the bootstrap.")
    confidence: float = Field(0.95, gt=0, lt=1, description="The coverage of the intervals.")
    bandwidth: float | None = Field(
        None, gt=0, description="The smoothing of the resampled distances. By default, Silverman's rule."
    )
