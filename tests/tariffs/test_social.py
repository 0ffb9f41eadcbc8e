"""Lei 14.898/2024: a discount on the first 15 m³, the regular rates on the excess, and who pays for it."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cavalete.errors import InputError
from cavalete.tariffs.model.billing import Tariff, bill, charge, scaled, table_of
from cavalete.tariffs.model.market import Band, revenue
from cavalete.tariffs.model.social import social_cost
from cavalete.tariffs.model.structure import design_review
from cavalete.tariffs.report.structure_tables import structure_notes
from tests.tariffs.cases import DESIGN, bands, case

HOME = Tariff(fixed_water_brl=10, limits_m3=[10, 20], water_brl_m3=[2, 4, 8], sewer_pct=50)
LAW = {"limits_m3": [15], "excess": "home", "discount_pct": 50}
CLOSED = {"limits_m3": [15], "water_brl_m3": 1.5, "sewer_pct": 70, "minimum_m3": 10, "beyond": "residential"}


def with_social(**keys):
    return table_of({"social": Tariff(**keys), "home": HOME})


@pytest.mark.parametrize(
    ("keys", "expected"),
    [  # at 0, 15, 16 and 25 m³, where a regular customer's water costs 10, 50, 54 and 110
        (LAW, [5, 25, 29, 85]),
        (LAW | {"fixed_discount_pct": 0}, [10, 30, 34, 90]),
        ({"limits_m3": [5, 15], "water_brl_m3": [0, 1], "sewer_pct": 50, "excess": "home"}, [0, 10, 14, 70]),
    ],
)
def test_bills_worked_by_hand(keys, expected):
    table = with_social(**keys)
    assert [bill(table, "social", m3, sewer=False) for m3 in (0, 15, 16, 25)] == expected
    assert [bill(table, "social", m3) for m3 in (0, 15, 16, 25)] == [1.5 * each for each in expected]


@given(st.sampled_from([3, 10, 15, 20, 31.5]), st.floats(0, 100), st.integers(0, 600), st.floats(0.5, 2))
def test_the_saving_is_the_discount_on_the_bill_up_to_the_limit_after_any_adjustment(
    end, discount, tenths, factor
):
    table, m3 = (
        scaled(with_social(limits_m3=[end], excess="home", discount_pct=discount), factor, 3),
        tenths / 10,
    )
    saving = charge(table, "home", m3) - charge(table, "social", m3)
    assert saving == pytest.approx(discount / 100 * charge(table, "home", min(m3, end)), abs=1e-9)


def test_what_the_discount_costs_the_others():
    """100 bills of R$ 29 in place of 54, beside 300 of 54, raise R$ 19,100 in place of 21,600."""
    market = [Band("social", 15, 20, False, 100, 1600), Band("home", 15, 20, False, 300, 4800)]
    cost = social_cost(with_social(**LAW), market, {"social": "home"})
    assert (cost.discount_brl, cost.rise_pct) == pytest.approx((2500, 2500 / 191))
    assert [each.paid_brl - each.without_brl for each in cost.burdens] == pytest.approx([-1875, 1875])


@settings(max_examples=4)
@given(st.sampled_from([12, 15]), st.booleans(), st.booleans())
def test_a_design_has_no_jump_and_no_discount_on_the_excess(end, exact, closed_today):
    changes = {
        "design.limits_m3.social": None,
        "design.social.up_to_m3": end,
        "design.social.exact": exact,
        "design.max_increase_pct": None,
    }
    result = design_review(
        case(DESIGN, changes | ({"current_tariffs.social": CLOSED} if closed_today else {})), bands()
    )
    assert revenue(result.design.exact, bands()).total_brl == pytest.approx(45e6)
    assert -0.001 < result.revenue.total_brl / 45e6 - 1 <= 1e-9
    for table in (result.design.exact, result.tariffs):
        saving = [charge(table, "residential", m3) - charge(table, "social", m3) for m3 in range(80)]
        assert saving[end:] == pytest.approx([saving[end]] * (80 - end))
        half = [charge(table, "residential", m3) / 2 for m3 in range(end + 1)]
        assert all(saved >= least - 1e-6 for saved, least in zip(saving, half, strict=False))
        assert not exact or saving[: end + 1] == pytest.approx(half)


def test_new_limits_keep_the_end_of_a_category_unless_it_is_opened():
    changes = {"current_tariffs.social": CLOSED, "design.limits_m3.social": [10, 15]}
    result = design_review(case(DESIGN, changes), bands())
    assert bill(result.tariffs, "social", 16) == bill(result.tariffs, "residential", 16)
    assert "set `design.social.up_to_m3`" in structure_notes(result)[-1].en
    opened = design_review(case(DESIGN, changes | {"design.open_ended": ["social"]}), bands()).tariffs
    assert charge(opened, "social", 16) <= charge(opened, "residential", 16) / 2 + 1e-6


def test_a_design_keeps_todays_discount():
    today = {"current_tariffs.social": LAW | {"excess": "residential"}, "design.limits_m3.social": None}
    table = design_review(case(DESIGN, today | {"design.affordability": None}), bands()).tariffs
    assert charge(table, "residential", 40) - charge(table, "social", 40) == pytest.approx(
        charge(table, "residential", 15) / 2
    )


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"design.social.up_to_m3": 15}, "`limits_m3.social` sets blocks that come from `residential`"),
        ({"design.social.exact": True}, "`exact` needs `up_to_m3`"),
        ({"current_tariffs.social": CLOSED, "design.limits_m3.social": []}, "name it in `design.open_ended`"),
        ({"current_tariffs.social": CLOSED | {"excess": "residential"}}, "`beyond` or `excess`, not both"),
        ({"current_tariffs.social": LAW}, "`current_tariffs.social.excess` names `home`"),
        ({"current_tariffs.social": LAW | {"water_brl_m3": 1}}, "already sets `water_brl_m3`"),
        ({"current_tariffs.social.discount_pct": 50}, "`discount_pct` needs `excess`"),
        ({"current_tariffs.social.water_brl_m3": None}, "`water_brl_m3` is missing"),
    ],
)
def test_what_cannot_be_billed_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        case(DESIGN, changes)
