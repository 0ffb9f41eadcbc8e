"""Small parts written by hand, as the readers would hand them over."""

import hashlib

import pandas as pd

from cavalete.consolidation.files import IDENTITY
from cavalete.consolidation.settings import ConsolidationSettings
from cavalete.consolidation.year import consolidate
from cavalete.sources.parts import InputPart, Part

TOWN, OTHER_TOWN = 310010, 310020
COMPANY, SAAE, PREFEITURA = 31062000, 31001011, 31001012


def part(kind, file, *rows, year=2020, **meta):
    """The rows stand from row 2 of the file on, and its columns in the order first met."""
    table = pd.DataFrame(list(rows))
    columns = {name: [n, f"{name} - header"] for n, name in enumerate(table, 1) if name not in IDENTITY}
    table = table.astype({name: "float64" for name in columns if name != "GE019"})
    table = table.astype({name: dtype for name, dtype in IDENTITY.items() if name in table})
    table["source_row"] = range(2, len(table) + 2)
    digest = hashlib.sha256(file.encode()).hexdigest()
    return InputPart(file, digest, Part(kind, year, table, {"columns": columns, **meta}))


def town(code=TOWN, **cells):
    return {"municipality_code": code, **cells}


def provider(code, scope="Local", seat=TOWN, **cells):
    return {"municipality_code": seat, "provider_code": code, "scope": scope, **cells}


def run(*parts, **settings):
    return consolidate(parts, ConsolidationSettings(**settings))


def row(made, code=TOWN):
    table, key = ("providers", "provider_code") if code > 10**7 else ("municipalities", "municipality_code")
    return made.tables[table].set_index(key).loc[code]
