"""The published results on the real files."""

import csv
import json
import tomllib
from functools import cache
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from cavalete.assets import economic_losses, loss_uncertainty
from cavalete.catalogue.settings import Settings
from cavalete.losses.model.results import economic_levels
from cavalete.losses.settings import MEASURED_GADS
from cavalete.models import validate
from cavalete.store.reading import Published
from tests.losses.reference import grid, real_cost

BRASILIA, ABADIA, ABAETE, ACAIACA = 530010, 310010, 310020, 310040
CAMETA, CAMPINAS, COLINAS, RECIFE, SAO_PAULO = 150210, 350950, 430558, 261160, 355030


@pytest.fixture(scope="module")
def published(real_home):
    return Published(real_home)


@pytest.fixture(scope="module")
def table(published):
    return cache(lambda name, year: published.load(name, year).set_index("municipality_code"))


def at_gad(inputs, gad):
    return economic_levels(inputs.assign(capacity_ratio=inputs["capacity_ratio"] * inputs["gad"] / gad))


def test_brasilia_in_2021(table):
    row = table("economic_losses", 2021).loc[BRASILIA]
    names = ["apparent_optimal", "apparent_upper_2_5", "real_optimal", "real_upper_2_5"]
    assert [row[f"{name}_l_conn_day"] for name in names] == pytest.approx([45.5, 70.0, 193.5, 259.2], abs=0.1)


def test_brazil_in_2021(table):
    levels = table("economic_losses", 2021)
    optima = levels[["apparent_optimal_l_conn_day", "real_optimal_l_conn_day"]]
    assert len(levels) == 5570
    assert list(optima.count()) == pytest.approx([5115, 5273], abs=2)
    assert list(optima.median()) == pytest.approx([32.7, 94.9], abs=0.05)


@pytest.mark.parametrize(
    ("code", "gad", "expected"),
    [(ABADIA, 0.01, [107, 140, 161]), (ABAETE, 0.01, [103, 141, 159]), (ACAIACA, 1000, [607, 698, 744])],
)
def test_annex_4(table, code, gad, expected):
    row = at_gad(table("loss_inputs", 2019).loc[[code]], gad).iloc[0]
    found = [row[f"real_{point}_l_conn_day"] for point in ("optimal", "upper_2_5", "upper_5")]
    assert found == pytest.approx(expected, rel=0.03)


def test_annex_4_on_apparent_losses(table):
    levels = table("economic_losses", 2019)
    abadia = [
        levels.loc[ABADIA, f"apparent_{point}_l_conn_day"] for point in ("optimal", "upper_2_5", "upper_5")
    ]
    assert abadia == pytest.approx([34, 51, 60], rel=0.03)
    # The other two are known to come out above the guide's 32 and 63.
    assert list(levels.loc[[ABAETE, ACAIACA], "apparent_optimal_l_conn_day"] / [32, 63]) == pytest.approx(
        [1.09, 1.17], abs=0.01
    )


def test_capacity_can_halve_abadias_optimum(table):
    inputs, row = table("loss_inputs", 2019).loc[[ABADIA] * 4], table("economic_losses", 2019).loc[ABADIA]
    optima = at_gad(inputs.reset_index(), np.array([0.3, 0.5, 0.7, 0.8]))["real_optimal_l_conn_day"]
    assert list(optima) == pytest.approx([105, 95, 47, 57], abs=0.7)
    assert (
        row["real_optimal_min_l_conn_day"]
        <= optima.min()
        < optima.max()
        <= row["real_optimal_max_l_conn_day"]
    )


def test_no_point_of_a_grid_costs_less_in_any_municipality_of_any_year(published):
    inputs, levels = published.load("loss_inputs"), published.load("economic_losses")
    assert ((levels["status"] == "ok") | (levels["reasons"] != "")).all()
    solved = np.flatnonzero(levels["real_optimal_pct"].notna())
    assert len(solved) > 30_000
    for rows in np.array_split(solved, 40):
        batch, found = inputs.take(rows), levels.take(rows)
        least = real_cost(batch, found[["real_optimal_pct"]].to_numpy() / 100)
        assert np.allclose(least[:, 0], found["real_cost_brl_year"], rtol=1e-9, atol=0)
        assert (least <= real_cost(batch, grid(batch, 1000)) * (1 + 1e-12)).all()


