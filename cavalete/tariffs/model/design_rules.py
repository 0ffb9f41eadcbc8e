"""The `[design]` section of a case: what a new tariff structure must respect."""

from typing import Self

from pydantic import Field, model_validator

from cavalete.tariffs.model.keys import Amount, Change, Positive, Section, Share, key, require_rising


class SocialDiscount(Section):
    category: str = key("Category with the discount", "Categoria com o desconto", "social")
    reference: str = key("Category it is measured against", "Categoria de referência", "residential")
    discount_pct: Share = key("Least social discount", "Desconto social mínimo")


class Affordability(Section):
    consumption_m3: Amount = key("Essential consumption", "Consumo essencial")
    income_brl_month: Positive = key("Household income", "Renda domiciliar")
    cap_pct: Share = key("Most of the income that the bill may take", "Comprometimento máximo da renda")

    @property
    def cap_brl(self) -> float:
        return self.income_brl_month * self.cap_pct / 100


class DesignRules(Section):
    sewer_pct: Amount = key("New sewer prices over water's", "Nova tarifa de esgoto sobre a de água")
    limits_m3: dict[str, list[Positive]] = key("New block limits", "Novos limites das faixas", {}, live=False)
    min_step_pct: Amount = key("Least rise from a block to the next", "Aumento mínimo entre faixas", 0.0)
    min_rate_brl_m3: Amount = key("Lowest water rate", "Menor tarifa de água", 0.0)
    min_fixed_pct: Share = key("Least revenue from fixed charges", "Receita mínima das tarifas fixas", 0.0)
    max_fixed_pct: Share = key("Most revenue from fixed charges", "Receita máxima das tarifas fixas", 100.0)
    max_increase_pct: Change | None = key("Largest increase allowed", "Maior aumento admitido", None)
    social: SocialDiscount | None = None
    affordability: dict[str, Affordability] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for category, limits in self.limits_m3.items():
            require_rising(f"limits_m3.{category}", limits)
        if self.social and self.social.category == self.social.reference:
            raise ValueError("`social.category` and `social.reference` must differ")
        return self
