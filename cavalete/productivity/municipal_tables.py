"""The tables of the DEA of municipalities."""

from cavalete.benchmarking.tables import CAUSE, DEA_STATUSES, SCORE, STATUS
from cavalete.documents.text import Text
from cavalete.schema import IBGE_CODE, INPUT_GRADE, MUNICIPALITY_CODE, NAME, STATE, Column, Table

MUNICIPAL_EFFICIENCY = Table(
    "municipal_efficiency",
    Text("Efficiency of municipalities", "Eficiência dos municípios"),
    Text(
        "The DEA score of every municipality with sound data, and why each of the others has none.",
        "O escore DEA de cada município com dados consistentes, e por que os demais não têm.",
    ),
    ("municipality_code",),
    (
        *(MUNICIPALITY_CODE, IBGE_CODE, NAME, STATE),
        Column(
            "status",
            STATUS,
            values={
                **{code: text for code, text in DEA_STATUSES.items() if code != "not_reported"},
                "partial_coverage": Text(
                    "The figures may cover part of the town", "Os dados podem cobrir só parte do município"
                ),
                "low_grade": Text(
                    "The quality rules doubt its figures", "As regras de qualidade põem os dados em dúvida"
                ),
                "outlier": Text(
                    "An output per input is far above that of other towns",
                    "Um produto por insumo fica muito acima do de outros municípios",
                ),
                "beyond_frontier": Text(
                    "Too far ahead of all the others to be believed",
                    "Distante demais de todos os outros para ser crível",
                ),
            },
        ),
        CAUSE,
        Column(
            "flags",
            Text("Remarks", "Observações"),
            values={
                "no_sewer_service": Text(
                    "Reports no sewer service, so its sewer fields count as zero",
                    "Não informa serviço de esgoto, e seus campos de esgoto valem zero",
                )
            },
        ),
        SCORE,
        Column("efficient", Text("On the frontier, with no slack", "Na fronteira, sem folgas")),
        Column("percentile", Text("Percentile of the score", "Percentil do escore")),
        Column(
            "super_efficiency",
            Text(
                "Lead over all the others, before any was set aside",
                "Vantagem sobre os demais, antes de exclusões",
            ),
        ),
        Column(
            "nearest_peer_code", Text("The most alike efficient town", "O município eficiente mais parecido")
        ),
        INPUT_GRADE,
    ),
)
MUNICIPAL_PEERS = Table(
    "municipal_peers",
    Text("Efficient peers of each municipality", "Pares eficientes de cada município"),
    Text(
        "The efficient towns most like each one, and those whose mix sets its score, nearest first.",
        "Os municípios eficientes mais parecidos, e os que definem o escore, a partir do mais próximo.",
    ),
    ("municipality_code", "nearness_rank"),
    (
        MUNICIPALITY_CODE,
        Column("nearness_rank", Text("Order of nearness", "Ordem de proximidade")),
        Column("peer_code", Text("The peer's municipality code", "Código do município par")),
        Column("peer_name", Text("Peer", "Par")),
        Column("peer_state", Text("The peer's state", "UF do par")),
        Column(
            "distance",
            Text(
                "Root mean square gap in the logs of the variables",
                "Diferença quadrática média dos logs das variáveis",
            ),
        ),
        Column(
            "weight", Text("Weight in the score, λ (0 if only alike)", "Peso no escore, λ (0 se só parecido)")
        ),
    ),
)
