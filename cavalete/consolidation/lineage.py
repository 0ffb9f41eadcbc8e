"""The provenance tables, which `cavalete.consolidation.provenance` reads back."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from cavalete.consolidation.cells import Cells
from cavalete.consolidation.files import Source
from cavalete.consolidation.tables import EVERY_OTHER_FIELD


def input_files(sources: Sequence[Source]) -> pd.DataFrame:
    files = list(dict.fromkeys(source.sha256 for source in sources))
    return pd.DataFrame(
        {
            "source": source.number,
            "file": source.file,
            "sheet": source.part.meta.get("sheet") or None,
            "sha256": source.sha256,
            "kind": source.part.kind,
            "rows": len(source.part.rows),
            "precedence": files.index(source.sha256) + 1,
            "checksum": _checksum(source),
            "totals_compared": source.part.meta.get("checksums_compared", 0),
            "totals_mismatched": len(source.part.meta.get("checksums", ())),
        }
        for source in sources
    ).astype({"sheet": "str"})


def _checksum(source: Source) -> str:
    if source.part.meta.get("checksums"):
        return "mismatch"
    return "match" if source.part.meta.get("checksums_compared") else "no_total"


def source_columns(sources: Sequence[Source]) -> pd.DataFrame:
    """Where each source holds each field: in one column or, in SINISA, in the terms of a sum."""
    rows: list[tuple[object, ...]] = [
        (source.number, name, column, header)
        for source in sources
        for name, (column, header) in source.part.meta.get("columns", {}).items()
        if name in source.fields
    ]
    rows += [(source.number, *term) for source in sources for term in source.part.meta.get("terms", ())]
    return pd.DataFrame(rows, columns=["source", "field", "column", "header"])


def source_rows(table: str, key: str, cells: Cells, columns: pd.DataFrame) -> pd.DataFrame:
    """The rows of files behind each unit, each with the fields that it gives.

    Most units are one row of one file, so the list is spelt out only where it is not simply every
    field of the row's source that has a value and was not filled from a lower source.
    """
    used = cells.gives.any(axis=1)
    origins, gives, owner = cells.origins[used], cells.gives[used], cells.owner[used]
    fills = (
        origins["fills"].to_numpy(dtype=bool) if "fills" in origins else np.zeros(len(origins), dtype=bool)
    )

    offered = np.zeros((int(cells.origins["source"].to_numpy().max(initial=0)) + 1, len(cells.fields)), bool)
    held = columns[columns["field"].isin(cells.fields) & (columns["source"] < len(offered))]
    offered[held["source"].to_numpy(int), pd.Index(cells.fields).get_indexer(pd.Index(held["field"]))] = True
    own = np.zeros(cells.values.shape, dtype=bool)
    np.logical_or.at(own, owner[~fills], gives[~fills])
    irregular = ~fills & (gives != (offered[origins["source"].to_numpy(int)] & own[owner])).any(axis=1)
    spelt = fills | np.isin(owner, owner[irregular])

    names = np.array(cells.fields, dtype=object)
    fields = np.full(len(origins), EVERY_OTHER_FIELD, dtype=object)
    fields[spelt] = [";".join(names[given]) for given in gives[spelt]]
    rows = origins[["source", "row", "provider_code"]].assign(
        table=table, code=cells.units[key].array[owner], fields=pd.array(fields, dtype="str")
    )
    return rows[["table", "code", "source", "row", "provider_code", "fields"]]
