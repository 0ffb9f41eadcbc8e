"""Grades that an audit certified, which stand beside the desk check's and never replace them."""

import pandas as pd

from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.expectations.rules import require_fields
from cavalete.models import UserFile
from cavalete.sources import catalogue, subjects
from cavalete.sources.grid import listed, place
from cavalete.sources.identity import FIRST_YEAR, LAST_YEAR
from cavalete.sources.user_table import read_user_table

_ALIASES = {
    "field": ("campo", "informação", "código do campo", "variável"),
    "grade": ("nota", "nota certificada", "certificação", "nota da certificação"),
}
_WHOLE_ROW = ""
_SHOWN = 5


def read_certified(file: UserFile) -> pd.DataFrame:
    """year, grain, code, field and grade, indexed by the row's number in the file."""
    given = read_user_table(
        file.path,
        name=file.name,
        integers=["year"],
        texts=subjects.COLUMNS,
        # Without `field`, a mistyped header would turn each field's grade into the whole row's.
        required=["year", "field", "grade"],
        aliases=_ALIASES | subjects.ALIASES,
        closed=True,
    )
    subjects.require_column(given, file.name)

    def refuse(wrong: pd.Series, cause: Text, remedy: Text) -> None:
        if wrong.any():
            raise InputError(cause, where=place(file.name, wrong.idxmax()), remedy=remedy)

    undated = ~given["year"].between(FIRST_YEAR, LAST_YEAR).fillna(False)
    refuse(
        undated,
        Text("has no year"),
        Text("Give the reference year of the certified figures, in four digits."),
    )
    who = [
        subjects.subject_of(cells, place(file.name, row))
        for row, cells in given.filter(subjects.COLUMNS).fillna("").to_dict("index").items()
    ]
    fields = given["field"].fillna(_WHOLE_ROW)
    certified = pd.DataFrame(
        {
            "year": given["year"],
            "grain": pd.array([grain for grain, _ in who], dtype="str"),
            "code": pd.array([code for _, code in who], dtype="Int64"),
            "field": fields.map({text: catalogue.code_in(text) for text in fields.unique()}),
            "grade": given["grade"].str.replace(r"^(\d+)[.,]0+$", r"\1", regex=True),  # 7,0 is 7
        }
    )
    if "provider_code" in given:  # whatever its length, it is no town's
        certified.loc[given["provider_code"].str.contains(r"\d", na=False), "grain"] = "providers"
    certified = certified.dropna(subset="grade").drop_duplicates()
    for row, field in certified["field"].drop_duplicates().items():
        require_fields([field] if field else [], place(file.name, row))
    repeated = certified.duplicated(["year", "grain", "code", "field"])
    refuse(
        repeated, Text("gives another grade to what an earlier row has graded"), Text("Keep one of the two.")
    )
    return certified


def beside(grades: pd.DataFrame, file: UserFile | None, year: int) -> tuple[pd.DataFrame, list[Text]]:
    """`grades` with the year's certified grades, and a note on any that match no row."""
    columns = {"certified_grade": pd.Series(index=grades.index, dtype="str")}
    if file is None:
        return grades.assign(**columns), []
    certified = read_certified(file)
    certified = certified[certified["year"] == year]
    ours = pd.MultiIndex.from_arrays(
        [grades["grain"], grades["municipality_code"].fillna(grades["provider_code"])]
    )
    for field, rows in certified.groupby("field"):
        given = rows.set_index(["grain", "code"])["grade"].reindex(ours)
        columns[f"{field!s}_certified" if field else "certified_grade"] = given.set_axis(grades.index)
    strays = certified.index[~pd.MultiIndex.from_frame(certified[["grain", "code"]]).isin(ours)]
    note = Text("{file} certifies codes that the year lacks, in rows {rows}")
    notes = [note.format(file=file.name, rows=listed(strays.tolist(), _SHOWN))] if len(strays) else []
    joined = grades.assign(**columns)
    # Each certified grade goes right after ours for the same field.
    order = sorted(joined.columns, key=lambda name: _place(name, grades.columns))
    return joined[order], notes


def _place(name: str, ours: pd.Index) -> int:
    twin = name.replace("_certified", "_grade")
    return list(ours).index(twin) if twin in ours else len(ours)
