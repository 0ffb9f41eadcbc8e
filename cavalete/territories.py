"""Brazil's regions and states."""

COUNTRY = "Brasil"
REGIONS = {
    "Norte": ("AC", "AM", "AP", "PA", "RO", "RR", "TO"),
    "Nordeste": ("AL", "BA", "CE", "MA", "PB", "PE", "PI", "RN", "SE"),
    "Sudeste": ("ES", "MG", "RJ", "SP"),
    "Sul": ("PR", "RS", "SC"),
    "Centro-Oeste": ("DF", "GO", "MS", "MT"),
}
REGION_OF_STATE = {state: region for region, states in REGIONS.items() for state in states}
# fmt: off
STATE_NAMES = {
    "AC": "Acre", "AL": "Alagoas", "AP": "Amapá", "AM": "Amazonas", "BA": "Bahia", "CE": "Ceará",
    "DF": "Distrito Federal", "ES": "Espírito Santo", "GO": "Goiás", "MA": "Maranhão", "MT": "Mato Grosso",
    "MS": "Mato Grosso do Sul", "MG": "Minas Gerais", "PA": "Pará", "PB": "Paraíba", "PR": "Paraná",
    "PE": "Pernambuco", "PI": "Piauí", "RJ": "Rio de Janeiro", "RN": "Rio Grande do Norte",
    "RS": "Rio Grande do Sul", "RO": "Rondônia", "RR": "Roraima", "SC": "Santa Catarina", "SP": "São Paulo",
    "SE": "Sergipe", "TO": "Tocantins",
}
# fmt: on

# IBGE's code of each state, which starts the codes of its municipalities, and how many of those it has.
_STATES = {
    **{"RO": (11, 52), "AC": (12, 22), "AM": (13, 62), "RR": (14, 15), "PA": (15, 144), "AP": (16, 16)},
    **{"TO": (17, 139), "MA": (21, 217), "PI": (22, 224), "CE": (23, 184), "RN": (24, 167), "PB": (25, 223)},
    **{"PE": (26, 185), "AL": (27, 102), "SE": (28, 75), "BA": (29, 417), "MG": (31, 853), "ES": (32, 78)},
    **{"RJ": (33, 92), "SP": (35, 645), "PR": (41, 399), "SC": (42, 295), "RS": (43, 497), "MS": (50, 79)},
    **{"MT": (51, 141), "GO": (52, 246), "DF": (53, 1)},
}
STATE_CODES = {state: code for state, (code, _) in _STATES.items()}
MUNICIPALITY_COUNTS = {state: count for state, (_, count) in _STATES.items()}
