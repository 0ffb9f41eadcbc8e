"""The worked examples of Ranking do Saneamento: Nova Metodologia (2012), and what must always hold."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cavalete.errors import InputError
from cavalete.models import validate
from cavalete.rankings.model import measures, order, rank, scales, universe
from cavalete.rankings.settings import RankingSettings
from cavalete.territories import MUNICIPALITY_COUNTS

COLUMNS = [*measures.FIELDS, *measures.BASIS]
seeds = st.integers(0, 2**32 - 1)


def array(*values):
    return np.array(values, dtype=float)


def towns(*rows):
    return pd.DataFrame(rows).reindex(columns=COLUMNS)


def test_five_towns_are_scored_by_their_water_coverage():
    table = rank(towns(*({"IN055": x} for x in (100, 100, 75, 75, 50))), RankingSettings()).table
    assert table["water_score"].tolist() == [10, 10, 7.5, 7.5, 5]
    assert table["rank"].tolist() == [1, 1, 3, 3, 5]


def test_half_of_the_missing_connections_were_made():
    assert measures.new_connections(array(45_000), array(30_000), array(75)) == pytest.approx(50)


def test_two_points_of_coverage_count_more_near_the_top():
    made = measures.new_connections(array(97, 77), array(95, 75), array(97, 77))
    assert made == pytest.approx([40, 8])


def test_full_coverage_is_complete_and_losing_connections_is_no_progress():
    made = measures.new_connections(
        array(90, 90, 90, 90), array(100, np.nan, 100, np.nan), array(100, 100, 99, 99)
    )
    np.testing.assert_array_equal(made, [100, 100, 0, np.nan])


def test_losses_falling_from_40_to_20_improve_by_half():
    np.testing.assert_array_equal(
        measures.loss_reduction(array(20, 20, 20), array(40, 0, -5)), [50, np.nan, np.nan]
    )


def test_treatment_is_limited_to_collection_and_scores_10_from_95():
    table = rank(towns({"IN046": 120, "IN056": 70}, {"IN046": 95, "IN056": 100}), RankingSettings()).table
    assert table["treatment_pct"].tolist() == [70, 95]
    assert table["treatment_score"].tolist() == pytest.approx([700 / 95, 10])


def test_losses_score_10_up_to_15_percent():
    assert scales.within_limit(array(-3, 15, 30, 60, np.nan), 15).scores.tolist() == [10, 10, 5, 2.5, 0]


def test_a_share_of_the_largest_unless_the_deviation_exceeds_the_mean():
    assert scales.among_peers(array(100, 90, np.nan)).scores.tolist() == [10, 9, 0]
    spread_out = scales.among_peers(array(-7, 5, 10, 65))
    assert (spread_out.rule, spread_out.scores.tolist()) == ("twice_the_mean", [0, 1.25, 2.5, 10])


def test_a_perfect_town_scores_10_and_an_empty_one_says_what_it_lacks():
    perfect = {"IN055": 100, "IN056": 100, "IN046": 100, "FN033": 1, "FN006": 5}
    perfect |= {"AG006": 100, "AG011": 90, "AG006_last": 100, "AG011_last": 80}
    ranking = rank(towns(perfect, {}), RankingSettings())
    assert ranking.table["score"].tolist() == pytest.approx([10, 0])
    assert ranking.table["flags"][0] == ""
    assert ranking.table["flags"][1].split(";") == [f"missing_{name}" for name in ranking.scales["indicator"]]
    assert ranking.scales["weight_pct"].tolist() == [10, 25, 25, 10, 5, 10, 10, 5]


def test_an_indicator_is_scarce_when_more_than_half_lack_it():
    rows = towns({"IN055": 90, "IN056": 50}, {"IN055": 80}, {})
    assert {"water", "collection"}.intersection(rank(rows, RankingSettings()).scarce) == {"collection"}


def test_the_rank_sum_adds_weighted_positions():
    names = ["IN055", "IN056", "IN046", "FN033", "FN006", "FN015", "AG006", "AG011", "IN004"]
    rows = [
        [100, 50, 10, 10, 100, 120, 100, 80, 2.0],  # positions 1, 3, 3, 3 (burns cash), 1, 1
        [100, 90, 80, 10, 100, 50, 100, 50, 4.0],  # 1, 1, 1, 2, 3, 3
        [80, 60, 40, 30, 100, 50, 100, 60, 3.0],  # 3, 2, 2, 1, 2, 2
    ]
    table = rank(
        towns(*(dict(zip(names, row, strict=True)) for row in rows)), RankingSettings(method="rank_sum")
    ).table
    assert table["mean_position"].tolist() == pytest.approx([18 / 8, 13 / 8, 16 / 8])
    assert table["rank"].tolist() == [3, 1, 2]


@given(seeds, st.sampled_from(["scores", "rank_sum"]))
def test_any_data_give_scores_in_range_whatever_the_order(seed, method):
    rng = np.random.default_rng(seed)
    values = rng.choice([np.nan, 0, -5, 1e-3, 40, 80, 100, 130, 1e9], (12, len(COLUMNS)))
    rows, chosen = pd.DataFrame(values, columns=COLUMNS), RankingSettings(method=method, draws=20)
    table = rank(rows, chosen).table
    scores = table.filter(regex="score$")
    assert (scores.ge(0) & scores.le(10 + 1e-9)).all(axis=None)
    assert (table["rank"].between(table["rank_best"], table["rank_worst"])).all()
    pd.testing.assert_frame_equal(
        rank(rows.sample(frac=1, random_state=rng), chosen).table.sort_index(), table
    )


def test_two_towns_swap_only_once_the_weights_can_move_far_enough():
    # They tie where 6(1 − s) = 4(1 + s), at s = 0.2.
    scores, weights = np.array([[6.0, 0], [0, 4]]), array(1, 1)
    assert order.rank_range(scores, weights, 0.19, 50, 0).worst.tolist() == [1, 2]
    assert order.rank_range(scores, weights, 0.21, 50, 0).worst.tolist() == [2, 2]


@given(seeds)
def test_the_range_of_ranks_lies_within_the_pairwise_bounds(seed):
    rng = np.random.default_rng(seed)
    scores, weights = rng.uniform(0, 10, (15, 4)), rng.uniform(1, 5, 4)
    lead = scores[:, None] - scores[None]
    usual, swing = lead @ weights, 0.25 * np.abs(lead) @ weights
    moved = order.rank_range(scores, weights, 0.25, 100, 0)
    assert (moved.best >= 1 + (usual + swing < 0).sum(axis=1)).all()
    assert (moved.worst <= 1 + (usual - swing < 0).sum(axis=1)).all()
    assert ((moved.best <= moved.p5) & (moved.p5 <= moved.p95) & (moved.p95 <= moved.worst)).all()


def country():
    states = [state for state, count in MUNICIPALITY_COUNTS.items() for _ in range(count)]
    codes = np.arange(len(states))
    return pd.DataFrame(
        {
            "municipality_code": codes,
            "state": states,
            "POP_TOT": codes + 1.0,
            "G12A": np.nan,
            "partial_coverage": False,
        }
    )


@pytest.mark.parametrize(("chosen", "count"), [("largest", 100), ("all", 5570), ("mg", 853)])
def test_the_universe(chosen, count):
    settings = RankingSettings(universe=chosen)
    rows = universe.select(country(), settings)
    assert (universe.shortfall(country(), settings), len(rows)) == (None, count)
    assert chosen != "largest" or rows["population"].min() == 5471


def test_a_year_that_lacks_a_region_ranks_a_state_but_not_the_country():
    rows = country().assign(partial_coverage=lambda rows: rows["state"].isin(["PR", "RS", "SC"]))
    assert "0 of 1,191 in Sul" in universe.shortfall(rows, RankingSettings()).en
    assert universe.shortfall(rows, RankingSettings(universe="MG")) is None
    assert "covers SC" in universe.shortfall(rows, RankingSettings(universe="SC", min_coverage_pct=0)).en


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"universe": "Minas"}, "two letters of a state"),
        ({"weights": {"watter": 1}}, "Did you mean `water`"),
        ({"weights": dict.fromkeys(RankingSettings().weights.model_dump(), 0)}, "every weight is zero"),
    ],
)
def test_bad_settings_say_what_to_do(keys, message):
    with pytest.raises(InputError, match=message):
        validate(RankingSettings, keys, "settings.toml")
