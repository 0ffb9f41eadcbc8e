"""From what a person typed to the code of a municipality or a provider."""

import re

import pandas as pd

from cavalete.documents.text import Text, suggest
from cavalete.errors import InputError
from cavalete.sources.grid import fold, shorten

_LISTED = 8


class NamesakesError(InputError):
    """A name that several bear. Looking in another year, which may lack all but one, would only hide that."""


def find_town(towns: pd.DataFrame, typed: str | int) -> int:
    """SNIS's code of the row that `typed` names, among one year's rows.

    It is a code of 6 or 7 digits, or a name in any case, with or without accents and its state:
    `abaete`, `Bom Jesus/PI`, `Bom Jesus - PI`.
    """
    typed = str(typed).strip()
    names = towns["name"].fillna("")
    places = names + "/" + towns["state"].fillna("")
    if re.fullmatch(r"[0-9]{6}(-?[0-9])?", typed):
        found = towns[towns["municipality_code"] == int(typed[:6])]
        _check_digit(found, typed.replace("-", ""))
    elif not re.search(r"[^\W\d_]", typed):
        cause = Text("`{typed}` is not a municipality's code or name").format(typed=shorten(typed))
        raise InputError(
            cause, remedy=Text("Give 6 or 7 digits, such as 530010, or a name, such as Brasília.")
        )
    elif (found := towns[_same(names, typed)]).empty:
        found = towns[_same(places, typed)]
    if found.empty:
        cause = Text("{year} has no municipality `{typed}`")
        known = places if re.search(r"\W[A-Za-z]{2}\W?$", typed) else names
        raise InputError(
            cause.format(year=towns["year"].max(), typed=shorten(typed)),
            remedy=suggest(typed, known, Text("Check the name or the code, and the year.")),
        )
    if found["municipality_code"].nunique() > 1:
        listed = sorted(places[found.index] + " (" + found["municipality_code"].astype(str) + ")")
        raise NamesakesError(
            Text("`{typed}` names several municipalities").format(typed=typed),
            remedy=Text("Choose from: {names}.").format(names=", ".join(listed)),
        )
    return int(found["municipality_code"].iloc[0])


def matching_providers(providers: pd.DataFrame, typed: str | int) -> pd.DataFrame:
    """The rows with that code; or else that acronym; or else that town for a seat. Perhaps none."""
    typed, state = str(typed).strip(), "/" + providers["state"].fillna("")
    labels = [providers[name].fillna("") for name in ("acronym", "name") if name in providers]
    for names in (providers["provider_code"], *labels, *(label + state for label in labels)):
        if len(found := providers[_same(names.astype("str").fillna(""), typed)]):
            break
    return found


def find_provider(providers: pd.DataFrame, typed: str | int) -> int:
    """The code of the one provider that `matching_providers` finds, among one year's rows."""
    found = matching_providers(providers, typed).drop_duplicates("provider_code")
    facts = {"typed": shorten(str(typed)), "year": providers["year"].max(), "count": len(found)}
    if found.empty:
        otherwise = Text("Give its SNIS code, its acronym or the town of its seat.")
        raise InputError(
            Text("no provider of {year} is `{typed}`").format(**facts),
            remedy=suggest(str(typed), providers["acronym"].dropna(), otherwise),
        )
    if len(found) > 1:
        about = found.filter(["acronym", "name", "state"]).head(_LISTED)
        listed = (
            f"{code} ({', '.join(row.dropna())})"
            for code, (_, row) in zip(found["provider_code"], about.iterrows(), strict=False)
        )
        raise NamesakesError(
            Text("{count} providers are called `{typed}`").format(**facts),
            remedy=Text("Give the code of one, such as {codes}.").format(codes=", ".join(listed)),
        )
    return int(found["provider_code"].iloc[0])


def _same(names: pd.Series, typed: str) -> pd.Series:
    """Spaces do not count either, since people write d'Oeste, d Oeste and doeste."""
    wanted = fold(typed).replace(" ", "")
    return names.isin([name for name in names.unique() if wanted and fold(name).replace(" ", "") == wanted])


def _check_digit(found: pd.DataFrame, digits: str) -> None:
    for town in found.dropna(subset="ibge_code").to_dict("records") if len(digits) == 7 else ():
        if town["ibge_code"] != int(digits):
            raise InputError(
                Text("the last digit of {typed} does not fit the others").format(typed=digits),
                remedy=Text("{name} is {code}.").format(name=town["name"], code=town["ibge_code"]),
            )
