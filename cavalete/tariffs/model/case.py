"""What every case has: a title, and optionally a market, its tariffs and rules for new ones."""

from itertools import product
from typing import Literal, Self

from pydantic import Field, model_validator

from cavalete.documents.text import Text
from cavalete.keys import key
from cavalete.models import UserFile
from cavalete.tariffs.model.billing import Tariff
from cavalete.tariffs.model.design_rules import DesignRules
from cavalete.tariffs.model.keys import Amount, Positive, Section, Series, Year, require_known, require_length

_OPEN = Text("a category with an open last block")


class Impacts(Section):
    consumption_m3: Series[Amount] = key(
        Text("Consumptions to compare"), [0.0, 5.0, 10.0, 15.0, 20.0, 30.0, 50.0, 100.0, 200.0], live=False
    )
    current_brl: dict[str, Series[Amount]] = key(Text("Today's bills, where their tariff is not given"), {})


class Pipeline(Section):
    """Whose published figures stand for the keys that say `"pipeline"`."""

    year: Year = key(Text("Year of the published tables"))
    provider_code: int | None = key(Text("Provider code (SNIS)"), None, gt=0)
    municipality_code: int | None = key(Text("Municipality code"), None, ge=10**5, lt=10**7)
    peer_population_gap: int = key(Text("Most that a peer's population may differ"), 50_000, gt=0)


class DraftedFrom(Section):
    """What a draft records of the data behind it, for the technical note."""

    year: Year = key(Text("Year of the SNIS data"))
    grade: str | None = key(Text("Their quality grade"), None, max_length=20)
    doubtful_fields: list[str] = key(Text("Fields used whose grade is C or D"), [])


class Case(Section):
    method: str = key(Text("Method"))
    title: str = key(Text("Title"), min_length=1, max_length=300)
    illustrative: bool = key(Text("The figures are made up"), False)
    sensitivity_pct: float = key(Text("Change tried on each input"), 10.0, live=False, gt=0, le=50)
    rate_decimals: int = key(Text("Decimals of a published rate"), 3, ge=2, le=6)
    histogram: UserFile | None = key(Text("Billing histogram"), None)
    histogram_decimal: Literal["comma", "point"] | None = key(Text("Decimal mark of the histogram"), None)
    pipeline: Pipeline | None = None
    drafted_from: DraftedFrom | None = None
    current_tariffs: dict[str, Tariff] = Field(default_factory=dict)
    new_tariffs: dict[str, Tariff] = Field(default_factory=dict)
    impacts: Impacts = Impacts()
    design: DesignRules | None = None

    @model_validator(mode="after")
    def _tariffs_agree(self) -> Self:
        for side, table in (("current_tariffs", self.current_tariffs), ("new_tariffs", self.new_tariffs)):
            open_ended = [name for name, tariff in table.items() if not (tariff.beyond or tariff.excess)]
            for (name, tariff), link in product(table.items(), ("beyond", "excess")):
                target = filter(None, [getattr(tariff, link)])
                require_known(f"{side}.{name}.{link}", target, open_ended, _OPEN)
        if self.histogram and not self.current_tariffs:
            raise ValueError(Text("`histogram` needs `current_tariffs` to bill it with. Add them"))
        categories = self.new_tariffs or self.current_tariffs
        require_known(
            "impacts.current_brl", self.impacts.current_brl, categories, Text("a category of the tariffs")
        )
        for name, bills in self.impacts.current_brl.items():
            require_length(
                f"impacts.current_brl.{name}",
                bills,
                len(self.impacts.consumption_m3),
                per=Text("consumption"),
            )
            if name in self.current_tariffs:
                raise ValueError(
                    Text(
                        "`current_tariffs.{name}` already gives `impacts.current_brl.{name}`. Remove one"
                    ).format(name=name)
                )
        return self

    @model_validator(mode="after")
    def _design_has_a_market(self) -> Self:
        if rules := self.design:
            if not self.histogram:
                raise ValueError(Text("`design` needs a `histogram`. Add it"))
            if self.new_tariffs:
                raise ValueError(
                    Text("`design` finds the new tariffs, and `new_tariffs` gives them. Remove one")
                )
            social = [rules.social.category, rules.social.reference] if rules.social else []
            named = {
                "limits_m3": [*rules.limits_m3],
                "affordability": [*rules.affordability],
                "social": social,
                "open_ended": rules.open_ended,
            }
            for name, categories in named.items():
                require_known(
                    f"design.{name}", categories, self.current_tariffs, Text("in `current_tariffs`")
                )
            self._require_links_to_hold(rules)
        return self

    def _require_links_to_hold(self, rules: DesignRules) -> None:
        """A category that ends in another goes on doing so, unless the design says otherwise."""
        ends = {
            name: each.beyond or each.excess
            for name, each in self.current_tariffs.items()
            if name not in rules.open_ended
        }
        limited = rules.social if rules.social and rules.social.up_to_m3 else None
        if limited:
            ends[limited.category] = limited.reference
        for name, target in ends.items():
            if target and ends.get(target):
                cause = Text(
                    "`design.social`: `{name}` would end in `{target}`, which itself ends in another category"
                )
                raise ValueError(cause.format(name=name, target=target))
            if target and rules.limits_m3.get(name) == [] and not (limited and limited.category == name):
                cause = Text(
                    "`design.limits_m3.{name}` is empty, but the category ends in `{target}`. Give the "
                    "limit at which it ends, or name it in `design.open_ended`"
                )
                raise ValueError(cause.format(name=name, target=target))


class DesignCase(Case):
    """A tariff structure for a revenue that was set elsewhere."""

    required_revenue_brl: Positive = key(Text("Required revenue"))
    design: DesignRules
