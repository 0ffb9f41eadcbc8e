"""Finds each municipality's economic level of losses, what reaching it saves, and by when."""

from typing import Protocol

from cavalete.assets.stage import Context, Lacking, Need, Result, Stage
from cavalete.documents.text import Text
from cavalete.losses.keys import GUIDE_PRICE_YEAR
from cavalete.losses.settings import LossSettings
from cavalete.losses.tables import levels, savings, targets


class Sections(Protocol):
    losses: LossSettings


def compute(context: Context[Sections]) -> Result:
    basis = context.table("municipality_basis")
    if basis is None or basis.empty:
        raise Lacking(Text("no economic losses, since there are no municipal data"))

    from cavalete.losses import year

    reported = year.Reported(
        context.year,
        context.require("municipalities", year.TOWN_COLUMNS),
        basis,
        context.history("providers", year.PROVIDER_COLUMNS),
        context.history("aggregate_indicators", year.AGGREGATE_COLUMNS),
        context.table("quality_grades"),
        context.history("municipalities", year.INTERMITTENCY_COLUMNS),
        context.table("municipality_basis", context.year - 1, year.LAST_YEAR_COLUMNS),
        context.table("measured_capacity", columns=year.CAPACITY_COLUMNS),
        context.ipca,
    )
    tables, notes = year.loss_tables(reported, context.settings.losses)
    return Result(tables, notes, year.headline(tables))


def _check_overrides(settings: Sections) -> None:
    if file := settings.losses.overrides:
        from cavalete.losses.files.overrides import read_overrides

        read_overrides(file.path, file.name)


STAGE = Stage[Sections](
    name="economic_losses",
    group="losses",
    compute=compute,
    tables=(*levels.TABLES, *savings.TABLES, *targets.TABLES),
    needs=(
        Need("municipalities", lambda settings: settings.losses.intermittency_years - 1),
        Need("municipality_basis", 1),
        Need("providers", 1),
        Need("aggregate_indicators"),
        Need("quality_grades"),
        Need("measured_capacity"),
    ),
    settings=Sections,
    price_years=lambda year, settings: sorted(
        {year, GUIDE_PRICE_YEAR, settings.losses.overrides_price_year or year}
    ),
    kinds=("scipy",),
    check_settings=_check_overrides,
)
