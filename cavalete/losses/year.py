"""The loss tables of one year, for every municipality, from the pipeline's tables."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd

from cavalete.documents.text import Text
from cavalete.losses.files.overrides import read_overrides, resolve
from cavalete.losses.keys import GUIDE_PRICE_YEAR
from cavalete.losses.legal_settings import LegalTargets
from cavalete.losses.model import peers, snis
from cavalete.losses.model.applicability import implausible_data, unfit_data
from cavalete.losses.model.appraisal import appraise
from cavalete.losses.model.balance import water_balance
from cavalete.losses.model.legal import COVERAGE, limits_table
from cavalete.losses.model.providers import main_water_provider
from cavalete.losses.model.regional import in_reais
from cavalete.losses.model.results import economic_levels
from cavalete.losses.model.savings import total_savings
from cavalete.losses.settings import LossSettings
from cavalete.losses.tables.applicability import APPLIES
from cavalete.quality.grades import input_grade

KEY = "municipality_code"
IDENTITY = [KEY, "ibge_code", "name", "state"]
# The columns that are read from other tables.
TOWN_COLUMNS = [*IDENTITY, "providers", "acronym", "partial_coverage", *snis.FIELDS, *snis.CONTEXT]
INTERMITTENCY_COLUMNS = [KEY, *snis.INTERMITTENCY]
CAPACITY_COLUMNS = [KEY, "capacity_l_s"]
LAST_YEAR_COLUMNS = [KEY, "IN051"]
PROVIDER_COLUMNS = ["provider_code", "acronym", "AG002"]
AGGREGATE_COLUMNS = ["grain", "level", "gross_losses_pct", "gross_losses_l_conn_day"]
# The SNIS that a year's legal limit refers to describes the year before last.
PUBLICATION_LAG_YEARS = 2


class Reported(NamedTuple):
    """What is known of a year. `providers` and `interruptions` also hold earlier years, oldest first."""

    year: int
    municipalities: pd.DataFrame
    basis: pd.DataFrame
    providers: pd.DataFrame
    aggregates: pd.DataFrame
    grades: pd.DataFrame | None
    interruptions: pd.DataFrame
    last_basis: pd.DataFrame | None
    measured_capacity: pd.DataFrame | None
    ipca: Callable[[int], float]


def loss_tables(reported: Reported, settings: LossSettings) -> tuple[dict[str, pd.DataFrame], list[Text]]:
    """The tables by name, and notes on what the year lacks."""
    rows = _rows(reported, settings)
    notes: list[Text] = []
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

    unfit = [
        *unfit_data(inputs, grade, settings.applicability).values(),
        implausible_data(inputs, levels, settings.applicability),
    ]
    fits = peers.fit_peers(inputs, rows["state"], ~np.logical_or.reduce(unfit), settings.peers)
    inputs = _with_peers(inputs, fits)
    settings = settings.model_copy(update={"legal": _legal_targets(reported, settings.legal, notes)})
    appraised = appraise(inputs, levels, grade, rows, reported.year, settings)

    def named(*parts: pd.DataFrame | pd.Series) -> pd.DataFrame:
        return pd.concat([rows[IDENTITY], *parts], axis=1)

    def keyed(part: pd.DataFrame) -> pd.DataFrame:
        return part.join(rows[KEY]).reset_index(drop=True)

    latest = reported.providers.drop_duplicates("provider_code", keep="last").set_index("provider_code")
    savings_grade = with_split.where(inputs["reported_real_pct"].notna(), grade)
    saved = named(main_water_provider(rows, latest), appraised.savings, savings_grade)
    by_provider = total_savings(saved.dropna(subset="provider_code"), "provider_code")
    acronyms = by_provider["provider_code"].map(saved.groupby("provider_code")["acronym"].first())
    if levels["target_l_conn_day"].notna().any():
        if not fits:
            too_few = Text("no peers' target, since fewer than {count} municipalities have sound data")
            notes.append(too_few.format(count=settings.peers.least_towns))
    elif inputs[["tariff_brl_m3", "production_cost_brl_m3"]].isna().all(axis=None):
        notes.append(Text("no municipality has a loss target, since none reports revenue or costs"))
    tables = {
        "economic_losses": named(appraised.levels, grade),
        "loss_inputs": named(inputs),
        "water_balance": named(water_balance(inputs)),
        "loss_savings": saved,
        "provider_loss_savings": by_provider.assign(acronym=acronyms.astype("str")),
        "state_loss_savings": total_savings(saved.dropna(subset="state"), "state"),
        "loss_deadlines": named(appraised.deadlines),
        "loss_path": keyed(appraised.path),
        "proposed_targets": keyed(appraised.proposed),
    }
    if fits:
        tables["loss_peer_model"] = peers.model_table(fits)
    if any(settings.legal.limits()):
        tables["legal_limits"] = limits_table(settings.legal, reported.year)
    return tables, notes


def _rows(reported: Reported, settings: LossSettings) -> pd.DataFrame:
    """The municipalities with what other tables and earlier years say of them."""
    basis = reported.basis.reindex(columns=[KEY, *snis.BASIS, *COVERAGE])
    rows = reported.municipalities.merge(basis, on=KEY, how="left")
    interruptions = reported.interruptions.assign(off=snis.supply_off_pct(reported.interruptions))
    rows["supply_off_pct"] = rows[KEY].map(interruptions.groupby(KEY)["off"].max())
    if (last := reported.last_basis) is not None:
        rows["last_year_l_conn_day"] = rows[KEY].map(last[last["IN051"] > 0].set_index(KEY)["IN051"])
    if settings.use_measured_capacity and reported.measured_capacity is not None:
        rows["capacity_l_s"] = rows[KEY].map(reported.measured_capacity.set_index(KEY)["capacity_l_s"])
    return rows


def _with_peers(inputs: pd.DataFrame, fits: dict[str, peers.Fit]) -> pd.DataFrame:
    """What the user supplies is kept: the peers' values, or a town's own cost of production."""
    own_cost = inputs["supplied"].str.contains(r"(?:^|;)production_cost_brl_m3")
    cost = inputs["peer_production_cost_brl_m3"].fillna(inputs["production_cost_brl_m3"].where(own_cost))
    inputs = inputs.assign(peer_production_cost_brl_m3=cost)
    return inputs.fillna({name: pd.Series(each.expected, inputs.index) for name, each in fits.items()})


def headline(tables: dict[str, pd.DataFrame]) -> dict[str, int | float | str]:
    """The counts that a run shows for the year."""
    return {
        "municipalities": len(tables["economic_losses"]),
        "with_target": int(tables["economic_losses"]["target_l_conn_day"].count()),
        "above_target": int((tables["loss_savings"]["saving_m3_year"] > 0).sum()),
        "model_applies": int((tables["economic_losses"]["applicability"] == APPLIES).sum()),
    }


def _overrides(reported: Reported, settings: LossSettings, notes: list[Text]) -> pd.DataFrame | None:
    if (file := settings.overrides) is None:
        return None
    rows = reported.municipalities.reset_index(drop=True)
    overrides, unmatched = resolve(read_overrides(file.path, file.name), rows, reported.year)
    if unmatched:
        unknown = Text("{file} names {count:,} municipalities without data, such as {code}")
        notes.append(unknown.format(file=file.name, count=len(unmatched), code=unmatched[0]))
    if settings.overrides_price_year:
        money = [name for name in overrides.columns if in_reais(name)]
        overrides[money] *= reported.ipca(reported.year) / reported.ipca(settings.overrides_price_year)
    return overrides


def _legal_targets(reported: Reported, legal: LegalTargets, notes: list[Text]) -> LegalTargets:
    """The legal targets, with the year's national means where the settings give none."""
    if not legal.follows_the_mean or reported.year < min(legal.share_of_mean_pct) - PUBLICATION_LAG_YEARS:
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
            Text("no legal limits on losses, since the data give no national mean: set it in [losses.legal]")
        )
    return legal
