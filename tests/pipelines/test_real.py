"""The main job on the real files, asked as a user would."""

import csv

import pytest


def ask(cli, home, sql):
    return list(csv.DictReader(cli("query", sql, "--home", home).stdout.splitlines()))


def test_every_year_is_published_and_fresh(cli, real_home):
    rows = [
        line.split() for line in cli("status", "--home", real_home).stdout.splitlines() if line[:4].isdigit()
    ]
    assert [(int(row[0]), row[2]) for row in rows] == [(year, "fresh") for year in range(1995, 2025)]


def test_the_fator_x_of_caesb_in_2021(cli, real_home):
    (caesb,) = ask(cli, real_home, "FROM fator_x WHERE year = 2021 AND acronym = 'CAESB'")
    assert caesb["efficiency_group"] == "3"
    assert float(caesb["delta_ed_pct"]) == pytest.approx(0.210, abs=0.0005)


def test_the_economic_losses_of_2021(cli, real_home):
    rows = ask(cli, real_home, "FROM economic_losses WHERE year = 2021 AND target_l_conn_day IS NOT NULL")
    (brasilia,) = (row for row in rows if row["municipality_code"] == "530010")
    assert len(rows) > 5000
    assert float(brasilia["apparent_optimal_l_conn_day"]) == pytest.approx(45.5, abs=0.05)
    assert float(brasilia["real_optimal_l_conn_day"]) == pytest.approx(193.5, abs=0.05)


def test_a_year_with_one_grain_says_what_it_lacks(cli, real_home):
    assert "no provider" in cli("status", "--notes", "--home", real_home).stdout
    assert ask(cli, real_home, "FROM fator_x WHERE year = 2022") == []
    assert len(ask(cli, real_home, "SELECT name FROM economic_losses WHERE year = 2022")) > 5000
