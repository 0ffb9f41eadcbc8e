"""The keys that set P0: the cost of capital and the business plan, in reais of the cycle's start."""

from typing import Literal, Self

from pydantic import Field, model_validator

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
    key,
    require_length,
)

MIN_TREND_YEARS = 3


class Wacc(Section):
    risk_free_pct: Change = key("Risk-free rate", "Taxa livre de risco")
    market_premium_pct: Share = key("Market risk premium", "Prêmio de risco de mercado")
    unlevered_beta: float = key("Unlevered beta", "Beta desalavancado", ge=0, le=10)
    beta_decimals: int = key(
        "Decimals of the levered beta", "Casas decimais do beta alavancado", 2, ge=1, le=10
    )
    country_risk_pct: Share = key("Country risk premium", "Prêmio de risco-país")
    credit_risk_pct: Share = key("Credit risk premium", "Prêmio de risco de crédito")
    debt_pct: PartShare = key("Debt in the capital structure", "Dívida na estrutura de capital")
    inflation_pct: Change = key("Inflation within the nominal rates", "Inflação contida nas taxas nominais")


class Residential(Section):
    population: Positive = key("Population in the base year", "População no ano-base")
    population_growth_pct: Series[Change] = key("Population growth", "Crescimento populacional")
    people_per_household: Positive = key("People per household", "Habitantes por domicílio")
    household_size_change_pct: Series[Change] = key(
        "Change in household size", "Variação do tamanho do domicílio", [0.0]
    )
    water_units: Positive = key("Residential water units", "Economias residenciais de água")
    sewer_units: Amount = key("Residential sewer units", "Economias residenciais de esgoto")
    water_coverage_pct: Series[Amount] | None = key("Water coverage", "Atendimento de água", None)
    sewer_coverage_pct: Series[Amount] | None = key("Sewer coverage", "Atendimento de esgoto", None)
    connections_per_unit: Positive = key("Connections per unit", "Ligações por economia", le=1)
    consumption_m3_month: Positive = key("Mean residential consumption", "Consumo médio residencial")
    income_growth_pct: Series[Change] = key(
        "Growth of household income", "Crescimento da renda familiar", [0.0]
    )
    income_elasticity: float = key("Income elasticity", "Elasticidade-renda", 0.0, ge=-5, le=5)
    price_change_pct: Series[Change] = key("Real change in tariffs", "Variação real das tarifas", [0.0])
    price_elasticity: float = key("Price elasticity", "Elasticidade-preço", 0.0, ge=-5, le=0)
    return_pct: Share = key("Return coefficient of sewage", "Coeficiente de retorno do esgoto")


class Category(Section):
    water_m3: Series[Positive] | None = key("Water, up to the base year", "Água, até o ano-base", None)
    sewer_m3: Series[Positive] | None = key("Sewage, up to the base year", "Esgoto, até o ano-base", None)
    connections: Series[Positive] | None = key(
        "Connections, up to the base year", "Ligações, até o ano-base", None
    )
    growth_pct: Series[Change] | None = key(
        "Growth, in place of the trend", "Crescimento, em vez da tendência", None
    )

    @model_validator(mode="after")
    def _projectable(self) -> Self:
        if not (self.water_m3 or self.sewer_m3):
            raise ValueError("give `water_m3`, `sewer_m3` or both")
        for name in ("water_m3", "sewer_m3", "connections"):
            if not self.growth_pct and 0 < len(getattr(self, name) or ()) < MIN_TREND_YEARS:
                raise ValueError(
                    f"`{name}` needs {MIN_TREND_YEARS} years for a trend. Add years, or `growth_pct`"
                )
        return self


class Demand(Section):
    years: int = key("Years projected", "Anos projetados", 10, ge=1, le=50)
    other_uses_m3: Amount = key(
        "Own and special uses in the base year", "Autoconsumo e uso especial no ano-base"
    )
    water_billed_pct: Positive = key("Water billed over consumed", "Água faturada sobre a consumida", 100.0)
    sewer_billed_pct: Positive = key(
        "Sewage billed over collected", "Esgoto faturado sobre o coletado", 100.0
    )
    residential: Residential
    categories: dict[str, Category] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _one_residential(self) -> Self:
        if "residential" in self.categories:
            raise ValueError("`categories.residential` belongs in `[demand.residential]`")
        return self


