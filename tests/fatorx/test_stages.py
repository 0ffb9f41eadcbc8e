"""Another regulator's providers through the stages, and the robustness tables against runs made apart."""

import tomllib

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from cavalete.assets import dea_bootstrap, dea_scores, fator_x, robustness, tfp
from cavalete.assets.stage import Lacking
from cavalete.errors import InputError
from tests.benchmarking.stages import CODES, MONEY, Memory, sector

YEARS = (2000, 2001, 2002)


def providers(years=YEARS):
    """The made-up sector, with each figure a little off its trend."""
    random, tables = np.random.default_rng(2), {year: sector(year, 0.01) for year in years}
    for table in tables.values():
        fields = [*MONEY, "FN026", "AG010", "AG011"]
        table[fields] *= random.uniform(0.9, 1.1, (len(table), len(fields)))
    return tables


def computed(tables=None, **settings):
    memory = Memory.of(
        tables or providers(), fator_x=settings, robustness={"draws": 100, "calibration_samples": 10}
    )
    years = [year for name, year in memory.tables]
    return memory.run(dea_scores, *years).run(tfp, *years).run(fator_x, years[-1])


@pytest.fixture(scope="module")
def study():
    return computed().run(dea_bootstrap, *YEARS).run(robustness, 2002)


def scenario(study, name):
    return study.table("fator_x_scenarios").query("scenario == @name")


def test_a_scenario_without_a_peer_equals_a_run_without_it(study):
    busiest = study.table("dea_peers")["peer_code"].mode()[0]
    apart = computed(peers=[code for code in CODES if code != busiest]).table("fator_x")
    columns = ["provider_code", "dea_score", "efficiency_group", "x_pct"]
    found = scenario(study, str(busiest))
    assert_allclose(found[columns].astype(float), apart[columns].astype(float))
    assert found["x_change_pct"].abs().max() > 0.1


def test_a_scenario_under_another_reading_equals_a_run_with_it(study):
    apart = computed(assets="nominal", outlier_rule="none").table("fator_x")
    assert_allclose(scenario(study, "nominal_no_outlier_rule")["x_pct"], apart["x_pct"])
    assert_allclose(scenario(study, "deflated_iqr_3")["x_change_pct"], 0)


def test_a_scenario_without_the_last_year_equals_the_year_before(study):
    apart = computed({year: table for year, table in providers().items() if year < 2002}).table("fator_x")
    assert_allclose(scenario(study, "2002")["x_pct"], apart["x_pct"])


def test_group_probabilities_add_up_and_follow_the_scores(study):
    odds = study.table("fator_x_groups").pivot(index="provider_code", columns="efficiency_group")[
        "probability"
    ]
    table = study.table("fator_x_robustness")
    assert_allclose(odds.sum(axis=1), 1)
    # Each group holds a quarter, but for the few draws with a tie, which goes to the higher group.
    assert (odds.sum(axis=0).cumsum() - [4, 8, 12, 16]).between(-0.1, 1e-9).all()
    assert ((odds > 0) & (odds < 1)).all(axis=None)
    assert odds.iloc[table["dea_score"].idxmin()].idxmax() == 1
    assert ((table["score_lower"] > 0) & (table["score_lower"] < table["score_upper"])).all()
    assert (table["score_upper"] <= 1).all()


def test_the_metered_reading_equals_a_run_on_metered_volume(study):
    apart = computed(dea_outputs={"metered": "AG008", "sewage": "ES006"}).table("fator_x")
    assert_allclose(scenario(study, "metered_volume")["dea_score"], apart["dea_score"])
    assert_allclose(study.table("fator_x_robustness")["metered_x_pct"], apart["x_pct"])
    assert not np.allclose(apart["dea_score"], study.table("fator_x")["dea_score"])


def test_changes_of_group_are_those_of_the_published_years():
    memory = computed(providers([2000, 2001, 2002, 2005])).run(fator_x, 2001, 2002).run(dea_bootstrap, 2005)
    groups = np.array([memory.table("fator_x", year)["efficiency_group"] for year in (2001, 2002, 2005)])
    table = memory.run(robustness, 2005).table("fator_x_robustness")
    assert set(table["group_years"]) == {3}
    assert table["group_changes"].tolist() == (np.diff(groups, axis=0) != 0).sum(axis=0).tolist()
    assert table["group_changes"].any()


def test_each_step_towards_company_fences_equals_a_run_with_its_keys():
    tables = providers(range(2000, 2012))
    memory = Memory.of(tables).run(dea_scores, 2011).run(tfp, *tables).run(fator_x, 2011)
    steps = memory.table("fator_x_bridge")
    assert steps["delta_ed_pct"].nunique() >= 4
    keys = {}
    for step in steps.itertuples():
        keys |= tomllib.loads(step.keys.replace(", ", "\n"))
        memory.settings = Memory.of({}, fator_x=keys).settings
        assert memory.run(fator_x, 2011).table("fator_x")["delta_ed_pct"][0] == step.delta_ed_pct
    assert memory.table("fator_x_readings").query("chosen")["reading"].tolist() == ["company_fences"]
    # The year's own table of changes follows the same keys.
    latest = memory.table("fator_x_window").query("change_year == 2011")["tfp_index"]
    assert_allclose(memory.run(tfp, 2011).table("tfp")["tfp_index"], latest)


