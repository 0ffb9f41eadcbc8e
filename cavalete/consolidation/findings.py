"""What consolidation has to report: conflicts, duplicates, checksums and corrections that did not apply."""

from collections.abc import Iterable

import pandas as pd

from cavalete.documents.text import Text

DTYPES = {
    "table": "str",
    "municipality_code": "Int64",
    "provider_code": "Int64",
    "rule": "str",
    "field": "str",
    "value": "float64",
    "other_value": "float64",
    "file": "str",
    "row": "Int64",
    "other_file": "str",
    "other_row": "Int64",
    "detail": "str",
}


def gather(findings: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """One table with every column of `source_findings`, in the order given."""
    filled = [part.reindex(columns=list(DTYPES)).astype(DTYPES) for part in findings if len(part)]
    if not filled:
        return pd.DataFrame({name: pd.Series(dtype=dtype) for name, dtype in DTYPES.items()})
    return pd.concat(filled, ignore_index=True)


def notes(findings: pd.DataFrame) -> list[Text]:
    """A sentence for each file, or pair of files, that has findings."""
    remarks: list[Text] = []
    if findings.empty:
        return remarks
    for file, rows in _of(findings, "checksum_mismatch").groupby("file", sort=False):
        mismatch = Text(
            "WARNING: in {file} the total row is not the sum of the rows for {fields}: "
            "{field} adds up to {value:,.2f}, not {other_value:,.2f}. "
            "Rows were probably removed or edited; download the export again unless that was meant."
        )
        first = {name: rows[name].iloc[0] for name in ("field", "value", "other_value")}
        remarks.append(mismatch.format(file=file, fields=some(rows["field"]), **first))
    for (winner, other), rows in _of(findings, "source_conflict").groupby(["file", "other_file"], sort=False):
        conflict = Text("{winner} and {other} disagree on {count:,} cell(s) of {fields}; {winner} wins.")
        remarks.append(
            conflict.format(winner=winner, other=other, count=len(rows), fields=some(rows["field"]))
        )
    for file, rows in _of(findings, "duplicate_rows").groupby("file", sort=False):
        repeated = Text(
            "{file}: {count:,} row(s) were set aside because they share a code and differ (rows {rows})."
        )
        remarks.append(repeated.format(file=file, count=len(rows), rows=some(rows["row"])))
    return remarks


def _of(findings: pd.DataFrame, rule: str) -> pd.DataFrame:
    return findings[findings["rule"] == rule]


def some(items: pd.Series, most: int = 4) -> Text:
    distinct = [str(item) for item in items.unique()]
    first, more = ", ".join(distinct[:most]), len(distinct) - most
    return Text("{first} and {more:,} more").format(first=first, more=more) if more > 0 else Text.given(first)
