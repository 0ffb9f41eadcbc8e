"""The yearly tables behind Fator X: the DEA and the Törnqvist changes."""

from cavalete.documents.text import Text
from cavalete.schema import ACRONYM, INPUT_GRADE, PROVIDER_CODE, STATE, Column, Table

PROVIDER_NAME = Column("provider_name", Text("Provider", "Prestador"))
CAUSE = Column("cause", Text("Fields or formulas at fault", "Campos ou fórmulas com problema"))
SCORE = Column(
    "score", Text("Efficiency score (1 is the frontier)", "Escore de eficiência (1 é a fronteira)")
)
TFP_INDEX = Column(
    "tfp_index", Text("Productivity over last year's", "Produtividade sobre a do ano anterior")
)
TFP_CHANGE = Column("tfp_change_pct", Text("Change in productivity", "Variação da produtividade"), "%")
WEIGHT = Column(
    "weight",
    Text(
        "Weight in the year's mean (by default, 1,000 m³ billed)",
        "Peso na média do ano (por padrão, 1.000 m³ faturados)",
    ),
)
PEER_WEIGHT = Column("weight", Text("The peer's weight, λ", "Peso do par, λ"))
ROLE = Column(
    "role",
    Text("Role", "Papel"),
    values={"input": Text("Input", "Insumo"), "output": Text("Output", "Produto")},
)
FORMULA = Column("formula", Text("Formula on SNIS fields", "Fórmula com campos do SNIS"))
VARIABLE = Column(
    "variable",
    Text("Variable, as the settings name it", "Variável, com o nome dado nas configurações"),
    values={
        "staff": Text("Own staff", "Pessoal próprio"),
        "other_costs": Text("Other operating costs", "Outros custos operacionais"),
        "operating_costs": Text("Operating costs", "Despesas de exploração"),
        "assets": Text("Total assets", "Ativo total"),
        "water_connections": Text("Active water connections", "Ligações ativas de água"),
        "sewer_connections": Text("Active sewer connections", "Ligações ativas de esgoto"),
        "water_consumed": Text("Water consumed", "Água consumida"),
        "sewage_treated": Text("Sewage treated", "Esgoto tratado"),
        "water_billed": Text("Water billed", "Água faturada"),
        "sewage_billed": Text("Sewage billed", "Esgoto faturado"),
    },
)
VALUE = Column("value", Text("Value, in the unit of its fields", "Valor, na unidade de seus campos"))
SLACK = Column("slack", Text("Slack left after the radial step", "Folga restante após a redução radial"))
TARGET = Column("target", Text("Value on the frontier", "Valor na fronteira"))

DEA_STATUSES = {
    "ok": Text("Computed", "Calculado"),
    "not_reported": Text("Absent from the year's data", "Ausente dos dados do ano"),
    "missing_data": Text("A field is not reported", "Campo não informado"),
    "invalid_value": Text("A variable is negative or undefined", "Variável negativa ou indefinida"),
    "no_input": Text("Every input is zero", "Todos os insumos são zero"),
    "no_output": Text("Every output is zero", "Todos os produtos são zero"),
    "infeasible": Text("No mix of peers can be compared with it", "Nenhuma combinação de pares é comparável"),
}
STATUS = Text("Status", "Situação")

