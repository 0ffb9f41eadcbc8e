"""Desk-check grades: how far the consistency rules vouch for a field, and for a result that uses it.

A grade is read off the reported figures alone. It is not an ACERTAR certification, which takes an audit.
"""

from collections.abc import Iterable

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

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
    # The lowest grade is the last letter.
    letters = pc.max_element_wise(
        *(pa.array(grades[column], pa.string(), from_pandas=True) for column in used)
    )
    ranks = pc.index_in(letters, pa.array(GRADES)).fill_null(-1).to_numpy()
    own = grades[key].notna().to_numpy()
    lowest = pd.Series(ranks[own]).groupby(grades[key][own].to_numpy("int64")).max()
    return codes.map(lowest.map(dict(enumerate(GRADES)))).astype("str").rename("input_grade")
