"""The means, the formulas and the aggregates, on rows small enough to work by hand."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cavalete.indicators.derive import derive
from cavalete.indicators.settings import IndicatorSettings
from cavalete.sources.catalogue import fields
from cavalete.sql import engine
from cavalete.sql.indicators import averaged_fields, formulas, input_fields
from cavalete.sql.plans import planned

KEY = "municipality_code"
# Loses 365,000 m³ a year, which is 1,000 m³ a day.
WATER = {"AG006": 1000.0, "AG010": 635.0, "AG002": 6000.0}


def table(*rows):
    numbered = [{KEY: code, "state": "MG", **row} for code, row in enumerate(rows, start=1)]
    return pd.DataFrame(numbered).astype({KEY: "Int64"})


def run(rows, previous=None, year=None, **chosen):
    return derive(rows, previous, KEY, IndicatorSettings(**chosen), year)


def test_every_indicator_of_the_catalogue_has_a_formula_on_known_fields():
    assert set(formulas()) == {code for code in fields() if code.startswith("IN")}
    assert set(input_fields()) <= set(fields())
    assert {field for formula in formulas().values() for field in formula.averaged} <= set(averaged_fields())
    assert formulas()["IN051"].fields == ("AG006", "AG018", "AG024", "AG010", "AG002")


def test_last_year_is_the_a_field_then_the_previous_file_then_this_year():
    now = table(WATER | {"AG002A": 4000}, WATER | {"AG002A": 0}, WATER, WATER)
    basis = run(now, table({"AG002": 1000}, {"AG002": 2000}, {"AG002": 0})).basis
    assert basis["AG002_mean"].tolist() == [5000, 4000, 6000, 6000]
    assert basis["last_year_known"].tolist() == [True, True, False, False]
    assert basis["IN051"].tolist() == pytest.approx([200, 250, 1e6 / 6000, 1e6 / 6000])


@pytest.mark.parametrize(
    ("partial_now", "partial_then", "providers_then", "serves"),
    [
        (False, True, "11", False),
        (True, False, "11", False),
        (False, True, None, False),
        (False, True, "11;12", True),
        (False, False, "11", True),
    ],
)
def test_a_partial_row_is_compared_only_where_the_providers_are_the_same(
    partial_now, partial_then, providers_then, serves
):
    now = table(WATER | {"partial_coverage": partial_now, "providers": "11;12"})
    then = table({"AG002": 634, "AG011": 50, "partial_coverage": partial_then, "providers": providers_then})
    (row,) = run(now, then).basis.itertuples()
    assert row.AG002_mean == (3317 if serves else 6000)
    assert np.isnan(row.AG011_last) != serves


def test_methods_get_the_published_value_only_where_it_knows_more():
    published = {"IN049": 99.0, "IN051": 180.0, "IN055": 90.0}
    rows = table(WATER | published, WATER | published | {"AG002A": 4000})
    derived = run(rows)
    assert derived.basis["taken_as_published"].tolist() == ["IN051;IN055", "IN055"]
    assert derived.basis[list(published)].to_numpy() == pytest.approx(
        np.array([[36.5, 180, 90], [36.5, 200, 90]])
    )
    assert derived.recomputed["IN055"].isna().all()
    assert run(rows, use_published=False).basis["IN051"][0] == pytest.approx(1e6 / 6000)


def test_a_missing_term_or_a_zero_divisor_leaves_the_indicator_empty():
    recomputed = run(table({"AG006": 1000.0}, {"AG006": 0.0, "AG010": 5.0, "AG002": 0.0})).recomputed
    assert recomputed[list(formulas())].isna().all(axis=None)


def test_shares_are_bounded_as_snis_bounds_them_unless_told_otherwise():
    rows = table({"AG010": 100.0, "ES006": 130.0})
    assert run(rows).recomputed["IN046"][0] == 100
    assert run(rows, bound_shares=False).recomputed["IN046"][0] == pytest.approx(130)


def test_a_territory_is_a_ratio_of_sums_over_those_who_report():
    rows = table(
        {"AG006": 900.0, "AG010": 810.0, "G12A": 900.0, "ES001": 450.0, "AG001": 900.0},
        {"AG006": 100.0, "AG010": 50.0, "G12A": 100.0, "AG001": 100.0},
        {"AG006": 5000.0, "state": "SP"},
        {"AG006": 1000.0, "AG010": 500.0, "state": None},
    )
    territories = run(rows).aggregates.set_index("territory")
    assert territories["level"].to_dict() == {
        "Brasil": "country",
        "MG": "state",
        "SP": "state",
        "Sudeste": "region",
    }
    assert territories.loc[["MG", "Sudeste", "Brasil"], "IN049"].tolist() == pytest.approx([14, 14, 32])
    assert territories.loc["MG", ["IN056", "water_rows", "sewer_rows"]].tolist() == [45, 2, 1]


def test_local_providers_alone_describe_no_territory():
    assert run(table(WATER | {"partial_coverage": True})).aggregates is None


def test_agreement_allows_for_rounding_and_nothing_more():
    tariffs = [(1.236, 1.24), (1.236, 1.23), (1.236, 1.25), (np.nan, 1.24)]
    rows = table(*({"FN001": 1000 * actual, "AG011": 1.0, "IN004": printed} for actual, printed in tariffs))
    counts = ["published_rows", "compared_rows", "agreeing_rows"]
    assert run(rows, year=2020).agreement.loc[0, counts].tolist() == [4, 3, 1]
    assert run(rows, year=2005).agreement.loc[0, counts].tolist() == [4, 3, 2]


@settings(max_examples=10)
@given(st.integers(0, 2**32 - 1))
def test_the_order_of_rows_changes_no_bit_and_a_lone_member_equals_its_state(seed):
    rng = np.random.default_rng(seed)
    values = rng.lognormal(5, 2, (8, len(input_fields())))
    values[rng.random(values.shape) < 0.1] = np.nan
    rows = table(*pd.DataFrame(values, columns=input_fields()).to_dict("records"))
    rows.loc[0, "state"] = "AC"
    straight, shuffled = run(rows), run(rows.sample(frac=1, random_state=rng))
    pd.testing.assert_frame_equal(shuffled.basis.sort_index(), straight.basis, check_exact=True)
    pd.testing.assert_frame_equal(shuffled.aggregates, straight.aggregates, check_exact=True)
    acre = straight.aggregates.set_index("territory").loc["AC", list(formulas())].astype(float)
    np.testing.assert_allclose(acre, straight.recomputed.loc[0, list(formulas())].astype(float), rtol=1e-12)


def test_the_engine_reads_nan_as_null_and_keeps_text_as_text():
    text = "'); DROP TABLE t; --"
    rows = pd.DataFrame({'a "b"': [1.0, np.nan], "code": pd.array([7, None], "Int64")})
    with engine.connect({"t": rows}) as database:
        query = 'SELECT "a ""b""" IS NULL AS gap, code, $text AS text FROM t'
        result = engine.fetch(database, query, {"text": text})
    assert result["gap"].tolist() == [False, True]
    assert result["text"].tolist() == [text, text]
    pd.testing.assert_series_equal(result["code"], rows["code"])


