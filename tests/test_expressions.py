import math
import operator

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cavalete.errors import InputError
from cavalete.evaluation import evaluate
from cavalete.expectations.rows import TableRows
from cavalete.expressions import parse

ROW = TableRows(
    pd.DataFrame({"AG006": [8.0], "AG010": [6.0], "AG018": [np.nan], "AG019": [0.0]}),
    {"last": pd.DataFrame({"AG006": [4.0]})},
    year=2021,
)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("100 * (1 - ag010 / AG006)", 25),
        ("AG006 + AG018", np.nan),
        ("AG006 / AG019", np.nan),
        ("AG006 * 1e299 * 1e299", np.nan),
        ("total(AG006, AG018)", 8),
        ("total(AG018, AG024)", np.nan),
        ("median(AG006, AG010, AG018)", 7),
        ("min(AG006, AG018)", np.nan),
        ("max(AG006, AG010)", 8),
        ("coalesce(AG018, positive(AG019), AG010)", 6),
        ("missing(AG018)", 1),
        ("abs(-AG010)", 6),
        ("log(AG006 / last(AG006))", math.log(2)),
        ("log(AG019)", np.nan),
        ("last(AG010)", np.nan),
        ("YEAR", 2021),
        ("0 < AG010 < AG006", 1),
        ("0 < AG006 < AG010", 0),
        # As in SQL, an unknown side decides nothing unless the other side leaves it the last word.
        ("AG018 > 0 and AG006 > 9", 0),
        ("AG018 > 0 and AG006 > 0", np.nan),
        ("AG018 > 0 or AG006 > 0", 1),
        ("not AG018 > 0", np.nan),
    ],
)
def test_value(text, expected):
    assert evaluate(parse(text), ROW)[0] == pytest.approx(expected, nan_ok=True)


OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "<": operator.lt, "==": operator.eq}
SUMS = st.recursive(
    st.sampled_from([("AG006", 8.0), ("AG010", 6.0), ("2.5", 2.5)]),
    lambda inner: st.builds(
        lambda a, sign, b: (f"({a[0]} {sign} {b[0]})", float(OPERATORS[sign](a[1], b[1]))),
        *(inner, st.sampled_from(list(OPERATORS)), inner),
    ),
    max_leaves=12,
)


@given(SUMS)
def test_arithmetic_agrees_with_pythons(case):
    text, expected = case
    assert evaluate(parse(text), ROW)[0] == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("AG010 = AG006", "`==` for equality"),
        ("AG010 < 0,5", "decimal point"),
        ("", "is not an expression"),
        ("AG006.real", "not allowed"),
        ("AG006 ** 2", "not allowed"),
        ("'AG006'", "not allowed"),
        ("totl(AG006)", "Did you mean `total`"),
        ("abs(AG006, AG010)", "takes one argument"),
        ("last(AG006 + 1)", "takes a single field"),
        ("+".join(["AG006"] * 150), "levels"),
        ("(" * 400 + "1" + ")" * 400, "is not an expression"),
        ("1" * 1001, "longer than"),
    ],
)
def test_refusal(text, message):
    with pytest.raises(InputError, match=message):
        parse(text)


@given(st.lists(st.sampled_from([*"()+-*/<,. 1", "AG006", "not ", " or ", "last", "min", "=="]), max_size=9))
def test_any_text_is_refused_or_gives_a_number_or_nothing(pieces):
    try:
        expression = parse("".join(pieces))
    except InputError:
        return
    assert not np.isinf(evaluate(expression, ROW)).any()


def test_peers_are_the_rows_of_similar_size():
    sizes = [10.0, 1000, 11, 1001, 12, 1002, 13]
    rows = TableRows(pd.DataFrame({"AG002": sizes}), peer_groups=5, min_peers=3)
    medians = rows.peer_median(np.array([1.0, 10, 2, 20, 9, 90, 0]))
    np.testing.assert_array_equal(medians, [2, 20, 2, 20, 2, 20, np.nan])


def test_the_peers_range_counts_standard_deviations_of_a_lognormal_sample():
    values = np.random.default_rng(0).lognormal(mean=3, sigma=0.5, size=40_000)
    low, high = TableRows(pd.DataFrame({"AG002": np.ones(len(values))})).peer_range(values, 2)
    assert np.log([low[0], high[0]]) == pytest.approx([2, 4], abs=0.02)
