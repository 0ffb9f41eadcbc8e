"""A user's table of values that replace the loss model's inputs, by nation, state or municipality."""

from pathlib import Path

import pandas as pd

from cavalete.documents.text import Text, joined, suggest
from cavalete.doubts import telling, warn_of
from cavalete.errors import InputError
from cavalete.keys import Key, is_count
from cavalete.losses.keys import CONFLICT, QUANTITIES, conflict
from cavalete.losses.model.gad import municipal_gad, parse_gad
from cavalete.losses.model.inputs import layered
from cavalete.sources import subjects
from cavalete.sources.grid import fold, place, shorten
from cavalete.sources.numbers import is_number
from cavalete.sources.towns import state_of
from cavalete.sources.user_table import read_user_table
from cavalete.territories import STATE_CODES
from cavalete.toml_problems import reason_of

NATION = "BR"
_NUMBERS = {name: quantity for name, quantity in QUANTITIES.items() if name != "gad"} | {
    "exponential_growth": Key(Text.given(""), low=0, high=1),
    "gad_weight": Key(Text.given(""), low=0, high=1e12, above=True),
}
_WHO = ("place", "code", "municipality_code", "ibge_code", "name", "state")
_NOTES = ("note", "reason", "source")
# Besides these, each input goes by its label in Portuguese.
_ALIASES = {
    "place": ("local", "localidade", "lugar", "território"),
    "code": subjects.ALIASES["code"],
    "reason": ("motivo", "justificativa"),
    "note": ("nota",),
    "gad": ("grau de atendimento da demanda",),
    "gad_weight": ("peso", "peso do GAD"),
    "discount_rate_pct": ("taxa de desconto", "taxa de retorno", "taxa de remuneração"),
    "submetering_pct": ("submedição",),
    "meter_drift_pct_year": ("deriva", "deriva do hidrômetro"),
    "meter_cost_brl": ("custo do hidrômetro",),
    "meter_price_brl": ("preço do hidrômetro",),
    "tariff_brl_m3": ("tarifa", "tarifa média"),
    "net_tariff_brl_m3": ("tarifa líquida",),
    "production_cost_brl_m3": ("custo de produção",),
    "connections": ("ligações",),
    "mains_km": ("rede", "extensão de rede"),
    "growth_pct_year": ("crescimento",),
    "network_age_years": ("idade da rede",),
    "exponential_growth": ("crescimento exponencial",),
    "bdi_pct": ("BDI",),
}
_ALSO_TOWNS = {"SP", "RJ", "GO", "AP", "ES", "MT", "PR", "TO"}  # states whose name some town bears too
_ANSWERS = dict.fromkeys(("sim", "s", "verdadeiro", "yes", "true"), 1.0) | dict.fromkeys(
    ("nao", "n", "falso", "no", "false"), 0.0
)
# The Atlas's verdicts, as it words them.
_VERDICTS = {
    **dict.fromkeys(("satisfatorio", "abastecimento satisfatorio"), "satisfactory"),
    **dict.fromkeys(
        ("requer ampliacao", "requer ampliacao do sistema", "ampliacao do sistema"), "needs_expansion"
    ),
    **dict.fromkeys(("requer novo manancial", "novo manancial"), "needs_new_source"),
}


def read_overrides(path: Path, name: str = "") -> pd.DataFrame:
    """One row for each place and year, with a column for each input. A missing year means every year.

    `place` becomes "BR", a state or a 6-digit code. Rows that give a place's GAD are its producing
    systems, and are averaged; any other input may be given only one value.
    """
    where = name or str(path)
    table = _read(path, where)
    inputs = [column for column in table.columns if column in _NUMBERS]
    for column in inputs:
        for row, value in table[column].dropna().items():
            _check(column, value, place(where, row))
    # Without `place`, the most exact of the other columns tells: a town's name is never taken for its state.
    who = (
        table[["place"]] if "place" in table else table.reindex(columns=_WHO[1:]).astype("str").bfill(axis=1)
    )
    table = table.reindex(columns=["place", "year", "gad", *inputs])
    table["place"] = [_place(cell, place(where, row)) for row, cell in who.iloc[:, 0].items()]
    table["year"] = table["year"].astype("Int64")
    for row, year in table["year"].dropna().items():
        if not 1995 <= year <= 2200:
            raise InputError(
                Text("`year` is {year}: it must be from 1995 to 2200.").format(year=year),
                where=place(where, row),
            )
    inputs = [column for column in inputs if column != "gad_weight"]
    groups = table.groupby(["place", "year"], dropna=False)
    for column in inputs:
        first = groups[column].transform("first")
        for row in table.index[table[column].notna() & (table[column] != first)]:
            raise InputError(
                Text("`{column}` is {here:g} here and {above:g} above, for the same place").format(
                    column=column, here=table[column][row], above=first[row]
                ),
                where=place(where, row),
                remedy=Text("Keep one of them."),
            )
    merged = groups[inputs].first()
    merged["gad"] = _gads(table, groups.ngroup(), where).reindex(range(len(merged))).to_numpy()
    for position, (_, values) in enumerate(merged.iterrows() if conflict(merged.columns) else ()):
        if pair := conflict(values.dropna().index):
            row = table.index[groups.ngroup() == position][-1]
            raise InputError(
                CONFLICT.format(first=pair[0], second=pair[1]),
                where=place(where, row),
                remedy=Text("Keep one of them."),
            )
    return merged.reset_index()


