"""Water and sewage moved inside a territory count once, and the result is held against the ministry's."""

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cavalete.indicators.settings import IndicatorSettings
from cavalete.indicators.year import indicators_of

PLANT, BUYER, ABROAD = 330010, 330020, 350010
STATES = {PLANT: "RJ", BUYER: "RJ", ABROAD: "SP"}


def year_of(towns, exports=(), **others):
    rows = [
        {"municipality_code": code, "state": STATES[code], "AG002": 1000.0, **towns[code]} for code in towns
    ]
    tables = {"municipalities": pd.DataFrame(rows), **others}
    if exports:
        tables["water_exports"] = pd.DataFrame(
            exports, columns=["state", "to_municipality_code", "exported_1000m3_year"]
        )

    def table(name, year, columns):
        found = tables.get(name) if year == 2024 else None
        return found if found is None or columns is None else found.reindex(columns=columns)

    return indicators_of(2024, table, IndicatorSettings())


def territories(*arguments):
    return year_of(*arguments).tables["aggregate_indicators"].set_index("territory")


def seller(produced, used, sold):
    """SNIS counts what is exported as consumed."""
    return {"AG006": produced, "AG010": used + sold, "AG019": sold}


@settings(max_examples=5)
@given(st.floats(0, 600))
def test_a_transfer_inside_a_state_moves_none_of_its_figures(moved):
    towns = {
        PLANT: seller(300 + moved, 200, moved),
        BUYER: {"AG006": 700 - moved, "AG018": moved, "AG010": 400},
    }
    state = territories(towns).loc["RJ"]
    assert state[["IN049", "supply_1000m3_year", "losses_1000m3_year"]].tolist() == pytest.approx(
        [40, 1000, 400]
    )
    assert state["water_moved_within_1000m3_year"] == pytest.approx(moved)
    assert state["gross_losses_pct"] == pytest.approx(100 * 400 / (1000 + moved))


def test_a_transfer_between_states_counts_in_each_and_once_in_their_region():
    found = territories({PLANT: seller(1000, 200, 600), ABROAD: {"AG006": 0, "AG018": 600, "AG010": 300}})
    assert found.loc[["RJ", "SP", "Sudeste", "Brasil"], "IN049"].tolist() == pytest.approx([20, 50, 50, 50])


def test_water_sent_to_a_town_of_the_state_that_never_arrives_is_lost():
    towns = {PLANT: seller(1000, 200, 600), BUYER: {"AG006": 0, "AG018": 500, "AG010": 300}}
    assert territories(towns, [("RJ", BUYER, 600.0)]).loc["RJ", "IN049"] == pytest.approx(50)
    # Without the list, or with a destination that is not among the rows, the 100 may have been delivered.
    for exports in ([], [("RJ", BUYER, 500.0), ("RJ", 330099, 100.0)]):
        assert territories(towns, exports).loc["RJ", "IN049"] == pytest.approx(40)


def test_sewage_treated_in_another_town_counts_once():
    sender = {"ES005": 100.0, "ES006": 0.0, "ES012": 80.0, "ES015": 80.0}
    plant = {"ES005": 100.0, "ES006": 50.0, "ES013": 80.0, "ES014": 80.0}
    assert territories({PLANT: plant, BUYER: sender}).loc["RJ", "IN016"] == pytest.approx(100 * 130 / 200)


@pytest.mark.parametrize(("consumed", "status"), [(610.0, "agrees"), (620.0, "differs")])
def test_the_check_fails_beyond_the_tolerance_and_names_the_territory(consumed, status):
    theirs = pd.DataFrame(
        [{"territory": "RJ", "AG006": 1000.0, "AG010": consumed, "AG018": 0.0, "AG024": 0.0}]
    )
    made = year_of({PLANT: seller(1000, 600, 0)}, ministry_totals=theirs)
    table = made.tables["loss_reconciliation"].set_index("territory")
    assert table["status"].to_dict() == {"Brasil": "not_compared", "RJ": status, "Sudeste": "not_compared"}
    (outcome,) = made.checks
    assert outcome.passed == (status == "agrees")
    assert outcome.passed or "RJ (2,0)" in outcome.message.pt
