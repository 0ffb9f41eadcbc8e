"""Writes a table as SNIS's Série Histórica does: UTF-16LE without a mark, `;`, 1.234,56 and a total row."""

import math
from pathlib import Path

import numpy as np
import pandas as pd

from cavalete.sources.catalogue import fields
from cavalete.sources.identity import ibge_codes

BRAZILIAN_MARKS = str.maketrans(",.", ".,")


def write_providers(path: Path, year: int, rows: pd.DataFrame) -> None:
    identity = {
        "Código do Município": rows["municipality_code"],
        "Município": rows["name"],
        "Estado": rows["state"],
        "Ano de Referência": year,
        "Código do Prestador": rows["provider_code"],
        "Prestador": rows["provider_name"],
        "Sigla do Prestador": rows["acronym"],
        "Abrangência": rows["scope"],
        "Tipo de Serviço": _service(rows),
        "Natureza Jurídica": rows["legal_nature"],
    }
    _write(path, pd.DataFrame(identity), rows, indicator_suffix="")


def write_municipalities(path: Path, year: int, rows: pd.DataFrame) -> None:
    provider = (
        "[" + rows["provider_code"].astype(str) + "] " + rows["provider_name"] + " - " + rows["acronym"]
    )
    identity = {
        "Código do IBGE": ibge_codes(rows["municipality_code"].to_numpy(dtype=float)).astype(int),
        "Código do Município": rows["municipality_code"],
        "Município": rows["name"],
        "Estado": rows["state"],
        "Ano de Referência": year,
        "Prestadores": provider,
        "Serviços": _service(rows),
        "Natureza Jurídica": rows["legal_nature"],
    }
    _write(path, pd.DataFrame(identity), rows, indicator_suffix="_AE")


def _service(rows: pd.DataFrame) -> pd.Series:
    return rows["ES001"].notna().map({True: "Água e Esgoto", False: "Água"})


def _write(path: Path, identity: pd.DataFrame, rows: pd.DataFrame, indicator_suffix: str) -> None:
    header = list(identity.columns)
    columns = [[*identity[name].astype(str), "---"] for name in header]
    columns[0][-1] = "TOTAL da AMOSTRA:"
    for code, field in fields().items():
        if code in rows:
            is_indicator = field.aggregation == "recompute"
            header.append(f"{code}{indicator_suffix if is_indicator else ''} - {field.name.pt}")
            values = rows[code].to_numpy(dtype=float)
            known = values[~np.isnan(values)]
            total = float(np.nansum(values)) if len(known) and not is_indicator else math.nan
            whole = not is_indicator and known.any() and not (known % 1).any()
            columns.append(_numbers([*values.round(2).tolist(), total], 0 if whole else 2))
    lines = [
        ";".join(f'"{name}"' for name in header),
        *(";".join(row) + ";" for row in zip(*columns, strict=True)),
    ]
    path.write_bytes("\n".join([*lines, ""]).encode("utf-16-le"))


def _numbers(values: list[float], decimals: int) -> list[str]:
    written = ";".join(map(f"{{:,.{decimals}f}}".format, values))
    return written.translate(BRAZILIAN_MARKS).replace("nan", "").split(";")
