"""The providers that a study compares."""

from typing import Annotated

from pydantic import Field, PositiveInt

from cavalete.documents.text import Text
from cavalete.keys import key
from cavalete.models import Model

# ADASA, Manual de Revisão Tarifária, Módulo VI, §16, by SNIS provider code.
STATE_COMPANIES = {
    11002000: "CAERD",
    12004000: "DEPASA",
    14001000: "CAER",
    15014000: "COSANPA",
    16003000: "CAESA",
    17210000: "SANEATINS",
    21113000: "CAEMA",
    22110000: "AGESPISA",
    23044000: "CAGECE",
    24081000: "CAERN",
    25075000: "CAGEPA",
    26116000: "COMPESA",
    27043000: "CASAL",
    28003000: "DESO",
    29274000: "EMBASA",
    31062000: "COPASA",
    31686000: "COPANOR",
    32053000: "CESAN",
    33045500: "CEDAE",
    35503000: "SABESP",
    41069000: "SANEPAR",
    42054000: "CASAN",
    43149000: "CORSAN",
    50027000: "SANESUL",
    52087000: "SANEAGO",
    53001000: "CAESB",
}

Peers = Annotated[tuple[Annotated[int, Field(gt=0, lt=10**12)], ...], Field(min_length=2)]


class PeerGroupSettings(Model):
    """The keys of `[fator_x]` that the productivity study shares."""

    peers: Peers = key(
        Text("SNIS codes of the providers compared, local ones included. ADASA's 26 by default."),
        tuple(STATE_COMPANIES),
    )
    min_units_per_variable: PositiveInt = key(Text("A DEA with fewer companies per variable warns"), 3)
