"""The loss tables of one year, for every municipality, from the pipeline's tables."""

from collections.abc import Callable
from typing import NamedTuple

import pandas as pd

from cavalete.losses.files.overrides import read_overrides, resolve
from cavalete.losses.keys import GUIDE_PRICE_YEAR
from cavalete.losses.model import deadlines, savings, snis
from cavalete.losses.model.providers import main_water_provider
from cavalete.losses.model.regional import in_reais
from cavalete.losses.model.results import economic_levels
from cavalete.losses.settings import LegalTargets, LossSettings
from cavalete.quality.grades import input_grade

KEY = "municipality_code"
IDENTITY = [KEY, "ibge_code", "name", "state"]
# The columns that are read from other tables.
TOWN_COLUMNS = [*IDENTITY, "providers", "acronym", "AG002", "partial_coverage", *snis.FIELDS]
PROVIDER_COLUMNS = ["provider_code", "acronym", "AG002"]
AGGREGATE_COLUMNS = ["grain", "level", "gross_losses_pct", "gross_losses_l_conn_day"]
# The SNIS that a year's legal limit refers to describes the year before last.
PUBLICATION_LAG_YEARS = 2


class Reported(NamedTuple):
    """What is known of a year. `providers` also holds the year before, oldest first."""

    year: int
    municipalities: pd.DataFrame
    basis: pd.DataFrame
    providers: pd.DataFrame
    aggregates: pd.DataFrame
    grades: pd.DataFrame | None
    ipca: Callable[[int], float]


def loss_tables(reported: Reported, settings: LossSettings) -> tuple[dict[str, pd.DataFrame], list[str]]:
    """The tables by name, and notes on what the year lacks."""
    basis = reported.basis.reindex(columns=[KEY, *snis.BASIS, *deadlines.COVERAGE])
    rows = reported.municipalities.merge(basis, on=KEY, how="left")
    notes: list[str] = []
    price_factor = reported.ipca(reported.year) / reported.ipca(GUIDE_PRICE_YEAR)
    inputs = snis.municipal_inputs(rows, price_factor, settings, _overrides(reported, settings, notes))
    levels = economic_levels(inputs, settings.margins_pct)
    partial = rows["partial_coverage"].eq(True).fillna(False).map({True: "partial_coverage", False: ""})
    flags = zip(levels["flags"], inputs.pop("flags"), partial, strict=True)
    levels["flags"] = [";".join(filter(None, codes)) for codes in flags]
    read = (*snis.FIELDS, *snis.AVERAGED)
    # SINISA's split of the losses enters the savings alone, and only where it is sound.
    grade = input_grade(reported.grades, KEY, rows[KEY], (each for each in read if each not in snis.REPORTED))
    with_split = input_grade(reported.grades, KEY, rows[KEY], read)

    legal = _legal_targets(reported, settings.legal, notes)
    saved = savings.savings(inputs, levels)
    periods = deadlines.deadlines(inputs, levels, saved)
    path = deadlines.path(inputs, saved, periods, reported.year, legal)

    def named(*parts: pd.DataFrame | pd.Series) -> pd.DataFrame:
        return pd.concat([rows[IDENTITY], *parts], axis=1)

    latest = reported.providers.drop_duplicates("provider_code", keep="last").set_index("provider_code")
    saved = named(
        main_water_provider(rows, latest), saved, with_split.where(inputs["reported_real_pct"].notna(), grade)
    )
    by_provider = savings.total_savings(saved.dropna(subset="provider_code"), "provider_code")
    acronyms = by_provider["provider_code"].map(saved.groupby("provider_code")["acronym"].first())
    if levels["target_l_conn_day"].isna().all() and inputs[
        ["tariff_brl_m3", "production_cost_brl_m3"]
    ].isna().all(axis=None):
        notes.append("no municipality has a loss target, since none reports revenue or costs")
    tables = {
        "economic_losses": named(levels, grade),
        "loss_inputs": named(inputs),
        "water_balance": named(savings.water_balance(inputs)),
        "loss_savings": saved,
        "provider_loss_savings": by_provider.assign(acronym=acronyms.astype("str")),
        "state_loss_savings": savings.total_savings(saved.dropna(subset="state"), "state"),
        "loss_deadlines": named(periods, deadlines.legal_standing(path, rows, legal)),
        "loss_path": path.assign(municipality_code=rows[KEY]).reset_index(drop=True),
    }
    return tables, notes


def headline(tables: dict[str, pd.DataFrame]) -> dict[str, int | float | str]:
    """The counts that a run shows for the year."""
    return {
        "municipalities": len(tables["economic_losses"]),
        "with_target": int(tables["economic_losses"]["target_l_conn_day"].count()),
        "above_target": int((tables["loss_savings"]["saving_m3_year"] > 0).sum()),
    }


def _overrides(reported: Reported, settings: LossSettings, notes: list[str]) -> pd.DataFrame | None:
    if (file := settings.overrides) is None:
        return None
    rows = reported.municipalities.reset_index(drop=True)
    overrides, unmatched = resolve(read_overrides(file.path, file.name), rows, reported.year)
    if unmatched:
        notes.append(
            f"{file.name} names {len(unmatched):,} municipalities without data, such as {unmatched[0]}"
        )
    if settings.overrides_price_year:
        money = [name for name in overrides.columns if in_reais(name)]
        overrides[money] *= reported.ipca(reported.year) / reported.ipca(settings.overrides_price_year)
    return overrides


def _legal_targets(reported: Reported, legal: LegalTargets, notes: list[str]) -> LegalTargets:
    """The legal targets, with the year's national means where the settings give none."""
    if reported.year < min(legal.share_of_mean_pct) - PUBLICATION_LAG_YEARS:
        return legal
    # Providers come first: SNIS takes its national figures from them.
    for grain in ("provider", "municipality"):
        rows = reported.aggregates[reported.aggregates["grain"] == grain].dropna()
        country = rows[rows["level"] == "country"]
        if (rows["level"] == "state").sum() >= legal.national_states and len(country):
            means = {
                "national_mean_l_conn_day": legal.national_mean_l_conn_day
                or float(country["gross_losses_l_conn_day"].iloc[0]),
                "national_mean_pct": legal.national_mean_pct or float(country["gross_losses_pct"].iloc[0]),
            }
            return legal.model_copy(update=means)
    if not (legal.national_mean_l_conn_day or legal.national_mean_pct):
        notes.append(
            "no legal limits on losses, since the data give no national mean: set it in [losses.legal]"
        )
    return legal
