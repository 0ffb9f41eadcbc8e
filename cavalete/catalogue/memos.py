"""Memos: one published result, step by step, down to the cells of the input files."""

from cavalete.documents.memo import Memo
from cavalete.fatorx.memo import FATOR_X
from cavalete.losses.memo.levels import ECONOMIC_LOSSES
from cavalete.rankings.memo import RANKING


def templates() -> dict[str, Memo]:
    """Each memo, by the table that it explains."""
    return {memo.table: memo for memo in (ECONOMIC_LOSSES, RANKING, FATOR_X)}
