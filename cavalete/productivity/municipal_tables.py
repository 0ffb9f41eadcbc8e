"""The tables of the DEA of municipalities."""

from cavalete.benchmarking.columns import CAUSE, DEA_STATUSES, SCORE, STATUS
from cavalete.documents.text import Text
from cavalete.schema import IBGE_CODE, INPUT_GRADE, MUNICIPALITY_CODE, NAME, STATE, Column, Table

MUNICIPAL_EFFICIENCY = Table(
    "municipal_efficiency",
    Text("Efficiency of municipalities"),
    Text("The DEA score of every municipality with sound data, and why each of the others has none."),
    ("municipality_code",),
    (
        *(MUNICIPALITY_CODE, IBGE_CODE, NAME, STATE),
        Column(
            "status",
            STATUS,
            values={
                **{code: text for code, text in DEA_STATUSES.items() if code != "not_reported"},
                "partial_coverage": Text("The figures may cover part of the town"),
                "low_grade": Text("The quality rules doubt its figures"),
                "outlier": Text("An output per input is far above that of other towns"),
                "beyond_frontier": Text("Too far ahead of all the others to be believed"),
            },
        ),
        CAUSE,
        Column(
            "flags",
            Text("Remarks"),
            values={"no_sewer_service": Text("Reports no sewer service, so its sewer fields count as zero")},
        ),
        SCORE,
        Column("efficient", Text("On the frontier, with no slack")),
        Column("percentile", Text("Percentile of the score")),
        Column("super_efficiency", Text("Lead over all the others, before any was set aside")),
        Column("nearest_peer_code", Text("The most alike efficient town")),
        INPUT_GRADE,
    ),
)
MUNICIPAL_PEERS = Table(
    "municipal_peers",
    Text("Efficient peers of each municipality"),
    Text("The efficient towns most like each one, and those whose mix sets its score, nearest first."),
    ("municipality_code", "nearness_rank"),
    (
        MUNICIPALITY_CODE,
        Column("nearness_rank", Text("Order of nearness")),
        Column("peer_code", Text("The peer's municipality code")),
        Column("peer_name", Text("Peer")),
        Column("peer_state", Text("The peer's state")),
        Column("distance", Text("Root mean square gap in the logs of the variables")),
        Column("weight", Text("Weight in the score, λ (0 if only alike)")),
    ),
)
