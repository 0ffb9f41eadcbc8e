"""One year's ranking as tables, with each municipality's change in rank."""

import pandas as pd

from cavalete.documents.text import Text
from cavalete.quality.grades import input_grade
from cavalete.rankings.model import Ranking, measures, rank, universe
from cavalete.rankings.settings import RankingSettings
from cavalete.rankings.tables import RANKING, RANKING_SCALES
from cavalete.results import Lacking, Result
from cavalete.sources.sinisa.mapping import FIRST_YEAR as SINISA_FIRST_YEAR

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

    comparison, previous, notes = _last_ranks(year, ranking, before, settings)
    table["previous_rank"] = table[KEY].map(previous).astype("Int64")
    table["comparison"] = comparison
    if comparison == "comparable":
        table.loc[table["previous_rank"].isna(), "comparison"] = "not_ranked"
    table["rank_change"] = table["previous_rank"] - table["rank"]

    partial = rows["partial_coverage"].eq(True).fillna(False)
    table["flags"] = table["flags"].mask(partial, (table["flags"] + ";partial_coverage").str.lstrip(";"))
    table["input_grade"] = input_grade(grades, KEY, table[KEY], GRADED_FIELDS[settings.method])
    # Both methods publish the same columns, so that a query outlives a change of method.
    table = table.reindex(columns=[column.name for column in RANKING.columns])

    if ranking.scarce:
        lacked = Text("most ranked municipalities lack these indicators, which score 0: {names}")
        notes.append(lacked.format(names=", ".join(ranking.scarce)))
    first = table.iloc[int(table["rank"].argmin())]
    headline: dict[str, int | float | str] = {
        "municipalities": len(table),
        "first": f"{first['name']} ({first['score']:.2f})",
    }
    return Result({RANKING.name: table, RANKING_SCALES.name: ranking.scales}, notes, headline)


def _last_ranks(
    year: int, ranking: Ranking, before: Towns, settings: RankingSettings
) -> tuple[str, pd.Series, list[Text]]:
    """A code of `COMPARISONS`; last year's ranks, where a move would be the town's own; and else why not."""
    none, facts = pd.Series(dtype="Int64"), {"last": year - 1, "year": year}
    try:
        earlier = _universe(*before, settings)
    except Lacking:
        return "no_ranking", none, [Text("no change in rank, since {last} has no ranking").format(**facts)]
    if year == SINISA_FIRST_YEAR:
        why = Text("no change in rank, since {last} is SNIS's and {year} is SINISA's")
        return "series_break", none, [why.format(**facts)]
    last = rank(earlier, settings, with_range=False)
    if uneven := sorted(set(last.scarce) ^ set(ranking.scarce)):
        why = Text("no change in rank, since most ranked municipalities lack {names} in {last} or in {year}")
        return "other_indicators", none, [why.format(names=", ".join(uneven), **facts)]
    return "comparable", last.table["rank"].set_axis(earlier[KEY]), []


def _universe(
    rows: pd.DataFrame | None, basis: pd.DataFrame | None, settings: RankingSettings
) -> pd.DataFrame:
    if rows is None or basis is None:
        raise Lacking(Text("no ranking, since there are no municipal data"))
    if reason := universe.shortfall(rows, settings):
        raise Lacking(reason)
    return universe.select(rows, settings).merge(basis, on=KEY, how="left")
