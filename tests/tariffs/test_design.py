"""The linear programme, checked by billing its result and by cases whose optimum is known."""

import math
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cavalete.errors import InputError
from cavalete.tariffs.model.arsae.review import review
from cavalete.tariffs.model.billing import Tariff, bill, charge
from cavalete.tariffs.model.design import design
from cavalete.tariffs.model.design_rules import DesignRules
from cavalete.tariffs.model.market import Band, revenue
from cavalete.tariffs.model.structure import design_review
from cavalete.tariffs.report.structure_tables import structure_notes
from tests.tariffs.cases import ARSAE, DESIGN, bands, case

FLAT = {name: Tariff(water_brl_m3=2, sewer_pct=0).schedule() for name in ("social", "residential")}
TWO_CUSTOMERS = [Band("social", 0, 10, False, 100, 1000), Band("residential", 0, 10, False, 300, 3000)]


def largest_increase_pct(old, new):
    """By billing the example's market at every 2.5 m³, and a huge bill where its top band is open."""
    tops = {band.category: band.to_m3 for band in bands()}
    return max(
        100 * (charge(new, category, m3, sewer) / charge(old, category, m3, sewer) - 1)
        for category, sewer in {(band.category, band.sewer) for band in bands()}
        for m3 in (*np.arange(0, min(tops[category], 65), 2.5).tolist(), 15.000001, min(tops[category], 1e10))
    )


@settings(max_examples=4)
@given(st.floats(35e6, 60e6), st.floats(0, 70), st.floats(40, 100), st.booleans(), st.integers(2, 4))
def test_the_result_keeps_every_rule(required, discount_pct, sewer_pct, closed_social, decimals):
    changes = {
        "required_revenue_brl": required,
        "design.social.discount_pct": discount_pct,
        "design.sewer_pct": sewer_pct,
        "design.max_increase_pct": None,
        "rate_decimals": decimals,
    }
    if closed_social:
        closed = {
            "limits_m3": [15],
            "water_brl_m3": 1.5,
            "sewer_pct": 70,
            "minimum_m3": 10,
            "beyond": "residential",
        }
        changes |= {"current_tariffs.social": closed, "design.limits_m3.social": None}
    result = design_review(case(DESIGN, changes), bands())
    old, new = result.market.tariffs, result.design.exact
    raised = revenue(new, bands())
    assert raised.total_brl == pytest.approx(required, abs=0.005)
    fixed = sum(line.water_brl + line.sewer_brl for line in raised.lines if line.position == 0)
    assert 0.15 - 1e-9 <= fixed / required <= 0.30 + 1e-9
    kept, found = 1 - discount_pct / 100, result.design
    for table, worst in (
        (new, found.worst_increase_pct),
        (found.published, found.published_worst_increase_pct),
    ):
        steps = (pair for each in table.values() for pair in pairwise(each.water[1:]))
        assert all(high >= 1.1 * low - 1e-9 for low, high in steps)
        assert all(each.water[1] >= 0.5 - 1e-9 for each in table.values())
        for m3 in range(16 if closed_social else 90):
            assert charge(table, "social", m3) <= kept * charge(table, "residential", m3) + 1e-6
        assert bill(table, "social", 10) <= 21
        assert largest_increase_pct(old, table) == pytest.approx(worst, abs=1e-5)
    for each in found.published.values():
        assert each.water == [round(each.water[0], 2), *(round(rate, decimals) for rate in each.water[1:])]
        assert each.sewer[1:] == pytest.approx(
            np.array(each.water[1:]) * sewer_pct / 100, abs=0.501 / 10**decimals
        )
    assert -0.001 < result.revenue.total_brl / required - 1 <= 1e-9


def test_the_largest_increase_covers_bills_above_the_mean_of_an_open_band():
    """The top industrial band averages 390 m³. A new block from 200 m³ must not load larger bills."""
    changes = {"design.limits_m3.industrial": [30, 60, 200], "design.max_increase_pct": 18.2}
    result = design_review(case(DESIGN, changes), bands())
    assert largest_increase_pct(result.market.tariffs, result.tariffs) <= 18.2


def test_a_flat_fee_can_give_way_to_a_rate():
    fee = {"residential": Tariff(fixed_water_brl=20, water_brl_m3=0, sewer_pct=0).schedule()}
    market = [Band("residential", 0, math.inf, False, 100, 1000)]
    found = design(fee, market, 2200, DesignRules(sewer_pct=0, max_fixed_pct=0), 3)
    assert found.published["residential"].water == [0, 2.2]


