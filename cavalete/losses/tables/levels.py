"""The economic level of losses, and the inputs behind it."""

from cavalete.documents.text import Text
from cavalete.losses.keys import QUANTITIES
from cavalete.losses.margins import Margins
from cavalete.schema import IBGE_CODE, INPUT_GRADE, MUNICIPALITY_CODE, NAME, STATE, Column, Table

KEY = ("municipality_code",)
IDENTITY = (MUNICIPALITY_CODE, IBGE_CODE, NAME, STATE)
PER_CONNECTION = "l/conn/day"


def column(name: str, en: str, pt: str, unit: str = "") -> Column:
    return Column(name, Text(en, pt), unit)


# fmt: off
CLASSES = {
    "1": Text("Far below the plateau (over-efficient)", "Sobre-eficiência"),
    "2": Text("Slightly below the plateau", "Ligeira sobre-eficiência"),
    "3": Text("On the economic plateau", "Patamar econômico"),
    "4": Text("Slightly above the plateau", "Ligeira ineficiência"),
    "5": Text("Far above the plateau (inefficient)", "Ineficiência"),
}
STATUSES = {
    "ok": Text("Both levels were found", "Os dois níveis foram calculados"),
    "apparent_only": Text("Only the level of apparent losses", "Apenas o nível de perdas aparentes"),
    "real_only": Text("Only the level of real losses", "Apenas o nível de perdas reais"),
    "no_result": Text("Neither level", "Nenhum dos níveis"),
}
REASONS = {
    "no_connections": Text("No active connections are reported", "Não há ligações ativas informadas"),
    "no_consumption": Text("No consumption is reported, net of exports",
        "Não há consumo informado, descontada a exportação"),
    "no_tariff": Text("No revenue is reported, so there is no tariff",
        "Não há receita informada, logo não há tarifa"),
    "no_meter_cost": Text("The cost of a meter is not known", "O custo do hidrômetro não é conhecido"),
    "surplus_not_positive": Text(
        "The tariff does not pay for the meters even at the optimum",
        "A tarifa não paga os hidrômetros nem no ótimo"),
    "no_network": Text("No length of network is reported", "Não há extensão de rede informada"),
    "no_supply": Text("No water is reported as produced or imported",
        "Não há água produzida ou importada informada"),
    "no_production_cost": Text(
        "No cost of chemicals, energy or imported water is reported",
        "Não há despesa informada com produtos químicos, energia ou água importada"),
    "no_control_cost": Text("The cost of controlling losses is not known",
        "O custo de controle de perdas não é conhecido"),
    "no_expansion_cost": Text(
        "The cost or the timing of an expansion is not known",
        "O custo ou o prazo da expansão não é conhecido"),
    "negative_losses": Text("More water is consumed than is supplied", "O consumo supera a água fornecida"),
    "no_leakage_coefficients": Text("α and β cannot be estimated", "Não é possível estimar α e β"),
    "pole_above_ceiling": Text(
        "Background leakage alone exceeds 95% of production",
        "Só as perdas de base já superam 95% da produção"),
}
FLAGS = {
    "capacity_assumed": Text("Production capacity is assumed", "A capacidade de produção é presumida"),
    "two_local_minima": Text(
        "The cost of real losses has a second, dearer minimum",
        "O custo das perdas reais tem um segundo mínimo, mais caro"),
    "plateau_at_ceiling": Text("The plateau reaches 95% of production", "O patamar chega a 95% da produção"),
    "below_background_leakage": Text(
        "Today's losses are below the leakage that the model takes as unavoidable, so one of the two is off",
        "As perdas atuais são menores que as que o modelo toma como inevitáveis, logo uma das duas erra"),
    "implausible_consumption": Text(
        "Consumption is under 20 or over 20,000 litres per connection a day: check the units",
        "O consumo é menor que 20 ou maior que 20.000 litros por ligação ao dia: confira as unidades"),
    "no_sewer_revenue": Text("The tariff is water's alone", "A tarifa considera apenas a água"),
    "sewer_revenue_scaled_up": Text(
        "Sewer revenue is scaled up from a small part of the people",
        "A receita de esgoto é extrapolada de uma pequena parte da população"),
    "water_share_assumed": Text(
        "Energy use is not reported, so all chemicals and energy count as water's",
        "Sem consumo de energia informado, produtos químicos e energia são atribuídos à água"),
    "water_own_costs": Text("Costs are those reported for water alone",
        "Os custos são os informados só para a água"),
    "absent_as_zero": Text("Some absent fields count as zero", "Alguns campos ausentes contam como zero"),
    "total_connections_assumed": Text(
        "Active connections stand for all connections", "As ligações ativas substituem as ligações totais"),
    "published_losses_differ": Text(
        "Today's losses come from the volumes and connections, since the published IN051 is far from them",
        "As perdas atuais vêm dos volumes e das ligações, pois o IN051 publicado está distante deles"),
    "reported_split_unsound": Text(
        "The reported real and apparent losses are not both positive or do not add up, and are not used",
        "As perdas reais e aparentes informadas não são ambas positivas ou não fecham, e não são usadas"),
    "partial_coverage": Text(
        "The data may cover only a part of the municipality",
        "Os dados podem cobrir apenas parte do município"),
}
POINTS = {
    "optimal": Text("optimum", "ótimo"),
    "lower_5": Text("lower edge of the 5% plateau", "limite inferior do patamar de 5%"),
    "lower_2_5": Text("lower edge of the 2.5% plateau", "limite inferior do patamar de 2,5%"),
    "upper_2_5": Text("upper edge of the 2.5% plateau", "limite superior do patamar de 2,5%"),
    "upper_5": Text("upper edge of the 5% plateau", "limite superior do patamar de 5%"),
}


