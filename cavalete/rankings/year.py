"""One year's ranking as tables, with each municipality's change in rank."""

import pandas as pd

from cavalete.quality.grades import input_grade
from cavalete.rankings.model import measures, rank, universe
from cavalete.rankings.settings import RankingSettings
from cavalete.rankings.tables import RANKING, RANKING_SCALES
from cavalete.results import Lacking, Result

KEY = "municipality_code"
IDENTITY = [KEY, "ibge_code", "name", "state"]
COVERAGE_FIELDS = ("AG001", "AG006", "AG010", "AG011", "AG018", "ES001", "ES006", "FN006", "FN033")
GRADED_FIELDS = {
    "scores": (*COVERAGE_FIELDS, "AG021", "ES009"),
    "rank_sum": (*COVERAGE_FIELDS, "ES007", "FN001", "FN015", "FN034"),
}
TOWN_COLUMNS = [*IDENTITY, "partial_coverage", "POP_TOT", "G12A", *measures.FIELDS]
BASIS_COLUMNS = [KEY, *measures.BASIS]
# A year's `municipalities` and `municipality_basis`.
Towns = tuple[pd.DataFrame | None, pd.DataFrame | None]


def ranking_tables(
    year: int, now: Towns, before: Towns, grades: pd.DataFrame | None, settings: RankingSettings
) -> Result:
    rows = _universe(*now, settings)
    ranking = rank(rows, settings)
    table = pd.concat([rows[[*IDENTITY, "population"]], ranking.table], axis=1).assign(method=settings.method)
    ranks = table.select_dtypes("int32").columns
    table[ranks] = table[ranks].astype("Int64")

    notes = []
    try:
        earlier = _universe(*before, settings)
        last = rank(earlier, settings, with_range=False)
        previous = last.table["rank"].set_axis(earlier[KEY])
        if regained := [name for name in last.scarce if name not in ranking.scarce]:
            notes.append(
                f"the change in rank is partly one of data: in {year - 1} most ranked "
                f"municipalities lacked {', '.join(regained)}"
            )
    except Lacking:
        previous = pd.Series(dtype="Int64")
        notes.append(f"no change in rank, since {year - 1} has no ranking")
    table["previous_rank"] = table[KEY].map(previous).astype("Int64")
    table["rank_change"] = table["previous_rank"] - table["rank"]

    partial = rows["partial_coverage"].eq(True).fillna(False)
    table["flags"] = table["flags"].mask(partial, (table["flags"] + ";partial_coverage").str.lstrip(";"))
    table["input_grade"] = input_grade(grades, KEY, table[KEY], GRADED_FIELDS[settings.method])
    # Both methods publish the same columns, so that a query outlives a change of method.
    table = table.reindex(columns=[column.name for column in RANKING.columns])

    if ranking.scarce:
        lacked = ", ".join(ranking.scarce)
        notes.append(f"most ranked municipalities lack these indicators, which score 0: {lacked}")
    first = table.iloc[int(table["rank"].argmin())]
    headline: dict[str, int | float | str] = {
        "municipalities": len(table),
        "first": f"{first['name']} ({first['score']:.2f})",
    }
    return Result({RANKING.name: table, RANKING_SCALES.name: ranking.scales}, notes, headline)


def _universe(
    rows: pd.DataFrame | None, basis: pd.DataFrame | None, settings: RankingSettings
) -> pd.DataFrame:
    if rows is None or basis is None:
        raise Lacking("no ranking, since there are no municipal data")
    if reason := universe.shortfall(rows, settings):
        raise Lacking(reason)
    return universe.select(rows, settings).merge(basis, on=KEY, how="left")
