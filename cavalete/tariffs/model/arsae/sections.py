"""The sections of a cost-of-service case."""

import datetime
from typing import Self

from pydantic import Field, model_validator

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
    key,
    require_known,
    require_length,
    require_rising,
)

MONTHS = 12
TAXES = "taxes"


class SupplierChange(Section):
    date: datetime.date = key("Last day at the old price", "Último dia ao preço antigo")
    change_pct: dict[str, Change] = key("Supplier's price change", "Reajuste do fornecedor")


class Supplier(Section):
    weights_pct: dict[str, Share] = key("Weight in the spending", "Peso na despesa")
    changes: list[SupplierChange] = Field(min_length=1)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if abs(sum(self.weights_pct.values()) - 100) > 0.5:
            raise ValueError(f"`weights_pct` add up to {sum(self.weights_pct.values()):g}, and should to 100")
        for place, change in enumerate(self.changes, 1):
            if change.change_pct.keys() != self.weights_pct.keys():
                raise ValueError(
                    f"`changes[{place}].change_pct` must name exactly {', '.join(self.weights_pct)}"
                )
        if (dates := [change.date for change in self.changes]) != sorted(dates):
            raise ValueError("`changes` must be in order of `date`")
        return self


class Cost(Section):
    cost_brl: Amount = key("Cost in the reference period", "Custo no período de referência")
    excluded_brl: Amount = key("Part that is not recognised here", "Parte não reconhecida neste item", 0.0)
    index_pct: Change | None = key("Price index", "Índice de preços", None)
    supplier: Supplier | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self.require_one("index_pct", "supplier")
        if self.excluded_brl > self.cost_brl:
            raise ValueError("`excluded_brl` is larger than `cost_brl`")
        return self


class ParcelaACost(Cost):
    loss_reducer: bool = key("Takes the loss reducer", "Sofre o redutor de perdas", False)


class Taxes(Section):
    revenue_pct: PartShare = key("Taxes on tariff revenue", "Impostos sobre a receita tarifária")
    conservation_pct: PartShare = key("Revenue set aside for watersheds", "Receita reservada às bacias")
    fees_brl: Amount = key("Inspection and other fixed fees", "Taxa de fiscalização e outras taxas fixas")


class History(Section):
    years: list[Year] = key("Years of the history", "Anos do histórico", min_length=2)
    water_m3: list[Positive] = key("Water metered", "Água medida")
    sewage_m3: list[Amount] = key("Sewage collected", "Esgoto coletado")
    treated_pct: list[Share] = key("Sewage treated, by year", "Esgoto tratado, por ano")
    bod_removal_pct: list[Share] = key("BOD removed, by year", "Remoção de DBO, por ano")
    costs_brl: list[Positive] = key(
        "Operating costs at constant prices", "Custos operacionais a preços constantes"
    )
    sewer_weight_pct: Amount = key("Weight of sewage in the output", "Peso do esgoto no produto")
    collection_weight_pct: Share = key(
        "Part of it earned by collection alone", "Parte devida só à coleta", 50.0
    )

    @model_validator(mode="after")
    def _aligned(self) -> Self:
        if self.years != list(range(self.years[0], self.years[0] + len(self.years))):
            raise ValueError("`years` must be consecutive, oldest first")
        for name in ("water_m3", "sewage_m3", "treated_pct", "bod_removal_pct", "costs_brl"):
            require_length(name, getattr(self, name), len(self.years), per="of `years`")
        return self


class Productivity(Section):
    history: History | None = None
    gain_pct_year: Change | None = key("Yearly productivity gain", "Ganho anual de produtividade", None)
    shared_pct: Share = key(
        "Part of the gain passed on to users", "Parte do ganho repassada aos usuários", 50.0
    )
    fp_pct: Change | None = key("Fator Produtividade, if set elsewhere", "Fator Produtividade, se dado", None)

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        self.require_one("history", "gain_pct_year")
        return self


