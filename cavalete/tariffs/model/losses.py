"""The losses that the regulator accepts in each year of a cycle."""

from dataclasses import dataclass
from typing import Annotated, Self

from pydantic import Field, model_validator

from cavalete.documents.text import Text
from cavalete.documents.traced import above, greater, pick, smallest
from cavalete.keys import key
from cavalete.tariffs.model.keys import Amount, PartShare, Section, Series, require_length, yearly

GROUPS = 4
OWN_KEYS = ("losses.current", "losses.target", "losses.path", "losses.group")  # all but the peers' figures


class Losses(Section):
    current_pct: PartShare = key(Text("Losses today, of the water produced"), usual=(1, 99.9))
    path_pct: Series[PartShare] | None = key(Text("Losses accepted each year"), None)
    target_pct: PartShare | None = key(Text("Loss target"), None)
    target_years: int | None = key(Text("Years to reach the target"), None, ge=1, le=100)
    current_l_conn_day: Amount | None = key(Text("Own losses per connection"), None)
    peers_l_conn_day: Annotated[dict[str, Amount], Field(min_length=GROUPS - 1)] | None = key(
        Text("Peer's losses per connection"), None
    )
    group_cuts_pct_year: list[PartShare] = key(
        Text("Yearly cut of each group, in points"), [0.25, 0.5, 0.75, 1.0]
    )

    @model_validator(mode="after")
    def _one_rule(self) -> Self:
        self.require_one("peers_l_conn_day", "target_pct", "path_pct")
        require_length("group_cuts_pct_year", self.group_cuts_pct_year, GROUPS, per=Text("group"))
        if self.peers_l_conn_day and self.current_l_conn_day is None:
            raise ValueError(
                Text("`current_l_conn_day` is needed to place the provider among its peers. Add it")
            )
        if self.target_years and self.target_pct is None:
            raise ValueError(Text("`target_years` applies only to `target_pct`. Remove it"))
        return self


@dataclass(frozen=True)
class PeerGroups:
    limits_l_conn_day: list[float]  # the highest loss in each of the first three groups
    own: float
    peers: dict[str, float]


@dataclass(frozen=True)
class LossPath:
    yearly_pct: list[float]
    cut_pct_year: float | None = None
    groups: PeerGroups | None = None


def peer_groups(own: float, peers: dict[str, float]) -> PeerGroups:
    """Quartiles at the positions k(n + 1)/4, which give ARSAE-MG's Table 2. Ties take the better group."""
    everyone = [own, *peers.values()]
    limits = [smallest(everyone, k * (len(everyone) + 1) // GROUPS) for k in range(1, GROUPS)]

    def group(losses: float) -> float:
        return 1 + sum(above(losses, limit) for limit in limits)

    return PeerGroups(limits, group(own), {name: group(losses) for name, losses in peers.items()})


def loss_path(losses: Losses, cycle_years: int) -> LossPath:
    """Losses fall by the same points each year. A provider already below its target stays where it is."""
    if losses.path_pct:
        return LossPath(yearly(losses.path_pct, cycle_years))
    groups, falling_years = None, losses.target_years or cycle_years
    if losses.target_pct is not None:
        cut = greater(losses.current_pct - losses.target_pct, 0) / falling_years
    else:
        assert losses.current_l_conn_day is not None
        groups = peer_groups(losses.current_l_conn_day, losses.peers_l_conn_day or {})
        cut = pick(groups.own, losses.group_cuts_pct_year)
    years = range(1, cycle_years + 1)
    return LossPath(
        [greater(losses.current_pct - cut * min(t, falling_years), 0) for t in years], cut, groups
    )
