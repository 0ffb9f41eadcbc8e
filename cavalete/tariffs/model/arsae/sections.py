"""The sections of a cost-of-service case."""

import datetime
from typing import Self

from pydantic import Field, model_validator

from cavalete.documents.text import Text
from cavalete.keys import key
from cavalete.tariffs.model.keys import (
    Amount,
    Change,
    PartShare,
    Positive,
    Section,
    Series,
    Share,
    Signed,
    Year,
    require_known,
    require_length,
    require_rising,
)

MONTHS = 12
TAXES = "taxes"
FN001_UNDERSTATES = Text(
    "SNIS's FN001 understates verified revenue, and so overstates RT. It is what was billed in the year, "
    "after discounts, and not the full tariffs on the whole market. A draft of Passos for 2010 gives an RT "
    "of 19.9%, against the 8.88% of ARSAE-MG's note. Use a billing histogram before you rely on RT."
)


class SupplierChange(Section):
    date: datetime.date = key(Text("Last day at the old price"))
    change_pct: dict[str, Change] = key(Text("Supplier's price change"))


class Supplier(Section):
    weights_pct: dict[str, Share] = key(Text("Weight in the spending"))
    changes: list[SupplierChange] = Field(min_length=1)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if abs(sum(self.weights_pct.values()) - 100) > 0.5:
            raise ValueError(
                Text("`weights_pct` add up to {total:g}, and should to 100").format(
                    total=sum(self.weights_pct.values())
                )
            )
        for place, change in enumerate(self.changes, 1):
            if change.change_pct.keys() != self.weights_pct.keys():
                raise ValueError(
                    Text("`changes[{place}].change_pct` must name exactly {names}").format(
                        place=place, names=", ".join(self.weights_pct)
                    )
                )
        if (dates := [change.date for change in self.changes]) != sorted(dates):
            raise ValueError(Text("`changes` must be in order of `date`"))
        return self


class Cost(Section):
    cost_brl: Amount = key(Text("Cost in the reference period"))
    excluded_brl: Amount = key(Text("Part that is not recognised here"), 0.0)
    index_pct: Change | None = key(Text("Price index"), None)
    supplier: Supplier | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self.require_one("index_pct", "supplier")
        if self.excluded_brl > self.cost_brl:
            raise ValueError(Text("`excluded_brl` is larger than `cost_brl`"))
        return self


class ParcelaACost(Cost):
    loss_reducer: bool = key(Text("Takes the loss reducer"), False)


class Taxes(Section):
    revenue_pct: PartShare = key(Text("Taxes on tariff revenue"))
    conservation_pct: PartShare = key(Text("Revenue set aside for watersheds"))
    fees_brl: Amount = key(Text("Inspection and other fixed fees"))


class ProductivityHistory(Section):
    years: list[Year] = key(Text("Years of the history"), min_length=2)
    water_m3: list[Positive] = key(Text("Water metered"))
    sewage_m3: list[Amount] = key(Text("Sewage collected"))
    treated_pct: list[Share] = key(Text("Sewage treated, by year"))
    bod_removal_pct: list[Share] = key(Text("BOD removed, by year"))
    costs_brl: list[Positive] = key(Text("Operating costs at constant prices"))
    sewer_weight_pct: Amount = key(Text("Weight of sewage in the output"))
    collection_weight_pct: Share = key(Text("Part of it earned by collection alone"), 50.0)

    @model_validator(mode="after")
    def _aligned(self) -> Self:
        if self.years != list(range(self.years[0], self.years[0] + len(self.years))):
            raise ValueError(Text("`years` must be consecutive, oldest first"))
        for name in ("water_m3", "sewage_m3", "treated_pct", "bod_removal_pct", "costs_brl"):
            require_length(name, getattr(self, name), len(self.years), per=Text("of `years`"))
        return self


class Productivity(Section):
    history: ProductivityHistory | None = None
    gain_pct_year: Change | None = key(Text("Yearly productivity gain"), None)
    shared_pct: Share = key(Text("Part of the gain passed on to users"), 50.0)
    fp_pct: Change | None = key(Text("Fator Produtividade, if set elsewhere"), None)

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        self.require_one("history", "gain_pct_year")
        return self


