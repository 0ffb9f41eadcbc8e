"""One number format: Babel's marks and a spreadsheet's rounding."""

import decimal
import math

import numpy as np
import pytest
from babel.numbers import format_decimal
from hypothesis import given
from hypothesis import strategies as st

from cavalete.documents.language import LANGUAGES, LOCALES
from cavalete.documents.numbers import fixed, significant
from cavalete.documents.text import Text
from cavalete.documents.units import unit_text, with_unit


@pytest.mark.parametrize(
    ("value", "decimals", "portuguese"),
    [
        (-2.675, 2, "-2,68"),
        (1.005, 2, "1,01"),
        (1.15 * 100 / 10, 0, "12"),  # 11.499999999999998 as a float
        (1234567.5, 0, "1.234.568"),
        (-0.004, 2, "0,00"),
        (0.1 + 0.2, None, "0,3"),
        (10**18 + 1, None, "1.000.000.000.000.000.001"),
        (np.int64(1200), 1, "1.200,0"),
        (None, 2, "—"),
        (math.nan, 2, "—"),
        (-math.inf, 2, "-∞"),
    ],
)
def test_a_number_is_shown_as_a_spreadsheet_shows_it(value, decimals, portuguese):
    assert fixed(value, "pt", decimals) == portuguese


@given(st.decimals(-(10**9), 10**9, places=5), st.integers(0, 4), st.sampled_from(LANGUAGES))
def test_it_agrees_with_babel_on_any_typed_decimal(typed, decimals, language):
    with decimal.localcontext(rounding=decimal.ROUND_HALF_UP):
        pattern = "#,##0" + "." * bool(decimals) + "0" * decimals
        expected = format_decimal(typed if round(typed, decimals) else 0, pattern, LOCALES[language])
    assert fixed(float(typed), language, decimals) == expected


@pytest.mark.parametrize(
    ("value", "english"),
    [(123456.7, "123,457"), (0.00012345, "0.000123"), (99.96, "100"), (0.0, "0"), (1.2345e-20, "1.23e-20")],
)
def test_significant_digits_never_cut_the_whole_part(value, english):
    assert significant(value, "en", 3) == english


def test_a_placeholder_with_a_format_follows_the_language():
    text = Text.given("{year}: {n:,} {x:,.2f} {x:.1f} {share:.0%} {change:+.2g}").format(
        year=2022, n=np.int64(5570), x=1234.565, share=0.125, change=0.5
    )
    assert text.en == "2022: 5,570 1,234.57 1234.6 13% +0.5"
    assert text.pt == "2022: 5.570 1.234,57 1234,6 13% +0,5"


def test_a_unit_stands_where_people_put_it():
    units = ("R$/year", "%", "l/conn/day", "1,000 m³/year", "0-10")
    written = [with_unit("7", unit_text(unit).pt) for unit in units]
    assert written == ["R$ 7/ano", "7%", "7 l/lig./dia", "7 × 1.000 m³/ano", "7"]


@given(st.floats(-1e300, 1e300))
def test_any_number_reads_back_within_its_rounding(value):
    assert float(significant(value, "en").replace(",", "")) == pytest.approx(value, rel=5.1e-6, abs=0)
