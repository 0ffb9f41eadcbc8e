"""The `[losses]` section of the settings."""

from pydantic import Field, NonNegativeFloat, PositiveFloat

from cavalete.documents.text import Text
from cavalete.keys import key
from cavalete.losses.keys import Assumptions
from cavalete.losses.margins import Margins
from cavalete.models import Model, UserFile

LOSSES_TOLERANCE_PCT = 10


class LegalTargets(Model):
    """Portaria MDR 490/2021 on losses, and Lei 14.026/2020 on coverage."""

    share_of_mean_pct: dict[int, NonNegativeFloat] = key(
        Text("The limit on losses from each year on, as a percentage of the national mean"),
        {2021: 100, 2023: 95, 2025: 90, 2027: 85, 2029: 80, 2031: 75, 2033: 70, 2034: 65},
        min_length=1,
    )
    floor_l_conn_day: NonNegativeFloat = key(Text("The limit on IN051 is never below this"), 216)
    floor_pct: NonNegativeFloat = key(Text("The limit on IN049 is never below this"), 25)
    national_mean_l_conn_day: PositiveFloat | None = key(
        Text("The national IN051. Without it, the pipeline takes the reference year's."), None
    )
    national_mean_pct: PositiveFloat | None = key(
        Text("The national IN049. Without it, the pipeline takes the reference year's."), None
    )
    national_states: int = key(
        Text("The states that a year's data must cover to give a national mean"), 20, ge=1, le=27
    )
    water_coverage_pct: float = key(Text("People to be served with water"), 99, ge=0, le=100)
    sewer_coverage_pct: float = key(Text("Sewage to be collected and treated"), 90, ge=0, le=100)


class LossSettings(Assumptions):
    """The economic level of losses."""

    overrides: UserFile | None = key(
        Text("A table of values that replace any input, by nation, state or municipality"), None
    )
    overrides_price_year: int | None = key(
        Text("The year of the reais in `overrides`. Without it, they are each reference year's."),
        None,
        ge=1995,
        le=2200,
    )
    sewer_scaling_limit: PositiveFloat = key(
        Text("A row is flagged where sewer revenue is scaled up by more than this (AG001*/ES001*)"), 5
    )
    split_tolerance_pct: NonNegativeFloat = key(
        Text("How far reported real and apparent losses may add up from the total and be used"), 5
    )
    published_tolerance_pct: NonNegativeFloat = key(
        Text("An IN051 further than this from the volumes gives way to them, and the row is flagged"),
        LOSSES_TOLERANCE_PCT,
    )
    margins_pct: Margins = Field(default_factory=Margins)
    legal: LegalTargets = Field(default_factory=LegalTargets)