class Capital(Section):
    investment_brl: Amount = key(Text("Investment plan of the cycle"))
    investment_index_pct: Change = key(Text("Price index of the plan"), 0.0)
    debt_service_brl: Series[Amount] = key(Text("Debt service of the cycle"))
    discount_pct_year: Change = key(Text("Inflation that discounts it"), 0.0)
    financial_balance_brl: Signed = key(Text("Financial balance"))
    market_growth_pct: Change | None = key(Text("Market growth over the lag"), None)
    market_growth_pct_year: Change | None = key(Text("Yearly market growth"), None)

    @model_validator(mode="after")
    def _one_growth(self) -> Self:
        self.require_one("market_growth_pct", "market_growth_pct_year")
        return self


class Depreciation(Section):
    replacement_brl: Series[Amount] = key(Text("Yearly spending on replacement"))
    index_pct: Series[Change] = key(Text("Price index of the replacement"), [0.0])

    @model_validator(mode="after")
    def _aligned(self) -> Self:
        require_length(
            "index_pct", self.index_pct, len(self.replacement_brl), 1, per=Text("of `replacement_brl`")
        )
        return self


class OtherRevenue(Section):
    revenue_brl: Amount = key(Text("Revenue in the reference period"))
    index_pct: Change | None = key(Text("Price index"), None)
    follows_tariffs: bool = key(Text("Moves with RT"), False)

    @model_validator(mode="after")
    def _one_index(self) -> Self:
        if self.follows_tariffs == (self.index_pct is not None):
            raise ValueError(Text("give either `index_pct` or `follows_tariffs = true`"))
        return self


class VerifiedRevenue(Section):
    total_brl: Positive | None = key(Text("Verified revenue"), None)
    billed_brl: Positive | None = key(Text("Part of it that is billed today"), None)
    unbilled_categories: list[str] = key(Text("Categories not billed today"), [])
    from_snis: bool = key(Text("The total is SNIS's FN001, which understates it"), False)


class Scale(Section):
    limits_pct: list[Share] = key(Text("Limits of the quality bands"), min_length=1)
    incentives_pct: list[Change] = key(Text("Incentive of each band"))

    @model_validator(mode="after")
    def _aligned(self) -> Self:
        require_rising("limits_pct", self.limits_pct)
        require_length("incentives_pct", self.incentives_pct, len(self.limits_pct) + 1, per=Text("band"))
        return self


class Treatment(Section):
    treated_pct: Share = key(Text("Sewage treated, of that collected"))
    bod_removal_pct: Share = key(Text("BOD removed"))


class Quality(Treatment):
    sewer_revenue_pct: Share | None = key(Text("Sewer's share of revenue"), None)
    treated_scale: Scale = Scale(limits_pct=[40, 80, 85, 90], incentives_pct=[-2, -1, 0, 1, 2])
    bod_scale: Scale = Scale(limits_pct=[30, 60, 70, 80], incentives_pct=[-1, -0.5, 0, 0.5, 1])


class Cva(Section):
    selic_pct_month: list[Change] = key(Text("SELIC of each month"), min_length=1, max_length=36)
    spent_brl: dict[str, list[Amount]] = key(Text("Spent each month"), min_length=1)
    estimated_brl: dict[str, list[Amount]] = key(Text("Estimated for each month"), {})

    @model_validator(mode="after")
    def _aligned(self) -> Self:
        require_known("estimated_brl", self.estimated_brl, self.spent_brl, Text("in `spent_brl`"))
        for name in ("spent_brl", "estimated_brl"):
            for item, months in getattr(self, name).items():
                require_length(
                    f"{name}.{item}", months, len(self.selic_pct_month), per=Text("month of SELIC")
                )
        return self


class Adjustment(Treatment):
    parcela_a_index_pct: dict[str, Change] = key(Text("Price index of the year"))
    fees_index_pct: Change = key(Text("Index of the fixed fees"))
    parcela_b_index_pct: Change = key(Text("Index of Parcela B"))
    cva: Cva | None = None
