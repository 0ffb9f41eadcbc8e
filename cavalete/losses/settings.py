"""The `[losses]` section of the settings."""

from pydantic import Field, NonNegativeFloat, PositiveFloat

from cavalete.losses.keys import Assumptions
from cavalete.losses.margins import Margins
from cavalete.models import Model, UserFile

LOSSES_TOLERANCE_PCT = 10


class LegalTargets(Model):
    """Portaria MDR 490/2021 on losses, and Lei 14.026/2020 on coverage."""

    share_of_mean_pct: dict[int, NonNegativeFloat] = Field(
        default={2021: 100, 2023: 95, 2025: 90, 2027: 85, 2029: 80, 2031: 75, 2033: 70, 2034: 65},
        min_length=1,
        description="The limit on losses from each year on, as a percentage of the national mean.",
    )
    floor_l_conn_day: NonNegativeFloat = Field(
        default=216, description="The limit on IN051 is never below this."
    )
    floor_pct: NonNegativeFloat = Field(default=25, description="The limit on IN049 is never below this.")
    national_mean_l_conn_day: PositiveFloat | None = Field(
        default=None, description="The national IN051. Without it, the pipeline takes the reference year's."
    )
    national_mean_pct: PositiveFloat | None = Field(
        default=None, description="The national IN049. Without it, the pipeline takes the reference year's."
    )
    national_states: int = Field(
        default=20,
        ge=1,
        le=27,
        description="The states that a year's data must cover to give a national mean.",
    )
    water_coverage_pct: float = Field(default=99, ge=0, le=100, description="People to be served with water.")
    sewer_coverage_pct: float = Field(
        default=90, ge=0, le=100, description="Sewage to be collected and treated."
    )


class LossSettings(Assumptions):
    """The economic level of losses."""

    overrides: UserFile | None = Field(
        default=None,
        description="A table of values that replace any input, by nation, state or municipality.",
    )
    overrides_price_year: int | None = Field(
        default=None,
        ge=1995,
        le=2200,
        description="The year of the reais in `overrides`. Without it, they are each reference year's.",
    )
    sewer_scaling_limit: PositiveFloat = Field(
        default=5,
        description="A row is flagged where sewer revenue is scaled up by more than this (AG001*/ES001*).",
    )
    split_tolerance_pct: NonNegativeFloat = Field(
        default=5,
        description="How far reported real and apparent losses may add up from the total and be used.",
    )
    published_tolerance_pct: NonNegativeFloat = Field(
        default=LOSSES_TOLERANCE_PCT,
        description="An IN051 further than this from the volumes gives way to them, and the row is flagged.",
    )
    margins_pct: Margins = Field(default_factory=Margins)
    legal: LegalTargets = Field(default_factory=LegalTargets)
