"""The ranking of the real files, against a separate implementation of the method."""

import pandas as pd
import pytest

import cavalete
from cavalete.store.reading import load


def test_the_top_and_the_bottom_of_2021(real_home):
    table = load(real_home, "ranking", 2021).sort_values("rank")
    ends = table.iloc[[0, 1, 2, -1]]
    assert table["rank"].tolist() == list(range(1, 101))
    assert ends["name"].tolist() == ["Franca", "São Paulo", "Uberlândia", "Marabá"]
    assert ends["score"].tolist() == pytest.approx([8.81, 8.69, 8.69, 1.02], abs=0.01)


def test_the_previous_rank_is_the_one_published_for_last_year(real_home):
    before, now = (load(real_home, "ranking", year).set_index("municipality_code") for year in (2021, 2022))
    stayed = now.index.intersection(before.index)
    assert len(stayed) > 90
    assert now.loc[stayed, "rank_change"].tolist() == (before["rank"] - now["rank"])[stayed].tolist()
    assert now.drop(stayed)["previous_rank"].isna().all()


def test_only_years_that_cover_the_country_are_ranked(real_home):
    assert sorted(set(load(real_home, "ranking")["year"])) == [2016, 2020, 2021, 2022, 2023, 2024]


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("year", "why"), [(2020, "no_ranking"), (2021, "other_indicators"), (2023, "series_break")]
)
def test_no_change_in_rank_is_given_against_a_year_that_is_not_comparable(real_home, year, why):
    """The files of 2019 do not cover the country, so in 2020 most towns lack the indicators of change."""
    towns = pd.concat(load(real_home, "municipalities", each) for each in range(year - 2, year + 1))
    table = cavalete.ranking(towns, year)["ranking"]
    assert set(table["comparison"]) == {why}
    assert table[["previous_rank", "rank_change"]].isna().all(axis=None)
