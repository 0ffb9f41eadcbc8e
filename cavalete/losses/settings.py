"""The `[losses]` section of the settings, and the tables that a system's file shares with it."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field, NonNegativeFloat, PositiveFloat

from cavalete.documents.text import Text
from cavalete.keys import key
from cavalete.losses.keys import Assumptions
from cavalete.losses.legal_settings import LegalTargets
from cavalete.losses.margins import Margins
from cavalete.models import Model, UserFile

LOSSES_TOLERANCE_PCT = 10
# The least, the nine deciles and the largest of the GADs that SINISA's treatment units give for 2024.
MEASURED_GADS = (0.11, 0.35, 0.44, 0.51, 0.56, 0.63, 0.69, 0.77, 0.85, 0.96, 1.2)


class Applicability(Model):
    """Where the loss model stops holding. A municipality beyond one of these gets no verdict."""

    supply_off_pct: float = key(Text("Supply is intermittent from this share of time off"), 10, "%", gt=0)
    metered_connections_pct: float = key(
        Text("Meters are few below this share of the connections"), 50, "%", ge=0, le=100
    )
    exported_pct: float = key(Text("A bulk supplier exports more than this share"), 50, "%", ge=0, le=100)
    doubtful_grades: tuple[Literal["A", "B", "C", "D"], ...] = key(
        Text("The desk-check grades that make the data doubtful"), ("C", "D")
    )
    leap_factor: float = key(
        Text("Losses over this many times above or below last year's are doubtful"), 3, ge=1
    )
    target_l_conn_day: PositiveFloat = key(Text("A target above this is implausible"), 1000, "l/conn/day")
    target_of_supply_pct: PositiveFloat = key(
        Text("A target above this share of today's supply is implausible"), 60, "%"
    )
    real_optimal_l_conn_day: PositiveFloat = key(
        Text("An optimum of real losses above this is implausible, as the guide says"), 600, "l/conn/day"
    )
    meter_life_years: PositiveFloat = key(
        Text("An economic meter life above this is implausible"), 20, "years"
    )
    saving_of_revenue_pct: PositiveFloat = key(
        Text("A net saving above this share of the revenue is implausible"), 100, "%"
    )
    losses_of_background_pct: NonNegativeFloat = key(
        Text("Losses below this share of the background leakage are implausible"), 100, "%"
    )


class Proposal(Model):
    """The proposed target: the lowest of today's losses, the economic target and the legal limit."""

    economic_target: Literal["guide", "peers"] = key(Text("Which economic target enters it"), "guide")
    legal_year: int | None = key(
        Text("The year whose legal limit enters it. Without it, the schedule's last."), None, ge=1995, le=2200
    )


class NextYear(Model):
    """The interval that should hold next year's target. The defaults give 90% from 2020 to 2021."""

    factor: float = key(
        Text("At 3,000 connections, it runs from the target divided by this to the target times this"),
        1.47,
        ge=1,
        le=10,
    )
    factor_elsewhere: float = key(Text("The same, where the model does not apply"), 1.7, ge=1, le=10)
    size_exponent: float = key(
        Text("The factor's logarithm falls with the connections to this power"), 0.2, ge=0, le=1
    )


class Appraisal(Model):
    """What turns a system's inputs into a verdict, in the pipeline and in a system's file alike."""

    measured_gads: Annotated[
        tuple[Annotated[float, Field(gt=0, le=1000)], ...], AfterValidator(lambda gads: tuple(sorted(gads)))
    ] = key(
        Text("What an unknown GAD may be: evenly spaced quantiles, from the least to the largest"),
        MEASURED_GADS,
        min_length=2,
    )
    margins_pct: Margins = Field(default_factory=Margins)
    legal: LegalTargets = Field(default_factory=LegalTargets)
    applicability: Applicability = Field(default_factory=Applicability)
    proposal: Proposal = Field(default_factory=Proposal)
    next_year: NextYear = Field(default_factory=NextYear)


class Peers(Model):
    """The regression that says what similar municipalities lose, and what their water costs to produce."""

    least_towns: int = key(Text("The fewest municipalities with sound data that give a fit"), 30, ge=10)
    by_state: bool = key(Text("Whether each state has a term of its own, besides its region's"), True)
    shrinkage_towns: PositiveFloat = key(
        Text("A state or region with this many municipalities keeps about half of its own term"), 30
    )


class LossSettings(Appraisal, Assumptions):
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
    use_measured_capacity: bool = key(Text("Whether `measured_capacity` comes before `assumed_gad`"), True)
    intermittency_years: int = key(
        Text("Time without supply is the worst of this many years, ending in the reference year"),
        3,
        ge=1,
        le=10,
    )
    peers: Peers = Field(default_factory=Peers)
