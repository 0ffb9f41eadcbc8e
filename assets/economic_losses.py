"""Finds each municipality's economic level of losses, what reaching it saves, and by when."""

from __future__ import annotations

from typing import TYPE_CHECKING, Protocol

from cavalete.assets.stage import Context, Lacking, Need, Result, Stage
from cavalete.losses.keys import GUIDE_PRICE_YEAR
from cavalete.losses.settings import LossSettings
from cavalete.losses.tables import savings as outlook
from cavalete.losses.tables.levels import ECONOMIC_LOSSES, LOSS_INPUTS

if TYPE_CHECKING:
    import pandas as pd

    from cavalete.losses.settings import LegalTargets

KEY = "municipality_code"
IDENTITY = [KEY, "ibge_code", "name", "state"]
SERVED_BY = ["providers", "acronym", "AG002"]
# The SNIS that a year's legal limit refers to describes the year before last.
PUBLICATION_LAG_YEARS = 2


class Sections(Protocol):
    losses: LossSettings


def compute(context: Context[Sections]) -> Result:
    basis = context.table("municipality_basis")
    if basis is None or basis.empty:
        raise Lacking("no economic losses, since there are no municipal data")

    import pandas as pd

    from cavalete.losses.model import deadlines, savings, snis
    from cavalete.losses.model.providers import main_water_provider
    from cavalete.losses.model.results import economic_levels
    from cavalete.quality.grades import input_grade

    settings = context.settings.losses
    rows = context.require("municipalities", [*IDENTITY, *SERVED_BY, "partial_coverage", *snis.FIELDS])
    rows = rows.merge(basis.reindex(columns=[KEY, *snis.BASIS, *deadlines.COVERAGE]), on=KEY, how="left")
    notes: list[str] = []
    price_factor = context.ipca(context.year) / context.ipca(GUIDE_PRICE_YEAR)
    inputs = snis.municipal_inputs(rows, price_factor, settings, _overrides(context, rows, notes))
    levels = economic_levels(inputs, settings.margins_pct)
    partial = rows["partial_coverage"].eq(True).fillna(False).map({True: "partial_coverage", False: ""})
    flags = zip(levels["flags"], inputs.pop("flags"), partial, strict=True)
    levels["flags"] = [";".join(filter(None, codes)) for codes in flags]
    grades, read = context.table("quality_grades"), (*snis.FIELDS, *snis.AVERAGED)
    # SINISA's split of the losses enters the savings alone, and only where it is sound.
    grade = input_grade(grades, KEY, rows[KEY], (field for field in read if field not in snis.REPORTED))
    with_split = input_grade(grades, KEY, rows[KEY], read).where(inputs["reported_real_pct"].notna(), grade)

    legal = _legal_targets(context, notes)
    saved = savings.savings(inputs, levels)
    periods = deadlines.deadlines(inputs, levels, saved)
    path = deadlines.path(inputs, saved, periods, context.year, legal)

    def named(*parts: pd.DataFrame | pd.Series) -> pd.DataFrame:
        return pd.concat([rows[IDENTITY], *parts], axis=1)

    providers = context.history("providers", ["provider_code", "acronym", "AG002"])
    latest = providers.drop_duplicates("provider_code", keep="last").set_index("provider_code")
    saved = named(main_water_provider(rows, latest), saved, with_split)
    by_provider = savings.total_savings(saved.dropna(subset="provider_code"), "provider_code")
    by_provider["acronym"] = by_provider["provider_code"].map(
        saved.groupby("provider_code")["acronym"].first()
    )
    tables = {
        ECONOMIC_LOSSES.name: named(levels, grade),
        LOSS_INPUTS.name: named(inputs),
        outlook.WATER_BALANCE.name: named(savings.water_balance(inputs)),
        outlook.LOSS_SAVINGS.name: saved,
        outlook.PROVIDER_LOSS_SAVINGS.name: by_provider.astype({"acronym": "str"}),
        outlook.STATE_LOSS_SAVINGS.name: savings.total_savings(saved.dropna(subset="state"), "state"),
        outlook.LOSS_DEADLINES.name: named(periods, deadlines.legal_standing(path, rows, legal)),
        outlook.LOSS_PATH.name: path.assign(municipality_code=rows[KEY]).reset_index(drop=True),
    }
    targets = int(levels["target_l_conn_day"].notna().sum())
    if not targets and inputs[["tariff_brl_m3", "production_cost_brl_m3"]].isna().all(axis=None):
        notes.append("no municipality has a loss target, since none reports revenue or costs")
    headline: dict[str, int | float | str] = {
        "municipalities": len(rows),
        "with_target": targets,
        "above_target": int((saved["saving_m3_year"] > 0).sum()),
    }
    return Result(tables, notes, headline)