def _points(pattern: str, en: str, pt: str, unit: str) -> list[Column]:
    return [column(pattern.format(name), f"{en}: {at.en}", f"{pt}: {at.pt}", unit) for name,
        at in POINTS.items()]


INPUT_LABELS = {name: quantity.label for name, quantity in QUANTITIES.items()} | {
    "exponential_growth": Text("Demand grows exponentially", "A demanda cresce exponencialmente")
}
UNCERTAIN_INPUTS = {name: INPUT_LABELS[name] for name in Margins.model_fields} | {
    "capacity_ratio": INPUT_LABELS["capacity_m3_day"]
}
CAPACITY_ASSUMED = column("capacity_assumed", "Capacity is assumed", "Capacidade presumida")
METER_LIFE = column("meter_life_years", "Economic life of a meter", "Vida útil econômica do hidrômetro",
    "years")
ECONOMIC_LOSSES = Table(
    "economic_losses",
    Text("Economic level of losses", "Nível econômico de perdas"),
    Text(
        "Each municipality's optimum, plateaus, target and class, by ProEESA's guide (2021). Where "
        "production capacity is assumed, the range over every capacity stands beside them. Money is in the "
        "year's reais.",
        "Ótimo, patamares, meta e classe de cada município, pelo guia do ProEESA (2021). Onde a capacidade "
        "de produção é presumida, acompanha a faixa para qualquer capacidade. Valores em reais do ano."),
    KEY,
    (
        *IDENTITY,
        Column("status", Text("Status", "Situação"), values=STATUSES),
        Column("reasons", Text("Why a result is missing", "Por que falta um resultado"), values=REASONS),
        Column("flags", Text("Caveats", "Ressalvas"), values=FLAGS),
        Column("performance_class", Text("Class", "Classe"), values=CLASSES),
        column("current_l_conn_day", "Today's losses (IN051)", "Perdas atuais (IN051)", PER_CONNECTION),
        column("target_l_conn_day", "Target", "Meta", PER_CONNECTION),
        *(each for each in _points("{}_l_conn_day", "All losses", "Perdas totais", PER_CONNECTION)
          if each.name != "upper_2_5_l_conn_day"),
        *_points("apparent_{}_l_conn_day", "Apparent losses", "Perdas aparentes", PER_CONNECTION),
        *_points("real_{}_l_conn_day", "Real losses", "Perdas reais", PER_CONNECTION),
        *_points("submetering_{}_pct", "Submetering", "Submedição", "%"),
        *_points("real_{}_pct", "Real losses, of production", "Perdas reais, da produção", "%"),
        CAPACITY_ASSUMED,
        column("real_optimal_min_l_conn_day", "Lowest real optimum at any capacity",
               "Menor ótimo real para qualquer capacidade", PER_CONNECTION),
        column("real_optimal_max_l_conn_day", "Highest real optimum at any capacity",
               "Maior ótimo real para qualquer capacidade", PER_CONNECTION),
        column("target_min_l_conn_day", "Lowest target at any capacity",
               "Menor meta para qualquer capacidade", PER_CONNECTION),
        column("target_max_l_conn_day", "Highest target at any capacity",
               "Maior meta para qualquer capacidade", PER_CONNECTION),
        Column("performance_class_min", Text("Lowest class at any capacity",
               "Menor classe para qualquer capacidade"),
               values=CLASSES),
        Column("performance_class_max", Text("Highest class at any capacity",
               "Maior classe para qualquer capacidade"),
               values=CLASSES),
        column("class_holds", "The class is the same at any capacity",
               "A classe é a mesma para qualquer capacidade"),
        Column("key_input", Text("The input most worth measuring", "O dado que mais vale medir"),
               values=UNCERTAIN_INPUTS),
        column("key_input_swing_l_conn_day", "How far it can move the target", "Quanto ele pode mover a meta",
               PER_CONNECTION),
        Column("next_input", Text("The next input worth measuring", "O segundo dado que mais vale medir"),
               values=UNCERTAIN_INPUTS),
        column("next_input_swing_l_conn_day", "How far the next one can move the target",
               "Quanto o segundo pode mover a meta", PER_CONNECTION),
        column("avoidable_optimal_pct", "Avoidable submetering at the optimum",
               "Submedição evitável no ótimo", "%"),
        column("submetering_optimal_l_conn_day", "Submetering at the optimum", "Submedição no ótimo",
               PER_CONNECTION),
        METER_LIFE,
        column("revenue_brl_year", "Net revenue at the optimum", "Receita líquida no ótimo", "R$/year"),
        column("meter_replacement_brl_year", "Meter replacement at the optimum",
               "Troca de hidrômetros no ótimo", "R$/year"),
        column("surplus_brl_year", "Surplus at the optimum", "Excedente no ótimo", "R$/year"),
        column("real_pole_pct", "Real losses that no searching removes",
               "Perdas reais que a pesquisa não elimina", "%"),
        column("years_to_expansion", "Time to the expansion, at the optimum",
               "Tempo até a expansão, no ótimo", "years"),
        column("expansion_m3_day", "Size of the expansion, at the optimum", "Volume de expansão, no ótimo",
               "m³/day"),
        column("expansion_works_brl", "Cost of the expansion, at the optimum", "Custo da expansão, no ótimo",
               "R$"),
        column("production_brl_year", "Cost of production at the optimum", "Custo de produção no ótimo",
               "R$/year"),
        column("expansion_brl_year", "Annualised cost of expansion at the optimum",
               "Custo anualizado de expansão no ótimo", "R$/year"),
        column("control_brl_year", "Cost of control at the optimum", "Custo de controle no ótimo", "R$/year"),
        column("real_cost_brl_year", "The three costs at the optimum", "Os três custos no ótimo", "R$/year"),
        INPUT_GRADE,
    ),
)

