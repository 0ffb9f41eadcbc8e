"""The `[robustness]` section of the settings."""

from pydantic import NonNegativeInt

from cavalete.documents.text import Text
from cavalete.keys import key
from cavalete.models import Model


class RobustnessSettings(Model):
    """How much each Fator X depends on the choices behind it."""

    enabled: bool = key(Text("Whether to bootstrap the scores and publish the scenarios"), True)
    draws: int = key(Text("Bootstrap replications of each year's DEA"), 400, ge=20, le=100_000)
    calibration_samples: int = key(
        Text("How many of the replications are bootstrapped in their turn, to calibrate the intervals"),
        30,
        ge=10,
        le=5000,
    )
    seed: NonNegativeInt = key(Text("The seed of the bootstrap"), 1998)
    confidence: float = key(Text("The coverage of the intervals"), 0.95, gt=0, lt=1)
    history_years: int = key(
        Text("The reference years, ending in this one, over which changes of group are counted"),
        15,
        ge=2,
        le=50,
    )
    bandwidth: float | None = key(
        Text("The smoothing of the resampled distances. By default, Silverman's rule."), None, gt=0
    )
