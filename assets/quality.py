"""Applies the consistency rules to a year, and grades each municipality's and provider's key fields."""

from __future__ import annotations

from typing import TYPE_CHECKING, Protocol

from cavalete.assets.stage import Context, Lacking, Need, Result, Stage
from cavalete.expectations import widespread
from cavalete.quality.settings import QualitySettings
from cavalete.quality.tables import QUALITY_FINDINGS, QUALITY_GRADES, QUALITY_RULES

if TYPE_CHECKING:
    import pandas as pd

RECOMPUTED = {"municipalities": "indicators", "providers": "provider_indicators"}


class Sections(Protocol):
    quality: QualitySettings


def compute(context: Context[Sections]) -> Result:
    from cavalete.expectations.assessment import YearTables, assess
    from cavalete.expectations.certified import beside
    from cavalete.sources.sinisa.mapping import redefined

    def load(names: dict[str, str], year: int) -> dict[str, pd.DataFrame]:
        found = {grain: context.table(name, year) for grain, name in names.items()}
        return {grain: table for grain, table in found.items() if table is not None}

    year, canonical = context.year, {grain: grain for grain in RECOMPUTED}
    tables = YearTables(
        year,
        now=load(canonical, year),
        last=load(canonical, year - 1),
        recomputed=load(RECOMPUTED, year),
        source_findings=context.table("source_findings"),
        redefined=redefined(year),
    )
    if not tables.now:
        raise Lacking("no provider or municipal data")
    settings = context.settings.quality
    assessment = assess(tables, settings)
    grades, notes = beside(assessment.grades, settings.certified_grades, year)
    idle = assessment.rules.query("kind == 'user' and rows_tested == 0")["rule"]
    notes += [f"your rule `{rule}` tested no row: none has the figures that it needs" for rule in idle]
    return Result(
        {
            QUALITY_FINDINGS.name: assessment.findings,
            QUALITY_GRADES.name: grades,
            QUALITY_RULES.name: assessment.rules,
        },
        notes,
        headline={
            "findings": len(assessment.findings),
            "rows_graded": len(grades),
            "rows_with_errors": int((grades["errors"] > 0).sum()),
            "rows_with_warnings": int((grades["warnings"] > 0).sum()),
        },
        checks=[widespread.outcome(assessment.findings, grades, year, settings.max_error_share)],
    )


def check_settings(settings: Sections) -> None:
    if settings.quality == QualitySettings():
        return  # spares the usual run these imports
    from cavalete.expectations.certified import read_certified
    from cavalete.expectations.rules import require_fields, rules

    rules(settings.quality)
    require_fields(settings.quality.key_fields, "setting `quality.key_fields`")
    if settings.quality.certified_grades:
        read_certified(settings.quality.certified_grades)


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
    checks=(widespread.CHECK,),
    check_settings=check_settings,
)
