"""Memos: one published result, step by step, down to the cells of the input files."""

from cavalete.documents.memo import Memo
from cavalete.fatorx.memo import FATOR_X
from cavalete.indicators.formula_memo import GRAINS, indicator_memo
from cavalete.losses.memo.levels import ECONOMIC_LOSSES
from cavalete.losses.memo.savings import SAVINGS
from cavalete.productivity.memo import PRODUCTIVITY
from cavalete.rankings.memo import RANKING

ON_THE_SITE = (ECONOMIC_LOSSES, RANKING, FATOR_X)


def templates() -> dict[str, Memo]:
    """Each memo, by the table that it explains."""
    return {memo.table: memo for memo in (*ON_THE_SITE, SAVINGS, PRODUCTIVITY, *map(indicator_memo, GRAINS))}