class Capital(Section):
    investment_brl: Amount = key("Investment plan of the cycle", "Plano de investimentos do ciclo")
    investment_index_pct: Change = key("Price index of the plan", "Índice de preços do plano", 0.0)
    debt_service_brl: Series[Amount] = key("Debt service of the cycle", "Serviço da dívida do ciclo")
    discount_pct_year: Change = key("Inflation that discounts it", "Inflação que o desconta", 0.0)
    financial_balance_brl: Signed = key("Financial balance", "Saldo patrimonial financeiro")
    market_growth_pct: Change | None = key(
        "Market growth over the lag", "Crescimento do mercado na defasagem", None
    )
    market_growth_pct_year: Change | None = key("Yearly market growth", "Crescimento anual do mercado", None)

    @model_validator(mode="after")
    def _one_growth(self) -> Self:
        self.require_one("market_growth_pct", "market_growth_pct_year")
        return self


class Depreciation(Section):
    replacement_brl: Series[Amount] = key("Yearly spending on replacement", "Gasto anual com reposição")
    index_pct: Series[Change] = key("Price index of the replacement", "Índice de preços da reposição", [0.0])

    @model_validator(mode="after")
    def _aligned(self) -> Self:
        require_length("index_pct", self.index_pct, len(self.replacement_brl), 1, per="of `replacement_brl`")
        return self


class OtherRevenue(Section):
    revenue_brl: Amount = key("Revenue in the reference period", "Receita no período de referência")
    index_pct: Change | None = key("Price index", "Índice de preços", None)
    follows_tariffs: bool = key("Moves with RT", "Acompanha o RT", False)

    @model_validator(mode="after")
    def _one_index(self) -> Self:
        if self.follows_tariffs == (self.index_pct is not None):
            raise ValueError("give either `index_pct` or `follows_tariffs = true`")
        return self


class VerifiedRevenue(Section):
    total_brl: Positive | None = key("Verified revenue", "Receita verificada", None)
    billed_brl: Positive | None = key("Part of it that is billed today", "Parte hoje faturada", None)
    unbilled_categories: list[str] = key("Categories not billed today", "Categorias hoje não faturadas", [])


class Scale(Section):
    limits_pct: list[Share] = key(
        "Limits of the quality bands", "Limites das faixas de qualidade", min_length=1
    )
    incentives_pct: list[Change] = key("Incentive of each band", "Incentivo de cada faixa")

    @model_validator(mode="after")
    def _aligned(self) -> Self:
        require_rising("limits_pct", self.limits_pct)
        require_length("incentives_pct", self.incentives_pct, len(self.limits_pct) + 1, per="band")
        return self


class Treatment(Section):
    treated_pct: Share = key("Sewage treated, of that collected", "Esgoto tratado, do coletado")
    bod_removal_pct: Share = key("BOD removed", "Remoção de DBO")


class Quality(Treatment):
    sewer_revenue_pct: Share | None = key(
        "Sewer's share of revenue", "Participação do esgoto na receita", None
    )
    treated_scale: Scale = Scale(limits_pct=[40, 80, 85, 90], incentives_pct=[-2, -1, 0, 1, 2])
    bod_scale: Scale = Scale(limits_pct=[30, 60, 70, 80], incentives_pct=[-1, -0.5, 0, 0.5, 1])


class Cva(Section):
    selic_pct_month: list[Change] = key(
        "SELIC of each month", "SELIC de cada mês", min_length=1, max_length=36
    )
    spent_brl: dict[str, list[Amount]] = key("Spent each month", "Gasto em cada mês", min_length=1)
    estimated_brl: dict[str, list[Amount]] = key("Estimated for each month", "Estimado para cada mês", {})

    @model_validator(mode="after")
    def _aligned(self) -> Self:
        require_known("estimated_brl", self.estimated_brl, self.spent_brl, "in `spent_brl`")
        for name in ("spent_brl", "estimated_brl"):
            for item, months in getattr(self, name).items():
                require_length(f"{name}.{item}", months, len(self.selic_pct_month), per="month of SELIC")
        return self


class Adjustment(Treatment):
    parcela_a_index_pct: dict[str, Change] = key("Price index of the year", "Índice de preços do ano")
    fees_index_pct: Change = key("Index of the fixed fees", "Índice das taxas fixas")
    parcela_b_index_pct: Change = key("Index of Parcela B", "Índice da Parcela B")
    cva: Cva | None = None
