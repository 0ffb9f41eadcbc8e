"""Ranks municipalities by Instituto Trata Brasil's method, and compares with last year."""

from typing import Protocol

from cavalete.assets.stage import Context, Need, Result, Stage
from cavalete.rankings.settings import RankingSettings
from cavalete.rankings.tables import RANKING, RANKING_SCALES


class Sections(Protocol):
    ranking: RankingSettings


def compute(context: Context[Sections]) -> Result:
    from cavalete.rankings.year import BASIS_COLUMNS, TOWN_COLUMNS, ranking_tables

    now, last = (
        (
            context.table("municipalities", year, TOWN_COLUMNS),
            context.table("municipality_basis", year, BASIS_COLUMNS),
        )
        for year in (context.year, context.year - 1)
    )
    return ranking_tables(context.year, now, last, context.table("quality_grades"), context.settings.ranking)


STAGE = Stage[Sections](
    name="ranking",
    group="ranking",
    compute=compute,
    tables=(RANKING, RANKING_SCALES),
    needs=(Need("municipalities", 1), Need("municipality_basis", 1), Need("quality_grades")),
    settings=Sections,
    kinds=("numpy",),
)
