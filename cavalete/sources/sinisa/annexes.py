"""SINISA's tables whose rows are not towns: treatment units, the list of exports, the ministry's totals."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np
import pandas as pd

from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.sources import identity
from cavalete.sources.cells import Body
from cavalete.sources.delimited import HEADER_ROWS
from cavalete.sources.grid import Grid, fold, shorten
from cavalete.sources.numbers import Decimal, Floats
from cavalete.sources.parts import EXPORTS, TOTALS, UNITS, Part, Reading
from cavalete.sources.sinisa import body as below
from cavalete.sources.sinisa import mapping
from cavalete.sources.sinisa.header import Header, code_of, title_year
from cavalete.territories import COUNTRY, REGIONS, STATE_CODES

TOTALLED = ("AG002", "AG006", "AG010", "AG011", "AG018", "AG019", "AG024")
_TOWN_CODE = re.compile(r"\b(\d{6})\d?\b")
_VOLUME = "AG006"  # a field in the unit of every number here: none of them is a count


@dataclass(frozen=True)
class _Sheet:
    """One such table, whose columns go by their code or their folded label."""

    body: Body
    header: Header
    year: int
    decimal: Decimal | None
    warnings: list[Text]

    def texts(self, label: str) -> pd.Series:
        if label not in self.header.columns:
            return pd.Series([None] * len(self.body.rows), dtype="str")
        return pd.Series(pd.array(self.body.read([], [self.header.columns[label]])[1][0], dtype="str"))

    def numbers(self, codes: Iterable[str]) -> dict[str, Floats]:
        units = dict.fromkeys(codes, _VOLUME)
        return below.numbers(self.body, self.header, units, self.decimal, self.warnings)

    def towns(self, label: str) -> Floats:
        return identity.municipality_codes(self.body.read([self.header.columns[label]])[0].values[:, 0])

    def require(self, known: Sequence[bool] | np.ndarray | pd.Series, label: str, what: Text) -> None:
        if not all(known):
            where, text = self.body.describe(list(known).index(False), self.header.columns[label])
            cause = Text("`{text}` is not {what}").format(text=shorten(text), what=what)
            raise InputError(cause, where=where, remedy=Text("Correct the cell, or remove the row."))


def _units(sheet: _Sheet) -> pd.DataFrame:
    towns, numbers = sheet.towns("cod ibge"), sheet.numbers(["GTA2106", "GTA2109"])
    sheet.require(~np.isnan(towns), "cod ibge", Text("a municipality code of 6 or 7 digits"))
    answers = sheet.texts("GTA2102").map(fold, na_action="ignore")
    served = [";".join(sorted(set(_TOWN_CODE.findall(text)))) for text in sheet.texts("GTA2103").fillna("")]
    return pd.DataFrame(
        {
            "municipality_code": identity.integers(towns),
            "unit_code": sheet.texts("GTA2100"),
            "unit_name": sheet.texts("GTA2101"),
            "acronym": sheet.texts("CAD0006"),
            "working": answers.map({"sim": True, "nao": False}).astype("boolean"),
            "capacity_l_s": numbers["GTA2106"],
            "produced_1000m3_year": numbers["GTA2109"],
            "towns_served": pd.array([codes or None for codes in served], dtype="str"),
        }
    )


def _exports(sheet: _Sheet) -> pd.DataFrame:
    # In 2023 GTA1201 holds the destination's name, and its code stands in the column before.
    coded = ~np.isnan(sheet.towns("GTA1201"))
    destinations = sheet.towns("GTA1201" if coded.any() else "before GTA1201")
    states = sheet.texts("uf").str.upper()
    sheet.require(states.isin(STATE_CODES), "uf", Text("a state's two letters"))
    return pd.DataFrame(
        {
            "state": states,
            "name": sheet.texts("municipio"),
            "acronym": sheet.texts("sigla"),
            "to_municipality_code": identity.integers(destinations),
            "exported_1000m3_year": sheet.numbers(["GTA1202"])["GTA1202"],
        }
    )


def _totals(sheet: _Sheet) -> pd.DataFrame:
    # By name first, since SE is both Sudeste and Sergipe.
    wide = {fold(name): name for name in (COUNTRY, *REGIONS)}
    territories = sheet.texts("uf macrorregiao").fillna("").map(fold).map(wide).astype("str")
    territories = territories.fillna(sheet.texts("sigla").str.upper())
    known = territories.isin([*wide.values(), *STATE_CODES]) & ~territories.duplicated()
    sheet.require(known, "uf macrorregiao", Text("a state, a region or Brazil, each given once"))
    terms = {field: mapping.equivalences(sheet.year)[field].terms for field in TOTALLED}
    held = {field: codes for field, codes in terms.items() if set(codes) <= set(sheet.header.columns)}
    numbers = sheet.numbers(code for codes in held.values() for code in codes)
    sums = {
        field: (numbers[first] + sum(np.nan_to_num(numbers[code]) for code in others)).round(6)
        for field, (first, *others) in held.items()
    }
    return pd.DataFrame({"territory": territories, **sums}).reindex(columns=["territory", *TOTALLED])


# The columns by which each is known, the first of which names its rows.
_ANNEXES: Mapping[str, tuple[tuple[str, ...], Callable[[_Sheet], pd.DataFrame]]] = {
    UNITS: (("cod ibge", "GTA2100", "GTA2102", "GTA2106", "GTA2109"), _units),
    EXPORTS: (("GTA1201", "GTA1202", "uf"), _exports),
    TOTALS: (("uf macrorregiao", "sigla", "GTA1001", "GTA1211"), _totals),
}


def find_annex(rows: Iterable[Sequence[object]]) -> tuple[str, int] | None:
    """Which of these tables some rows are, and the row of its codes."""
    for number, row in enumerate(islice(rows, HEADER_ROWS)):
        labels = [cell for cell in row if isinstance(cell, str)]
        if any(map(code_of, labels)):
            names = set(map(_name, labels))
            for kind, (needed, _) in _ANNEXES.items():
                if names.issuperset(needed):
                    return kind, number
    return None


def read_annex(grid: Grid, kind: str, row: int, year: int | None, decimal: Decimal | None) -> Reading:
    needed, rows_of = _ANNEXES[kind]
    labels = grid.cells(row)
    columns = {_name(label): column for column, label in reversed(list(enumerate(labels)))}
    columns |= {"municipality_code": columns[needed[0]], "before GTA1201": columns.get("GTA1201", 1) - 1}
    header = Header(row, labels, columns, title_year(grid, row))
    if kind == EXPORTS and all(map(grid.is_blank, range(row + 1, len(grid.rows)))):
        return Reading([])  # beside a workbook that was cut down to towns that export nothing
    body = below.body_of(grid, header)
    sheet = _Sheet(body, header, below.year_of(body, header, year), decimal, [])
    rows = rows_of(sheet).assign(source_row=np.array(body.rows) + 1)
    return Reading([Part(kind, sheet.year, rows, {"sheet": grid.sheet})], sheet.warnings)


def _name(label: str) -> str:
    return code_of(label) or fold(label)
