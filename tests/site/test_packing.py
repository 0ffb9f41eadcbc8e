"""What Python packs is what a page unpacks, and the page rounds it as the terminal would."""

import json
import math
import re

import pyarrow as pa
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from cavalete.documents.numbers import significant
from cavalete.site.packing import ALL_DIGITS, Grid, pack

pytestmark = pytest.mark.browser

TYPES = {"money": pa.float64(), "code": pa.int64(), "name": pa.string(), "flag": pa.bool_()}
ROWS = st.fixed_dictionaries(
    {
        "money": st.none() | st.integers(-(10**14), 10**14).map(lambda centavos: centavos / 100),
        "code": st.none() | st.integers(0, 10**10),
        "name": st.none() | st.text(max_size=8),
        "flag": st.none() | st.booleans(),
    }
)
COMPUTED = st.floats(1e-9, 1e12) | st.floats(-1e12, -1e-9) | st.floats(0.1, 10)


@pytest.fixture(scope="module")
def unpack(blank):
    """The rows of a table, each with its `value` as a memo shows it."""
    read = """streams => unpack(...streams).then(found => JSON.stringify(
        found.rows("second").map(row => row.value ? {...row, shown: Format.significant(row.value)} : row)))"""

    def through(grid, rows=None, twin=None):
        script = pack("name", {"first": (twin or grid).packed(), "second": grid.packed(rows)})
        return json.loads(blank.page.evaluate(read, re.findall('"(.*?)"', script.decode("utf-16"))[1:]))

    return through


@given(rows=st.lists(ROWS, max_size=12), skipped=st.integers(0, 3))
def test_any_run_of_rows_comes_back(unpack, rows, skipped):
    grid = Grid(pa.Table.from_pylist(rows, pa.schema(TYPES)))
    assert unpack(grid, slice(skipped, None)) == rows[skipped:]


@given(st.lists(COMPUTED, min_size=1, max_size=30))
@example([1.2345649, 1.234565, 123456.4999, 123456.5, 0.9999999999, -12345.649])
def test_a_computed_value_keeps_seven_digits_and_is_not_rounded_twice(unpack, values):
    for value, row in zip(values, unpack(Grid(pa.table({"value": values}))), strict=True):
        assert abs(row["value"] - value) <= min(1e-6 * abs(value), 0.0101)
        assert row["shown"] == significant(value, "en")


@given(st.lists(st.tuples(st.none() | st.integers(0, 2), st.none() | st.integers(0, 2)), max_size=12))
def test_a_table_that_leans_on_its_twin_comes_back_whole(unpack, pairs):
    rows = [[{"code": code, "money": pair[side]} for code, pair in enumerate(pairs)] for side in (0, 1)]
    schema = pa.schema({name: TYPES[name] for name in ("code", "money")})
    twin, grid = (Grid(pa.Table.from_pylist(each, schema)) for each in rows)
    grid.lean_on("first", twin, "code")
    assert unpack(grid, twin=twin) == rows[1]


def test_a_reported_value_keeps_every_digit_and_only_numbers_are_numbers(unpack):
    rows = unpack(Grid(pa.table({"value": [1234.56789012345, math.nan, math.inf, -0.0]}), ALL_DIGITS))
    assert [row["value"] for row in rows] == [1234.56789012345, None, None, 0]
