"""The `[indicators]` section of the settings."""

from pydantic import Field

from cavalete.models import Model


class IndicatorSettings(Model):
    """How indicators are recomputed and compared."""

    tolerance_pct: float = Field(
        0.1,
        ge=0,
        le=100,
        description="A recomputed indicator agrees with the published one if it rounds to it, "
        "or lies within this share of it.",
    )
    bound_shares: bool = Field(
        True,
        description="Hold the shares of macro-metering, coverage, collection and treatment "
        "between 0 and 100%, as SNIS does.",
    )
    use_published: bool = Field(
        True,
        description="Methods take the published indicator where last year's stocks are unknown, "
        "or a field of its formula is missing. If false, they take recomputed values only.",
    )
