"""Shows how each field of a SINISA year is made, and how it compares with SNIS's last year."""

from cavalete.assets.stage import Context, Need, NoSections, Result, Stage
from cavalete.consolidation.sinisa.tables import SERIES_BREAK
from cavalete.documents.text import Text
from cavalete.sources.sinisa.mapping import FIRST_YEAR

LAST_SNIS_YEAR = FIRST_YEAR - 1
# Further from the change than this, growth would hide the break.
COMPARED_YEARS = range(FIRST_YEAR, FIRST_YEAR + 2)


def compute(context: Context[NoSections]) -> Result:
    rows = context.table("municipalities") if context.year >= FIRST_YEAR else None
    if rows is None or (rows := rows[rows["source"] == "sinisa"]).empty:
        return Result({})

    from cavalete.consolidation.series_break import series_break

    snis, inflation, notes = None, 1.0, []
    if context.year in COMPARED_YEARS:
        inflation = context.ipca(context.year) / context.ipca(LAST_SNIS_YEAR)
        if (snis := context.table("municipalities", LAST_SNIS_YEAR)) is None:
            notes.append(
                Text("the break in the series is not measured: add SNIS's municipalities of {year}").format(
                    year=LAST_SNIS_YEAR
                )
            )
        else:
            snis = snis[~snis["partial_coverage"]]
    table = series_break(rows, snis, context.year, inflation)
    return Result({SERIES_BREAK.name: table}, notes, {"fields_compared": int((table["compared"] > 0).sum())})


STAGE = Stage[NoSections](
    name="series_break",
    group="sources",
    compute=compute,
    tables=(SERIES_BREAK,),
    needs=(Need("municipalities", len(COMPARED_YEARS)),),
    price_years=lambda year, settings: (LAST_SNIS_YEAR, year) if year in COMPARED_YEARS else (),
    kinds=("duckdb",),
)
