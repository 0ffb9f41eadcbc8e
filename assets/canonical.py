"""The year's files become one table of providers and one of municipalities."""

from typing import Protocol

from cavalete.assets.stage import Context, Result, Stage
from cavalete.consolidation import tables
from cavalete.consolidation.settings import ConsolidationSettings
from cavalete.consolidation.sinisa import tables as sinisa
from cavalete.expectations import gate
from cavalete.quality.check_settings import CheckSettings


class Sections(Protocol):
    consolidation: ConsolidationSettings
    checks: CheckSettings


def compute(context: Context[Sections]) -> Result:
    from cavalete.consolidation.corrections_file import load_corrections
    from cavalete.consolidation.year import consolidate

    path = context.corrections()
    made = consolidate(
        context.parts(), context.settings.consolidation, load_corrections(path) if path else []
    )
    grains = {name: made.tables[name] for name in gate.KEYS if name in made.tables}
    checks = gate.validate(grains, made.tables["source_findings"], context.year, context.settings.checks)
    headline: dict[str, int | float | str] = {name: len(table) for name, table in grains.items()}
    return Result(made.tables, made.notes, headline, checks)


STAGE = Stage[Sections](
    name="canonical",
    group="sources",
    compute=compute,
    tables=(
        tables.PROVIDERS,
        tables.MUNICIPALITIES,
        tables.INPUT_FILES,
        tables.SOURCE_ROWS,
        tables.SOURCE_COLUMNS,
        tables.CORRECTIONS,
        tables.SOURCE_FINDINGS,
        sinisa.SINISA_WORKBOOKS,
        sinisa.SINISA_PROVIDERS,
        sinisa.SINISA_TRANSFERS,
        sinisa.RECOVERED_TRANSFERS,
        sinisa.WATER_EXPORTS,
        sinisa.MINISTRY_TOTALS,
        sinisa.TREATMENT_UNITS,
        sinisa.MEASURED_CAPACITY,
    ),
    settings=Sections,
    checks=gate.CHECKS,
    kinds=("duckdb", "greatexpectations"),
    reads_inputs=True,
)
