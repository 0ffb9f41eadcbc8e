"""Finding municipalities in the published years: by name or code, by state, by provider."""

from collections.abc import Callable

import pandas as pd

from cavalete.consolidation.places import NamesakesError, find_provider, find_town, matching_providers
from cavalete.documents.text import Text, suggest
from cavalete.errors import InputError
from cavalete.store.reading import Published


def find_towns(
    published: Published, year: int | None, select: Callable[[pd.DataFrame], pd.DataFrame]
) -> pd.DataFrame:
    """The rows of `loss_savings` that `select` keeps: the year's, or else the latest that have a target.

    `select` raises an `InputError` in a year that has none.
    """
    if not (years := published.years("loss_savings")):
        raise published.unknown("loss_savings")
    found, errors = [], []
    for each in reversed(years) if year is None else [year]:
        try:
            found.append(select(published.load("loss_savings", each)))
        except NamesakesError:
            raise
        except InputError as error:
            errors.append(error)
            continue
        if found[-1]["saving_m3_year"].notna().any():
            return found[-1]
    if not found:
        raise errors[0]
    return found[0]


def named(rows: pd.DataFrame, wanted: str) -> pd.DataFrame:
    return rows[rows["municipality_code"] == find_town(rows, wanted)]


def in_state(rows: pd.DataFrame, state: str | None) -> pd.DataFrame:
    found = rows if state is None else rows[rows["state"] == state.upper()]
    if found.empty:
        remedy = suggest(str(state), rows["state"].dropna())
        raise InputError(
            Text("{year} has no municipality in `{state}`").format(year=rows["year"].iloc[0], state=state),
            remedy=remedy,
        )
    return found


def served_by(rows: pd.DataFrame, provider: str | None) -> pd.DataFrame:
    if provider is None:
        return rows
    providers = rows.dropna(subset="provider_code")[["year", "provider_code", "acronym", "state"]]
    if matching_providers(providers, provider).empty:
        cause = Text("`{provider}` is the main water provider of no municipality in {year}")
        listing = Text('`cavalete query "SELECT * FROM provider_loss_savings"` lists the providers.')
        raise InputError(
            cause.format(provider=provider, year=rows["year"].iloc[0]),
            remedy=suggest(provider, providers["acronym"].dropna(), listing),
        )
    return rows[rows["provider_code"] == find_provider(providers, provider)]
