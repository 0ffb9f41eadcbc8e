"""Cells as numbers, and the decimal mark of a file."""

import math

import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cavalete.errors import InputError
from cavalete.sources.numbers import Numbers, Style, scan
from tests.sources.samples import as_csv, as_xlsx, frame, read


def scanned(*cells):
    return Numbers(*scan(pa.array(cells, pa.large_string())))


def table(**columns):
    rows = [
        [310010 + 10 * row, 2021, *cells] for row, cells in enumerate(zip(*columns.values(), strict=True))
    ]
    return [["Código do Município", "Ano", *columns], *rows]


@pytest.mark.parametrize(
    ("text", "value", "style"),
    [
        ("1234", 1234, Style.PLAIN),
        ("1 234 567", 1234567, Style.PLAIN),
        ("'0012", 12, Style.PLAIN),
        ('="12"', 12, Style.PLAIN),
        ("1E+03", 1000, Style.PLAIN),
        ("1.234,56", 1234.56, Style.COMMA),
        ("1.234.567", 1234567, Style.COMMA),
        ("1\xa0234,5", 1234.5, Style.COMMA),
        ("R$ 1.234,50", 1234.5, Style.COMMA),
        ("-R$ 7,5", -7.5, Style.COMMA),
        ("(1.234,50)", -1234.5, Style.COMMA),
        ("−0,25", -0.25, Style.COMMA),
        ("0,123", 0.123, Style.COMMA),
        ("1234,567", 1234.567, Style.COMMA),
        ("7,300E+03", 7300, Style.COMMA),
        ("7.300E+03", 7300, Style.POINT),
        ("0.123", 0.123, Style.POINT),
        (".5", 0.5, Style.POINT),
        ("1,234,567", 1234567, Style.POINT),
        ("0.30000000000000004", 0.1 + 0.2, Style.POINT),
        ("1.234", 1234, Style.DOUBTFUL_POINT),
        ("-12,345", -12345, Style.DOUBTFUL_COMMA),
    ],
)
def test_a_cell_gives_its_value_and_what_it_proves(text, value, style):
    numbers = scanned(text)
    assert (numbers.values[0], numbers.styles[0]) == (value, style)


@pytest.mark.parametrize(
    "text", ["1.23.4", "1,2,3", "12 34", "12 m³", "1e999", "inf", "#DIV/0!", "--1", "1/2"]
)
def test_what_is_no_number_is_unreadable(text):
    numbers = scanned(text)
    assert math.isnan(numbers.values[0])
    assert numbers.unreadable()[0]


@pytest.mark.parametrize("text", [" ", "-", "---", "...", "NA", "n/d", "NaN", "NULL", "#N/D"])
def test_a_mark_of_absence_is_missing_and_not_zero(text):
    numbers = scanned(text)
    assert math.isnan(numbers.values[0])
    assert not numbers.unreadable()[0]


@given(
    st.lists(st.tuples(st.floats(-1e13, 1e13) | st.floats(-1e4, 1e4), st.integers(0, 6)), min_size=1),
    st.sampled_from([",.", ", ", ",", ".,", ". ", "."]),
)
def test_any_spelling_gives_the_double_that_python_reads(cells, marks):
    spelling = {ord("."): marks[0], ord(","): marks[1:]}
    numbers = scanned(*(f"{value:,.{places}f}".translate(spelling) for value, places in cells))
    mark = "comma" if marks[0] == "," else "point"
    assert set(numbers.marks()) <= {mark}
    numbers.apply(mark)
    assert numbers.values.tolist() == [float(f"{value:.{places}f}") for value, places in cells]


@pytest.mark.parametrize(
    ("column", "proof", "value"),
    [
        ("AG010", "2,5", 1234),
        ("AG010", "1.000.000", 1234),
        ("AG010", "2.5", 1.234),
        ("AG010", "0.500", 1.234),
        ("a column of the analyst's", "2,5", 1234),
    ],
)
def test_one_cell_anywhere_settles_the_file(folder, column, proof, value):
    reading = read(folder, as_csv(table(AG006=["1.234", "7"], **{column: ["", proof]})))
    assert frame(reading)["AG006"].tolist() == [value, 7]


@pytest.mark.parametrize("save", [as_csv, lambda rows: as_csv(rows, ","), lambda rows: as_xlsx(a=rows)])
@pytest.mark.parametrize(("text", "comma", "point"), [("1.234", 1234, 1.234), ("1,234", 1.234, 1234)])
def test_a_file_that_proves_nothing_asks_for_the_flag(folder, save, text, comma, point):
    content = save(table(AG006=["7", text]))
    with pytest.raises(InputError, match=rf"row 3, column `AG006`: `{text}` could be 1234 .*--decimal"):
        read(folder, content)
    assert frame(read(folder, content, decimal="comma"))["AG006"][1] == comma
    assert frame(read(folder, content, decimal="point"))["AG006"][1] == point


def test_a_stored_number_is_beyond_doubt_and_proves_nothing_about_text(folder):
    assert frame(read(folder, as_xlsx(a=table(AG006=[1.234]))))["AG006"][0] == 1.234
    with pytest.raises(InputError, match="could be 5678"):
        read(folder, as_xlsx(a=table(AG006=[2.5, "5.678"])))


def test_both_marks_in_one_file_are_refused_at_the_odd_cell(folder):
    content = as_csv(table(AG006=["1,5", "2.5", "3,5", "1.234"]))
    with pytest.raises(InputError, match=r"row 3, column `AG006`: `2.5` implies a decimal point"):
        read(folder, content)
    reading = read(folder, content, decimal="comma")
    assert frame(reading)["AG006"].fillna(-1).tolist() == [1.5, -1, 3.5, 1234]
    assert "`2.5` in row 3" in reading.warnings[0].en


def test_what_a_file_proves_prevails_over_the_flag(folder):
    reading = read(folder, as_csv(table(AG006=["1.234", "2,5"])), decimal="point")
    assert frame(reading)["AG006"][0] == 1234
    assert "`--decimal` is not applied" in reading.warnings[0].en


@pytest.mark.parametrize(
    "columns",
    [
        {"AG002": [1.234, 987, 45.678]},
        {"QD006": [1.234, 987, 45.678]},
        {"AG001": [5000, 6000, 7000], "AG003": [2000, 3000, 4000], "AG002": [1.234, 2.345, 3.456]},
    ],
)
def test_counts_that_a_program_turned_into_fractions_are_refused(folder, columns):
    with pytest.raises(InputError, match=r"`1.234` is read as a fraction, but the field is a count"):
        read(folder, as_xlsx(a=table(**columns)))


def test_one_providers_slip_is_left_to_the_quality_rules(folder):
    assert frame(read(folder, as_xlsx(a=table(AG002=[1.234, 5000, 6000]))))["AG002"][0] == 1.234


def test_text_in_a_numeric_cell_is_left_empty_and_named(folder):
    reading = read(folder, as_csv(table(AG006=["12", "não sei"], IN049=["35,5%", "40 %"])))
    assert frame(reading)["AG006"].isna().tolist() == [False, True]
    assert frame(reading)["IN049"].tolist() == [35.5, 40]
    assert "`não sei` in row 3, column `AG006`" in reading.warnings[0].en
