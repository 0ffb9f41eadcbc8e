"""A user's table of values that replace the loss model's inputs, by nation, state or municipality."""

from pathlib import Path

import pandas as pd

from cavalete.documents.text import Text, suggest
from cavalete.errors import InputError
from cavalete.keys import Key
from cavalete.losses.keys import CONFLICT, QUANTITIES, conflict
from cavalete.losses.model.gad import municipal_gad, parse_gad
from cavalete.losses.model.inputs import layered
from cavalete.sources.user_table import read_user_table
from cavalete.territories import STATE_CODES

NATION = "BR"
_NUMBERS = {name: quantity for name, quantity in QUANTITIES.items() if name != "gad"} | {
    "exponential_growth": Key(Text.given(""), low=0, high=1),
    "gad_weight": Key(Text.given(""), low=0, high=1e12, above=True),
}
_NOTES = ("name", "note", "reason", "source")


def read_overrides(path: Path, name: str = "") -> pd.DataFrame:
    """One row for each place and year, with a column for each input. A missing year means every year.

    `place` becomes "BR", a state or a 6-digit code. Rows that give a place's GAD are its producing
    systems, and are averaged; any other input may be given only one value.
    """
    where = name or str(path)
    table = read_user_table(
        path, name=name, numbers=_NUMBERS, integers=["year"], texts=["gad", *_NOTES], required=["place"]
    )
    columns = ["place", "year", "gad", *_NUMBERS, *_NOTES]
    for column in table.columns:
        # A column of words is a remark, but one with numbers is likely a mistyped input.
        if column not in columns and table[column].str.fullmatch(r"[-+\d.,% ]+", na=False).any():
            raise InputError(f"`{column}` is not an input", where=where, remedy=suggest(column, columns))
    inputs = [column for column in table.columns if column in _NUMBERS]
    for column in inputs:
        quantity = _NUMBERS[column]
        for row, value in table[column].dropna().items():
            if not quantity.admits(value) or (column == "exponential_growth" and value not in (0, 1)):
                allowed = "0 or 1" if column == "exponential_growth" else quantity.valid_range
                raise InputError(
                    f"`{column}` is {value:g}: it must be {allowed}.", where=f"{where}, row {row}"
                )
    table = table.reindex(columns=["place", "year", "gad", *inputs])
    table["place"] = [_place(cell, f"{where}, row {row}") for row, cell in table["place"].items()]
    table["year"] = table["year"].astype("Int64")
    for row, year in table["year"].dropna().items():
        if not 1995 <= year <= 2200:
            raise InputError(f"`year` is {year}: it must be from 1995 to 2200.", where=f"{where}, row {row}")
    inputs = [column for column in inputs if column != "gad_weight"]
    groups = table.groupby(["place", "year"], dropna=False)
    for column in inputs:
        first = groups[column].transform("first")
        for row in table.index[table[column].notna() & (table[column] != first)]:
            raise InputError(
                f"`{column}` is {table[column][row]:g} here and {first[row]:g} above, for the same place",
                where=f"{where}, row {row}",
                remedy="Keep one of them.",
            )
    merged = groups[inputs].first()
    merged["gad"] = _gads(table, groups.ngroup(), where).reindex(range(len(merged))).to_numpy()
    for position, (_, values) in enumerate(merged.iterrows() if conflict(merged.columns) else ()):
        if pair := conflict(values.dropna().index):
            row = table.index[groups.ngroup() == position][-1]
            raise InputError(
                CONFLICT.format(first=pair[0], second=pair[1]),
                where=f"{where}, row {row}",
                remedy="Keep one of them.",
            )
    return merged.reset_index()


def _place(cell: object, where: str) -> str:
    text = "" if pd.isna([cell])[0] else str(cell).strip().upper().removesuffix(".0")
    if text in (NATION, "BRASIL", "BRAZIL"):
        return NATION
    is_code = text.isascii() and text.isdigit() and len(text) in (6, 7)
    if text in STATE_CODES or (is_code and int(text[:2]) in STATE_CODES.values()):
        return text[:6]
    raise InputError(
        f"`place` is {f'`{cell}`' if text else 'empty'}",
        where=where,
        remedy="Write BR, a state such as MG, or a municipality's code of 6 or 7 digits.",
    )


def _gads(table: pd.DataFrame, group: pd.Series, where: str) -> pd.Series:
    """Each group's GAD, from its numbers, ANA's marks and ANA's verdict."""
    cells = table.reindex(columns=["gad", "gad_weight"]).assign(group=group).dropna(subset="gad")
    systems: dict[int, list[tuple[int, float | str, float | None]]] = {}
    for row, cell, weight, number in cells.itertuples():
        try:
            systems.setdefault(number, []).append((row, parse_gad(cell), None if pd.isna(weight) else weight))
        except ValueError as error:
            raise InputError(f"`gad` is `{cell}`: {error}.", where=f"{where}, row {row}") from None
    means = {}
    for number, found in systems.items():
        rows, values, weights = zip(*found, strict=True)
        try:
            means[number] = municipal_gad(values, weights)
        except ValueError as error:
            raise InputError(f"{error}.", where=f"{where}, row {rows[0]}") from None
    return pd.Series(means, dtype=float)


def resolve(overrides: pd.DataFrame, rows: pd.DataFrame, year: int) -> tuple[pd.DataFrame, list[str]]:
    """The overrides of each municipality in `rows`, and the codes that match none.

    A municipality's row beats its state's, which beats the nation's. For one place, a row of the
    year beats a row of every year. A value also beats the other ways of giving the same thing.
    """
    dated = overrides[overrides["year"].eq(year).fillna(False)].set_index("place").drop(columns="year")
    undated = overrides[overrides["year"].isna()].set_index("place").drop(columns="year")
    codes = rows["municipality_code"].astype(str)
    resolved = pd.DataFrame(index=rows.index, columns=dated.columns, dtype=float)
    for places in (codes, rows["state"], pd.Series(NATION, index=rows.index)):
        for by_place in (dated, undated):
            layer = by_place.reindex(places.to_numpy()).set_axis(rows.index).astype(float)
            resolved = layered(resolved, layer)
    named = {*dated.index, *undated.index}
    return resolved, sorted(place for place in named - set(codes) if place.isdigit())
