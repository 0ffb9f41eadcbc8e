"""The tables that say how firm each Fator X is."""

from cavalete.benchmarking.tables import DEA_STATUSES, SCORE, STATUS
from cavalete.documents.text import Text
from cavalete.fatorx.tables import DEA_SCORE, DELTA_ED, DELTA_EE, GROUP, READINGS, X_STATUS, X
from cavalete.schema import ACRONYM, PROVIDER_CODE, Column, Table

_LOWER = Column("score_lower", Text("Lower end of the interval", "Limite inferior do intervalo"))
_UPPER = Column("score_upper", Text("Upper end of the interval", "Limite superior do intervalo"))
_TESTS = {
    "reading": Text("Another reading of the manual", "Outra leitura do manual"),
    "without_peer": Text("Without one peer", "Sem um dos pares"),
    "without_year": Text("Without one year", "Sem um dos anos"),
}

DEA_INTERVALS = Table(
    "dea_intervals",
    Text("Intervals of the efficiency scores", "Intervalos dos escores de eficiência"),
    Text(
        "Simar and Wilson's bootstrap of the year's DEA. A score can only overstate efficiency. "
        "With few companies the true score is often below the interval too.",
        "O bootstrap de Simar e Wilson para a DEA do ano. O escore só pode superestimar a eficiência. "
        "Com poucas companhias, o escore verdadeiro muitas vezes fica abaixo também do intervalo.",
    ),
    ("provider_code",),
    (
        PROVIDER_CODE,
        ACRONYM,
        Column(
            "status",
            STATUS,
            values={
                "ok": DEA_STATUSES["ok"],
                "no_score": Text("No DEA score this year", "Sem escore DEA neste ano"),
                "no_inefficiency": Text(
                    "All are on the frontier: nothing to resample",
                    "Todas estão na fronteira: nada a reamostrar",
                ),
            },
        ),
        SCORE,
        Column("bias_corrected_score", Text("Score corrected for bias", "Escore com correção de viés")),
        *(_LOWER, _UPPER),
        Column("bandwidth", Text("Bandwidth of the smoothing", "Largura de banda da suavização")),
    ),
)
DEA_DRAWS = Table(
    "dea_draws",
    Text("Bootstrap draws", "Réplicas do bootstrap"),
    Text(
        "Each replication's draw of each company's true score.", "O escore de cada companhia em cada réplica."
    ),
    ("provider_code", "draw"),
    (PROVIDER_CODE, Column("draw", Text("Replication", "Réplica")), SCORE),
    published=False,
)
FATOR_X_ROBUSTNESS = Table(
    "fator_x_robustness",
    Text("Robustness of Fator X", "Robustez do Fator X"),
    Text(
        "How far each company's X moves with the readings, without any one peer or year, and with sampling. "
        "With few companies the intervals and the probabilities understate the uncertainty.",
        "Quanto o X de cada companhia varia com as leituras, sem um dos pares ou dos anos, e com a amostra. "
        "Com poucas companhias, os intervalos e as probabilidades subestimam a incerteza.",
    ),
    ("provider_code",),
    (
        *(PROVIDER_CODE, ACRONYM, X_STATUS, DEA_SCORE, _LOWER, _UPPER, GROUP),
        Column("group_probability", Text("Probability of that group", "Probabilidade desse grupo")),
        X,
        Column("expected_x_pct", Text("Mean X over the bootstrap", "X médio no bootstrap"), "%"),
        *(
            Column(f"x_{test}_{end}_pct", Text(f"{label.en}: {en} X", f"{label.pt}: {pt} X"), "%")
            for test, label in _TESTS.items()
            for end, en, pt in (("min", "lowest", "menor"), ("max", "highest", "maior"))
        ),
    ),
)
FATOR_X_SCENARIOS = Table(
    "fator_x_scenarios",
    Text("Fator X under other choices", "Fator X com outras escolhas"),
    Text(
        "Each company's X, computed again under each reading, without each peer and without each year.",
        "O X de cada companhia, recalculado em cada leitura, sem cada um dos pares e sem cada um dos anos.",
    ),
    ("provider_code", "test", "scenario"),
    (
        PROVIDER_CODE,
        ACRONYM,
        Column("test", Text("What is varied", "O que varia"), values=_TESTS),
        Column(
            "scenario",
            Text(
                "The reading, or the provider code or year left out",
                "A leitura, ou o prestador ou ano retirado",
            ),
            values={
                **READINGS,
                "always_mean_score": Text("Always the mean score", "Sempre o escore médio"),
                "always_latest_score": Text("Always the latest score", "Sempre o escore mais recente"),
                "short_histories_out": Text(
                    "Companies out of ΔED also leave the DEA", "Companhias fora de ΔED saem também da DEA"
                ),
            },
        ),
        *(X_STATUS, DEA_SCORE, GROUP, DELTA_EE, DELTA_ED, X),
        Column(
            "x_change_pct", Text("Less the published X, in points", "Menos o X publicado, em pontos"), "%"
        ),
    ),
)
FATOR_X_GROUPS = Table(
    "fator_x_groups",
    Text("Probability of each efficiency group", "Probabilidade de cada grupo de eficiência"),
    Text(
        "The share of bootstrap replications in which the manual's rule puts the company in each group.",
        "A fração das réplicas do bootstrap em que a regra do manual põe a companhia em cada grupo.",
    ),
    ("provider_code", "efficiency_group"),
    (PROVIDER_CODE, ACRONYM, GROUP, Column("probability", Text("Probability", "Probabilidade"))),
)
