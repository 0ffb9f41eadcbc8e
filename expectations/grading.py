"""From findings to grades: a field is as good as the gravest finding that puts it in doubt."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from cavalete.expectations.outcomes import RuleOutcome
from cavalete.expectations.rows import TableRows
from cavalete.expressions import Term
from cavalete.quality.grades import GRADES

_UNREPORTED = -1
_SOUND, _UNTESTED = GRADES.index("A"), GRADES.index("B")
_RANK_OF_SEVERITY = {"info": GRADES.index("B"), "warning": GRADES.index("C"), "error": GRADES.index("D")}


def grade(
    rows: TableRows, outcomes: Sequence[RuleOutcome], findings: pd.DataFrame, key_fields: Sequence[str]
) -> pd.DataFrame:
    """The grades of one grain, indexed like its table. `findings` are those of that grain."""
    codes, fields = rows.table.index, {field: place for place, field in enumerate(dict.fromkeys(key_fields))}
    ranks = np.full((len(rows), len(fields)), _UNTESTED, order="F")
    for outcome in outcomes:
        if outcome.test.vouches:
            for field in fields.keys() & outcome.test.fields:
                ranks[outcome.tested, fields[field]] = _SOUND

    found = findings[["fields", "severity"]].assign(
        row=codes.get_indexer(pd.Index(findings[str(codes.name)]))
    )
    found = found[found["row"] >= 0]
    row, severity = found["row"].to_numpy(int), found["severity"].map(_RANK_OF_SEVERITY).to_numpy(int)
    for named, own in found.groupby("fields").indices.items():
        for field in fields.keys() & str(named).split(";"):
            np.maximum.at(ranks[:, fields[field]], row[own], severity[own])
    ranks[np.isnan(np.column_stack([rows.values(Term(field)) for field in fields]))] = _UNREPORTED

    def count(name: str) -> np.ndarray:
        return np.bincount(row[severity == _RANK_OF_SEVERITY[name]], minlength=len(rows))

    letters = pd.array([*GRADES, None], dtype="str")
    return pd.DataFrame(
        {
            "grade": letters.take(ranks.max(axis=1)),
            "fields_graded": (ranks != _UNREPORTED).sum(axis=1),
            "errors": count("error"),
            "warnings": count("warning"),
            **{f"{field}_grade": letters.take(ranks[:, i]) for i, field in enumerate(fields)},
        },
        index=codes,
    )
