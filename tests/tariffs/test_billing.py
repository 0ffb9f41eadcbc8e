"""Bills, revenue from a histogram, and the reading of its file."""

import math
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.tariffs.files.histogram import read_histogram
from cavalete.tariffs.model.billing import Tariff, bill, charge
from cavalete.tariffs.model.market import Band, cross_subsidies, revenue, split_bands
from cavalete.tariffs.report.billing_tables import tariff_table
from tests.tariffs.cases import DESIGN, EXAMPLES, bands, case

TABLE = {
    "home": Tariff(minimum_m3=10, limits_m3=[10, 20], water_brl_m3=[1, 2, 3], sewer_pct=50).schedule(),
    "social": Tariff(
        fixed_water_brl=2, limits_m3=[10], water_brl_m3=0.5, sewer_pct=50, beyond="home"
    ).schedule(),
}
HEADER = "category,from_m3,to_m3,bills,volume_m3,sewer_pct\n"


@pytest.mark.parametrize(
    ("category", "m3", "sewer", "expected"),
    [
        ("home", 0, True, 15),
        ("home", 25, False, 45),
        ("home", 25, True, 67.5),
        ("social", 10, True, 10.5),
        ("social", 11, True, 18),
    ],
)
def test_bill(category, m3, sewer, expected):
    assert bill(TABLE, category, m3, sewer) == expected


def test_a_half_centavo_goes_up_where_binary_floats_go_down():
    assert round(1.005, 2) == 1.0
    assert bill({"a": Tariff(water_brl_m3=1.005, sewer_pct=0).schedule()}, "a", 1) == 1.01


@given(st.integers(0, 3000), st.lists(st.integers(0, 9999), min_size=2, max_size=2), st.integers(0, 120))
def test_bills_are_exact_fractions_rounded_once(tenths_m3, mills, sewer_pct):
    table = {
        "a": Tariff(
            limits_m3=[15], water_brl_m3=[each / 1000 for each in mills], sewer_pct=sewer_pct
        ).schedule()
    }
    volume = Fraction(tenths_m3, 10)
    exact = (min(volume, 15) * mills[0] + max(volume - 15, 0) * mills[1]) * Fraction(100 + sewer_pct, 100_000)
    assert bill(table, "a", tenths_m3 / 10) == math.floor(exact * 100 + Fraction(1, 2)) / 100


@given(st.lists(st.tuples(st.sampled_from(list(TABLE)), st.integers(1, 60), st.booleans()), min_size=1))
def test_a_histogram_raises_what_its_customers_pay_one_by_one(customers):
    groups = {}
    for category, m3, sewer in customers:
        groups.setdefault((category, (m3 - 1) // 5 * 5, (m3 - 1) // 5 * 5 + 5, sewer), []).append(m3)
    market = sorted(Band(*place, len(volumes), sum(volumes)) for place, volumes in groups.items())
    raised = revenue(TABLE, market)
    assert raised.total_brl == pytest.approx(sum(charge(TABLE, *customer) for customer in customers))
    assert sum(each.subsidy_brl for each in cross_subsidies(TABLE, market, raised)) == pytest.approx(
        0, abs=1e-6
    )


def test_who_subsidises_whom():
    market = [Band("home", 10, 20, False, 1, 20), Band("social", 0, 10, False, 1, 10)]
    subsidies = [each.subsidy_brl for each in cross_subsidies(TABLE, market, revenue(TABLE, market))]
    assert subsidies == pytest.approx([20 * 37 / 30 - 30, 10 * 37 / 30 - 7])


def test_a_band_that_straddles_a_limit_is_found():
    wide, narrow = Band("home", 15, 25, True, 1, 18), Band("home", 10, 20, True, 1, 18)
    assert split_bands(TABLE, [wide, narrow]) == [wide]


def read(tmp_path, content, **keys):
    (tmp_path / "h.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_histogram(case(DESIGN, {"histogram": str(tmp_path / "h.csv"), **keys}))


def test_a_histogram_from_a_brazilian_spreadsheet(tmp_path):
    header, *rows = (EXAMPLES / "histogram.csv").read_text(encoding="utf-8").splitlines()
    text = "\r\n".join(["Histograma de 2021", header.upper(), *reversed(rows)]).replace(",", ";")
    text = text.replace("public", "Pública").replace("1011800", "1.011.800,0")
    assert read(tmp_path, text.encode("cp1252")) == bands()


def test_months_are_summed(tmp_path):
    rows = "jan,social,0,5,10,30,100\nfeb,social,0,5,20,50,100\n"
    assert read(tmp_path, f"month,{HEADER}{rows}") == [Band("social", 0, 5, True, 30, 80)]


def test_the_case_settles_an_ambiguous_decimal_mark(tmp_path):
    text = HEADER + "social,0,5,1.000,3.000,100\n"
    with pytest.raises(InputError, match="histogram_decimal"):
        read(tmp_path, text)
    assert read(tmp_path, text, histogram_decimal="comma")[0].bills == 1000


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("socail,0,5,10,30,100", "row 2: `socail` is not a category.*`social`"),
        ("social,0,5,10,,100", "row 2: `volume_m3` is empty"),
        ("social,0,5,-10,30,100", "row 2: `bills` is -10"),
        ("social,0,5,10,30,101", "row 2: `sewer_pct` is 101"),
        ("social,0,5,10,300,100", "row 2: 10 bills in this range cannot add up to 300"),
        ("social,9,5,10,30,100", "row 2: `to_m3` is below"),
        ("social,0,5,10,30,100\nsocial,0,5,10,30,100", "row 3: its range overlaps that of row 2"),
        ("social,0,5,0,0,100", "holds no consumption"),
    ],
)
def test_bad_histogram(tmp_path, rows, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, f"{HEADER}{rows}\n")


def test_a_tariff_table_shows_every_decimal_that_it_bills():
    tariffs = {"residential": Tariff(water_brl_m3=2.655, sewer_pct=70).schedule()}
    table = tariff_table("", Text.given(""), Text.given(""), {"": (Text.given(""), tariffs)}, 3)
    assert [table.shown(row, "en")[2:] for row in table.rows] == [["0.00", "0.00"], ["2.6550", "1.8585"]]
