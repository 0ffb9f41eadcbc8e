"""ARSESP's note has no worked P0, so the price cap is held to its identities and to cases done by hand."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

from cavalete.tariffs.model.arsesp.capital import depreciation
from cavalete.tariffs.model.arsesp.costs import bad_debt_rate
from cavalete.tariffs.model.arsesp.demand import trend_pct
from cavalete.tariffs.model.arsesp.plan import BadDebt
from cavalete.tariffs.model.arsesp.price import plan
from cavalete.tariffs.model.arsesp.review import review
from cavalete.tariffs.model.keys import with_values
from tests.tariffs.cases import ARSESP, DESIGN, bands, case, report

PLAN_ONLY = {"outturn": None, "extraordinary": None}
base = case(ARSESP, PLAN_ONLY)
cases = st.fixed_dictionaries(
    {
        "cycle_years": st.integers(2, 12),
        "income_tax_pct": st.floats(0, 50),
        "wacc.risk_free_pct": st.floats(0, 12),
        "asset_base.capex_brl": st.lists(st.floats(0, 5e8), min_size=1, max_size=4),
        "asset_base.remaining_life_years": st.floats(1, 50),
        "working_capital.payables_brl": st.floats(0, 2e8),
        "bad_debt.yearly_cut_pct": st.floats(0, 30),
        "efficiency.opex_gain_pct_year": st.floats(-3, 8),
        "finance.payout_pct": st.floats(0, 100),
    }
).map(lambda changes: with_values(base, changes))


def npv(rate_pct, flows):
    return sum(flow / (1 + rate_pct / 100) ** year for year, flow in enumerate(flows, 1))


def test_wacc_is_the_notes():
    wacc = report(ARSESP).frame("wacc")["value"]
    assert list(wacc[["levered_beta", "nominal_pct", "real_pct"]].round(2)) == [1.28, 10.71, 8.06]
    # The note adds unrounded parts and prints them rounded.
    assert list(wacc[["equity_pct", "debt_pct", "real_debt_pct"]]) == pytest.approx(
        [14.39, 9.94, 7.31], abs=0.011
    )


@given(cases)
def test_p0_repays_the_base_at_the_wacc(given_case):
    result = review(given_case)
    blocks, assets = result.plan.blocks, result.plan.blocks.base
    revenue = result.plan.price.p0_brl_m3 * np.array(blocks.volume_m3)
    margin = revenue * (1 - np.array(blocks.bad_debt_pct) / 100) - blocks.opex_brl
    tax = given_case.income_tax_pct / 100 * (margin - assets.book_depreciation_brl)
    flows = margin - tax - assets.capex_brl - assets.working_capital_change_brl
    assert result.cash_flow.free_brl == pytest.approx(list(flows), abs=1e-3)
    flows[-1] += assets.base_brl[-1]
    assert brentq(lambda rate: npv(rate, flows) - assets.base_brl[0], -50, 100) == pytest.approx(
        result.plan.wacc.real_pct
    )
    assert result.cash_flow.npv_brl == pytest.approx(0, abs=1e-3)


def test_p0_of_a_steady_company_is_its_cost_of_service():
    steady = {
        "demand.categories": {},
        "demand.residential.population_growth_pct": 0,
        "demand.residential.household_size_change_pct": 0,
        "demand.residential.water_coverage_pct": None,
        "demand.residential.sewer_coverage_pct": None,
        "demand.residential.income_growth_pct": 0,
        "losses.target_pct": 32,
        "income_tax_pct": 0,
        "bad_debt.recovered_pct": 100,
        "bad_debt.collector_fee_pct": 0,
        "asset_base.appraised_brl": 0,
        "asset_base.interim_capex_brl": 55_000_000,
        "asset_base.capex_brl": 0,
    }
    result = plan(case(ARSESP, PLAN_ONLY | steady))
    volume = 12 * 13 * (587_500 + 0.8 * 475_000)
    assert result.price.p0_brl_m3 == pytest.approx((271e6 + result.wacc.real_pct / 100 * 45e6) / volume)


@given(cases)
def test_both_sides_of_eq_vii_agree_and_x_is_capped(given_case):
    result = review(given_case)
    x, volumes, rate = result.x, result.plan.blocks.volume_m3, result.plan.wacc.real_pct
    falling = [
        result.plan.price.p0_brl_m3 * (1 - x.uncapped_pct / 100) ** t * volume
        for t, volume in enumerate(volumes)
    ]
    assert npv(rate, falling) == pytest.approx(x.efficient.p0_brl_m3 * npv(rate, volumes), rel=1e-12)
    assert x.x_pct == min(x.uncapped_pct, 2)


def test_efficient_p0_is_p0_with_the_lower_opex():
    fixed = {"opex": {"all": {"cost_brl": 1e8, "driver": "fixed"}}, "efficiency.opex_gain_pct_year": 10}
    lower = {"opex": {"all": {"cost_brl": 0, "driver": "fixed", "extra_brl": [9e7, 8.1e7, 7.29e7, 6.561e7]}}}
    efficient = review(case(ARSESP, PLAN_ONLY | fixed)).x.efficient
    assert efficient.p0_brl_m3 == pytest.approx(plan(case(ARSESP, PLAN_ONLY | lower)).price.p0_brl_m3)


@given(cases)
def test_the_balance_sheet_balances_and_keeps_its_cash(given_case):
    for year in review(given_case).finances.statements:
        sheet = year.closing
        assert sheet.cash_brl + sheet.working_capital_brl + sheet.fixed_assets_brl == pytest.approx(
            sheet.debt_brl + sheet.equity_brl
        )
        assert sheet.cash_brl > 40e6 - 1e-3


def test_first_years_ratios_by_hand():
    result = review(
        case(
            ARSESP,
            {"finance.interest_pct": 10, "finance.min_cash_brl": 0, "finance.limits.min_ffo_interest": 3},
        )
    )
    year = result.finances.statements[0]
    ffo = year.ebitda_brl - 78e6 - 0.34 * (year.ebitda_brl - 78e6 - 1350e6 / 24)
    retained, debt = ffo - 0.25 * (ffo - 1350e6 / 24), 780e6 * 0.9 + 0.55 * 160e6
    expected = {
        "ffo_interest": ffo / 78e6,
        "debt_base_pct": 100 * debt / result.plan.blocks.base.base_brl[1],
        "retained_debt_pct": 100 * retained / debt,
        "ebitda_margin_pct": 100 * year.ebitda_brl / year.revenue_brl,
        "net_debt_ebitda": (debt - year.closing.cash_brl) / year.ebitda_brl,
    }
    assert {name: ratio.values[0] for name, ratio in result.finances.ratios.items()} == pytest.approx(
        expected
    )
    assert [ratio.met[0] for ratio in result.finances.ratios.values()] == [0, 1, 1, 1, 1]


def test_a_company_without_debt_has_no_cover_ratio_and_meets_its_limit():
    ratio = review(case(ARSESP, {"finance.debt_brl": 0})).finances.ratios["ffo_interest"]
    assert (ratio.values[0], ratio.met[0]) == (None, 1)


def test_depreciation_starts_the_year_after_and_stops_when_nothing_is_left():
    assert depreciation(100, 2.5, [60, 0, 0, 0], 2) == [40, 70, 50, 0]


def test_opening_base_by_eq_iii():
    assert plan(base).blocks.base.base_brl[0] == pytest.approx(1650e6 * 1.055 - 55e6 + 130e6 + 45e6)


def test_what_the_last_cycle_left():
    before = plan(base)
    rate, sold = before.wacc.real_pct, before.blocks.collected_m3()
    owed = plan(case(ARSESP, {"last_cycle.investment_excess_brl": 1e7}))
    assert (before.price.p0_brl_m3 - owed.price.p0_brl_m3) * npv(rate, sold) == pytest.approx(1e7)
    due = plan(case(ARSESP, {"last_cycle.revenue_variation_brl": 1e7}))
    assert due.blocks.base.base_brl[-1] == pytest.approx(before.blocks.base.base_brl[-1])
    assert 0.66 * (due.price.p0_brl_m3 - before.price.p0_brl_m3) * npv(rate, sold) == pytest.approx(1e7)


@given(st.lists(st.floats(1, 1e9), min_size=3, max_size=12))
def test_trend_is_least_squares(history):
    slope = np.polyfit(range(len(history)), np.log(history), 1)[0]
    assert 1 + trend_pct(history) / 100 == pytest.approx(np.exp(slope))


def test_first_years_demand_and_production_by_hand():
    result = plan(base)
    households, per_unit = 2e6 * 1.01 / (3.2 * 0.994), 12 * 13 * 1.015**0.2
    assert result.demand.water_m3["residential"][1] == pytest.approx(households * 0.945 * per_unit)
    assert result.demand.sewer_m3["residential"][1] == pytest.approx(households * 0.78 * per_unit * 0.8)
    assert result.produced_m3[1] == pytest.approx(result.demand.consumed_m3[1] * (1 + 4e6 / 121.25e6) / 0.69)
    assert len(result.demand.billable_m3) == 11


def test_bad_debt_by_hand():
    aging = {"a": {"revenue_pct": 75, "unpaid_pct": [30, 5, 3]}, "b": {"revenue_pct": 25, "unpaid_pct": 8}}
    keys = BadDebt(aging=aging, stable_months=2, invoice_tax_pct=20, recovered_pct=70, collector_fee_pct=15.3)
    assert bad_debt_rate(keys, 1).yearly_pct == pytest.approx([6.25 * (0.3 + 0.153 * 0.7)])


def test_yearly_adjustment_by_hand():
    result = review(case(ARSESP, {"efficiency": {"x_pct": 1}, "outturn.quality.achieved": [0, 77, 200]}))
    factors = np.cumprod(
        [1.049, 1.054 - 0.005, 1.097 + 0.01]
    )  # only shown, half of α, and a prize at its limit
    assert [year.price_brl_m3 for year in result.adjustments] == pytest.approx(
        list(result.plan.price.p0_brl_m3 * factors)
    )


def test_a_cycle_that_went_as_planned_leaves_nothing():
    planned = review(base)
    volumes = planned.plan.blocks.volume_m3
    # The authorised prices, by eq. viii: inflation less X, and from the third year a quality cut of 0.5%.
    step = 1.1 - planned.x.x_pct / 100
    prices = planned.plan.price.p0_brl_m3 * np.cumprod([1, step, step - 0.005, step - 0.005])
    revenue = (prices * volumes).tolist()
    done = {"capex_brl": base.asset_base.capex_brl, "physical_targets_met": False}
    outturn = {"ipca_pct": [10] * 4, "billed_m3": volumes, "revenue_brl": revenue, "investment": done}
    outturn["quality"] = {"target": 80, "achieved": [75] * 3, "historical_range": 10}
    closing = review(case(ARSESP, {"outturn": outturn})).closing
    assert (closing.variation.at_close_brl, closing.true_up.excess_at_close_brl) == pytest.approx(
        (0, 0), abs=1e-3
    )
    assert closing.price_level == pytest.approx(1.1**4)


def test_revenue_lost_to_low_demand_comes_back_with_interest():
    planned = review(case(ARSESP, {"efficiency": {"x_pct": 0}}))
    p0, rate = planned.plan.price.p0_brl_m3, planned.plan.wacc.real_pct
    volumes = np.array(planned.plan.blocks.volume_m3)
    outturn = {
        "ipca_pct": [0] * 4,
        "billed_m3": (0.9 * volumes).tolist(),
        "revenue_brl": (0.9 * p0 * volumes).tolist(),
    }
    variation = review(case(ARSESP, {"efficiency": {"x_pct": 0}, "outturn": outturn})).closing.variation
    assert variation.at_close_brl == pytest.approx(npv(rate, 0.1 * p0 * volumes) * (1 + rate / 100) ** 4)


def test_true_up_takes_back_only_what_missed_targets_earned():
    whole = case(ARSESP)
    result = review(whole)
    executed = plan(case(ARSESP, {"asset_base.capex_brl": whole.outturn.investment.capex_brl}))
    gap, rate = result.plan.price.p0_brl_m3 - executed.price.p0_brl_m3, result.plan.wacc.real_pct
    expected = gap * npv(rate, whole.outturn.billed_m3) * (1 + rate / 100) ** 4
    assert result.closing.true_up.excess_at_close_brl == pytest.approx(expected)
    efficient = review(case(ARSESP, {"outturn.investment.physical_targets_met": True})).closing.true_up
    assert (efficient.excess_at_close_brl, efficient.closing_base_brl) == (
        0,
        pytest.approx(executed.blocks.base.base_brl[-1]),
    )


def test_logging_up_keeps_the_present_value():
    result = review(case(ARSESP))
    [work], rate = result.closing.logged_up.values(), result.plan.wacc.real_pct
    assert npv(rate, [0, -24e6, 0, work.at_close_brl]) == pytest.approx(0, abs=1e-6)
    assert work.remaining_life_years == 38


def test_the_remaining_years_recover_an_extraordinary_cost():
    event = {"year": 2015, "changes": {"opex": {"energy": {"extra_brl": [0, 5e6, 9e6, 9e6]}}}}
    result = review(case(ARSESP, {"efficiency": {"x_pct": 0}, "extraordinary": {"event": event}}))
    found, rate, sold = result.events["event"], result.plan.wacc.real_pct, result.plan.blocks.collected_m3()
    cost = npv(rate, [0, 5e6, 9e6, 9e6])
    assert found.change_brl_m3 * npv(rate, sold) == pytest.approx(cost)
    assert result.plan.price.p0_brl_m3 * found.remaining_change_pct / 100 * npv(
        rate, [0, 0, *sold[2:]]
    ) == pytest.approx(cost)


def test_the_tariff_table_averages_p0():
    tariffs = case(DESIGN).model_dump(exclude_none=True)["current_tariffs"]
    result = review(
        case(ARSESP, {"histogram": "histogram.csv", "current_tariffs": tariffs, "rate_decimals": 6}), bands()
    )
    billable = sum(band.volume_m3 * (1.8 if band.sewer else 1) for band in bands())
    assert result.structure.revenue.total_brl / billable == pytest.approx(
        result.plan.price.p0_brl_m3, rel=1e-6
    )


def present_revenue(changes):
    result = review(case(ARSESP, changes))
    assert result.cash_flow.npv_brl == pytest.approx(0, abs=1e-3)
    return result.plan.blocks.present(result.cash_flow.revenue_brl), result


@pytest.mark.parametrize(("gross_up", "millions"), [(True, 15.4), (False, 10.1)])
def test_the_memo_accounts_for_all_that_a_revenue_variation_raises(gross_up, millions):
    after, result = present_revenue({"last_cycle": {"revenue_variation_brl": 1e7, "gross_up": gross_up}})
    raised, told = after - present_revenue({})[0], result.recovery
    assert round(raised / 1e6, 1) == millions
    assert (told.billed_brl, told.in_base_brl + told.tax_brl + told.bad_debt_brl) == pytest.approx(
        (raised, raised)
    )
    assert raised - told.bad_debt_brl == pytest.approx(1e7 / 0.66 if gross_up else 1e7)


def test_other_revenue_lowers_p0_as_the_same_cut_in_costs_would():
    yearly = [4e6, 5e6, 6e6, 7e6]
    _, earning = present_revenue({"other_revenue.charged_services.revenue_brl": yearly})
    _, saving = present_revenue({"opex.other.extra_brl": [-each for each in yearly]})
    assert earning.plan.price.p0_brl_m3 == pytest.approx(saving.plan.price.p0_brl_m3)
    assert earning.plan.price.p0_brl_m3 < report(ARSESP).results["p0_brl_m3"] - 0.02
    first = earning.finances.statements[0]
    assert first.revenue_brl == pytest.approx(earning.cash_flow.revenue_brl[0] + 4e6)


def test_the_repositioning_index_is_what_todays_tariffs_must_rise():
    results = report(ARSESP).results
    assert 2.70 * (1 + results["repositioning_pct"] / 100) == pytest.approx(results["p0_brl_m3"])
    today = case(DESIGN).model_dump(exclude_none=True)["current_tariffs"]
    changes = {"current_tariff_brl_m3": None, "histogram": "histogram.csv", "current_tariffs": today}
    result = review(case(ARSESP, changes), bands())
    risen = result.structure.revenue.total_brl / result.structure.market.revenue.total_brl
    assert result.repositioning_pct == pytest.approx(100 * (risen - 1), abs=0.02)  # prices are rounded