def _overrides(context: Context[Sections], rows: pd.DataFrame, notes: list[str]) -> pd.DataFrame | None:
    from cavalete.losses.files.overrides import read_overrides, resolve
    from cavalete.losses.model.regional import in_reais

    settings = context.settings.losses
    if settings.overrides is None:
        return None
    overrides, unmatched = resolve(
        read_overrides(settings.overrides.path, settings.overrides.name), rows, context.year
    )
    if unmatched:
        name = settings.overrides.name
        notes.append(f"{name} names {len(unmatched):,} municipalities without data, such as {unmatched[0]}")
    if settings.overrides_price_year:
        money = [name for name in overrides.columns if in_reais(name)]
        overrides[money] *= context.ipca(context.year) / context.ipca(settings.overrides_price_year)
    return overrides


def _legal_targets(context: Context[Sections], notes: list[str]) -> LegalTargets:
    """The legal targets, with the year's national means where the settings give none."""
    legal = context.settings.losses.legal
    if context.year < min(legal.share_of_mean_pct) - PUBLICATION_LAG_YEARS:
        return legal
    found = context.history("aggregate_indicators", ["grain", "level", "IN049", "IN051"])
    # Providers come first: SNIS takes its national figures from them.
    for grain in ("provider", "municipality"):
        rows = found[found["grain"] == grain].dropna()
        country = rows[rows["level"] == "country"]
        if (rows["level"] == "state").sum() >= legal.national_states and len(country):
            means = {
                "national_mean_l_conn_day": legal.national_mean_l_conn_day or float(country["IN051"].iloc[0]),
                "national_mean_pct": legal.national_mean_pct or float(country["IN049"].iloc[0]),
            }
            return legal.model_copy(update=means)
    if not (legal.national_mean_l_conn_day or legal.national_mean_pct):
        notes.append(
            "no legal limits on losses, since the data give no national mean: set it in [losses.legal]"
        )
    return legal


def _check_overrides(settings: Sections) -> None:
    if file := settings.losses.overrides:
        from cavalete.losses.files.overrides import read_overrides

        read_overrides(file.path, file.name)


def _price_years(year: int, settings: Sections) -> list[int]:
    return sorted({year, GUIDE_PRICE_YEAR, settings.losses.overrides_price_year or year})


STAGE = Stage[Sections](
    name="economic_losses",
    group="losses",
    compute=compute,
    tables=(
        ECONOMIC_LOSSES,
        LOSS_INPUTS,
        outlook.WATER_BALANCE,
        outlook.LOSS_SAVINGS,
        outlook.PROVIDER_LOSS_SAVINGS,
        outlook.STATE_LOSS_SAVINGS,
        outlook.LOSS_DEADLINES,
        outlook.LOSS_PATH,
    ),
    needs=(
        Need("municipalities"),
        Need("municipality_basis"),
        Need("providers", 1),
        Need("aggregate_indicators"),
        Need("quality_grades"),
    ),
    settings=Sections,
    price_years=_price_years,
    kinds=("scipy",),
    check_settings=_check_overrides,
)