def test_an_unknown_december_is_asked_for_and_never_guessed():
    tables = providers([2090, 2091])
    assert "December's IPCA of 2090-2091" in computed(tables).notes["fator_x", 2091][-1]
    with pytest.raises(InputError, match="December's IPCA of 2090 is not known"):
        computed(tables, price_index="december")
    given = computed(tables, price_index="december", december_ipca={2090: 100, 2091: 110})
    assert_allclose(given.table("tfp")["tfp_index"], computed(tables).table("tfp")["tfp_index"])


def across_the_break(staff_factor):
    """SNIS's 2020 and 2021, and SINISA's 2024, in which one company's staff is counted otherwise."""
    tables = {year: sector(year) for year in (2020, 2021, 2024)}
    tables[2024]["source"] = "sinisa"
    tables[2024].loc[4, "FN026"] *= staff_factor
    memory = Memory.of(tables)
    for year in tables:
        memory.tables["quality_grades", year] = pd.DataFrame({"provider_code": CODES, "FN026_grade": "A"})
    return memory.run(dea_scores, *tables).run(tfp, *tables).run(fator_x, 2024)


def test_restoring_an_incomparable_figure_gives_the_x_that_it_would_have_had():
    sound, broken, missing = (across_the_break(factor).table("fator_x") for factor in (1, 0.2, np.nan))
    assert (missing["years_used"][4], missing["input_grade"][4]) == ("2020, 2021", "B")
    assert_allclose(missing["restored_x_pct"], sound["x_pct"])
    assert set(broken["years_used"]) == {"2020, 2021, 2024"}
    assert_allclose(broken["restored_x_pct"], sound["x_pct"])
    regrouped = broken["efficiency_group"] != sound["efficiency_group"]
    assert regrouped.any()
    assert broken["flags"].str.contains("group_depends_on_break").tolist() == regrouped.tolist()
    assert np.flatnonzero(broken["flags"].str.contains("incomparable_figure")).tolist() == [4]
    assert "".join(broken["input_grade"]) == "BBBBC" + "B" * 11


def test_years_on_one_side_of_the_break_have_nothing_to_restore(study):
    assert study.table("fator_x")["restored_x_pct"].isna().all()
    assert study.table("fator_x_break") is None


def test_variables_groups_and_window_are_settings():
    tables = providers()
    table = computed(
        tables,
        dea_inputs={"cost": "FN015"},
        dea_outputs={"volume": "AG010 + ES006"},
        returns_to_scale="crs",
        dea_years=1,
        dea_min_years=1,
        delta_ee_pct=[3, 0],
        tfp_years=1,
    ).table("fator_x")
    productivity = tables[2002].eval("(AG010 + ES006) / FN015")
    assert_allclose(table["dea_score"], productivity / productivity.max(), atol=5e-7)
    assert_allclose(table["delta_ee_pct"], np.where(productivity > productivity.median(), 0, 3))
    assert set(table["tfp_years"]) == {1}


@pytest.mark.parametrize(("companies", "thin"), [(11, True), (12, False)])
def test_fewer_than_three_units_per_variable_warns(companies, thin):
    memory = computed({2000: sector(2000)}, peers=CODES[:companies])
    table = memory.table("fator_x")
    assert any("11 units for 4 variables" in note for note in memory.notes["dea_scores", 2000]) == thin
    assert table["flags"].str.contains("thin_sample").all() == thin
    assert set(table["status"]) == {"too_few_scores"}
    assert table["x_pct"].isna().all()


def test_a_year_without_the_peer_group_has_no_x():
    with pytest.raises(Lacking, match="no provider of"):
        computed(peers=[1, 2])


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"dea_inputs": {"staff": "FN26"}}, "`FN26` is not a numeric SNIS field. Did you mean"),
        ({"dea_inputs": {"staff": "last(FN026)"}}, "only a quality rule can look at other rows"),
        ({"dea_inputs": {"staff": "FN026 / 0"}}, "it divides by zero"),
        ({"dea_outputs": {"staff": "AG010"}}, "names both an input and an output"),
        ({"metered_outputs": {"water_consumd": "AG008"}}, "Did you mean `water_consumed`"),
        ({"december_ipca": {2026: 7.7}}, "puts 2026 too far from 2025"),
        ({"peers": [1, 2, 1]}, "lists 1 twice"),
        ({"dea_years": 1}, "Set it to 1 or less"),
    ],
)
def test_bad_settings_are_refused(settings, message):
    with pytest.raises(InputError, match=message):
        Memory.of({}, fator_x=settings)
