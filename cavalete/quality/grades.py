"""Desk-check grades: how far the consistency rules vouch for a field, and for a result that uses it.

A grade is read off the reported figures alone. It is not an ACERTAR certification, which takes an audit.
"""

from collections.abc import Iterable

import numpy as np
import pandas as pd

GRADES = ("A", "B", "C", "D")


def input_grade(grades: pd.DataFrame | None, key: str, codes: pd.Series, fields: Iterable[str]) -> pd.Series:
    """The lowest grade among `fields` for each of `codes`, aligned with `codes`.

    `grades` is one year or several of `quality_grades`, and `key` is "municipality_code" or
    "provider_code". A code none of whose `fields` has a grade gets a missing value.
    """
    columns = [f"{field}_grade" for field in dict.fromkeys(fields)]
    used = [] if grades is None else [column for column in columns if column in grades]
    if grades is None or not used:
        return pd.Series(np.nan, index=codes.index, dtype="str", name="input_grade")
    rows = grades.loc[grades[key].notna(), [key, *used]]
    ranks = np.max([pd.Index(GRADES).get_indexer(pd.Index(rows[column])) for column in used], axis=0)
    lowest = pd.Series(ranks).groupby(rows[key].to_numpy("int64")).max()
    return codes.map(lowest.map(dict(enumerate(GRADES)))).astype("str").rename("input_grade")
