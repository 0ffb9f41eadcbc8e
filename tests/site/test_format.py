"""A page writes a number as every other document does."""

import json
import math

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from cavalete.documents import numbers

pytestmark = pytest.mark.browser

WRITE = """([values, digits, language]) => {
    Words.language = language;
    return JSON.parse(values).map(value => value === null ? null : Number(value))
        .map(value => [Format.number(value, digits), Format.significant(value, digits + 1)]);
}"""
HALVES = st.builds(
    lambda whole, places: (10 * whole + 5) / 10**places, st.integers(-9999, 9999), st.integers(1, 6)
)
ODD = [None, math.nan, math.inf, -math.inf, -0.0, -0.004, 1.5e-10, -2.25e21, 99.95, 1.1 * 1.15, 1e-9, 1234]


@given(
    st.lists(HALVES | st.floats(-1e13, 1e13), max_size=40), st.integers(0, 6), st.sampled_from(["pt", "en"])
)
@example([-2.675, 1.005, *ODD], 2, "pt")
@example([-2.5, 0.5, *ODD], 0, "en")
def test_the_text_is_pythons(blank, values, digits, language):
    sent = json.dumps([None if value is None else json.dumps(value) for value in values])
    assert blank.page.evaluate(WRITE, [sent, digits, language]) == [
        [numbers.fixed(value, language, digits), numbers.significant(value, language, digits + 1)]
        for value in values
    ]
