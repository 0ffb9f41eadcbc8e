"""The order of the steps: merge each kind of file, then choose each municipality's source."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from cavalete.consolidation import corrections, files, findings, lineage, municipalities
from cavalete.consolidation.cells import Cells, Codebook, stack
from cavalete.consolidation.corrections_file import Correction
from cavalete.consolidation.files import Source
from cavalete.consolidation.settings import ConsolidationSettings
from cavalete.consolidation.sinisa.annexes import annex_tables
from cavalete.consolidation.sinisa.year import SinisaYear, join_workbooks
from cavalete.consolidation.tables import MUNICIPALITIES, PROVIDERS
from cavalete.documents.text import Text
from cavalete.sources.parts import InputPart


@dataclass(frozen=True)
class Consolidated:
    """A year's tables by name, and what its user should be told."""

    tables: dict[str, pd.DataFrame]
    notes: list[Text | str]


def consolidate(
    parts: Sequence[InputPart], settings: ConsolidationSettings, declared: Sequence[Correction] = ()
) -> Consolidated:
    """`parts` are one year's, in the order in which their files were added."""
    sources = [Source(number, given.file, given.sha256, given.part) for number, given in enumerate(parts, 1)]
    codebook = Codebook()
    found = [_checksums(source) for source in sources if source.part.meta.get("checksums")]

    def merge(same: Sequence[Source]) -> Cells:
        cells, reported = files.merge(same, codebook, settings)
        found.extend(reported)
        return cells

    def merged(table: str, kind: str) -> Cells | None:
        same = [source for source in sources if (source.table, source.part.kind) == (table, kind)]
        return merge(same) if same else None

    sinisa = SinisaYear(None, None, {}, [])
    if workbooks := [source for source in sources if source.part.kind == "sinisa"]:
        sinisa = join_workbooks(workbooks, merge, settings)
    agregado = merged("providers", "agregado")
    grains: dict[str, Cells] = {}
    if (providers := _providers({"agregado": agregado, "sinisa": sinisa.providers})) is not None:
        grains["providers"] = providers
    layers: dict[str, Cells] = {}
    for kind in settings.municipal_sources:
        if kind == "sinisa":
            rows = sinisa.municipalities
        elif kind == "agregado":
            rows = None if agregado is None else municipalities.local_providers(agregado)
        else:
            rows = merged("municipalities", kind)
        if rows is not None and len(rows.units):
            layers[kind] = rows if kind == "sinisa" else municipalities.sum_over_providers(rows)
    reported = findings.gather(found)
    if layers:
        towns = municipalities.choose(layers, settings.fill_empty_cells)
        units = towns.units.assign(partial_coverage=_partial(towns.units, reported))
        grains["municipalities"] = replace(towns, units=units)

    columns = lineage.source_columns(sources)
    tables = {"input_files": lineage.input_files(sources), "source_columns": columns, **sinisa.tables}
    rows_behind = []
    for table in (PROVIDERS, MUNICIPALITIES):
        if (cells := grains.get(table.name)) is not None:
            units = cells.units[[column.name for column in table.columns]]
            tables[table.name] = codebook.table(replace(cells, units=units))
            rows_behind.append(lineage.source_rows(table.name, table.key[0], cells, columns))
    if rows_behind:
        tables["source_rows"] = pd.concat(rows_behind, ignore_index=True)
    outcomes = tables["corrections"] = corrections.apply(tables, declared)
    tables |= annex_tables(sources, tables.get(MUNICIPALITIES.name), settings)
    notes: list[Text | str] = [*findings.notes(reported), *sinisa.notes]
    if len(outcomes):
        reported = findings.gather([reported, corrections.findings(outcomes)])
        notes += corrections.notes(outcomes)
    return Consolidated({**tables, "source_findings": reported}, notes)


def _providers(kinds: Mapping[str, Cells | None]) -> Cells | None:
    """Each provider from the first kind of file that has it."""
    tables = [
        replace(cells, units=cells.units.assign(source=kind))
        for kind, cells in kinds.items()
        if cells is not None and len(cells.units)
    ]
    if len(tables) < 2:
        return tables[0] if tables else None
    both = stack(tables)
    return both.take(np.flatnonzero(~both.units["provider_code"].duplicated()))


def _checksums(source: Source) -> pd.DataFrame:
    mismatches = pd.DataFrame(source.part.meta["checksums"])
    mismatches = mismatches.rename(columns={"sum": "value", "total": "other_value"})
    return mismatches.assign(rule="checksum_mismatch", table=source.table, file=source.file)


def _partial(towns: pd.DataFrame, reported: pd.DataFrame) -> pd.Series:
    """Towns known only by their local providers, or summed without a provider whose rows were set aside."""
    local = towns["source"] == "agregado"
    if reported.empty:
        return local
    set_aside = reported[(reported["rule"] == "duplicate_rows") & reported["provider_code"].notna()]
    summed = towns.merge(set_aside[["municipality_code", "provider_code"]], on="municipality_code")
    lacking = [
        town
        for town, provider, providers in summed[
            ["municipality_code", "provider_code", "providers"]
        ].to_numpy()
        if str(provider) not in str(providers).split(";")
    ]
    return local | towns["municipality_code"].isin(lacking).astype(bool)
