"""What is compared with what: missing figures, last year, and a provider's towns."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cavalete.expectations.assessment import YearTables, assess
from cavalete.quality.settings import QualitySettings
from tests.quality.towns import FIRST, LAST, SOUND, YEAR, assessed, broken, table

COMPANY = 31062000


@settings(max_examples=5)
@given(st.lists(st.sets(st.sampled_from(sorted(SOUND))), min_size=20, max_size=20))
def test_leaving_figures_out_of_a_sound_town_is_no_error(omissions):
    rows = [SOUND | dict.fromkeys(omitted, np.nan) for omitted in omissions]
    assert assessed(*rows).findings.query("severity == 'error'")["message"].tolist() == []


def test_a_file_without_the_imports_column_does_not_convict_an_importer():
    importer = {"AG006": 100.0, "AG010": 900.0, "AG002": 5000.0}
    assert assessed(importer).findings["severity"].tolist() == ["warning"]
    assert assessed(importer | {"AG018": 0.0}).findings["severity"].tolist() == ["error"]


def test_a_limit_is_met_within_its_tolerance():
    supply = {"AG006": 1000.0, "AG018": 0.0}
    found = assessed(supply | {"AG010": 1005.02}, supply | {"AG010": 1005.03}).findings
    assert found.query("severity == 'error'")[["value", "expected"]].to_numpy().tolist() == [[1005.03, 1000]]


def test_tax_credits_may_take_total_expenses_below_operating_expenses():
    assert broken(assessed(SOUND | {"FN022": -1.1e6, "FN017": 6.35e6})) == set()


def test_the_tables_are_left_as_they_were_and_their_order_does_not_matter():
    now = table(*(SOUND | {"AG006": 100.0 * n, "AG005": 1.5**n} for n in range(45)))
    untouched = now.copy()
    first, second = (
        assess(YearTables(YEAR, {"municipalities": rows}), QualitySettings()) for rows in (now, now[::-1])
    )
    pd.testing.assert_frame_equal(now, untouched)
    assert len(first.findings) > 45
    pd.testing.assert_frame_equal(first.findings, second.findings)


@pytest.mark.parametrize(("before", "jumped"), [("31001011", False), ("31062000", True)])
def test_part_of_a_town_is_last_year_only_under_the_same_provider(before, jumped):
    now = {"AG002": 32_636.0, "providers": "31062000", "partial_coverage": False}
    last = {"AG002": 634.0, "providers": before, "partial_coverage": True}
    assert ("jump_connections" in broken(assessed(now, last=[last]))) == jumped


@pytest.mark.parametrize(("source", "fields"), [("consolidado", ["AG005"]), ("sinisa", ["AG005", "AG024"])])
def test_a_redefined_field_is_not_compared_across_the_change_to_sinisa(source, fields):
    tables = YearTables(
        YEAR,
        {"municipalities": table({"AG005": 300.0, "AG024": 500.0, "source": "sinisa"})},
        {"municipalities": table({"AG005": 100.0, "AG024": 1.0, "source": source})},
        redefined=["AG024"],
    )
    assert assess(tables, QualitySettings()).findings["field"].tolist() == fields


def test_a_figure_that_returns_to_scale_is_not_a_thousandfold_error():
    now = [SOUND, SOUND | {"FN020": 90.0}, *[SOUND] * 20]
    last = [LAST | {"FN020": 90.0}, *[LAST] * 21]
    found = assessed(*now, last=last).findings.query("rule == 'thousandfold_since_last_year'")
    assert found["message"].str.contains(
        "(FN020): R$ 90 (R$ 87,300 in 2020). Check the unit", regex=False
    ).tolist() == [True]


@pytest.mark.parametrize(
    ("connections", "towns_served", "expected"),
    [
        (250, 3, {"company_below_its_towns"}),
        (300, 3, set()),
        (700, 3, set()),
        (800, 3, {"company_above_its_towns"}),
        (800, 4, set()),
    ],
)
def test_a_company_lies_between_its_own_towns_and_all_its_towns(connections, towns_served, expected):
    towns = table(
        {"AG002": 100.0, "providers": f"{COMPANY}"},
        {"AG002": 200.0, "providers": f"{COMPANY}"},
        {"AG002": 400.0, "providers": f"31001011;{COMPANY}"},
    )
    company = table({"AG002": float(connections), "G05A": towns_served}, key="provider_code", first=COMPANY)
    tables = YearTables(YEAR, {"municipalities": towns, "providers": company})
    assert broken(assess(tables, QualitySettings())) == expected


def test_a_swap_is_found_on_both_fields_and_two_plain_jumps_are_no_swap():
    now = [SOUND | {"AG005": 40, "FN026": 150}, SOUND | {"AG005": 600, "FN026": 10}, *[SOUND] * 20]
    found = assessed(*now, last=[LAST] * 22).findings.query("rule == 'swapped_fields'")
    assert found[["municipality_code", "field"]].to_numpy().tolist() == [[FIRST, "AG005"], [FIRST, "FN026"]]
    assert (
        found["message"]
        .iloc[0]
        .endswith(
            "in each other's place. Length of water mains (AG005): 40 km (145.50 km in 2020); "
            "Own employees (FN026): 150 (38.80 in 2020)."
        )
    )
    # Two Cauchy densities of the least width, each as far from its centre as 150 is from 40.
    assert found["value"].tolist() == pytest.approx([(1 + (np.log(150 / 40) / 0.02) ** 2) ** 2] * 2)


def test_a_swap_of_fields_that_vary_widely_is_no_error():
    rng = np.random.default_rng(0)
    erratic = [
        SOUND | {field: SOUND[field] * rng.lognormal() for field in ("AG005", "FN026")} for _ in range(40)
    ]
    assert "swapped_fields" not in broken(
        assessed(SOUND | {"AG005": 40, "FN026": 150}, *erratic, last=[LAST] * 41)
    )


@pytest.mark.parametrize(("towns", "jumping", "grade"), [(20, 11, "C"), (20, 10, "A"), (19, 18, "A")])
def test_a_jump_in_most_of_a_providers_towns_puts_the_field_in_doubt_in_all(towns, jumping, grade):
    mine = SOUND | {"providers": f"{COMPANY}"}
    shared, neighbour = SOUND | {"providers": f"31001011;{COMPANY}"}, SOUND | {"providers": "31001011"}
    now = [neighbour, shared, *[mine | {"AG005": 400}] * jumping, *[mine] * (towns - jumping - 1)]
    grades = assessed(*now, last=[LAST] * len(now)).grades
    assert grades.loc[:1, ["AG005_grade", "AG006_grade"]].to_numpy().tolist() == [["A", "A"], [grade, "A"]]


def test_steady_neighbours_do_not_vouch_for_a_town():
    steady = {"AG028": 100.0, "providers": f"{COMPANY}"}
    found = assessed(steady, *[steady] * 20, last=[steady | {"AG028": np.nan}, *[steady] * 20])
    assert found.rules.set_index("rule").loc["jump_across_provider", "rows_tested"] == 21
    assert found.grades.loc[0, "AG028_grade"] == "B"
