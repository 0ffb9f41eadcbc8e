"""The numbers that describe a water system, each with its symbol, unit and valid range.

One name serves everywhere: as a key of a system's TOML file and of the `[losses]` settings, as a
column of the overrides table, and as a column of the published `loss_inputs`.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from pydantic import Field, ValidationInfo, field_validator

from cavalete.documents.text import Text
from cavalete.models import Model

# The year of the reais in the guide's tables.
GUIDE_PRICE_YEAR = 2019


@dataclass(frozen=True)
class Quantity:
    """What a key means, and the values that it can take."""

    label: Text
    unit: str
    symbol: str
    low: float
    high: float
    above: bool

    @property
    def valid_range(self) -> str:
        if self.above:
            return f"above {self.low:g} and at most {self.high:g}"
        return f"from {self.low:g} to {self.high:g}"

    def admits(self, value: float) -> bool:
        return (value > self.low if self.above else value >= self.low) and value <= self.high


def key(
    default: Any, en: str, pt: str, unit: str = "", symbol: str = "", *, high: float, low: float | None = None
) -> Any:
    """A numeric key. Without `low`, it must be above zero."""
    quantity = Quantity(Text(en, pt), unit, symbol, low or 0, high, above=low is None)
    field = Field(default, description=f"{en}{f' ({unit})' if unit else ''}: {quantity.valid_range}.")
    field.metadata.append(quantity)
    return field


def quantities(model: type[Model]) -> dict[str, Quantity]:
    """The numeric keys of a model, in their order."""
    fields = model.model_fields.items()
    return {name: item for name, field in fields for item in field.metadata if isinstance(item, Quantity)}


class Ranged(Model):
    """A table whose numeric keys refuse anything but a number in their range, and say the range."""

    @field_validator("*", mode="before")
    @classmethod
    def _within_range(cls, value: Any, info: ValidationInfo) -> Any:
        quantity = quantities(cls).get(info.field_name or "")
        if quantity and value is not None:
            if isinstance(value, bool) or not isinstance(value, int | float):
                raise ValueError(f"it must be a number without quotes, {quantity.valid_range}")
            if not quantity.admits(value):
                raise ValueError(f"it must be {quantity.valid_range} {quantity.unit}".rstrip())
        return value


# fmt: off
class Assumptions(Ranged):
    """What the guide takes to be the same in the whole country."""

    submetering_pct: float = key(12.0, "Today's submetering", "Submedição atual", "%", "ℓ_sub0", low=0,
        high=60)
    unavoidable_submetering_pct: float = key(
        4.0, "Submetering of new meters", "Submedição inevitável", "%", "ℓ_inevit", low=0, high=40)
    meter_drift_pct_year: float = key(
        1.0, "Yearly loss of meter accuracy", "Perda anual de precisão dos hidrômetros", "%/year", "s",
        high=20)
    net_tariff_pct: float = key(
        65.0, "Share of the tariff left after taxes", "Parte da tarifa livre de impostos", "%", "f_tx",
        high=100)
    frauds_per_1000: float = key(
        3.0, "Frauds found per 1,000 connections inspected",
        "Fraudes detectadas por 1.000 ligações pesquisadas", "", "f_pd", low=0, high=500)
    inspected_pct_year: float = key(
        0.7, "Connections inspected for fraud", "Ligações pesquisadas para fraude", "%/year", "n_p", low=0,
        high=100)
    undetected_fraud_ratio: float = key(
        0.05, "Frauds missed for each one found", "Fraudes não detectadas por fraude detectada", "", "t_ex",
        low=0, high=1)
    fraud_consumption_factor: float = key(
        1.5, "Consumption of a fraudulent connection over a regular one's", "Fator de irregularidade", "",
        "f_i", high=20)
    fraud_months: float = key(
        6.0, "Months of the year that a fraud runs before it is found", "Duração média da fraude detectada",
        "months", "D_mf", low=0, high=12)
    clandestine_pct: float = key(
        0.25, "Clandestine use, as a share of the metered volume",
        "Uso clandestino, em relação ao volume medido", "%", low=0, high=200)
    discount_rate_pct: float = key(7.0, "Rate of return", "Taxa de retorno", "%/year", "r", high=50)
    peak_factor: float = key(1.2, "Daily peak factor", "Fator de ponta diário", "", "k₁, f_p", low=1, high=5)
    soonest_expansion_years: float = key(
        1.0, "Soonest that an overdue expansion is built", "Prazo mínimo até a expansão", "years", low=0,
        high=10)
    assumed_gad: float = key(
        0.5, "Demand over capacity (GAD) where it is not known", "GAD adotado onde não é conhecido",
        high=1000)
    bdi_pct: float = key(
        31.9, "Overheads on construction prices (BDI)", "Benefícios e despesas indiretas (BDI)", "%", "BDI",
        low=0, high=200)
    night_work_factor: float = key(
        1.4, "Surcharge for surveying partly at night", "Fator de trabalho parcialmente noturno", "", "f_tpn",
        low=1, high=5)
    surveyed_service_m: float = key(
        0.0, "Service pipe surveyed per connection (20 applies eq. 94)",
        "Ramal pesquisado por ligação (20 aplica a eq. 94)", "m", "l_ramal", low=0, high=200)
    main_repair_m: float = key(
        2.5, "Main replaced per leak", "Rede substituída por vazamento", "m", "l_vaz_rede", low=0, high=200)
    service_repair_m: float = key(
        20.0, "Service pipe replaced per leak", "Ramal substituído por vazamento", "m", "l_vaz_ramal", low=0,
        high=200)
    main_leaks_per_km: float = key(
        1 / 15, "Leaks on mains per km", "Vazamentos em rede por km", "", "F_rede", low=0, high=100)
    service_leaks_per_km: float = key(
        0.4, "Leaks on service pipes per km of main", "Vazamentos em ramais por km de rede", "", "F_ramal",
        low=0, high=100)
    network_life_years: float = key(40.0, "Life of the network", "Vida útil da rede", "years", "z_i", low=5,
        high=150)
    extra_renewal_pct_year: float = key(
        1.0, "Renewal beyond the network's ageing", "Taxa adicional de reposição da rede", "%/year",
        "tx_adicional", low=0, high=20)
    trunk_factor: float = key(
        1.2, "Allowance for trunk mains and reservoirs", "Fator para adutoras e reservatórios", "", "f_g",
        low=1, high=5)
    fraud_deadline_years: float = key(
        3.0, "Time to bring fraud to its economic level", "Prazo para o controle de fraudes", "years",
        high=50)
    pressure_deadline_years: float = key(
        3.0, "Time to put pressure management in place", "Prazo para a gestão de pressões", "years", high=50)
    pressure_share_pct: float = key(
        0.0, "Share of the excess real losses that pressure management removes",
        "Parte do excesso de perdas reais eliminada pela gestão de pressões", "%", low=0, high=100)
    exponential_growth: bool = Field(default=False,
        description="Whether demand grows by eq. 64 in place of eq. 61.")
    expansion_curve: Literal["published", "refitted"] = Field(
        default="published",
        description="k and b as in Table 27, or refitted from Table 26 with its largest size mended.")


class Measurements(Ranged):
    """What differs from one system to the next. A value that is left out is derived where it can be."""

    connections: float | None = key(None, "Active connections", "Ligações ativas", "", "N_ati", high=1e8)
    total_connections: float | None = key(None, "Connections, active or not", "Ligações totais", "", "N_tot",
        high=1e8)
    mains_km: float | None = key(None, "Length of the network", "Extensão da rede", "km", "M", high=1e6)
    supplied_m3_year: float | None = key(
        None, "Water produced or imported, less exports", "Água produzida ou importada, menos a exportada",
        "m³/year", "Q_p", high=1e11)
    metered_m3_year: float | None = key(
        None, "Consumption that is metered or estimated", "Consumo medido ou estimado", "m³/year", "Q_m",
        high=1e11)
    estimated_m3_year: float | None = key(
        None, "The part of that consumption that is estimated", "Parte estimada desse consumo", "m³/year",
        low=0, high=1e11)
    service_m3_year: float | None = key(
        None, "Authorised use that is not billed", "Volume de serviço", "m³/year", low=0, high=1e11)
    tariff_brl_m3: float | None = key(
        None, "Water and sewer revenue per m³ of water", "Receita de água e esgoto por m³ de água", "R$/m³",
        high=1e4)
    net_tariff_brl_m3: float | None = key(None, "Tariff net of taxes", "Tarifa líquida", "R$/m³", "T",
        high=1e4)
    production_cost_brl_m3: float | None = key(
        None, "Variable cost of production", "Custo variável de produção", "R$/m³", "C_prod", high=1e4)
    current_l_conn_day: float | None = key(
        None, "Today's losses", "Perdas atuais", "l/conn/day", "IN051", low=0, high=1e6)
    current_pct: float | None = key(
        None, "Today's losses, of the water distributed", "Perdas atuais na distribuição", "%", "IN049",
        low=0, high=99.9)
    linear_losses_m3_km_day: float | None = key(
        None, "Today's losses per km", "Perdas lineares atuais", "m³/km/day", "IN050", low=0, high=1e5)
    reported_real_pct: float | None = key(
        None, "Real losses as a reported share of all losses", "Parte das perdas declarada como real", "%",
        low=0, high=100)
    people_per_connection: float | None = key(
        None, "People per connection", "Pessoas por ligação", "", "p", high=1000)
    through_meters_l_person_day: float | None = key(
        None, "Water through the meters, per person", "Água que passa pelos hidrômetros, por pessoa",
        "l/person/day", "c_cH", high=1e4)
    consumption_l_person_day: float | None = key(
        None, "True consumption per person", "Consumo efetivo por pessoa", "l/person/day", "c_c", high=1e4)
    through_meters_l_conn_day: float | None = key(
        None, "Water through the meters", "Água que passa pelos hidrômetros", "l/conn/day", "c_cH·p",
        high=1e6)
    consumption_m3_year: float | None = key(None, "True consumption", "Consumo efetivo", "m³/year", "Q_c",
        high=1e11)
    consumption_l_conn_day: float | None = key(
        None, "True consumption per connection", "Consumo efetivo por ligação", "l/conn/day", "c_c·p",
        high=1e6)
    mains_km_conn: float | None = key(None, "Network per connection", "Rede por ligação", "km/conn", "D",
        high=10)
    meter_price_brl: float | None = key(
        None, "Price of supplying and fitting a meter, before BDI", "Preço do hidrômetro instalado, sem BDI",
        "R$", high=1e6)
    meter_cost_brl: float | None = key(
        None, "Cost of replacing a meter", "Custo de substituição de um hidrômetro", "R$", "H", high=1e6)
    inspection_cost_brl: float | None = key(
        None, "Cost of inspecting a connection for fraud", "Custo de pesquisar uma ligação", "R$", "c_pl",
        high=1e5)
    fraud_fine_brl: float | None = key(None, "Fine per fraud found", "Multa por fraude", "R$", "M_f", low=0,
        high=1e7)
    gad: float | None = key(
        None, "Demand over production capacity (GAD)", "Grau de atendimento da demanda (GAD)", "", "GAD",
        high=1000)
    capacity_m3_day: float | None = key(
        None, "Production capacity", "Capacidade instalada de produção", "m³/day", "C_inst", high=1e9)
    capacity_ratio: float | None = key(
        None, "Capacity over peak consumption", "Capacidade em relação ao consumo de ponta", "", "E",
        high=1e4)
    growth_pct_year: float | None = key(None, "Growth of demand", "Crescimento da demanda", "%/year", "G",
        high=30)
    expansion_period_years: float | None = key(
        None, "Years that an expansion serves", "Período de projeto da expansão", "years", "z_exp", low=1,
        high=100)
    resilience_factor: float | None = key(
        None, "Allowance for droughts", "Fator de resiliência", "", "f_r", low=1, high=5)
    expansion_k_brl: float | None = key(
        None, "Cost coefficient of an expansion", "Coeficiente de custo da expansão", "R$", "k", high=1e9)
    expansion_b: float | None = key(None, "Economy of scale", "Fator de economia de escala", "", "b", low=0,
        high=1.5)
    expansion_project_brl: float | None = key(
        None, "Cost of a known expansion project, in place of k and b",
        "Custo de um projeto de expansão conhecido, em lugar de k e b", "R$", "F_exp", low=0, high=1e12)
    expansion_in_years: float | None = key(
        None, "Time to an expansion whose date is fixed", "Tempo até uma expansão com data marcada", "years",
        "t", low=0, high=200)
    background_leakage_m3_km_day: float | None = key(
        None, "Background and reported leakage", "Perdas de base e vazamentos reportados", "m³/km/day", "α",
        low=0, high=1e4)
    unreported_leakage_m3_km_day: float | None = key(
        None, "Yearly rise of unreported leakage", "Aumento anual dos vazamentos não reportados", "m³/km/day",
        "β", high=1e5)
    survey_price_brl_km: float | None = key(
        None, "Price of a daytime survey, before BDI", "Preço da pesquisa diurna, sem BDI", "R$/km",
        "C_topografia", low=0, high=1e6)
    main_price_brl_m: float | None = key(
        None, "Price of laying a main, before BDI", "Preço de reposição da rede, sem BDI", "R$/m", "C_repo",
        low=0, high=1e5)
    service_price_brl_m: float | None = key(
        None, "Price of laying a service pipe, before BDI", "Preço de reposição do ramal, sem BDI", "R$/m",
        "C_ramal", low=0, high=1e5)
    survey_cost_brl_km: float | None = key(
        None, "Cost of searching for leaks", "Custo de pesquisa de vazamentos", "R$/km", "C_pesquisa", low=0,
        high=1e7)
    repair_cost_brl_km: float | None = key(
        None, "Cost of repairing leaks", "Custo de reparação de vazamentos", "R$/km", "C_reparação", low=0,
        high=1e7)
    management_cost_brl_km: float | None = key(
        None, "Cost of managing losses", "Custo de gestão de perdas", "R$/km", "C_gestão", low=0, high=1e7)
    renewal_cost_brl_km: float | None = key(
        None, "Yearly cost of renewing the network", "Custo anualizado de conservação e reposição", "R$/km",
        "C_cra", low=0, high=1e7)
    control_cost_brl_km: float | None = key(
        None, "Cost of controlling real losses", "Custo de controle de perdas reais", "R$/km", "C_prrr",
        high=1e7)
    network_age_years: float | None = key(
        None, "Mean age of the network", "Idade média da rede", "years", "I_M", high=100)
# fmt: on


QUANTITIES = quantities(Measurements) | quantities(Assumptions)

# Things that can be given in several ways, each way being some keys. Only one way may be used.
ALTERNATIVES = (
    (("gad",), ("capacity_m3_day",), ("capacity_ratio",), ("expansion_in_years",)),
    (("tariff_brl_m3",), ("net_tariff_brl_m3",)),
    (("meter_price_brl",), ("meter_cost_brl",)),
    (("through_meters_l_person_day",), ("through_meters_l_conn_day",)),
    (("consumption_l_person_day",), ("consumption_l_conn_day",)),
    (("expansion_k_brl", "expansion_b"), ("expansion_project_brl",)),
    (("survey_price_brl_km",), ("survey_cost_brl_km",)),
    (
        (
            *("survey_price_brl_km", "main_price_brl_m", "service_price_brl_m", "survey_cost_brl_km"),
            *("repair_cost_brl_km", "management_cost_brl_km", "renewal_cost_brl_km"),
        ),
        ("control_cost_brl_km",),
    ),
)
CONFLICT = "`{}` and `{}` are two ways of giving the same thing"


def conflict(given: Iterable[str]) -> tuple[str, str] | None:
    """Two of the keys that exclude each other, if any do."""
    names = set(given)
    for ways in ALTERNATIVES:
        used = [found[0] for way in ways if (found := [name for name in way if name in names])]
        if len(used) > 1:
            return used[0], used[1]
    return None
