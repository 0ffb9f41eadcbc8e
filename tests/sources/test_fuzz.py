"""Seeded damage to sound files: the readers answer or refuse, and never crash or hang.

`CAVALETE_FUZZ_ROUNDS=20000` runs a longer campaign.
"""

import faulthandler
import gzip
import io
import json
import os
import random
import zipfile
from contextlib import suppress

import pandas as pd
import pytest

from cavalete.doubts import telling
from cavalete.errors import InputError
from cavalete.sources.printing import canonical_csv
from cavalete.sources.reading import read_source
from cavalete.sources.user_table import read_user_table
from cavalete.store.parquet import to_parquet
from tests.sources.samples import HEADER, NAMES, ROWS, TOTAL, as_csv, as_xlsx, as_zip, export, spelled, write

ROUNDS = int(os.environ.get("CAVALETE_FUZZ_ROUNDS", "60"))
TOKENS = [
    *(
        "",
        " ",
        ";",
        ",",
        "\t",
        '"',
        '""',
        "\n",
        "\r",
        "\0",
        "\ufeff",
        "-",
        "---",
        "%",
        "()",
        "=1+1",
        "sep=,\n",
    ),
    *("1.234", "1,234", "1e308", "-1e308", "1e999", "9" * 400, "nan", "inf", "١٢", "²", "😀", "Ã³", "\u0301"),
    *(
        "TOTAL",
        "Fonte: x",
        "2020",
        "5300108",
        "53001000",
        "Código",
        "Prestadores",
        "QD001",
        "POP_TOT",
        "CO119",
    ),
    *("Código do IBGE", "volume_agua_produzido", "IN049_pct", *HEADER, *NAMES),
]


def damage_bytes(content, chance):
    content = bytearray(content)
    for _ in range(chance.choice([1, 1, 2, 8])):
        start = chance.randrange(len(content) + 1)
        end = start + chance.choice([0, 1, 1, 2, 4, 50])
        content[start:end] = chance.choice(
            [b"", chance.randbytes(end - start), content[start:end] * 3, chance.choice(TOKENS).encode()]
        )
    return bytes(content[: chance.randrange(len(content) + 1)] if chance.random() < 0.1 else content)


def damage_cells(rows, chance):
    rows = [list(row) for row in rows]
    for _ in range(chance.randint(1, 6)):
        row, column, token = (
            chance.randrange(len(rows)),
            chance.randrange(len(rows[0])),
            chance.choice(TOKENS),
        )
        match chance.randrange(7):
            case 0:
                rows.insert(chance.randrange(len(rows)), list(rows[row]))
            case 1:
                rows[row] = [token] * len(rows[row])
            case 2:
                rows = [cells[:column] + cells[column + 1 :] for cells in rows]
            case 3:
                for cells in rows[1:]:
                    cells[column] = token
            case 4:
                rows[0][column] = token
            case _:
                rows[row][column] = token
    return rows


def damage_inside(workbook, chance):
    """Damage that the archive's own checksums do not catch."""
    with zipfile.ZipFile(io.BytesIO(workbook)) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    name = chance.choice([name for name in members if name.startswith("xl/") and "theme" not in name])
    return as_zip(members | {name: damage_bytes(members[name], chance)})


TABLE = [HEADER, *ROWS, TOTAL]
TEXTS = [HEADER, *spelled(TABLE[1:])]
WORKBOOK = as_xlsx(a=TABLE)
PARQUET = pd.DataFrame(ROWS, columns=HEADER).to_parquet(compression=None)
MUTANTS = {
    "utf-8": lambda chance: damage_bytes(export().encode(), chance),
    "utf-16": lambda chance: damage_bytes(export().encode("utf-16-le"), chance),
    "cp1252": lambda chance: damage_bytes(as_csv(TEXTS, ",").encode("cp1252"), chance),
    "cells": lambda chance: as_csv(damage_cells(TEXTS, chance), chance.choice(";,\t")),
    "xlsx cells": lambda chance: as_xlsx(a=damage_cells(TABLE, chance)),
    "xlsx xml": lambda chance: damage_inside(WORKBOOK, chance),
    "parquet": lambda chance: damage_bytes(PARQUET, chance),
    "zip": lambda chance: damage_bytes(as_zip({"a.csv": export(), "b.csv": export()}), chance),
    "gzip": lambda chance: damage_bytes(gzip.compress(export().encode(), mtime=0), chance),
}


def read_both_ways(path):
    """Whether the file was accepted. What is accepted must be fit to print and to store."""
    with suppress(InputError), telling(str):
        read_user_table(path, numbers=[HEADER[8], "IN049_pct"], integers=["year"], required=["name"])
    try:
        reading = read_source(path, year=2021)
    except InputError:
        return False
    assert "".join(canonical_csv(reading.parts)).count("\n") > 1
    for part in reading.parts:
        to_parquet(part.rows)
        json.dumps(part.meta, allow_nan=False)
    return True


def campaign(folder, mutate, name):
    accepted = 0
    try:
        for number in range(ROUNDS):
            faulthandler.dump_traceback_later(120, exit=True)  # a hang fails the run and shows where
            try:
                accepted += read_both_ways(write(folder, mutate(random.Random(f"{name} {number}"))))
            except Exception as error:
                error.add_note(f"in round {number} of {name}")
                raise
    finally:
        faulthandler.cancel_dump_traceback_later()
    assert accepted < ROUNDS, "the damage is too mild to test anything"


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("name", MUTANTS)
def test_a_damaged_file_is_read_or_refused(folder, name):
    campaign(folder, MUTANTS[name], name)


def test_a_damaged_xls_is_read_or_refused(folder, data):
    content = (data / "layouts" / "Planilha_Resumo_Informacoes_Estado_2019.xls").read_bytes()

    def overwrite(chance):
        start = chance.randrange(len(content) if chance.random() < 0.7 else 512)
        return content[:start] + chance.randbytes(4) + content[start + 4 :]

    campaign(folder, overwrite, "xls")
