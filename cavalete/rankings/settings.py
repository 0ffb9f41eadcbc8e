"""The `[ranking]` section of the settings."""

from typing import Literal, Self

from pydantic import Field, field_validator, model_validator

from cavalete.documents.text import Text
from cavalete.keys import key
from cavalete.models import Model
from cavalete.territories import STATE_CODES


class Weights(Model):
    """Only the proportions matter: weights are divided by their sum."""

    @model_validator(mode="after")
    def _some_weight(self) -> Self:
        if not any(self.model_dump().values()):
            raise ValueError(Text("every weight is zero. Give at least one indicator a weight"))
        return self


class ScoreWeights(Weights):
    """The weights of the 2012 method (Quadro 3). They are divided by their sum."""

    water: float = key(Text("People served by water"), 10, ge=0, le=1e6)
    collection: float = key(Text("People served by sewers"), 25, ge=0, le=1e6)
    treatment: float = key(Text("Sewage treated"), 25, ge=0, le=1e6)
    investment: float = key(Text("Investment over revenue collected"), 10, ge=0, le=1e6)
    new_water: float = key(Text("New water connections over those missing"), 5, ge=0, le=1e6)
    new_sewer: float = key(Text("New sewer connections over those missing"), 10, ge=0, le=1e6)
    losses: float = key(Text("Total losses (IPT)"), 10, ge=0, le=1e6)
    loss_reduction: float = key(Text("The fall in losses since last year (EP)"), 5, ge=0, le=1e6)


class RankSumWeights(Weights):
    """The weights of the earlier method (Quadro 2). They are divided by their sum."""

    water: float = key(Text("People served by water"), 12.5, ge=0, le=1e6)
    collection: float = key(Text("People served by sewers"), 25, ge=0, le=1e6)
    treatment: float = key(Text("Sewage treated"), 25, ge=0, le=1e6)
    reinvestment: float = key(Text("Investment over cash generated"), 12.5, ge=0, le=1e6)
    losses: float = key(Text("Total losses (IPT)"), 12.5, ge=0, le=1e6)
    tariff: float = key(Text("The mean tariff; the lowest comes first"), 12.5, ge=0, le=1e6)


class RankingSettings(Model):
    """The Trata Brasil ranking."""

    method: Literal["scores", "rank_sum"] = key(
        Text("The 2012 method of scores from 0 to 10, or the earlier sum of ranks"), "scores"
    )
    universe: str = key(
        Text("Who is ranked: `largest` (the most populous), `all`, or a state such as `MG`"), "largest"
    )
    size: int = key(Text("How many municipalities `largest` holds"), 100, ge=2)
    min_coverage_pct: float = key(
        Text(
            "A year is ranked only if its municipal files hold this share of the municipalities of every "
            "region, or of the state that is ranked"
        ),
        60,
        ge=0,
        le=100,
    )
    treatment_target_pct: float = key(Text("Treatment that scores 10"), 95, gt=0, le=100)
    losses_target_pct: float = key(Text("Losses up to this score 10"), 15, gt=0, le=100)
    weights: ScoreWeights = Field(default_factory=ScoreWeights)
    rank_sum_weights: RankSumWeights = Field(default_factory=RankSumWeights)
    weight_range_pct: float = key(
        Text("How far each weight moves, up or down, in the range of each rank"), 25, ge=0, lt=100
    )
    draws: int = key(Text("Random sets of weights tried within that range"), 1000, ge=10, le=10_000)
    seed: int = key(Text("The seed of those draws"), 2012, ge=0)

    @field_validator("universe")
    @classmethod
    def _known_universe(cls, universe: str) -> str:
        if universe.lower() in ("largest", "all"):
            return universe.lower()
        if universe.upper() in STATE_CODES:
            return universe.upper()
        raise ValueError(Text("it should be `largest`, `all`, or the two letters of a state, such as `MG`"))
