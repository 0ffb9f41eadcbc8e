"""What the companies' pages say of a real Fator X."""

import re

import pytest

pytestmark = pytest.mark.browser


def test_an_x_across_the_break_shows_its_years_and_what_restoring_does(real):
    visitor = real("company/41069000?year=2024")
    assert "rests on its scores of 2020 and 2021" in visitor.text(".lede")
    page = visitor.text("main")
    assert "SANEPAR reports no figure for 2024" in page
    assert "(companies affected: 5), it would be in group 3, with an X of 1.23%" in page
    assert re.search(r"Group 4\s+\d+%", visitor.text("#robustness"))
    assert re.search(
        "would change group: COMPESA, SANEPAR,? and SANESUL", visitor.go("companies?year=2024").text("main")
    )


def test_a_score_of_one_has_its_reason_even_from_an_earlier_year(real):
    visitor = real("company/21113000?year=2021")
    assert "Only 30% of the consumption" in visitor.text("#frontier")
    assert "Only 41% of the consumption" in visitor.go("company/33045500?year=2024").text("#years")


def test_the_two_studies_stand_together(real):
    study = real("company/53001000?year=2021").text("#study")
    assert "1.00 by ADASA's model and 0.49 by ARSESP's" in study
    assert "the mean of several years, 0.97" in study
    assert "cannot be told from zero" in study
