"""The Trata Brasil ranking."""

from cavalete.documents.text import Text
from cavalete.schema import IBGE_CODE, INPUT_GRADE, MUNICIPALITY_CODE, NAME, STATE, Column, Table

INDICATOR_NAMES = {
    "water": Text("Water coverage", "Atendimento de água"),
    "collection": Text("Sewer coverage", "Coleta de esgoto"),
    "treatment": Text("Sewage treatment", "Tratamento de esgoto"),
    "investment": Text("Investment over revenue collected", "Investimento sobre arrecadação"),
    "new_water": Text(
        "New water connections over those missing", "Novas ligações de água sobre as faltantes"
    ),
    "new_sewer": Text(
        "New sewer connections over those missing", "Novas ligações de esgoto sobre as faltantes"
    ),
    "losses": Text("Total losses (IPT)", "Perdas totais (IPT)"),
    "loss_reduction": Text("Fall in losses (EP)", "Evolução das perdas (EP)"),
    "reinvestment": Text("Investment over cash generated", "Investimento sobre geração de caixa"),
    "tariff": Text("Mean tariff", "Tarifa média"),
}


def _indicator_columns(name: str, label: Text) -> tuple[Column, Column]:
    measure = (
        Column("tariff_brl_m3", label, "R$/m³") if name == "tariff" else Column(f"{name}_pct", label, "%")
    )
    return measure, Column(f"{name}_score", Text(f"{label.en}: score", f"{label.pt}: nota"), "0-10")


RANKING = Table(
    "ranking",
    Text("Sanitation ranking", "Ranking do saneamento"),
    Text(
        "Municipalities ranked by Instituto Trata Brasil's method of 2012, or by its earlier sum of ranks. "
        "It is not the institute's published ranking, whose later editions changed the method.",
        "Municípios classificados pelo método de 2012 do Instituto Trata Brasil, ou pela soma de posições "
        "anterior. Não é o ranking publicado pelo instituto, cujas edições posteriores mudaram o método.",
    ),
    key=("municipality_code",),
    columns=(
        MUNICIPALITY_CODE,
        IBGE_CODE,
        NAME,
        STATE,
        Column("population", Text("Population", "População")),
        Column(
            "method",
            Text("Method", "Método"),
            values={
                "scores": Text("Scores from 0 to 10 (2012)", "Notas de 0 a 10 (2012)"),
                "rank_sum": Text("Sum of ranks (until 2009)", "Soma das posições (até 2009)"),
            },
        ),
        Column("rank", Text("Rank", "Posição")),
        Column("score", Text("Score", "Nota"), "0-10"),
        Column("mean_position", Text("Weighted mean of the positions", "Média ponderada das posições")),
        Column("previous_rank", Text("Last year's rank", "Posição no ano anterior")),
        Column("rank_change", Text("Places gained since last year", "Posições ganhas desde o ano anterior")),
        Column("rank_best", Text("Best rank as the weights move", "Melhor posição ao variar os pesos")),
        Column(
            "rank_p5",
            Text("Rank as the weights move: 5th percentile", "Posição ao variar os pesos: percentil 5"),
        ),
        Column(
            "rank_p95",
            Text("Rank as the weights move: 95th percentile", "Posição ao variar os pesos: percentil 95"),
        ),
        Column("rank_worst", Text("Worst rank as the weights move", "Pior posição ao variar os pesos")),
        *(column for name, label in INDICATOR_NAMES.items() for column in _indicator_columns(name, label)),
        Column(
            "flags",
            Text("Caveats", "Ressalvas"),
            values={
                f"missing_{name}": Text(
                    f"{label.en}: not computable, scores 0", f"{label.pt}: não calculável, nota 0"
                )
                for name, label in INDICATOR_NAMES.items()
            }
            | {
                "partial_coverage": Text(
                    "Built from local providers, which may serve part of the town",
                    "Montado a partir de prestadores locais, que podem atender só parte do município",
                )
            },
        ),
        INPUT_GRADE,
    ),
)
RANKING_SCALES = Table(
    "ranking_scales",
    Text("Weights and scales of the ranking", "Pesos e escalas do ranking"),
    Text(
        "The weight of each indicator, and the rule that turned it into a score in this year.",
        "O peso de cada indicador e a regra que o converteu em nota neste ano.",
    ),
    key=("indicator",),
    columns=(
        Column("indicator", Text("Indicator", "Indicador"), values=INDICATOR_NAMES),
        Column("weight_pct", Text("Weight", "Peso"), "%"),
        Column(
            "rule",
            Text("Scoring rule", "Regra da nota"),
            values={
                "share_of_target": Text("10 × value / target, up to 10", "10 × valor / meta, até 10"),
                "share_of_largest": Text("10 × value / largest value", "10 × valor / maior valor"),
                "twice_the_mean": Text("5 × value / mean, up to 10", "5 × valor / média, até 10"),
                "within_limit": Text("10 × limit / value, up to 10", "10 × limite / valor, até 10"),
                "position": Text("10 for the first, 0 for the last", "10 para o primeiro, 0 para o último"),
                "no_data": Text(
                    "No municipality has it: all score 0", "Nenhum município o tem: todos com nota 0"
                ),
            },
        ),
        Column(
            "full_marks_at",
            Text(
                "Value that scores 10, in the indicator's unit",
                "Valor que recebe nota 10, na unidade do indicador",
            ),
        ),
        Column("missing_rows", Text("Municipalities without it", "Municípios sem o indicador")),
    ),
)
