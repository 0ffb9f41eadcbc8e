"""What reaching the loss targets would save, and by when."""

from cavalete.documents.text import Text
from cavalete.losses.tables.levels import IDENTITY, KEY, METER_LIFE, PER_CONNECTION, column
from cavalete.schema import ACRONYM, INPUT_GRADE, MUNICIPALITY_CODE, PROVIDER_CODE, STATE, Column, Table

# fmt: off
SPLIT_SOURCE = Column(
    "split_source",
    Text("Source of the split into real and apparent losses",
        "Origem da divisão entre perdas reais e aparentes"),
    values={
        "reported": Text("As the provider reports it", "Informada pelo prestador"),
        "assumed": Text("The guide's apparent losses; the rest is real",
            "Perdas aparentes do guia; o restante é real"),
        "all_apparent": Text(
            "The guide's apparent losses exceed the total, so all of it is apparent",
            "As perdas aparentes do guia superam o total, que é tomado como aparente"),
    },
)
LOSSES = column("losses_m3_year", "Today's losses", "Perdas atuais", "m³/year")
AMOUNTS = (
    LOSSES,
    column("saving_m3_year", "Losses above the target", "Perdas acima da meta", "m³/year"),
    column("apparent_saving_m3_year", "Water that would be billed", "Água que passaria a ser faturada",
           "m³/year"),
    column("real_saving_m3_year", "Water that would no longer leak", "Água que deixaria de vazar", "m³/year"),
    column("revenue_gain_brl_year", "Revenue recovered", "Receita recuperada", "R$/year"),
    column("production_saving_brl_year", "Production avoided", "Produção evitada", "R$/year"),
    column("expansion_saving_brl_year", "Expansion deferred", "Expansão adiada", "R$/year"),
    column("extra_meters_brl_year", "Further spending on meters", "Gasto adicional com hidrômetros",
           "R$/year"),
    column("extra_control_brl_year", "Further spending on leak control",
           "Gasto adicional com controle de vazamentos", "R$/year"),
    column("saving_brl_year", "Net saving", "Economia líquida", "R$/year"),
)
LOSS_SAVINGS = Table(
    "loss_savings",
    Text("Savings from reaching the loss target", "Economia ao atingir a meta de perdas"),
    Text(
        "The water and the reais a year that each municipality would save at its target, and its place in "
        "the guide's order of priority. Zero where it already meets the target; empty where it has none.",
        "A água e os reais por ano que cada município economizaria na meta, e sua posição na ordem de "
        "prioridade do guia. Zero onde a meta já é atendida; vazio onde não há meta."),
    KEY,
    (
        *IDENTITY, PROVIDER_CODE, ACRONYM, SPLIT_SOURCE,
        column("current_apparent_l_conn_day", "Today's apparent losses", "Perdas aparentes atuais",
               PER_CONNECTION),
        column("current_real_l_conn_day", "Today's real losses", "Perdas reais atuais", PER_CONNECTION),
        column("apparent_cut_l_conn_day", "Cut in apparent losses", "Redução das perdas aparentes",
               PER_CONNECTION),
        column("real_cut_l_conn_day", "Cut in real losses", "Redução das perdas reais", PER_CONNECTION),
        *AMOUNTS,
        column("real_priority_brl_point", "Least cost per point of the real 5% plateau (eq. 85)",
               "Custo mínimo por ponto do patamar real de 5% (eq. 85)", "R$/point"),
        column("real_priority_rank", "Priority for real losses", "Prioridade nas perdas reais"),
        column("apparent_priority_brl_point", "Largest surplus per point of the apparent 5% plateau (eq. 86)",
               "Excedente máximo por ponto do patamar aparente de 5% (eq. 86)", "R$/point"),
        column("apparent_priority_rank", "Priority for apparent losses", "Prioridade nas perdas aparentes"),
        INPUT_GRADE,
    ),
)
COUNTS = (
    column("municipalities", "Municipalities", "Municípios"),
    column("municipalities_with_result", "Municipalities with a target", "Municípios com meta"),
    column("municipalities_above_target", "Municipalities above their target", "Municípios acima da meta"),
    column("municipalities_with_reported_split", "Municipalities whose split is reported",
           "Municípios com divisão informada"),
)
DOUBTFUL = (
    column("doubtful_saving_m3_year", "Losses above the target, on data of grade C or D",
           "Perdas acima da meta, com dados de nota C ou D", "m³/year"),
    column("doubtful_saving_brl_year", "Net saving, on data of grade C or D",
           "Economia líquida, com dados de nota C ou D", "R$/year"),
)
PROVIDER_LOSS_SAVINGS = Table(
    "provider_loss_savings",
    Text("Savings by provider", "Economia por prestador"),
    Text("The savings of the municipalities that have a target, added up by their main water provider.",
         "A economia dos municípios com meta, somada por prestador principal de água."),
    ("provider_code",),
    (PROVIDER_CODE, ACRONYM, *COUNTS, *AMOUNTS, *DOUBTFUL),
)
STATE_LOSS_SAVINGS = Table(
    "state_loss_savings",
    Text("Savings by state", "Economia por estado"),
    Text("The savings of the municipalities that have a target, added up by state.",
         "A economia dos municípios com meta, somada por estado."),
    ("state",),
    (STATE, *COUNTS, *AMOUNTS, *DOUBTFUL),
)
WATER_BALANCE = Table(
    "water_balance",
    Text("Water balance", "Balanço hídrico"),
    Text("The IWA water balance of each municipality, net of exports, and its balance of frauds.",
         "O balanço hídrico da IWA de cada município, sem a água exportada, e seu balanço de fraudes."),
    KEY,
    (
        *IDENTITY, SPLIT_SOURCE,
        column("system_input_m3_year", "System input", "Água entrada no sistema", "m³/year"),
        column("authorised_m3_year", "Authorised consumption", "Consumo autorizado", "m³/year"),
        column("billed_m3_year", "Billed consumption", "Consumo autorizado faturado", "m³/year"),
        column("billed_metered_m3_year", "Billed and metered", "Consumo faturado medido", "m³/year"),
        column("billed_unmetered_m3_year", "Billed and not metered", "Consumo faturado não medido",
               "m³/year"),
        column("unbilled_authorised_m3_year", "Authorised and not billed", "Consumo autorizado não faturado",
               "m³/year"),
        LOSSES,
        column("apparent_m3_year", "Apparent losses", "Perdas aparentes", "m³/year"),
        column("unauthorised_m3_year", "Unauthorised use", "Uso não autorizado", "m³/year"),
        column("meter_error_m3_year", "Meter errors", "Erros de medição", "m³/year"),
        column("real_m3_year", "Real losses", "Perdas reais", "m³/year"),
        column("non_revenue_m3_year", "Non-revenue water", "Água não faturada", "m³/year"),
        column("frauds", "Connections with a fraud", "Ligações com fraude"),
        column("frauds_found", "Frauds inspected and found", "Fraudes pesquisadas e detectadas"),
        column("frauds_missed", "Frauds inspected and missed", "Fraudes pesquisadas e não detectadas"),
        column("frauds_detectable_elsewhere", "Frauds not inspected, detectable",
               "Fraudes não pesquisadas, detectáveis"),
        column("frauds_undetectable_elsewhere", "Frauds not inspected, undetectable",
               "Fraudes não pesquisadas, não detectáveis"),
    ),
)
LOSS_DEADLINES = Table(
    "loss_deadlines",
    Text("Deadlines and renewal rates", "Prazos e taxas de reposição"),
    Text(
        "How fast each municipality should renew meters and network, how long its target takes, and its gaps "
        "to the legal targets. A positive gap is a shortfall.",
        "O ritmo de reposição de hidrômetros e de rede de cada município, o prazo da sua meta e a distância "
        "às metas legais. Distância positiva indica descumprimento."),
    KEY,
    (
        *IDENTITY, METER_LIFE,
        column("meter_renewal_pct_year", "Economic rate of meter renewal",
               "Taxa ótima de reposição de hidrômetros", "%/year"),
        column("meters_per_year", "Meters to replace each year", "Hidrômetros a trocar por ano"),
        column("meter_transition_years", "Time to reach the economic submetering",
               "Prazo para a submedição ótima", "years"),
        column("network_renewal_pct_year", "Network renewal that holds its age",
               "Reposição de rede que mantém sua idade", "%/year"),
        column("network_renewal_km_year", "Network to renew each year", "Rede a repor por ano", "km/year"),
        column("network_transition_years", "Time to reach the economic real losses",
               "Prazo para as perdas reais ótimas", "years"),
        column("transition_renewal_pct_year", "Network renewal during the transition",
               "Reposição de rede na transição", "%/year"),
        column("transition_renewal_km_year", "Network to renew each year of the transition",
               "Rede a repor por ano de transição", "km/year"),
        column("years_to_target", "Time to reach the target", "Prazo para atingir a meta", "years"),
        column("national_mean_l_conn_day", "National IN051 behind the legal limit",
               "IN051 nacional que baliza o limite legal", PER_CONNECTION),
        column("national_mean_pct", "National IN049 behind the legal limit",
               "IN049 nacional que baliza o limite legal", "%"),
        column("years_over_legal_limit", "Years of the path above a legal limit",
               "Anos da trajetória acima de um limite legal", "years"),
        column("final_legal_gap_l_conn_day", "Gap to the legal IN051 at the end of the path",
               "Distância ao IN051 legal no fim da trajetória", PER_CONNECTION),
        column("final_legal_gap_points", "Gap to the legal IN049 at the end of the path",
               "Distância ao IN049 legal no fim da trajetória", "points"),
        column("water_coverage_gap_points", "Gap from IN055 to the legal water coverage",
               "Distância do IN055 à meta legal de água", "points"),
        column("sewer_collection_gap_points", "Gap from IN056 to the legal sewage collection",
               "Distância do IN056 à meta legal de coleta", "points"),
        column("sewer_treatment_gap_points", "Gap from IN046 to the legal sewage treatment",
               "Distância do IN046 à meta legal de tratamento", "points"),
    ),
)
LOSS_PATH = Table(
    "loss_path",
    Text("Path to the loss target", "Trajetória até a meta de perdas"),
    Text(
        "Each municipality's losses year by year, from today's to its target, beside the limits of Portaria "
        "MDR 490/2021. A positive gap is above the limit.",
        "As perdas de cada município ano a ano, das atuais até a meta, ao lado dos limites da Portaria MDR "
        "490/2021. Distância positiva está acima do limite."),
    (*KEY, "path_year"),
    (
        MUNICIPALITY_CODE,
        column("path_year", "Year of the path", "Ano da trajetória"),
        column("apparent_l_conn_day", "Apparent losses", "Perdas aparentes", PER_CONNECTION),
        column("real_l_conn_day", "Real losses", "Perdas reais", PER_CONNECTION),
        column("losses_l_conn_day", "Losses (IN051)", "Perdas (IN051)", PER_CONNECTION),
        column("losses_pct", "Losses (IN049)", "Perdas (IN049)", "%"),
        column("legal_limit_l_conn_day", "Legal limit on IN051", "Limite legal do IN051", PER_CONNECTION),
        column("legal_limit_pct", "Legal limit on IN049", "Limite legal do IN049", "%"),
        column("legal_gap_l_conn_day", "Gap to the limit on IN051", "Distância ao limite do IN051",
               PER_CONNECTION),
        column("legal_gap_points", "Gap to the limit on IN049", "Distância ao limite do IN049", "points"),
    ),
)