class Opex(Section):
    cost_brl: Amount = key("Cost in the base year", "Custo no ano-base")
    driver: Literal["fixed", "connections", "production", "sewage", "billed"] = key(
        "What the cost grows with", "Com o que o custo cresce"
    )
    extra_brl: Series[Signed] = key("Further cost in each year", "Custo adicional em cada ano", [0.0])


class AssetBase(Section):
    appraised_brl: Amount = key("Net assets in the appraisal", "Ativos líquidos no laudo")
    appraisal_index_pct: Change = key("Inflation since the appraisal", "Inflação desde o laudo", 0.0)
    interim_capex_brl: Amount = key("Investment since the appraisal", "Investimento desde o laudo", 0.0)
    interim_depreciation_brl: Amount = key(
        "Depreciation since the appraisal", "Depreciação desde o laudo", 0.0
    )
    remaining_life_years: Life = key("Remaining life of the assets", "Vida útil restante dos ativos")
    new_life_years: Life = key("Life of new assets", "Vida útil dos novos ativos")
    book_value_brl: Amount = key("Net book value", "Valor contábil líquido")
    book_remaining_life_years: Life = key("Remaining life in the books", "Vida contábil restante")
    book_new_life_years: Life = key("Life of new assets in the books", "Vida contábil dos novos ativos")
    capex_brl: Series[Amount] = key("Investment plan, CAPEX", "Plano de investimentos, CAPEX")


class WorkingCapital(Section):
    receivables_brl: Amount = key("Accounts receivable", "Contas a receber")
    inventories_brl: Amount = key("Inventories", "Estoques")
    payables_brl: Amount = key("Accounts payable", "Contas a pagar")


class LastCycle(Section):
    investment_excess_brl: Amount = key("Revenue from works not done", "Receita de obras não executadas", 0.0)
    logged_up_brl: Amount = key("Investment logged up", "Investimento reconhecido por logging-up", 0.0)
    logged_up_life_years: Life | None = key(
        "Remaining life of it", "Vida útil restante desse investimento", None
    )
    revenue_variation_brl: Signed = key(
        "Revenue variation to recover", "Variação de receita a recuperar", 0.0
    )

    @model_validator(mode="after")
    def _has_life(self) -> Self:
        if self.logged_up_brl and not self.logged_up_life_years:
            raise ValueError("`logged_up_life_years` is missing. Add it")
        return self


class Aging(Section):
    revenue_pct: Share = key("Share of revenue", "Participação na receita")
    unpaid_pct: Series[Share] = key("Unpaid, by months overdue", "Não pago, por meses de atraso")


class BadDebt(Section):
    aging: dict[str, Aging] = key("Aging", "Aging", min_length=1)
    stable_months: int = key(
        "Last months taken as stable", "Últimos meses tidos como estáveis", 6, ge=1, le=120
    )
    invoice_tax_pct: PartShare = key("Taxes shown on the bill", "Impostos destacados na fatura")
    recovered_pct: Share = key("Recovered by collectors, PRS", "Recuperado por cobradores, PRS")
    collector_fee_pct: Share = key("Collectors' fee, PS", "Remuneração dos cobradores, PS")
    yearly_cut_pct: PartShare = key("Yearly cut in bad debt", "Redução anual da inadimplência", 0.0)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if abs((shares := sum(each.revenue_pct for each in self.aging.values())) - 100) > 0.5:
            raise ValueError(f"the `revenue_pct` of `aging` add up to {shares:g}, and should to 100")
        for name, each in self.aging.items():
            if 1 < len(each.unpaid_pct) < self.stable_months:
                require_length(
                    f"aging.{name}.unpaid_pct", each.unpaid_pct, self.stable_months, per="stable month"
                )
        return self


class Efficiency(Section):
    opex_gain_pct_year: float | None = key("Yearly cut in OPEX", "Redução anual do OPEX", None, ge=-20, le=20)
    x_pct: float | None = key("Fator X, if set elsewhere", "Fator X, se dado", None, ge=-50, le=50)
    x_cap_pct: float = key("Cap on Fator X", "Limite do Fator X", 2.0, ge=0, le=50)

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        self.require_one("opex_gain_pct_year", "x_pct")
        return self