def test_rounding_keeps_the_discount():
    """The optimum is 1.001 and 3.006. Each rounded down, to 1.00 and 3.00, would give less than 66.7%."""
    rules = DesignRules(sewer_pct=0, social={"discount_pct": 66.7})
    found = design(FLAT, TWO_CUSTOMERS, 3.006 * 3333, rules, 2)
    social, residential = (each.water[1] for each in found.published.values())
    assert social <= 0.333 * residential
    assert 0.995 < revenue(found.published, TWO_CUSTOMERS).total_brl / (3.006 * 3333) <= 1


def test_rules_that_only_an_unrounded_price_can_meet():
    cap = {"social": {"consumption_m3": 10, "income_brl_month": 1009, "cap_pct": 1}}
    rules = DesignRules(sewer_pct=0, min_rate_brl_m3=1.001, affordability=cap)
    with pytest.raises(
        InputError, match=r"`rate_decimals`.*: `design.min_rate_brl_m3`; `design.affordability"
    ):
        design(FLAT, TWO_CUSTOMERS, 8000, rules, 2)


def test_without_rules_every_bill_rises_alike():
    found = design(FLAT, TWO_CUSTOMERS, 8800, DesignRules(sewer_pct=0), 3)
    assert found.worst_increase_pct == pytest.approx(10)
    assert [each.water for each in found.published.values()] == [[0, 2.2], [0, 2.2]]


def test_the_others_pay_for_a_discount():
    """1,000·r/2 + 3,000·r = 8,750 gives r = 2.5."""
    found = design(FLAT, TWO_CUSTOMERS, 8750, DesignRules(sewer_pct=0, social={"discount_pct": 50}), 3)
    assert found.worst_increase_pct == pytest.approx(25)
    assert [each.water[1] for each in found.published.values()] == [1.25, 2.5]


def test_a_conflict_names_only_what_collides_and_how_far_it_is():
    cap = {"social": {"consumption_m3": 10, "income_brl_month": 500, "cap_pct": 2}}
    rules = DesignRules(
        sewer_pct=0, max_increase_pct=10, affordability=cap, min_rate_brl_m3=0.1, social={"discount_pct": 5}
    )
    with pytest.raises(InputError) as raised:
        design(FLAT, TWO_CUSTOMERS, 8000, rules, 3)
    message = str(raised.value)
    for colliding in (
        "the required revenue",
        "design.max_increase_pct",
        "design.affordability.social",
        "at most R$ 7,600",
    ):
        assert colliding in message
    assert "min_rate" not in message
    assert "discount_pct" not in message


def test_a_conflict_that_has_nothing_to_do_with_revenue():
    with pytest.raises(
        InputError,
        match=r"together: rates [^;]*; `design.min_rate_brl_m3`; `design.affordability.social`\. Relax",
    ):
        design_review(case(DESIGN, {"design.min_rate_brl_m3": 2, "design.max_increase_pct": None}), bands())


def test_a_review_designs_for_its_own_revenue():
    result = review(case(ARSAE, {"design": {"sewer_pct": 80, "min_fixed_pct": 20}}), bands())
    assert revenue(result.structure.design.exact, bands()).total_brl == pytest.approx(
        result.revenue.tariff_revenue_brl
    )


def test_a_tiny_category_of_a_huge_company_still_counts(capfd):
    market = [Band("social", 0, 10, False, 1, 10), Band("residential", 0, 10, False, 1e9, 1e10)]
    found = design(FLAT, market, 2.2e10, DesignRules(sewer_pct=0), 3)
    assert revenue(found.exact, market).total_brl == pytest.approx(2.2e10, abs=0.01)
    assert capfd.readouterr().out == ""


def test_a_search_that_stops_at_its_limit_does_not_blame_the_rules():
    with pytest.raises(
        InputError, match=r"stopped at its limit of 0 nodes.*Raise `design.max_nodes`"
    ) as raised:
        design_review(case(DESIGN, {"design.max_nodes": 0}), bands())
    assert "together" not in str(raised.value)


def test_a_tariff_found_before_the_limit_keeps_the_rules_and_is_not_called_the_nearest():
    changes = {"design.max_nodes": 1, "rate_decimals": 2, "design.max_increase_pct": 17.95}
    result = design_review(case(DESIGN, changes), bands())
    assert largest_increase_pct(result.market.tariffs, result.tariffs) <= 17.95 + 1e-6
    assert "stopped at its limit" in structure_notes(result)[-1].en
