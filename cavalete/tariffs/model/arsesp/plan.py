"""The keys that set P0: the cost of capital and the business plan, in reais of the cycle's start."""

from typing import Literal, Self

from pydantic import Field, model_validator

from cavalete.documents.text import Text
from cavalete.keys import key
from cavalete.tariffs.model.keys import (
    Amount,
    Change,
    Life,
    PartShare,
    Positive,
    Section,
    Series,
    Share,
    Signed,
    require_length,
)

MIN_TREND_YEARS = 3


class Wacc(Section):
    risk_free_pct: Change = key(Text("Risk-free rate"), usual=(0.3, 30))
    market_premium_pct: Share = key(Text("Market risk premium"), usual=(0.5, 30))
    unlevered_beta: float = key(Text("Unlevered beta"), ge=0, le=10)
    beta_decimals: int = key(Text("Decimals of the levered beta"), 2, ge=1, le=10)
    country_risk_pct: Share = key(Text("Country risk premium"))
    credit_risk_pct: Share = key(Text("Credit risk premium"))
    debt_pct: PartShare = key(Text("Debt in the capital structure"), usual=(1, 100))
    inflation_pct: Change = key(Text("Inflation within the nominal rates"), usual=(0.2, 100))


class Residential(Section):
    population: Positive = key(Text("Population in the base year"))
    population_growth_pct: Series[Change] = key(Text("Population growth"))
    people_per_household: Positive = key(Text("People per household"))
    household_size_change_pct: Series[Change] = key(Text("Change in household size"), [0.0])
    water_units: Positive = key(Text("Residential water units"))
    sewer_units: Amount = key(Text("Residential sewer units"))
    water_coverage_pct: Series[Amount] | None = key(Text("Water coverage"), None, usual=(1.01, 100))
    sewer_coverage_pct: Series[Amount] | None = key(Text("Sewer coverage"), None, usual=(1.01, 100))
    connections_per_unit: Positive = key(Text("Connections per unit"), le=1)
    consumption_m3_month: Positive = key(Text("Mean residential consumption"))
    income_growth_pct: Series[Change] = key(Text("Growth of household income"), [0.0])
    income_elasticity: float = key(Text("Income elasticity"), 0.0, ge=-5, le=5)
    price_change_pct: Series[Change] = key(Text("Real change in tariffs"), [0.0])
    price_elasticity: float = key(Text("Price elasticity"), 0.0, ge=-5, le=0)
    return_pct: Share = key(Text("Return coefficient of sewage"), usual=(1.01, 100))


class Category(Section):
    water_m3: Series[Positive] | None = key(Text("Water, up to the base year"), None)
    sewer_m3: Series[Positive] | None = key(Text("Sewage, up to the base year"), None)
    connections: Series[Positive] | None = key(Text("Connections, up to the base year"), None)
    growth_pct: Series[Change] | None = key(Text("Growth, in place of the trend"), None)

    @model_validator(mode="after")
    def _projectable(self) -> Self:
        if not (self.water_m3 or self.sewer_m3):
            raise ValueError(Text("give `water_m3`, `sewer_m3` or both"))
        for name in ("water_m3", "sewer_m3", "connections"):
            if not self.growth_pct and 0 < len(getattr(self, name) or ()) < MIN_TREND_YEARS:
                raise ValueError(
                    Text("`{name}` needs {least} years for a trend. Add years, or `growth_pct`").format(
                        name=name, least=MIN_TREND_YEARS
                    )
                )
        return self


class Demand(Section):
    years: int = key(Text("Years projected"), 10, ge=1, le=50)
    other_uses_m3: Amount = key(Text("Own and special uses in the base year"))
    water_billed_pct: Positive = key(Text("Water billed over consumed"), 100.0)
    sewer_billed_pct: Positive = key(Text("Sewage billed over collected"), 100.0)
    residential: Residential
    categories: dict[str, Category] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _one_residential(self) -> Self:
        if "residential" in self.categories:
            raise ValueError(Text("`categories.residential` belongs in `[demand.residential]`"))
        return self


