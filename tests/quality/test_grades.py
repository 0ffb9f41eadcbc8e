from itertools import chain

import numpy as np
import pandas as pd
import pytest

from cavalete.catalogue.settings import Settings
from cavalete.errors import InputError
from cavalete.expectations.certified import beside
from cavalete.fatorx.model.scores import dea_fields
from cavalete.fatorx.model.tornqvist import tfp_fields
from cavalete.losses.model import snis
from cavalete.models import UserFile
from cavalete.productivity.model.municipalities import model_fields
from cavalete.productivity.model.study import core_fields
from cavalete.quality.grades import input_grade
from cavalete.rankings.year import GRADED_FIELDS
from tests.quality.towns import FIRST, SOUND, YEAR, assessed


@pytest.fixture(scope="module")
def grades():
    return assessed(
        SOUND,
        SOUND | {"FN006": SOUND["FN005"]},
        SOUND | {"AG005": 15},
        SOUND | {"AG005": 15, "ES006": 900},
        {"AG006": 2400.0},
        {"QD006": 500.0},
    ).grades


def test_a_field_is_as_good_as_the_gravest_finding_on_it(grades):
    shown = grades[["grade", "AG006_grade", "FN006_grade", "AG005_grade", "ES006_grade"]].fillna("-")
    # Sound; a note; a warning; a warning and an error; a figure that nothing tests; no key field.
    assert ["".join(row) for row in shown.to_numpy()] == [
        "AAAAA",
        "BABAA",
        "CAACA",
        "DAACD",
        "BB---",
        "-----",
    ]
    assert grades["errors"].tolist() == [0, 0, 0, 1, 0, 0]
    assert grades["warnings"].tolist() == [0, 0, 1, 1, 0, 0]
    assert grades["fields_graded"].tolist()[-2:] == [1, 0]


def test_a_result_takes_the_lowest_grade_of_the_inputs_that_it_used(grades):
    codes = pd.Series([FIRST + 3, FIRST + 1, FIRST + 5, 999999], index=[7, 5, 3, 1])
    found = input_grade(grades, "municipality_code", codes, ["AG005", "FN006", "QD006"])
    assert found.fillna("-").to_dict() == {7: "C", 5: "B", 3: "-", 1: "-"}
    assert input_grade(None, "municipality_code", codes, ["AG005"]).isna().all()


def test_a_result_over_two_years_takes_the_lower_of_both(grades):
    years = pd.concat([grades, grades.assign(AG005_grade=["D", np.nan, "A", "A", "A", "A"])])
    codes = pd.Series([FIRST, FIRST + 1, FIRST + 2])
    assert input_grade(years, "municipality_code", codes, ["AG005"]).tolist() == ["D", "A", "C"]


@pytest.fixture
def certify(grades, tmp_path):
    def certify(text, encoding="utf-8"):
        (tmp_path / "acertar.csv").write_text(text, encoding=encoding)
        return beside(grades, UserFile.model_validate(tmp_path / "acertar.csv"), YEAR)

    return certify


CLEAN = "year,municipality_code,field,grade\n2021,310010,,6\n2021,310012,AG005,7\n2020,310011,AG005,1\n"


def test_certified_grades_stand_beside_ours_and_change_none(grades, certify):
    shown, notes = certify(CLEAN)
    assert notes == []
    assert shown["certified_grade"].dropna().to_dict() == {0: "6"}
    assert shown["AG005_certified"].dropna().to_dict() == {2: "7"}
    assert shown.columns.get_loc("AG005_certified") == shown.columns.get_loc("AG005_grade") + 1
    pd.testing.assert_frame_equal(shown[grades.columns], grades)


def test_a_file_saved_by_brazilian_excel_gives_the_same(certify):
    resaved = "Ano;Código do Município;Campo;Nota\n2021;3100104;;6\n\n2021;310012; ag005 ;7\n"
    pd.testing.assert_frame_equal(certify(resaved, "cp1252")[0], certify(CLEAN)[0])


def test_a_certified_code_that_the_year_lacks_is_reported(certify):
    _, notes = certify("year,provider_code,field,grade\n2021,310010,,6\n")
    assert list(map(str, notes)) == ["acertar.csv certifies codes that the year lacks, in rows 2"]


@pytest.mark.parametrize(
    ("row", "said"),
    [
        (",310010,,AG005,6", "row 3: has no year"),
        ("21,310010,,AG005,6", "row 3: has no year"),
        ("2021,,,AG005,6", "row 3: names nobody"),
        ("2021,310010,31001011,AG005,6", "row 3: has both"),
        ("2021,310010,,AG05,6", "row 3: `AG05` is not a numeric field. Did you mean"),
        ("2021,310010,,AG006,5", "row 3: gives another grade"),
    ],
)
def test_a_bad_certified_row_is_refused(certify, row, said):
    with pytest.raises(InputError, match=said):
        certify(f"year,municipality_code,provider_code,field,grade\n2021,310010,,AG006,7\n{row}\n")


def test_a_mistyped_header_is_not_taken_for_grades_of_whole_rows(certify):
    with pytest.raises(InputError, match="has no column `field`"):
        certify("year,municipality_code,feild,grade\n2021,310010,AG006,7\n")


def test_every_field_that_a_method_reads_by_default_is_graded():
    settings = Settings()
    read = {
        *(*snis.FIELDS, *snis.AVERAGED, *chain(*GRADED_FIELDS.values())),
        *(*dea_fields(settings.fator_x), *tfp_fields(settings.fator_x)),
        *(*core_fields(settings.productivity), *model_fields(settings.municipal_efficiency)),
    }
    assert read - set(settings.quality.key_fields) == set()