def _read(path: Path, where: str) -> pd.DataFrame:
    labels = {name: (quantity.label.pt, *_ALIASES.get(name, ())) for name, quantity in QUANTITIES.items()}
    doubts: list[Text] = []
    with telling(doubts.append):  # a column that is refused below is not also said to be ignored
        table = read_user_table(
            path,
            name=where,
            numbers=_NUMBERS,
            integers=["year"],
            texts=["gad", *_WHO, *_NOTES],
            aliases=_ALIASES | labels,
            words={"exponential_growth": _ANSWERS},
            no_thousandths=[name for name in _NUMBERS if is_count(name) or name.endswith("_brl")],
            closed=True,
        )
    columns = [*_WHO, "year", "gad", *_NUMBERS, *_NOTES]
    if not set(_WHO) & set(table.columns):
        raise InputError(
            Text("has no column `place` (`local`)"),
            where=where,
            remedy=Text("Add the column, or correct its name."),
        )
    for column in table.columns.difference(columns):
        # A column of words is a remark, but one with numbers is likely a mistyped input.
        if any(map(is_number, table[column].dropna())):
            raise InputError(
                Text("`{column}` is not an input").format(column=column),
                where=where,
                remedy=suggest(column, columns),
            )
    for doubt in doubts:
        warn_of(doubt)
    return table


def _check(column: str, value: float, where: Text) -> None:
    quantity, is_switch = _NUMBERS[column], column == "exponential_growth"
    if not quantity.admits(value) or (is_switch and value not in (0, 1)):
        allowed = Text("0 or 1") if is_switch else quantity.valid_range
        raise InputError(
            Text("`{column}` is {value:g}: it must be {allowed}.").format(
                column=column, value=value, allowed=allowed
            ),
            where=where,
        )
    if doubt := quantity.doubt(column, value):
        warn_of(joined(where, doubt, by=": "))


def _place(cell: object, where: Text) -> str:
    text = "" if pd.isna([cell])[0] else str(cell).strip().upper()
    if text in (NATION, "BRASIL", "BRAZIL", "NACIONAL"):
        return NATION
    digits = subjects.digits_of(text)
    if len(digits) in (6, 7) and int(digits[:2]) in STATE_CODES.values():
        return digits[:6]
    if (state := state_of(text)) and not digits and (text == state or state not in _ALSO_TOWNS):
        return state
    raise InputError(
        Text("`place` is `{cell}`").format(cell=shorten(str(cell))) if text else Text("`place` is empty"),
        where=where,
        remedy=Text("Write BR, a state such as MG, or a municipality's code of 6 or 7 digits."),
    )


def _gads(table: pd.DataFrame, group: pd.Series, where: str) -> pd.Series:
    """Each group's GAD, from its numbers, ANA's marks and ANA's verdict."""
    cells = table.reindex(columns=["gad", "gad_weight"]).assign(group=group).dropna(subset="gad")
    systems: dict[int, list[tuple[int, float | str, float | None]]] = {}
    for row, cell, weight, number in cells.itertuples():
        try:
            gad = parse_gad(_VERDICTS.get(fold(cell), cell))
        except ValueError as error:
            raise InputError(
                Text("`gad` is `{cell}`: {reason}.").format(cell=cell, reason=reason_of(error)),
                where=place(where, row),
            ) from None
        if isinstance(gad, float) and (doubt := QUANTITIES["gad"].doubt("gad", gad)):
            warn_of(joined(place(where, row), doubt, by=": "))
        systems.setdefault(number, []).append((row, gad, None if pd.isna(weight) else weight))
    means = {}
    for number, found in systems.items():
        rows, values, weights = zip(*found, strict=True)
        try:
            means[number] = municipal_gad(values, weights)
        except ValueError as error:
            raise InputError(joined(reason_of(error), ".", by=""), where=place(where, rows[0])) from None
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
    return resolved, sorted(filter(str.isdigit, named - set(codes)))
