"""What consolidation has to report: conflicts, duplicates, checksums and corrections that did not apply."""

from collections.abc import Iterable

import pandas as pd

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


def notes(findings: pd.DataFrame) -> list[str]:
    """A sentence for each file, or pair of files, that has findings."""
    remarks: list[str] = []
    if findings.empty:
        return remarks
    for file, rows in _of(findings, "checksum_mismatch").groupby("file", sort=False):
        first = rows.iloc[0]
        remarks.append(
            f"WARNING: in {file} the total row is not the sum of the rows for {some(rows['field'])}: "
            f"{first['field']} adds up to {first['value']:,.2f}, not {first['other_value']:,.2f}. "
            "Rows were probably removed or edited; download the export again unless that was meant."
        )
    for (winner, other), rows in _of(findings, "source_conflict").groupby(["file", "other_file"], sort=False):
        remarks.append(
            f"{winner} and {other} disagree on {len(rows):,} cell(s) of {some(rows['field'])}; {winner} wins."
        )
    for name, rows in _of(findings, "duplicate_rows").groupby("file", sort=False):
        remarks.append(
            f"{name}: {len(rows):,} row(s) were set aside because they share a code and differ "
            f"(rows {some(rows['row'])})."
        )
    return remarks


def _of(findings: pd.DataFrame, rule: str) -> pd.DataFrame:
    return findings[findings["rule"] == rule]


def some(items: pd.Series, most: int = 4) -> str:
    distinct = [str(item) for item in items.unique()]
    more = f" and {len(distinct) - most:,} more" if len(distinct) > most else ""
    return ", ".join(distinct[:most]) + more
