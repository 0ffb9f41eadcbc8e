"""One year of one grain, with what its rows are compared against."""

from collections.abc import Iterator, Mapping
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cavalete.evaluation import Array, evaluate
from cavalete.expectations import swaps
from cavalete.expectations.counterparts import provider_links
from cavalete.expressions import SWAP_ODDS, Term, parse

# A system's size, in connections. A median of three counts stands when one of them is wrong,
# so that a ratio to it puts only its numerator in doubt.
SIZES = {
    "WATER_SIZE": "median(positive(AG002), positive(AG003), positive(AG021))",
    "SEWER_SIZE": "median(positive(ES002), positive(ES003), positive(ES009))",
}
SIZES["SIZE"] = f"total({SIZES['WATER_SIZE']}, {SIZES['SEWER_SIZE']})"
YEAR = "YEAR"
# What an expression may name besides SNIS's fields.
VARIABLES = (*SIZES, YEAR)

# The median absolute deviation of a normal distribution, in standard deviations.
_MAD = 0.6745


class TableRows:
    """`table` and each of its `counterparts` (last year, its towns, ...) are indexed by code.

    Peers are the rows of similar size: up to `peer_groups` equal groups of at least `min_peers` rows.
    """

    def __init__(
        self,
        table: pd.DataFrame,
        counterparts: Mapping[str, pd.DataFrame] | None = None,
        peer_groups: int = 1,
        min_peers: int = 1,
        year: float = np.nan,
    ) -> None:
        self.table = table
        self._others = {
            source: TableRows(other.reindex(table.index)) for source, other in (counterparts or {}).items()
        }
        self._peer_groups = peer_groups
        self._min_peers = min_peers
        self._values = {Term(YEAR): np.full(len(table), float(year))}

    def __len__(self) -> int:
        return len(self.table)

    def values(self, term: Term) -> Array:
        if term not in self._values:
            self._values[term] = self._look_up(term)
        return self._values[term]

    def _look_up(self, term: Term) -> Array:
        if term.source in self._others:
            return self._others[term.source].values(Term(term.field))
        if term.source == SWAP_ODDS and term.field in swaps.FIELDS:
            return self._swaps.odds[:, swaps.FIELDS.index(term.field)]
        if not term.source and term.field in SIZES:
            return evaluate(parse(SIZES[term.field]), self)
        if not term.source and term.field in self._floats:
            return self._floats[term.field]
        if not term.source and term.field in self.table:
            return self.table[term.field].to_numpy(float, na_value=np.nan)
        return np.full(len(self), np.nan)

    @cached_property
    def _floats(self) -> dict[str, Array]:
        """Taken as one block: the rules ask for hundreds of columns."""
        block = self.table.select_dtypes(np.float64)
        values = np.ascontiguousarray(block.to_numpy(float, na_value=np.nan).T)
        return dict(zip(block.columns.tolist(), values, strict=True))

    def swapped_with(self, field: str, position: int) -> str:
        """The field behind a row's `swap_odds(field)`."""
        return swaps.FIELDS[int(self._swaps.partners[position, swaps.FIELDS.index(field)])]

    @cached_property
    def _swaps(self) -> swaps.Swaps:
        now, last = (
            np.column_stack([self.values(Term(field, source)) for field in swaps.FIELDS])
            for source in ("", "last")
        )
        return swaps.likeliest_swaps(now, last, self._min_peers)

    def provider_share(self, values: Array) -> Array:
        """The percentage of a town's provider's towns where a condition holds, of those where it is known.

        A provider needs `min_peers` such towns. A town with several providers takes the highest share.
        """
        towns, providers = self._links
        known = ~np.isnan(values[towns])
        count, holding = (
            np.bincount(providers, weights) for weights in (known, known & (values[towns] != 0))
        )
        shares = np.full(len(self), np.nan)
        np.fmax.at(
            shares, towns, (100 * holding / np.where(count >= self._min_peers, count, np.nan))[providers]
        )
        return shares

    @cached_property
    def _links(self) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """Each pair of a town and a provider of it, as positions."""
        links = provider_links(self.table.filter(["providers"]).reset_index(drop=True))
        return links.index.to_numpy(np.intp), links.factorize()[0]

    def peer_median(self, values: Array) -> Array:
        """The median of the positive values among each row's peers."""
        medians = np.full(len(self), np.nan)
        for members in self._peers(values):
            medians[members] = _median(values[members])
        return medians

    def peer_range(self, values: Array, deviations: float) -> tuple[Array, Array]:
        """The peers' median, less and plus so many robust standard deviations on a logarithmic scale."""
        low, high = np.full((2, len(self)), np.nan)
        for members in self._peers(values):
            logs = np.log(values[members])
            centre = _median(logs)
            if reach := deviations * _median(np.abs(logs - centre)) / _MAD:
                with np.errstate(over="ignore"):
                    low[members], high[members] = np.exp([centre - reach, centre + reach])
        return low, high

    def _peers(self, values: Array) -> Iterator[NDArray[np.intp]]:
        """The positions of each group's rows, among those with a positive value."""
        taking_part = self._by_size[values[self._by_size] > 0]
        if groups := min(self._peer_groups, len(taking_part) // self._min_peers):
            yield from np.array_split(taking_part, groups)

    @cached_property
    def _by_size(self) -> NDArray[np.intp]:
        size = self.values(Term("SIZE"))
        order = np.lexsort((self.table.index, size))
        return order[size[order] > 0]


def _median(values: Array) -> float:
    """Several times quicker than `np.median` on the hundreds of small groups of a year."""
    ordered = np.sort(values)
    return float(ordered[(len(ordered) - 1) // 2] + ordered[len(ordered) // 2]) / 2
