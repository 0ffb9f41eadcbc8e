"""How unlike the units of a DEA may be before floating point gives way."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.frontier.arrays import Array

# Wrong scores were seen from 10^12 on, against exact arithmetic. SNIS's providers span under 10^7.
MAX_SPREAD = 1e10


def check_spread(values: Array, names: Sequence[str], where: str) -> None:
    """Refuse a table in which the proportion of two variables varies too much from unit to unit."""
    logs = np.log10(values, out=np.full(values.shape, np.nan), where=values > 0)
    for first, second in combinations(range(values.shape[1]), 2):
        proportions = logs[:, first] - logs[:, second]
        if np.isnan(proportions).all():
            continue
        if (spread := np.nanmax(proportions) - np.nanmin(proportions)) > np.log10(MAX_SPREAD):
            cause = Text(
                "the range of its cells is too wide for exact scores: `{first}` over `{second}` is "
                "10^{spread} times as large in unit {most} as in unit {least}, and the limit is 10^{limit}"
            )
            raise InputError(
                cause.format(
                    first=names[first],
                    second=names[second],
                    spread=int(np.ceil(spread)),
                    most=int(np.nanargmax(proportions)) + 1,
                    least=int(np.nanargmin(proportions)) + 1,
                    limit=round(np.log10(MAX_SPREAD)),
                ),
                where=where,
                remedy=Text("Check that each column has one unit of measurement, or leave those rows out."),
            )