def test_threads_may_create_the_same_table_at_the_same_time():
    together = Barrier(2, timeout=10)
    with engine.connect({}):  # or each thread would start an instance of its own by chance
        pass

    def own_number(number):
        with engine.connect({}) as database:
            database.execute(f"CREATE TABLE mine AS SELECT {number} AS number")
            together.wait()
            return engine.fetch(database, "FROM mine")["number"].item()

    with ThreadPoolExecutor(2) as threads:
        assert list(threads.map(own_number, (1, 2))) == [1, 2]


def test_a_plan_keeps_nothing_of_one_run_for_the_next_not_even_after_an_error():
    scripts = {
        "first": "CREATE MACRO f(x) AS x + 1; CREATE TABLE made AS SELECT f(a) AS b FROM t; "
        "SELECT sum(b) FROM made",
        "second": "CREATE OR REPLACE MACRO f(x) AS 2 * x; SELECT sum(f(b)::TINYINT) FROM made",
    }

    def results(*values):
        with planned(scripts, {"t": pd.DataFrame({"a": values})}) as plan:
            return [plan.fetch_numbers(name).iloc[0, 0] for name in scripts]

    assert results(1.0, 2.0, np.nan) == [5, 10]
    with pytest.raises(Exception, match="out of range"):
        results(1000.0)
    assert results(10.0) == [11, 22]
