"""A user's table of meters, or of groups of meters, with the bench results of those that were tested."""

from pathlib import Path

import pandas as pd

from cavalete.documents.text import Text
from cavalete.doubts import warn_of
from cavalete.errors import InputError
from cavalete.losses.model.meters import ERRORS, FLOWS
from cavalete.sources.grid import place
from cavalete.sources.user_table import read_user_table

_RANGES = {
    "meters": (1, 1e8),
    "consumption_m3_month": (0, 1e7),
    "age_years": (0, 100),
    **dict.fromkeys(("error_pct", *ERRORS), (-100, 100)),
}
_TEXTS = ("stratum", "type")
_ALIASES = {
    "stratum": ("estrato", "grupo"),
    "type": ("tipo", "modelo", "tipo de hidrômetro", "tipo de medidor"),
    "meters": (
        *("quantidade", "qtd", "qtde", "quant", "hidrômetros", "medidores", "quantidade de hidrômetros"),
        *("quantidade de medidores", "número de hidrômetros", "nº de hidrômetros", "quantity", "count"),
    ),
    "consumption_m3_month": (
        "consumo",
        "consumo mensal",
        "consumo médio",
        "consumo médio mensal",
        "consumption",
    ),
    "age_years": ("idade", "idade média", "idade do hidrômetro", "tempo de instalação", "age"),
    "error_pct": ("erro", "erro ponderado", "erro médio", "error"),
    **{
        column: (f"erro {flow}", f"erro {flow} l/h", f"erro {flow} (l/h)")
        for flow, column in zip(FLOWS, ERRORS, strict=True)
    },
}
_SURELY_FRACTIONS = 0.5  # no batch of meters in service errs by so few percent at every flow


def read_meter_register(path: Path, name: str = "") -> pd.DataFrame:
    """The columns that `meter_study` reads. Others, such as a serial number, are named and left out."""
    where = name or str(path)
    table = read_user_table(
        path,
        name=name,
        numbers=list(_RANGES)[1:],
        integers=["meters"],
        texts=_TEXTS,
        aliases=_ALIASES,
        closed=True,
    )
    known = [*_TEXTS, *_RANGES]
    table = table.filter(known).dropna(axis=1, how="all")
    if table.empty:
        raise InputError(
            Text("holds no meters"),
            where=where,
            remedy=Text("Give rows with some of: {columns}.").format(columns=", ".join(known)),
        )

    def refuse(wrong: pd.Series, cause: Text, remedy: Text | str = "") -> None:
        if wrong.any():
            raise InputError(cause, where=place(where, wrong.idxmax()), remedy=remedy)

    for column in table.filter(list(_RANGES)).columns:
        low, high = _RANGES[column]
        values = table[column].astype(float)
        refuse(
            (values < low) | (values > high),
            Text("`{column}` must be from {low:g} to {high:.0f}.").format(column=column, low=low, high=high),
        )
    traits = ["stratum"] if "stratum" in table else ["type", "consumption_m3_month", "age_years"]
    for column in table.filter(["meters", *traits]).columns:
        refuse(
            table[column].isna(),
            Text("`{column}` is empty").format(column=column),
            Text("Fill it in every row, or remove the column."),
        )
    errors = table.reindex(columns=list(ERRORS)).notna()
    for column in ERRORS:
        refuse(
            errors.any(axis=1) & ~errors[column],
            Text("`{column}` is missing").format(column=column),
            Text("A test needs all ten flows."),
        )
    if "error_pct" in table:
        cause = Text("`error_pct` and the errors by flow are both given")
        refuse(errors.any(axis=1) & table["error_pct"].notna(), cause, Text("Keep one of them."))
    tested = table.filter(["error_pct", *ERRORS]).abs()
    if tested.count().sum() > 2 and 0 < (largest := tested.max().max()) < _SURELY_FRACTIONS:
        warning = Text(
            "{where}: the errors are in percent, and the largest is {largest:g}%. If that means {meant:g}%, "
            "multiply them by 100."
        )
        warn_of(warning.format(where=where, largest=largest, meant=100 * largest))
    return table
