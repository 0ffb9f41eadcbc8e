"""Another regulator's providers through the stages, and the robustness tables against runs made apart."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from cavalete.assets import dea_bootstrap, dea_scores, fator_x, robustness, tfp
from cavalete.assets.stage import Lacking
from cavalete.errors import InputError
from tests.benchmarking.stages import CODES, MONEY, Memory, sector

YEARS = (2000, 2001, 2002)


def providers():
    """The made-up sector, with each figure a little off its trend."""
    random, tables = np.random.default_rng(2), {year: sector(year, 0.01) for year in YEARS}
    for table in tables.values():
        fields = [*MONEY, "FN026", "AG010", "AG011"]
        table[fields] *= random.uniform(0.9, 1.1, (len(table), len(fields)))
    return tables


def computed(tables=None, **settings):
    memory = Memory.of(tables or providers(), fator_x=settings, robustness={"draws": 100})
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
    assert_allclose(odds.sum(axis=0), 4)
    assert odds.iloc[table["dea_score"].idxmin()].idxmax() == 1
    assert ((table["score_lower"] > 0) & (table["score_lower"] < table["score_upper"])).all()
    assert (table["score_upper"] <= 1).all()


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
        ({"peers": [1, 2, 1]}, "lists 1 twice"),
        ({"dea_years": 1}, "Set it to 1 or less"),
    ],
)
def test_bad_settings_are_refused(settings, message):
    with pytest.raises(InputError, match=message):
        Memory.of({}, fator_x=settings)