class Opex(Section):
    cost_brl: Amount = key(Text("Cost in the base year"))
    driver: Literal["fixed", "connections", "production", "sewage", "billed"] = key(
        Text("What the cost grows with")
    )
    extra_brl: Series[Signed] = key(Text("Further cost in each year"), [0.0])


class OtherRevenue(Section):
    revenue_brl: Series[Amount] = key(Text("Other revenue in each year"))


class AssetBase(Section):
    appraised_brl: Amount = key(Text("Net assets in the appraisal"))
    appraisal_index_pct: Change = key(Text("Inflation since the appraisal"), 0.0)
    interim_capex_brl: Amount = key(Text("Investment since the appraisal"), 0.0)
    interim_depreciation_brl: Amount = key(Text("Depreciation since the appraisal"), 0.0)
    remaining_life_years: Life = key(Text("Remaining life of the assets"))
    new_life_years: Life = key(Text("Life of new assets"))
    book_value_brl: Amount = key(Text("Net book value"))
    book_remaining_life_years: Life = key(Text("Remaining life in the books"))
    book_new_life_years: Life = key(Text("Life of new assets in the books"))
    capex_brl: Series[Amount] = key(Text("Investment plan, CAPEX"))


class WorkingCapital(Section):
    receivables_brl: Amount = key(Text("Accounts receivable"))
    inventories_brl: Amount = key(Text("Inventories"))
    payables_brl: Amount = key(Text("Accounts payable"))


class LastCycle(Section):
    investment_excess_brl: Amount = key(Text("Revenue from works not done"), 0.0)
    logged_up_brl: Amount = key(Text("Investment logged up"), 0.0)
    logged_up_life_years: Life | None = key(Text("Remaining life of it"), None)
    revenue_variation_brl: Signed = key(Text("Revenue variation to recover"), 0.0)
    gross_up: bool = key(Text("Tariffs also raise the income tax on that variation"), True)

    @model_validator(mode="after")
    def _has_life(self) -> Self:
        if self.logged_up_brl and not self.logged_up_life_years:
            raise ValueError(Text("`logged_up_life_years` is missing. Add it"))
        return self


class Aging(Section):
    revenue_pct: Share = key(Text("Share of revenue"))
    unpaid_pct: Series[Share] = key(Text("Unpaid, by months overdue"))


class BadDebt(Section):
    aging: dict[str, Aging] = key(Text("Aging"), min_length=1)
    stable_months: int = key(Text("Last months taken as stable"), 6, ge=1, le=120)
    invoice_tax_pct: PartShare = key(Text("Taxes shown on the bill"))
    recovered_pct: Share = key(Text("Recovered by collectors, PRS"))
    collector_fee_pct: Share = key(Text("Collectors' fee, PS"))
    yearly_cut_pct: PartShare = key(Text("Yearly cut in bad debt"), 0.0)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if abs((shares := sum(each.revenue_pct for each in self.aging.values())) - 100) > 0.5:
            raise ValueError(
                Text("the `revenue_pct` of `aging` add up to {shares:g}, and should to 100").format(
                    shares=shares
                )
            )
        for name, each in self.aging.items():
            if 1 < len(each.unpaid_pct) < self.stable_months:
                require_length(
                    f"aging.{name}.unpaid_pct", each.unpaid_pct, self.stable_months, per=Text("stable month")
                )
        return self


class Efficiency(Section):
    opex_gain_pct_year: float | None = key(Text("Yearly cut in OPEX"), None, ge=-20, le=20)
    x_pct: float | None = key(Text("Fator X, if set elsewhere"), None, ge=-50, le=50)
    x_cap_pct: float = key(Text("Cap on Fator X"), 2.0, ge=0, le=50)

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        self.require_one("opex_gain_pct_year", "x_pct")
        return self
