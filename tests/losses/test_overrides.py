"""SNIS's fields as the model's inputs, and the user's table that replaces them."""

import numpy as np
import pandas as pd
import pytest

from cavalete.errors import InputError
from cavalete.losses.files.overrides import read_overrides, resolve
from cavalete.losses.model.snis import municipal_inputs
from cavalete.losses.settings import LossSettings

ROW = {
    **{
        "state": "MG",
        "AG006": 900,
        "AG018": 100,
        "AG010": 650,
        "AG019": 50,
        "AG024": 10,
        "AG028": 3,
        "ES028": 1,
    },
    **{"FN002": 2e6, "FN003": 5e5, "FN011": 1e5, "FN013": 3e5, "FN020": 2e5, "IN049": 34.3, "IN050": 23.3},
    **{
        "AG001_mean": 9000,
        "ES001_mean": 4500,
        "AG002_mean": 3000,
        "AG021_mean": 3200,
        "AG005_mean": 40,
        "IN051": 310.5,
    },
}
PLACES = pd.DataFrame({"municipality_code": [310010, 310020, 310030, 530010], "state": ["MG"] * 3 + ["DF"]})


def inputs_of(*changes, overrides=None):
    return municipal_inputs(
        pd.DataFrame([ROW | change for change in changes]), 1.0, LossSettings(), overrides
    )


@pytest.fixture
def table(tmp_path):
    def read(text):
        (tmp_path / "overrides.csv").write_text(text + "\n", encoding="utf-8")
        return read_overrides(tmp_path / "overrides.csv", "overrides.csv")

    return read


def test_tables_10_and_22_to_24():
    row = inputs_of({}).iloc[0]
    assert row["net_tariff_brl_m3"] == pytest.approx(0.65 * (2e6 + 2 * 5e5) / 650_000)
    assert row["production_cost_brl_m3"] == pytest.approx((4e5 * 0.75 + 2e5) / 1e6)
    assert row["capacity_m3_day"] == pytest.approx(950_000 / 365 / 0.5)
    assert (row["metered_m3_year"], row["mains_km_conn"], row["flags"]) == (600_000, 40 / 3200, "")


def test_each_stand_in_is_flagged():
    cases = {
        "no_sewer_revenue": {"FN003": np.nan},
        "sewer_revenue_scaled_up": {"ES001_mean": 100},
        "water_share_assumed": {"AG028": np.nan},
        "water_own_costs": {"GFI2003": 5e4, "GFI2004": 1e5},
        "absent_as_zero": {"FN020": np.nan},
        "reported_split_unsound": {"GTA1217": 100, "GTA1218": 100},
        "published_losses_differ": {"IN051": 620},
        "": {"GTA1217": 85, "GTA1218": 255},
    }
    found = inputs_of(*cases.values())
    assert list(found["flags"]) == list(cases)
    assert list(found["production_cost_brl_m3"][2:5]) == pytest.approx([0.6, 0.35, 0.3])
    assert found["reported_real_pct"].dropna().to_dict() == {7: 75}


def test_the_volumes_prevail_over_a_published_index_that_is_far_from_them():
    found = inputs_of({"IN051": 621}, {"IN051": 330})
    assert list(found["current_l_conn_day"]) == pytest.approx([340_000 / 3000 / 0.365, 330])


def test_a_supply_that_works_out_negative_is_left_empty():
    row = inputs_of({"AG006": np.nan, "IN051": -900}).iloc[0]
    assert row[["supplied_m3_year", "capacity_m3_day"]].isna().all()


def test_the_nearest_place_and_year_win(examples):
    overrides = read_overrides(examples / "loss-overrides.csv")
    found, unmatched = resolve(overrides, PLACES, 2021)
    assert list(found["discount_rate_pct"]) == [8.5] * 4
    assert list(found["meter_drift_pct_year"].fillna(0)) == [0.8, 0.8, 0.8, 0]
    assert list(found["gad"].fillna(0)) == pytest.approx([1.5, (0.62 * 120 + 0.8 * 30) / 150, 0, 0])
    assert unmatched == []
    found, unmatched = resolve(overrides, PLACES.drop(1), 2020)
    assert found["gad"].isna().all()
    assert unmatched == ["310020"]


def test_a_towns_way_of_giving_capacity_beats_its_states(table):
    found, _ = resolve(table("place,gad,capacity_ratio,who\nMG,,3,Ana\n310010,0.9,,"), PLACES, 2021)
    inputs = inputs_of(*[{}] * 4, overrides=found)
    assert list(inputs["supplied"]) == ["gad", "capacity_ratio", "capacity_ratio", ""]
    assert list(inputs["capacity_assumed"]) == [False, False, False, True]
    assert (inputs["gad"][0], inputs["capacity_ratio"][1]) == (0.9, 3)


def test_a_replaced_figure_puts_those_that_follow_from_it_out_of_date():
    overrides = pd.DataFrame([{"supplied_m3_year": 829_000}, {"current_pct": 50}, {"meter_cost_brl": 99}])
    found = inputs_of({}, {}, {}, overrides=overrides)
    assert list(found["current_l_conn_day"]) == pytest.approx([200, 600_000 / 1095, 310.5])
    assert list(found["linear_losses_m3_km_day"]) == pytest.approx([15, 600_000 / 14_600, 23.3])
    assert list(found["meter_price_brl"].fillna(0)) == [159.81, 159.81, 0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("place,gad\nXX,1", "row 2: `place` is `XX`"),
        ("place,gad\nMG,0", "row 2: `gad` is `0`: it must be above 0"),
        (
            "place,discount_rate_pct\nBR,7\nMG,70",
            "row 3: `discount_rate_pct` is 70: it must be above 0 and at most 50",
        ),
        ("place,discount_rate\nBR,7", "Did you mean `discount_rate_pct`?"),
        ("place,bdi_pct\nMG,7\nmg,8", "row 3: `bdi_pct` is 8 here and 7 above"),
        (
            "place,gad,capacity_m3_day\nBR,1,\nMG,1,\nMG,,50",
            "row 4: `gad` and `capacity_m3_day` are two ways",
        ),
        ("place,gad,gad_weight\nMG,1,2\nMG,1,", "for all or for none"),
        ("place,year,gad\nMG,21,1", "row 2: `year` is 21"),
        ("town,gad\nMG,1", "has no column `place`"),
    ],
)
def test_a_bad_table_is_refused_by_row(table, text, message):
    with pytest.raises(InputError, match=r"overrides\.csv") as error:
        table(text)
    assert message in str(error.value)