LOSS_INPUTS = Table(
    "loss_inputs",
    Text("Inputs of the loss model", "Dados de entrada do modelo de perdas"),
    Text(
        "Every input and intermediate value behind each municipality's economic level, and which were "
        "assumed or supplied by the user. Money is in the year's reais.",
        "Cada dado de entrada e valor intermediário do nível econômico de cada município, e quais foram "
        "presumidos ou informados pelo usuário. Valores em reais do ano."),
    KEY,
    (
        *IDENTITY,
        *(Column(name, quantity.label, quantity.unit) for name, quantity in QUANTITIES.items()),
        Column("exponential_growth", INPUT_LABELS["exponential_growth"]),
        column("current_fraud_l_conn_day", "Today's fraud", "Fraudes atuais", PER_CONNECTION),
        column("clandestine_l_conn_day", "Clandestine use", "Uso clandestino", PER_CONNECTION),
        column("fraud_return_brl", "Return on finding a fraud", "Retorno de detectar uma fraude", "R$"),
        column("economic_frauds_per_1000", "Economic level of fraud, per 1,000 connections",
               "Nível econômico de fraudes, por 1.000 ligações"),
        column("fraud_l_conn_day", "Fraud that the target allows", "Fraudes admitidas na meta",
               PER_CONNECTION),
        CAPACITY_ASSUMED,
        column("main_repair_brl", "Cost of repairing a leak on a main",
               "Custo de reparar um vazamento em rede", "R$"),
        column("service_repair_brl", "Cost of repairing a leak on a service pipe",
               "Custo de reparar um vazamento em ramal", "R$"),
        column("sewer_scaling", "People with water over people with sewers",
               "População com água sobre a com esgoto"),
        column("water_cost_share", "Water's share of chemicals and energy",
               "Parte da água em químicos e energia"),
        column("variable_cost_brl_year", "Water's chemicals, energy and imports",
               "Químicos, energia e importação de água", "R$/year"),
        column("price_factor", "IPCA of the year over 2019's", "IPCA do ano sobre o de 2019"),
        column("absent_as_zero", "Absent fields counted as zero", "Campos ausentes contados como zero"),
        Column("assumed", Text("Main inputs that are assumed", "Principais dados presumidos"),
               values=INPUT_LABELS),
        Column("supplied", Text("Inputs from the user's table", "Dados da tabela do usuário"),
               values=INPUT_LABELS),
    ),
)
