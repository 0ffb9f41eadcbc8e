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
    social: SocialDiscount | None = None
    affordability: dict[str, Affordability] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for category, limits in self.limits_m3.items():
            require_rising(f"limits_m3.{category}", limits)
        if self.social and self.social.category == self.social.reference:
            raise ValueError("`social.category` and `social.reference` must differ")
        return self
