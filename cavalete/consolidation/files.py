"""The files of one kind as one table: duplicates within a file, then conflicts between files."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from cavalete.consolidation.cells import Cells, Codebook, Floats, Positions, in_order
from cavalete.consolidation.settings import ConsolidationSettings
from cavalete.sources.parts import Part
from cavalete.sql import engine

CODES = ("municipality_code", "ibge_code", "provider_code")
LABELS = ("name", "state", "provider_name", "acronym", "scope", "service", "legal_nature", "providers")
IDENTITY = {**dict.fromkeys(CODES, "Int64"), **dict.fromkeys(LABELS, "str")}
KEYS = {"providers": ["provider_code"], "municipalities": ["municipality_code", "provider_code"]}

# Two spellings of one number may differ in their last binary digits. That is no conflict.
SAME_NUMBER = 1e-12


@dataclass(frozen=True)
class Source:
    """One table of one file. Sources are numbered from 1, in the order in which they were added."""

    number: int
    file: str
    sha256: str
    part: Part

    @cached_property
    def fields(self) -> list[str]:
        return [name for name in self.part.rows.columns if name not in IDENTITY and name != "source_row"]

    @property
    def table(self) -> str:
        """Whose rows these are: whole providers', or municipalities' (by provider or not)."""
        whole = self.part.kind == "agregado" or "municipality_code" not in self.part.rows
        return "providers" if whole else "municipalities"


def merge(
    sources: Sequence[Source], codebook: Codebook, settings: ConsolidationSettings
) -> tuple[Cells, list[pd.DataFrame]]:
    """One row per key from sources of one kind, and the findings on the way there."""
    table = sources[0].table
    if settings.conflict_winner == "later":
        sources = sources[::-1]
    fields = in_order(name for source in sources for name in source.fields)
    rows, matrix = _stack(sources, fields, codebook)

    kept, set_aside = _without_duplicates(rows, matrix, KEYS[table], settings.differing_duplicates)
    rows, matrix = rows.iloc[kept].reset_index(drop=True), matrix[kept]
    by_key = rows.groupby(KEYS[table], dropna=False)
    unit = np.asarray(by_key.ngroup(), dtype=np.intp)
    units = by_key.first().reset_index()[list(IDENTITY)]

    winner = _winners(matrix, unit, rows["source"].to_numpy(), len(units))
    values = matrix[winner, np.arange(len(fields))]
    gives = (winner[unit] == np.arange(len(rows))[:, None]) & ~np.isnan(matrix)
    origins = rows[["source", "row", "provider_code"]].assign(unit=unit)

    findings = [set_aside.assign(rule="duplicate_rows")]
    if len(sources) > 1:
        findings.append(_conflicts(rows, matrix, winner[unit], fields, codebook))
    if table == "providers":  # the municipality in a provider's row is only its seat
        findings = [found.drop(columns="municipality_code") for found in findings]
    return Cells(units, fields, values, origins, gives), [found.assign(table=table) for found in findings]


def _stack(
    sources: Sequence[Source], fields: Sequence[str], codebook: Codebook
) -> tuple[pd.DataFrame, Floats]:
    """Who each row is and where it stands, and its cells."""
    rows, blocks = [], []
    for source in sources:
        given = source.part.rows
        identity = given.reindex(columns=list(IDENTITY)).astype(IDENTITY)
        rows.append(identity.assign(source=source.number, file=source.file, row=given["source_row"]))
        block = np.full((len(given), len(fields)), np.nan)
        block[:, pd.Index(fields).get_indexer(pd.Index(source.fields))] = codebook.matrix(
            given, source.fields
        )
        blocks.append(block)
    return pd.concat(rows, ignore_index=True), np.concatenate(blocks)


def _without_duplicates(
    rows: pd.DataFrame, matrix: Floats, key: list[str], policy: str
) -> tuple[Positions, pd.DataFrame]:
    """The positions of the rows to use, and the rows set aside."""
    repeated = rows.duplicated(["source", *key], keep=False).to_numpy()
    if not repeated.any():
        return np.arange(len(rows)), rows.iloc[:0]
    positions = np.flatnonzero(repeated)
    suspects = rows.iloc[positions][["source", *key]].reindex(columns=["source", *KEYS["municipalities"]])
    content = pd.util.hash_pandas_object(pd.DataFrame(matrix[positions] + 0.0), index=False).to_numpy()
    file_rows = suspects.assign(position=positions, content=content)
    verdict = engine.run("consolidation/duplicates", {"file_rows": file_rows}, {"policy": policy})
    position, kept = verdict["position"].to_numpy(dtype=np.intp), verdict["kept"].to_numpy(dtype=bool)
    set_aside = rows.iloc[position[~kept]].assign(value=verdict["versions"].to_numpy(dtype=float)[~kept])
    return np.union1d(np.flatnonzero(~repeated), position[kept]), set_aside


def _winners(matrix: Floats, unit: Positions, source: Positions, count: int) -> Positions:
    """For each unit and field, the first row that has a value; where none has, one of its rows."""
    winner = np.empty((count, matrix.shape[1]), dtype=np.intp)
    winner[unit] = np.arange(len(unit))[:, None]
    if count < len(unit):
        for number in pd.unique(source)[::-1]:
            own = np.flatnonzero(source == number)
            winner[unit[own]] = np.where(np.isnan(matrix[own]), winner[unit[own]], own[:, None])
    return winner


def _conflicts(
    rows: pd.DataFrame, matrix: Floats, winner: Positions, fields: Sequence[str], codebook: Codebook
) -> pd.DataFrame:
    """A finding for each cell that lost to a different value."""
    standing = matrix[winner, np.arange(len(fields))]
    lost, column = np.nonzero(np.abs(matrix - standing) > SAME_NUMBER * np.abs(standing))
    won = rows.iloc[winner[lost, column]].reset_index(drop=True)
    found = won[["municipality_code", "provider_code", "file", "row"]].assign(
        rule="source_conflict",
        field=np.array(fields, dtype=object)[column],
        value=standing[lost, column],
        other_value=matrix[lost, column],
        other_file=rows["file"].to_numpy()[lost],
        other_row=rows["row"].to_numpy()[lost],
    )
    if (text := found["field"].isin(codebook.fields)).any():
        kept, other = (
            codebook.answers(found[name].where(text).to_numpy()) for name in ("value", "other_value")
        )
        found["detail"] = kept + " ≠ " + other
        found.loc[text, ["value", "other_value"]] = np.nan
    return found
