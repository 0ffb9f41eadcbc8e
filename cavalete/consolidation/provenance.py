"""From a cell of `providers` or `municipalities` back to the files, using published tables alone."""

from collections.abc import Iterable, Mapping

import pandas as pd

from cavalete.consolidation.tables import EVERY_OTHER_FIELD

# By grain, the table of what was taken from a sum of SINISA's cells.
NETTED = {"providers": "sinisa_transfers", "municipalities": "recovered_transfers"}
TABLES = ("input_files", "source_rows", "source_columns", "corrections", *NETTED.values())
PLACE = ["file", "sheet", "row", "column", "column_letter", "header", "provider_code", "kind", "sha256"]
CORRECTION = ["corrected", "old_value", "new_value", "reason"]


def trace(
    published: Mapping[str, pd.DataFrame | None],
    table: str,
    fields: Iterable[str],
    codes: Iterable[int] | None = None,
) -> pd.DataFrame:
    """Where the cells of one year came from: a row per cell of a file, several where they were summed.

    `published` holds that year's `TABLES`; the last three may be absent. `table` is `providers` or
    `municipalities`, and `codes` are its keys (all of them by default). The result has `code`,
    `field`, the columns of `PLACE` (`row` and `column` count from 1, as a spreadsheet does) and those
    of `CORRECTION`. A field that no file of the row has a column for gives no row, unless it was corrected.

    The column `adjustment` is what was added to the sum of a field's cells, where a SINISA total is net
    of transfers between a provider's towns, or between a town's providers. It is 0 elsewhere.
    """
    files, rows, columns = (_require(published, name) for name in TABLES[:3])
    wanted = list(dict.fromkeys(fields))
    chosen = None if codes is None else list(codes)
    rows = _select(rows, table, chosen)[["code", "source", "row", "provider_code", "fields"]]
    columns = columns.loc[columns["field"].isin(wanted), ["source", "field", "column", "header"]]
    columns = columns.assign(column_letter=columns["column"].map(column_letter))

    general = rows["fields"] == EVERY_OTHER_FIELD
    named = rows[~general].assign(field=rows.loc[~general, "fields"].str.split(";")).explode("field")
    named = named[named["field"].isin(wanted)].astype({"field": "str"}).merge(columns, on=["source", "field"])
    others = rows[general].merge(columns, on="source")
    others = others.merge(named[["code", "field"]].drop_duplicates(), how="left_anti")
    cells = pd.concat([named, others]).merge(
        files[["source", "file", "sheet", "kind", "sha256"]], on="source"
    )

    cells = cells.merge(_applied(published.get("corrections"), table, wanted, chosen), how="outer")
    cells = cells.assign(corrected=cells["reason"].notna()).astype({"row": "Int64", "column": "Int64"})
    cells["adjustment"] = 0.0
    if (transfers := published.get(NETTED[table])) is not None:
        key = "provider_code" if table == "providers" else "municipality_code"
        netted = cells.merge(transfers, how="left", left_on=["code", "field"], right_on=[key, "field"])
        cells["adjustment"] = (
            netted["adjustment_1000m3_year"].where(netted["kind"] == "sinisa").fillna(0).to_numpy()
        )
    cells = cells.sort_values(["code", "field", "source", "row", "column"], ignore_index=True)
    return cells[["code", "field", *PLACE, "adjustment", *CORRECTION]]


def column_letter(number: int) -> str:
    """A spreadsheet's name for a column: 1 is A, 27 is AA."""
    before, last = divmod(int(number) - 1, 26)
    return (column_letter(before) if before else "") + chr(ord("A") + last)


def _require(published: Mapping[str, pd.DataFrame | None], name: str) -> pd.DataFrame:
    if (table := published.get(name)) is None:
        raise KeyError(f"tracing needs the table `{name}`")
    return table


def _select(rows: pd.DataFrame, table: str, codes: list[int] | None) -> pd.DataFrame:
    rows = rows[rows["table"] == table]
    return rows if codes is None else rows[rows["code"].isin(codes)]


def _applied(
    corrections: pd.DataFrame | None, table: str, fields: list[str], codes: list[int] | None
) -> pd.DataFrame:
    dtypes = {
        "code": "Int64",
        "field": "str",
        "old_value": "float64",
        "new_value": "float64",
        "reason": "str",
    }
    if corrections is None:
        return pd.DataFrame({name: pd.Series(dtype=dtype) for name, dtype in dtypes.items()})
    rows = _select(corrections, table, codes)
    return rows.loc[(rows["status"] == "applied") & rows["field"].isin(fields), list(dtypes)].astype(dtypes)
