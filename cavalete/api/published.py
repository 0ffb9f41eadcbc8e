"""The part of the Python API that reads a home."""

import os
from collections.abc import Iterable
from numbers import Integral
from pathlib import Path
from typing import Any

import pandas as pd

from cavalete.catalogue import tables as catalogue
from cavalete.catalogue.columns import describe
from cavalete.consolidation.places import find_provider, find_town
from cavalete.documents.language import Language, named, spoken
from cavalete.documents.text import Text, span, suggest
from cavalete.documents.units import unit_text
from cavalete.errors import InputError
from cavalete.schema import YEAR
from cavalete.store.reading import Published

Places = str | int | Iterable[str | int] | None
_FINDERS = {
    "municipality": ("municipalities", find_town, ["ibge_code"]),
    "provider": ("providers", find_provider, ["acronym"]),
}


def load(
    table: str,
    year: int | Iterable[int] | None = None,
    *,
    home: str | Path | None = None,
    municipality: Places = None,
    provider: Places = None,
) -> pd.DataFrame:
    """Load a published table, for one year, several or all.

    Parameters
    ----------
    table
        Its name. `tables()` lists them, and `columns(table)` says what each column holds.
    year
        A year, or several, such as `[2016, 2021]` or `range(2020, 2025)`. By default, every year.
    home
        The folder of the results. By default `CAVALETE_HOME`, else `cavalete-home`, else `cavalete-demo`.
    municipality
        Only this one's rows, or those of several. Each is a code of 6 or 7 digits, or a name with or without
        accents. Add the state where the name is shared: `"Bom Jesus/PI"`.
    provider
        Only this one's rows, or those of several. Each is a SNIS code, an acronym or the town of its seat.

    Returns
    -------
    DataFrame
        The rows, oldest year first, with the column `year`. A missing value is never a zero.

    Raises
    ------
    InputError
        If the table, a year or a place is not there, or if a name fits several places.
    StoreError
        If the home is missing or damaged.

    Examples
    --------
    >>> sorted(load("fator_x", range(2020, 2023))["year"].unique().tolist())
    [2020, 2021, 2022]
    """
    published = Published(find_home(home), catalogue.tables())
    frames = [published.load(table, each) for each in _years(year)] or [published.load(table)]
    rows = pd.concat(frames, ignore_index=True)
    for kind, wanted in (("municipality", municipality), ("provider", provider)):
        if wanted is None:
            continue
        if (key := f"{kind}_code") not in rows:
            cause = Text("`{table}` has no column `{column}`").format(table=table, column=key)
            raise InputError(cause, remedy=Text("Leave out `{argument}`.").format(argument=kind))
        places = [wanted] if isinstance(wanted, str) or not isinstance(wanted, Iterable) else list(wanted)
        rows = rows[rows[key].isin(_codes(published, kind, places, rows))].reset_index(drop=True)
    return rows


def tables(*, home: str | Path | None = None, lang: Language | None = None) -> pd.DataFrame:
    """List the tables that a home has published.

    Parameters
    ----------
    home
        As in `load`.
    lang
        `"pt"` or `"en"`. By default that of `CAVALETE_LANG`, else English.

    Returns
    -------
    DataFrame
        Indexed by the tables' names, with `title`, `years` (as `2016, 2020-2024`) and `description`.

    Examples
    --------
    >>> tables(lang="pt").loc["economic_losses", "title"]
    'Nível econômico de perdas'
    """
    language, published, declared = language_of(lang), Published(find_home(home)), catalogue.tables()
    rows = [
        (name, table.title[language], span(years), table.description[language])
        for name, table in sorted(declared.items())
        if (years := published.years(name))
    ]
    return pd.DataFrame(rows, columns=["table", "title", "years", "description"]).set_index("table")


def columns(table: str, *, home: str | Path | None = None, lang: Language | None = None) -> pd.DataFrame:
    """List a table's columns, with their labels.

    Parameters
    ----------
    table
        Its name.
    home
        As in `load`. It is read only for a table of SNIS's fields, whose columns depend on the files.
    lang
        `"pt"` or `"en"`. By default that of `CAVALETE_LANG`, else English.

    Returns
    -------
    DataFrame
        Indexed by the columns' names, with `label`, `unit` and `codes`: a dict of what each code means.

    Raises
    ------
    InputError
        If there is no such table.

    Examples
    --------
    >>> columns("economic_losses").loc["target_l_conn_day", ["label", "unit"]].tolist()
    ['Target', 'l/conn/day']
    """
    language, declared = language_of(lang), {x.name: x for x in catalogue.tables().values() if x.published}
    if table not in declared:
        raise InputError(
            Text("there is no table `{table}`").format(table=table), remedy=suggest(table, declared)
        )
    names = [YEAR.name, *(column.name for column in declared[table].columns)]
    if declared[table].has_fields:
        names += _stored_columns(Published(find_home(home), declared), table)
    rows = [
        (
            x.name,
            x.label[language],
            unit_text(x.unit)[language],
            {k: v[language] for k, v in x.values.items()},
        )
        for x in (describe(table, name) for name in dict.fromkeys(names))
    ]
    return pd.DataFrame(rows, columns=["column", "label", "unit", "codes"]).set_index("column")


def find_home(home: str | Path | None) -> Path:
    if given := home or os.environ.get("CAVALETE_HOME"):
        return Path(given).expanduser()
    usual, demo = Path("cavalete-home"), Path("cavalete-demo")
    return demo if demo.is_dir() and not usual.exists() else usual


def language_of(lang: str | None) -> Language:
    if lang is None:
        return spoken()
    if language := named(str(lang)):
        return language
    raise InputError(Text("`lang` is {value!r}").format(value=lang), remedy=Text('Give "pt" or "en".'))


def _stored_columns(published: Published, table: str) -> list[str]:
    if not (years := published.years(table)):
        raise published.unknown(table)
    return [str(name) for year in reversed(years) for name in published.load(table, year).columns]


def _years(year: object) -> list[int]:
    """Empty for all. A text would be reported as missing from a list of years that shows it."""
    if year is None:
        return []
    given: list[Any] = list(year) if isinstance(year, Iterable) and not isinstance(year, str) else [year]
    remedy = Text("Give a number, such as 2022, or several, such as range(2020, 2023).")
    if not given:
        raise InputError(Text("is empty"), where="year", remedy=remedy)
    for each in given:
        if not isinstance(each, Integral) and not (isinstance(each, float) and each.is_integer()):
            cause = Text("{value!r} is a text") if isinstance(each, str) else Text("{value!r} is not a year")
            raise InputError(cause.format(value=each), where="year", remedy=remedy)
    return sorted({int(each) for each in given})


def _codes(published: Published, kind: str, places: list[str | int], rows: pd.DataFrame) -> list[int]:
    """Each is looked up in every year of the rows, so that a town that reported only once is found."""
    table, find, more = _FINDERS[kind]
    wanted = ["year", f"{kind}_code", "name", "state", *more]
    years = sorted(set(rows["year"]) & set(published.years(table))) or published.years(table)
    known = pd.concat([published.load(table, year, wanted) for year in years], ignore_index=True)
    known = known.drop_duplicates(wanted[1:], keep="last").sort_values("year", ascending=False)
    return [find(known, place) for place in places]
