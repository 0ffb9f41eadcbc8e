"""A user's table of meters, or of groups of meters, with the bench results of those that were tested."""

from pathlib import Path

import pandas as pd

from cavalete.documents.text import nearest, suggest
from cavalete.errors import InputError
from cavalete.losses.model.meters import ERRORS
from cavalete.sources.user_table import read_user_table

_RANGES = {
    "meters": (1, 1e8),
    "consumption_m3_month": (0, 1e7),
    "age_years": (0, 100),
    **dict.fromkeys(("error_pct", *ERRORS), (-100, 100)),
}
_TEXTS = ("stratum", "type")


def read_meter_register(path: Path, name: str = "") -> pd.DataFrame:
    """The columns that `meter_study` reads. Others, such as a meter's serial number, are left out."""
    where = name or str(path)
    table = read_user_table(path, name=name, numbers=list(_RANGES)[1:], integers=["meters"], texts=_TEXTS)
    known = [*_TEXTS, *_RANGES]
    for column in table.columns.difference(known):
        if meant := nearest(column, set(known) - set(table.columns)):
            raise InputError(
                f"`{column}` is not a known column",
                where=where,
                remedy=f"{suggest(column, [meant])} If not, remove it.",
            )
    table = table.filter(known).dropna(axis=1, how="all")
    if table.empty:
        raise InputError(
            "holds no meters", where=where, remedy=f"Give rows with some of: {', '.join(known)}."
        )

    def refuse(wrong: pd.Series, cause: str, remedy: str = "") -> None:
        if wrong.any():
            raise InputError(cause, where=f"{where}, row {wrong.idxmax()}", remedy=remedy)

    for column in table.filter(list(_RANGES)).columns:
        low, high = _RANGES[column]
        values = table[column].astype(float)
        refuse((values < low) | (values > high), f"`{column}` must be from {low:g} to {high:.0f}.")
    traits = ["stratum"] if "stratum" in table else ["type", "consumption_m3_month", "age_years"]
    for column in table.filter(["meters", *traits]).columns:
        refuse(table[column].isna(), f"`{column}` is empty", "Fill it in every row, or remove the column.")
    errors = table.reindex(columns=list(ERRORS)).notna()
    for column in ERRORS:
        refuse(errors.any(axis=1) & ~errors[column], f"`{column}` is missing", "A test needs all ten flows.")
    if "error_pct" in table:
        cause = "`error_pct` and the errors by flow are both given"
        refuse(errors.any(axis=1) & table["error_pct"].notna(), cause, "Keep one of them.")
    return table
