"""The `[ranking]` section of the settings."""

from typing import Literal, Self

from pydantic import Field, field_validator, model_validator

from cavalete.models import Model
from cavalete.territories import STATE_CODES


class Weights(Model):
    """Only the proportions matter: weights are divided by their sum."""

    @model_validator(mode="after")
    def _some_weight(self) -> Self:
        if not any(self.model_dump().values()):
            raise ValueError("every weight is zero. Give at least one indicator a weight")
        return self


class ScoreWeights(Weights):
    """The weights of the 2012 method (Quadro 3). They are divided by their sum."""

    water: float = Field(default=10, ge=0, le=1e6, description="People served by water.")
    collection: float = Field(default=25, ge=0, le=1e6, description="People served by sewers.")
    treatment: float = Field(default=25, ge=0, le=1e6, description="Sewage treated.")
    investment: float = Field(default=10, ge=0, le=1e6, description="Investment over revenue collected.")
    new_water: float = Field(default=5, ge=0, le=1e6, description="New water connections over those missing.")
    new_sewer: float = Field(
        default=10, ge=0, le=1e6, description="New sewer connections over those missing."
    )
    losses: float = Field(default=10, ge=0, le=1e6, description="Total losses (IPT).")
    loss_reduction: float = Field(
        default=5, ge=0, le=1e6, description="The fall in losses since last year (EP)."
    )


class RankSumWeights(Weights):
    """The weights of the earlier method (Quadro 2). They are divided by their sum."""

    water: float = Field(default=12.5, ge=0, le=1e6, description="People served by water.")
    collection: float = Field(default=25, ge=0, le=1e6, description="People served by sewers.")
    treatment: float = Field(default=25, ge=0, le=1e6, description="Sewage treated.")
    reinvestment: float = Field(default=12.5, ge=0, le=1e6, description="Investment over cash generated.")
    losses: float = Field(default=12.5, ge=0, le=1e6, description="Total losses (IPT).")
    tariff: float = Field(default=12.5, ge=0, le=1e6, description="The mean tariff; the lowest comes first.")


class RankingSettings(Model):
    """The Trata Brasil ranking."""

    method: Literal["scores", "rank_sum"] = Field(
        "scores", description="The 2012 method of scores from 0 to 10, or the earlier sum of ranks."
    )
    universe: str = Field(
        "largest", description="Who is ranked: `largest` (the most populous), `all`, or a state such as `MG`."
    )
    size: int = Field(100, ge=2, description="How many municipalities `largest` holds.")
    min_coverage_pct: float = Field(
        60,
        ge=0,
        le=100,
        description="A year is ranked only if its municipal files hold this share of the municipalities "
        "of every region, or of the state that is ranked.",
    )
    treatment_target_pct: float = Field(95, gt=0, le=100, description="Treatment that scores 10.")
    losses_target_pct: float = Field(15, gt=0, le=100, description="Losses up to this score 10.")
    weights: ScoreWeights = Field(default_factory=ScoreWeights, description="The weights of `scores`.")
    rank_sum_weights: RankSumWeights = Field(
        default_factory=RankSumWeights, description="The weights of `rank_sum`."
    )
    weight_range_pct: float = Field(
        25, ge=0, lt=100, description="How far each weight moves, up or down, in the range of each rank."
    )
    draws: int = Field(1000, ge=10, le=10_000, description="Random sets of weights tried within that range.")
    seed: int = Field(2012, ge=0, description="The seed of those draws.")

    @field_validator("universe")
    @classmethod
    def _known_universe(cls, universe: str) -> str:
        if universe.lower() in ("largest", "all"):
            return universe.lower()
        if universe.upper() in STATE_CODES:
            return universe.upper()
        raise ValueError("it should be `largest`, `all`, or the two letters of a state, such as `MG`")