def test_savings_add_up_by_provider_and_by_state(published, table):
    towns = table("loss_savings", 2021)
    providers, states = (published.load(f"{by}_loss_savings", 2021) for by in ("provider", "state"))
    for name in ("saving_m3_year", "saving_brl_year"):
        assert [providers[name].sum(), states[name].sum()] == pytest.approx([towns[name].sum()] * 2)
    # Sabesp's own row of 2021 reports 375 municipalities with water.
    assert providers.set_index("acronym").loc["SABESP", "municipalities"] == 375


def test_no_municipality_saves_more_water_than_it_loses(published):
    saved, lost = (
        published.load("loss_savings")["saving_m3_year"],
        published.load("water_balance")["losses_m3_year"],
    )
    assert (saved > 0).sum() > 10_000
    assert not (saved > lost).any()


def test_sinisas_split_is_used_where_it_is_sound(table):
    reported, balance = table("municipalities", 2024), table("water_balance", 2024)
    used = balance["split_source"] == "reported"
    assert used.sum() > 500
    assert (reported.loc[used, "GTA1217"] > 0).all()
    assert np.allclose(balance.loc[used, "real_m3_year"], 1000 * reported.loc[used, "GTA1218"], rtol=0.06)
    assert "reported" not in set(table("water_balance", 2021)["split_source"])


def test_sao_paulos_unauthorised_use_is_its_own_and_no_town_gains_more_than_it_bills(table):
    assert table("water_balance", 2024).loc[SAO_PAULO, "unauthorised_m3_year"] == pytest.approx(
        107.9e6, rel=1e-3
    )
    gain, reported = table("loss_savings", 2024)["revenue_gain_brl_year"], table("municipalities", 2024)
    assert gain[CAMETA] == 0
    assert not (gain > 0.5 * (reported["FN002"] + reported["FN003"].fillna(0))).any()


def test_the_model_does_not_apply_where_the_guide_says_that_it_does_not(table):
    assert "implausible_result" in table("economic_losses", 2024).loc[COLINAS, "applicability"]
    assert table("loss_inputs", 2021).loc[RECIFE, "supply_off_pct"] == pytest.approx(47, abs=0.5)
    assert table("economic_losses", 2024).loc[RECIFE, "applicability"] == "intermittent_supply"


def test_measured_capacity_comes_first_and_gives_the_spread_of_the_rest(table):
    measured, inputs = table("measured_capacity", 2024)["gad"].dropna(), table("loss_inputs", 2024)
    assert len(measured) >= 650
    assert list(inputs.index[~inputs["capacity_assumed"]]) == list(measured.index)
    assert list(inputs.loc[measured.index, "gad"]) == pytest.approx(list(measured))
    assert list(measured.quantile(np.linspace(0, 1, 11))) == pytest.approx(MEASURED_GADS, abs=0.01)


def test_the_national_saving_is_steady_across_the_change_of_source(published):
    before, after = (
        published.load("state_loss_savings", year).sum(numeric_only=True) for year in (2022, 2024)
    )
    names = ["saving_m3_year", "applicable_saving_m3_year", "applicable_saving_brl_year"]
    assert list(after[names]) == pytest.approx(list(before[names]), rel=0.25)


def test_the_peers_target_is_steady_and_the_interval_holds_a_year_that_it_was_not_fitted_on(table):
    before, after = table("economic_losses", 2021), table("economic_losses", 2022)
    moves = (after["peer_target_l_conn_day"] / before["peer_target_l_conn_day"] - 1).dropna()
    assert len(moves) > 5000
    assert (moves.abs() > 0.25).mean() <= 0.06
    assert (after["peer_target_l_conn_day"] > 1000).sum() <= 50
    both = before.assign(later=after["target_l_conn_day"]).dropna(subset=["later", "target_l_conn_day"])
    held = both["later"].between(both["next_target_low_l_conn_day"], both["next_target_high_l_conn_day"])
    assert held.groupby(both["applicability"] == "applies").mean().between(0.85, 0.95).all()


