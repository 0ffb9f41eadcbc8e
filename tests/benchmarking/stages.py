"""Stages on tables held in memory, and a made-up sector to feed them."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from cavalete.assets.stage import Lacking
from cavalete.catalogue.settings import Settings
from cavalete.models import validate
from cavalete.store.conform import conform
from cavalete.store.parquet import as_frame

CODES = list(range(101, 117))
INFLATION = 1.1
MONEY = ["FN002", "FN003", "FN010", "FN013", "FN015", "FN019", "BL002"]


def sector(year, saving=0.0, codes=CODES):
    """Companies whose outputs stand still while every input falls by `saving` a year, under inflation."""
    random = np.random.default_rng(1)
    size = random.uniform(1, 10, len(codes))

    def around(level):
        return level * size * random.uniform(0.6, 1.4, len(codes))

    outputs = [
        "AG002",
        "AG003",
        "AG006",
        "AG010",
        "AG011",
        "ES002",
        "ES003",
        "ES006",
        "ES007",
        "FN002",
        "FN003",
    ]
    inputs = {"FN026": 100, "FN010": 500, "FN013": 100, "FN015": 2000, "FN019": 200, "BL002": 9000}
    table = pd.DataFrame({code: around(1000) for code in [*outputs, "AG005"]})
    table = table.assign(
        **{code: around(level) * (1 - saving) ** (year - 2000) for code, level in inputs.items()}
    )
    table[MONEY] *= INFLATION ** (year - 2000)
    return table.assign(
        AG008=table["AG010"],
        FN016=table["FN019"] / 2,
        provider_code=codes,
        acronym=[f"C{code}" for code in codes],
        provider_name="Made up",
        state="XX",
        source="snis",
    )


@dataclass
class Memory:
    """The context of a stage, which keeps what each one makes as the pipeline would store it."""

    settings: Settings
    tables: dict = field(default_factory=dict)
    notes: dict = field(default_factory=dict)

    @classmethod
    def of(cls, providers, folder=".", **sections):
        sections["fator_x"] = {"peers": CODES} | sections.get("fator_x", {})
        tables = {("providers", year): table.assign(year=year) for year, table in providers.items()}
        return cls(validate(Settings, sections, "settings", folder=folder), tables)

    def run(self, module, *years):
        self.stage = module.STAGE
        for self.year in years:
            result = self.stage.compute(self)
            self.notes[self.stage.name, self.year] = [str(note) for note in result.notes]
            self.checks = result.checks
            for table in self.stage.tables:
                if table.name in result.tables:
                    self.tables[table.name, self.year] = as_frame(
                        conform(result.tables[table.name], table, self.year)
                    )
        return self

    def table(self, name, year=None, columns=None):
        table = self.tables.get((name, year or self.year))
        return table if table is None or columns is None else table.reindex(columns=columns)

    def require(self, name, columns=None):
        if (table := self.table(name, columns=columns)) is None:
            raise Lacking(name)
        return table

    def history(self, name, columns=None):
        [reach] = [need.reach(self.settings) for need in self.stage.needs if need.table == name]
        wanted = columns and ["year", *columns]
        found = [self.table(name, year, wanted) for year in range(self.year - reach, self.year + 1)]
        found = [table for table in found if table is not None]
        return pd.concat(found, ignore_index=True) if found else pd.DataFrame(columns=wanted or ["year"])

    def ipca(self, year):
        return INFLATION**year
