"""Every declared table, by name."""

from functools import cache

from cavalete.consolidation import tables as consolidation
from cavalete.consolidation.sinisa import tables as sinisa
from cavalete.fatorx import robustness_tables, yearly_tables
from cavalete.fatorx import tables as fatorx
from cavalete.indicators import tables as indicators
from cavalete.losses.tables import levels, plans, savings, targets, uncertainty
from cavalete.productivity import municipal_tables
from cavalete.productivity import tables as productivity
from cavalete.quality import tables as quality
from cavalete.rankings import tables as rankings
from cavalete.schema import Table

_MODULES = (
    *(consolidation, sinisa, indicators, quality, levels, plans, savings, targets, uncertainty),
    *(yearly_tables, fatorx, robustness_tables, productivity, municipal_tables, rankings),
)


@cache
def tables() -> dict[str, Table]:
    values = (value for module in _MODULES for value in vars(module).values())
    return dict(sorted({value.name: value for value in values if isinstance(value, Table)}.items()))
