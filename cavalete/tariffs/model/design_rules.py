"""The `[design]` section of a case: what a new tariff structure must respect."""

from typing import Self

from pydantic import Field, model_validator

from cavalete.documents.text import Text
from cavalete.keys import key
from cavalete.tariffs.model.keys import Amount, Change, Positive, Section, Share, require_rising


class SocialDiscount(Section):
    category: str = key(Text("Category with the discount"), "social")
    reference: str = key(Text("Category it is measured against"), "residential")
    discount_pct: Share = key(Text("Least social discount"))
    up_to_m3: Positive | None = key(Text("Consumption above which the regular rates apply"), None, live=False)
    exact: bool = key(Text("The discount is exactly that, on the regular blocks"), False)

    @model_validator(mode="after")
    def _ends(self) -> Self:
        if self.exact and not self.up_to_m3:
            raise ValueError(Text("`exact` needs `up_to_m3`. Add it"))
        return self


class Affordability(Section):
    consumption_m3: Amount = key(Text("Essential consumption"))
    income_brl_month: Positive = key(Text("Household income"))
    cap_pct: Share = key(Text("Most of the income that the bill may take"))

    @property
    def cap_brl(self) -> float:
        return self.income_brl_month * self.cap_pct / 100


class DesignRules(Section):
    sewer_pct: Amount = key(Text("New sewer prices over water's"))
    limits_m3: dict[str, list[Positive]] = key(Text("New block limits"), {}, live=False)
    min_step_pct: Amount = key(Text("Least rise from a block to the next"), 0.0)
    min_rate_brl_m3: Amount = key(Text("Lowest water rate"), 0.0)
    min_fixed_pct: Share = key(Text("Least revenue from fixed charges"), 0.0)
    max_fixed_pct: Share = key(Text("Most revenue from fixed charges"), 100.0)
    max_increase_pct: Change | None = key(Text("Largest increase allowed"), None)
    open_ended: list[str] = key(Text("Categories that no longer end in another"), [])
    max_nodes: int = key(Text("Most nodes in the search for rounded prices"), 20_000, ge=0, le=10**9)
    social: SocialDiscount | None = None
    affordability: dict[str, Affordability] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for category, limits in self.limits_m3.items():
            require_rising(f"limits_m3.{category}", limits)
        if self.social and self.social.category == self.social.reference:
            raise ValueError(Text("`social.category` and `social.reference` must differ"))
        if (social := self.social) and social.up_to_m3:
            limits = self.limits_m3.get(social.category, [])
            if social.category in self.open_ended:
                raise ValueError(
                    Text("`social.up_to_m3` ends a category that `open_ended` names. Remove one")
                )
            if limits and (social.exact or limits[-1] > social.up_to_m3):
                cause = Text(
                    "`limits_m3.{name}` sets blocks that come from `{reference}`: those above "
                    "`social.up_to_m3`, and all of them with `social.exact`. Remove these limits"
                )
                raise ValueError(cause.format(name=social.category, reference=social.reference))
        return self
