"""The columns of a grid's rows, as texts and as numbers."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cavalete.documents.text import Text
from cavalete.sources import limits
from cavalete.sources.grid import BREAK, PADDING, Grid, tidy
from cavalete.sources.numbers import Decimal, Numbers, scan


@dataclass(frozen=True)
class Body:
    """The rows of a grid below its header, all of one width."""

    grid: Grid
    rows: Sequence[int]
    header: Sequence[str]
    width: int

    @classmethod
    def of(cls, grid: Grid, rows: Sequence[int], header: Sequence[str]) -> "Body":
        width = grid.common_width(rows, header)
        limits.enforce_shape(len(rows), width, limits.MAX_CELLS, grid.where)
        return cls(grid, rows, header, width)

    def describe(self, row: int, column: int) -> tuple[Text, str]:
        """A cell's place and its text, for a message."""
        label = self.header[column] if column < len(self.header) else ""
        return self.grid.locate(self.rows[row], label), self.grid.cells(self.rows[row])[column]

    def read(
        self, numbers: Sequence[int], texts: Sequence[int] = (), percentages: Collection[int] = ()
    ) -> tuple[Numbers, list[pa.Array]]:
        """Some columns as numbers and some as texts, null where empty. `percentages` may end in `%`."""
        shape = (len(self.rows), len(numbers))
        read = Numbers(np.empty(shape), np.empty(shape, np.uint8))
        pieces: list[list[pa.Array]] = [[] for _ in texts]
        is_number, in_percent = (
            np.isin(np.arange(self.width), list(some)) for some in (numbers, percentages)
        )
        chosen = np.array(numbers, dtype=np.intp)
        for block, cells in self.grid.blocks(self.rows, self.width):
            starts = np.arange(0, len(cells), self.width)
            for column, piece in zip(texts, pieces, strict=True):
                piece.append(cells.take(starts + column))
            filled = (pc.binary_length(cells).to_numpy() > len(BREAK)).reshape(-1, self.width) & is_number
            values, styles = np.full(filled.shape, np.nan), np.zeros(filled.shape, np.uint8)
            values[filled], styles[filled] = scan(cells.filter(filled.ravel()))
            if (again := Numbers(values, styles).unreadable() & in_percent).any():
                values[again], styles[again] = scan(
                    pc.utf8_rtrim(cells.filter(again.ravel()), f"% \xa0{BREAK}")
                )
            read.values[block], read.styles[block] = values.take(chosen, axis=1), styles.take(chosen, axis=1)
        return read, [_tidy(pa.concat_arrays(piece or [pa.array([], pa.large_string())])) for piece in pieces]

    def marks_elsewhere(self, skipped: Collection[int]) -> list[Decimal]:
        """The decimal marks that the remaining columns prove, where they hold nothing but numbers."""
        others, _ = self.read([column for column in range(self.width) if column not in skipped])
        return others.columns(np.flatnonzero(~others.unreadable().any(axis=0)).tolist()).marks()


def _tidy(cells: pa.Array) -> pa.Array:
    """What `grid.tidy` does to one cell, on a column."""
    cells = pc.utf8_trim(cells, PADDING + BREAK)
    if len(cells) and b"\xcc" in cells.buffers()[2].to_pybytes():  # in UTF-8, a combining accent starts so
        cells = pa.array([tidy(text) for text in cells.to_pylist()], cells.type)
    return pc.if_else(pc.binary_length(cells).cast(pa.bool_()), cells, None)
