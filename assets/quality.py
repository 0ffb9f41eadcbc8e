"""Applies the consistency rules to a year, and grades each municipality's and provider's key fields."""

from typing import Protocol

from cavalete.assets.stage import Context, Need, Result, Stage
from cavalete.expectations import widespread
from cavalete.quality.settings import QualitySettings
from cavalete.quality.tables import QUALITY_FINDINGS, QUALITY_GRADES, QUALITY_RULES

RECOMPUTED = {"municipalities": "indicators", "providers": "provider_indicators"}


class Sections(Protocol):
    quality: QualitySettings


def compute(context: Context[Sections]) -> Result:
    from cavalete.expectations.assessment import YearTables
    from cavalete.expectations.year import quality_tables
    from cavalete.sources.sinisa.mapping import redefined

    year, canonical = context.year, {grain: grain for grain in RECOMPUTED}
    now, last, recomputed = (
        {grain: rows for grain, name in names.items() if (rows := context.table(name, each)) is not None}
        for names, each in ((canonical, year), (canonical, year - 1), (RECOMPUTED, year))
    )
    tables = YearTables(year, now, last, recomputed, context.table("source_findings"), redefined(year))
    return quality_tables(tables, context.settings.quality)


def check_settings(settings: Sections) -> None:
    if settings.quality != QualitySettings():  # spares the usual run these imports
        from cavalete.expectations.year import refuse_mistakes

        refuse_mistakes(settings.quality)


STAGE = Stage[Sections](
    name="quality",
    group="quality",
    compute=compute,
    tables=(QUALITY_FINDINGS, QUALITY_GRADES, QUALITY_RULES),
    more_assets=(QUALITY_GRADES,),
    needs=(
        Need("municipalities", 1),
        Need("providers", 1),
        Need("source_findings"),
        Need("indicators"),
        Need("provider_indicators"),
    ),
    settings=Sections,
    checks=widespread.CHECKS,
    check_settings=check_settings,
)