@pytest.mark.parametrize(
    ("name", "year", "code"),
    [("brasilia", 2021, BRASILIA), ("3106200", 2024, 310620), ("Campinas/SP", 2024, CAMPINAS)],
)
def test_a_draft_gives_the_published_result(cli, real_home, table, tmp_path, name, year, code):
    path = tmp_path / "town.toml"
    draft = ("losses-draft", name, "--year", year, "--home", real_home, "--lang", "pt", "--output", path)
    assert cli(*draft).exit_code == 0
    found = json.loads(cli("losses", path, "--json").stdout)
    for each in ("economic_losses", "loss_savings", "loss_deadlines"):
        numbers = {key: value for key, value in found[each].items() if type(value) in (int, float)}
        assert numbers == pytest.approx(
            table(each, year).loc[code, list(numbers)].to_dict(), rel=1e-6, abs=1e-6
        )
    assert found["economic_losses"]["applicability"] == table("economic_losses", year)["applicability"][code]
    assert "gad" not in tomllib.loads(path.read_text(encoding="utf-8"))
    assert "já existe" in cli(*draft).stderr


def test_the_plan_of_the_largest_company(cli, real_home, table):
    result = cli("plan", "--provider", "copasa", "--budget", "2e7", "--year", 2021, "--home", real_home)
    rows = pd.DataFrame(csv.DictReader(result.stdout.splitlines()))
    spent = pd.to_numeric(rows["extra_meters_brl_year"]) + pd.to_numeric(rows["extra_control_brl_year"])
    assert len(rows) > 550
    assert spent.sum() == pytest.approx(2e7, abs=len(rows) * 0.01)
    assert {"funded", "unfunded", "not_applicable"} <= set(rows["status"])
    assert set(rows.loc[spent > 0, "applicability"]) == {"applies"}
    assert "R$ 20,000,000" in result.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("losses-draft", "Bom Jesus"), "Bom Jesus/PI (220190)"),
        (("losses-draft", "Brasilha"), "Did you mean"),
        (("losses-draft", "999999"), "has no municipality `999999`"),
        (("plan", "--budget", "5", "--provider", "SAAE"), "Give the code of one"),
        (("plan", "--budget", "5", "--provider", "SABESP", "--state", "AC"), "main water provider of no"),
        (("plan", "--budget", "5", "--state", "ZZ"), "no municipality in `ZZ`"),
        (("plan", "--budget", "500.000", "--state", "MG"), "without grouping"),
        (("plan", "--budget", "5"), "Give --provider, --state or both"),
    ],
)
def test_a_bad_request_says_what_to_do(cli, real_home, arguments, message):
    result = cli(*arguments, "--year", 2021, "--home", real_home)
    assert result.exit_code == 2
    assert message in result.stderr


def test_the_stages_apply_overrides_and_study_uncertainty(published, tmp_path):
    (tmp_path / "own.csv").write_text(
        "place,gad,meter_cost_brl\n310010,0.7,100\n319999,1,\n", encoding="utf-8"
    )
    keys = {"losses": {"overrides": "own.csv", "overrides_price_year": 2021}}
    settings, made = validate(Settings, keys, "settings", folder=tmp_path), {}

    def read(name, columns=None, year=2019):
        rows = made[name] if name in made else published.get(name, year, columns)
        if name == "municipalities":
            return rows[rows["municipality_code"].isin([ABADIA, ABAETE])].reset_index(drop=True)
        return rows

    context = SimpleNamespace(
        year=2019,
        settings=settings,
        ipca=settings.prices.index,
        table=lambda name, year=2019, columns=None: read(name, columns, year),
        require=read,
        history=read,
    )
    result = economic_losses.compute(context)
    made |= result.tables
    assert result.notes[0].en == "own.csv names 1 municipalities without data, such as 319999"
    assert made["loss_inputs"]["meter_cost_brl"][0] == pytest.approx(100 * 5213.61 / 5827.78)
    assert made["economic_losses"]["real_optimal_l_conn_day"][0] == pytest.approx(47, abs=0.7)
    assert list(made["economic_losses"]["capacity_assumed"]) == [False, True]
    drawn = loss_uncertainty.compute(context).tables["loss_uncertainty"]
    assert list(drawn["target_low_l_conn_day"] < made["economic_losses"]["target_l_conn_day"]) == [True, True]
    assert list(drawn["target_high_l_conn_day"] > made["economic_losses"]["target_l_conn_day"]) == [
        True,
        True,
    ]
