"""A year's quality tables, with their notes and checks."""

from cavalete.documents.text import Text
from cavalete.expectations import widespread
from cavalete.expectations.assessment import YearTables, assess
from cavalete.expectations.certified import beside, read_certified
from cavalete.expectations.rules import require_fields, rules
from cavalete.quality.settings import QualitySettings
from cavalete.quality.tables import QUALITY_FINDINGS, QUALITY_GRADES, QUALITY_RULES
from cavalete.results import Lacking, Result


def quality_tables(tables: YearTables, settings: QualitySettings) -> Result:
    if not tables.now:
        raise Lacking(Text("no provider or municipal data"))
    assessment = assess(tables, settings)
    grades, notes = beside(assessment.grades, settings.certified_grades, tables.year)
    idle = assessment.rules.query("kind == 'user' and rows_tested == 0")["rule"]
    untested = Text("your rule `{rule}` tested no row: none has the figures that it needs")
    return Result(
        {
            QUALITY_FINDINGS.name: assessment.findings,
            QUALITY_GRADES.name: grades,
            QUALITY_RULES.name: assessment.rules,
        },
        [*notes, *(untested.format(rule=rule) for rule in idle)],
        headline={
            "findings": len(assessment.findings),
            "rows_graded": len(grades),
            "rows_with_errors": int((grades["errors"] > 0).sum()),
            "rows_with_warnings": int((grades["warnings"] > 0).sum()),
        },
        checks=widespread.outcomes(assessment.findings, grades, assessment.rules, tables.year, settings),
    )


def refuse_mistakes(settings: QualitySettings) -> None:
    rules(settings)
    require_fields(settings.key_fields, Text("setting `{key}`").format(key="quality.key_fields"))
    if settings.certified_grades:
        read_certified(settings.certified_grades)