DEA_SCORES = Table(
    "dea_scores",
    Text("Efficiency scores", "Escores de eficiência"),
    Text(
        "The year's input-oriented DEA of the peer group: the share of its inputs that would do.",
        "A DEA do ano, orientada aos insumos: a fração dos insumos de cada companhia que bastaria.",
    ),
    ("provider_code",),
    (
        *(PROVIDER_CODE, ACRONYM, PROVIDER_NAME, STATE),
        *(Column("status", STATUS, values=DEA_STATUSES), CAUSE, SCORE, INPUT_GRADE),
    ),
)
DEA_VARIABLES = Table(
    "dea_variables",
    Text("Inputs and outputs of the DEA", "Insumos e produtos da DEA"),
    Text(
        "Each company's variables, with their slacks and their targets on the frontier.",
        "As variáveis de cada companhia, com suas folgas e suas metas na fronteira.",
    ),
    ("provider_code", "role", "variable"),
    (PROVIDER_CODE, ACRONYM, VARIABLE, ROLE, FORMULA, VALUE, SLACK, TARGET),
)
DEA_PEERS = Table(
    "dea_peers",
    Text("Efficient peers", "Pares eficientes"),
    Text(
        "The mix of frontier companies against which each is measured. An efficient one is its own peer.",
        "As companhias da fronteira com que cada uma é comparada. A eficiente é seu próprio par.",
    ),
    ("provider_code", "peer_code"),
    (
        PROVIDER_CODE,
        ACRONYM,
        Column("peer_code", Text("The peer's provider code", "Código do prestador par")),
        Column("peer_acronym", Text("The peer's acronym", "Sigla do par")),
        PEER_WEIGHT,
    ),
)
TFP = Table(
    "tfp",
    Text("Productivity change", "Variação da produtividade"),
    Text(
        "Each company's Törnqvist change in total factor productivity since last year, or why it has none.",
        "A variação da produtividade total dos fatores (Törnqvist) desde o ano anterior, ou por que não há.",
    ),
    ("provider_code",),
    (
        PROVIDER_CODE,
        ACRONYM,
        Column(
            "status",
            STATUS,
            values={
                **{code: DEA_STATUSES[code] for code in ("ok", "not_reported", "missing_data")},
                "no_last_year": Text("Absent from last year's data", "Ausente dos dados do ano anterior"),
                "missing_last_year": Text(
                    "A field was not reported last year", "Campo não informado no ano anterior"
                ),
                "quantity_not_positive": Text(
                    "A quantity is zero or negative in one of the years",
                    "Quantidade nula ou negativa em um dos anos",
                ),
                "invalid_value": Text(
                    "A cost or revenue is negative, or all are zero",
                    "Custo ou receita negativos, ou todos nulos",
                ),
            },
        ),
        CAUSE,
        Column("input_index", Text("Inputs over last year's", "Insumos sobre os do ano anterior")),
        Column("output_index", Text("Outputs over last year's", "Produtos sobre os do ano anterior")),
        TFP_INDEX,
        TFP_CHANGE,
        Column("tfp_index_deflated", Text("Index with deflated assets", "Índice com ativo deflacionado")),
        Column("tfp_index_nominal", Text("Index with nominal assets", "Índice com ativo nominal")),
        WEIGHT,
        INPUT_GRADE,
    ),
)
TFP_TERMS = Table(
    "tfp_terms",
    Text("Terms of the Törnqvist index", "Termos do índice de Törnqvist"),
    Text(
        "Each input and output in both years. IPCA in a formula is the price level, 1 in the reference year.",
        "Cada insumo e produto nos dois anos. Nas fórmulas, IPCA é o nível de preços, 1 no ano corrente.",
    ),
    ("provider_code", "role", "variable"),
    (
        *(PROVIDER_CODE, ACRONYM, VARIABLE, ROLE),
        Column("quantity_formula", Text("Formula of the quantity", "Fórmula da quantidade")),
        Column("value_formula", Text("Formula of the cost or revenue", "Fórmula do custo ou da receita")),
        Column("quantity_last", Text("Last year's quantity", "Quantidade do ano anterior")),
        Column("quantity", Text("Quantity", "Quantidade")),
        Column("value_last", Text("Last year's cost or revenue", "Custo ou receita do ano anterior"), "R$"),
        Column("value", Text("Cost or revenue", "Custo ou receita"), "R$"),
        Column("share", Text("Mean share of costs or revenues", "Participação média nos custos ou receitas")),
        Column(
            "log_contribution",
            Text("Share × ln(quantity / last year's)", "Participação × ln(quantidade / a do ano anterior)"),
        ),
    ),
)
