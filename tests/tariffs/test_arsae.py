"""The cost of service beyond the note's own example: by hand, or by a second method."""

import datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cavalete.tariffs.model.arsae.adjustment import cva_account
from cavalete.tariffs.model.arsae.factors import incentive_pct, supplier_index
from cavalete.tariffs.model.arsae.revenue import capital_cost
from cavalete.tariffs.model.arsae.review import review, rt_sensitivity
from cavalete.tariffs.model.arsae.sections import Capital, Cva, Supplier
from cavalete.tariffs.model.keys import with_values
from cavalete.tariffs.model.losses import Losses, loss_path, peer_groups
from tests.tariffs.cases import ARSAE, PASSOS, bands, case

passos = case(PASSOS, {"new_tariffs": None, "impacts": None})


@given(st.floats(0, 20), st.floats(0, 20), st.floats(0, 3e6))
def test_the_loop_is_the_limit_of_iterating(tax_pct, bad_debt_pct, following_brl):
    changes = {
        "taxes.revenue_pct": tax_pct,
        "bad_debt_pct": bad_debt_pct,
        "other_revenue.current_revenue.revenue_brl": following_brl,
    }
    result = review(with_values(passos, changes)).revenue
    items = [*result.parcela_a.values(), *result.operating_costs.values()]
    costs = sum(item.allowed_brl for item in items) + result.capital.allowed_brl + 707_980 + 25_861
    guess = 0
    for _ in range(100):
        guess = (
            costs
            + guess * (tax_pct + 0.5 + bad_debt_pct) / 100
            - following_brl * guess / 13_936_992
            - 71_762 * 1.1039
        )
    assert result.rr_brl - result.or_brl == pytest.approx(guess, rel=1e-12)
    assert result.rt_pct == pytest.approx(100 * (guess / 13_936_992 - 1), abs=1e-9)


@given(st.lists(st.integers(0, 40), min_size=4, max_size=60))
def test_groups_are_numpys_exclusive_quartiles(losses):
    own, *peers = losses
    quartiles = np.quantile(losses, [0.25, 0.5, 0.75], method="weibull")
    assert peer_groups(own, dict(enumerate(peers))).own == 1 + (own > quartiles).sum()


@pytest.mark.parametrize(
    ("keys", "path"),
    [
        ({"target_pct": 26}, [29, 28, 27, 26]),
        ({"target_pct": 26, "target_years": 2}, [28, 26, 26, 26]),
        ({"target_pct": 26, "target_years": 8}, [29.5, 29, 28.5, 28]),
        ({"target_pct": 35}, [30, 30, 30, 30]),
        ({"path_pct": [31, 30, 27, 25]}, [31, 30, 27, 25]),
    ],
)
def test_loss_path(keys, path):
    assert loss_path(Losses(current_pct=30, **keys), 4).yearly_pct == path


@pytest.mark.parametrize(("day", "index"), [("2020-06-30", 120 / 1.1 - 100), ("2021-03-15", 20)])
def test_a_price_change_counts_for_the_part_of_the_year_before_it(day, index):
    supplier = Supplier(
        weights_pct={"all": 100},
        changes=[{"date": datetime.date.fromisoformat(day), "change_pct": {"all": 20}}],
    )
    assert supplier_index(supplier, datetime.date(2020, 1, 1)).index_pct == pytest.approx(index)


def test_quality_bands_at_their_limits():
    scale = passos.quality.treated_scale
    assert [incentive_pct(share, scale) for share in (39.9, 40, 80, 85, 90, 90.1)] == [-2, -1, 0, 1, 1, 2]


def test_capital_cost_by_hand():
    capital = Capital(
        investment_brl=1000,
        investment_index_pct=10,
        debt_service_brl=[110, 133.1],
        discount_pct_year=21,
        financial_balance_brl=90,
        market_growth_pct_year=10,
    )
    assert capital_cost(capital, 2, 24).allowed_brl == pytest.approx((1100 + 100 + 100 - 90) / 2 / 1.21)


def test_cva_by_hand():
    cva = Cva(
        selic_pct_month=[1, 2],
        spent_brl={"energy": [200, 100], "fuel": [10, 10]},
        estimated_brl={"fuel": [4, 10]},
    )
    months = cva_account(cva, {"energy": 1200}, {"energy": 10})
    assert months[-1].balance_brl == pytest.approx((80 + 6) * 1.01 * 1.02 - 10 * 1.02)


def adjustment(index_pct, **more):
    indices = dict.fromkeys(("energy", "treatment", "fuel"), index_pct)
    keys = {
        "fees_index_pct": index_pct,
        "parcela_b_index_pct": index_pct,
        "treated_pct": 80,
        "bod_removal_pct": 60,
    }
    return {"parcela_a_index_pct": indices, **keys, **more}


def test_even_inflation_and_no_x_adjust_by_that_inflation():
    result = review(
        case(ARSAE, {"productivity.fp_pct": 0, "adjustments": [adjustment(7), adjustment(3)]}), bands()
    )
    assert [year.irt_pct for year in result.adjustments] == pytest.approx([7, 3])


def test_x_is_added_to_parcela_b_alone():
    result = review(
        case(ARSAE, {"productivity.fp_pct": -1, "adjustments": [adjustment(0, treated_pct=95)]}), bands()
    )
    x = -1 + 2 * result.sewer_revenue_pct / 100
    parcela_b = result.revenue.vpb_brl - result.revenue.or_brl
    assert result.adjustments[0].irt_pct == pytest.approx(
        x * parcela_b / 0.985 / result.revenue.tariff_revenue_brl
    )


def test_the_cva_is_billed_once_and_stays_out_of_the_base():
    with_cva = review(case(ARSAE), bands()).adjustments
    without = review(case(ARSAE, {"adjustments.0.cva": None}), bands()).adjustments
    assert [year.table_i for year in with_cva] == [year.table_i for year in without]
    assert with_cva[1].table_ii == with_cva[1].table_i
    first = with_cva[0]
    surcharge = first.table_ii["public"].water[-1] / first.table_i["public"].water[-1] - 1
    assert surcharge * first.revenue_brl == pytest.approx(
        first.cva_brl, rel=0.02
    )  # rates have three decimals


def test_tariffs_moved_by_rt_raise_the_required_revenue():
    result = review(case(ARSAE, {"rate_decimals": 6}), bands())
    assert result.structure.revenue.total_brl == pytest.approx(
        result.revenue.rr_brl - result.revenue.or_brl, rel=1e-6
    )


def test_sensitivity_is_the_case_run_again():
    study = rt_sensitivity(passos)
    effect = next(each for each in study.effects if each.key == "operating_costs.staff.cost_brl")
    assert effect.raised == pytest.approx(review(case(PASSOS, {effect.key: 3_836_812 * 1.1})).revenue.rt_pct)
    assert study.effects[0].key == "verified_revenue.total_brl"
    assert "quality.treated_pct" not in [each.key for each in study.effects]


def test_sensitivity_keeps_a_share_within_100_percent_but_not_a_ratio():
    history = {
        "productivity.history.treated_pct": [0, 0, 100, 100],
        "productivity.history.sewer_weight_pct": 100,
    }
    study = rt_sensitivity(case(PASSOS, history))
    raised = {each.key: each.raised for each in study.effects}
    assert raised["productivity.history.treated_pct"] == study.base
    assert raised["productivity.history.sewer_weight_pct"] < study.base
