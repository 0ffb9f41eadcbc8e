"""The plans that the settings name are those of `cavalete plan`."""

import io

import pandas as pd
import pytest

from cavalete.assets import budget_plans
from cavalete.catalogue.settings import Settings
from cavalete.errors import InputError
from cavalete.models import validate
from cavalete.pipelines.definitions import YEARS, computing
from cavalete.pipelines.in_memory import Workspace
from cavalete.pipelines.planner import Planner
from cavalete.pipelines.recipe import Recipe
from cavalete.store.home import Home
from cavalete.store.reading import load


def settings(**plans):
    return validate(Settings, {"budget": {"plans": plans}}, "settings")


def test_a_named_plan_has_the_rows_of_the_command(demo_home, cli):
    given = {name: load(demo_home, name, 2022) for name in budget_plans.READS}
    state = given["loss_savings"]["state"].mode()[0]
    chosen = settings(
        mine={"state": state, "budget_brl_year": 1e5},
        later={"state": state, "budget_brl_year": 1e5, "first_year": 2023},
        typo={"provider": "NOBODY", "budget_brl_year": 1e5},
    )
    result = Workspace(given, [], chosen).run(budget_plans.STAGE, 2022)
    table = result.tables["budget_plans"].set_index("municipality_code")
    printed = cli("plan", "--state", state, "--budget", 100000, "--year", 2022, "--home", demo_home).stdout
    expected = pd.read_csv(io.StringIO(printed), index_col="municipality_code").sort_index()
    assert (set(table["plan"]), list(table["status"])) == ({"mine"}, list(expected["status"]))
    assert table["saving_brl_year"].to_numpy() == pytest.approx(
        expected["saving_brl_year"], abs=0.01, nan_ok=True
    )
    assert 0 < (table["extra_meters_brl_year"] + table["extra_control_brl_year"]).sum() <= 1e5 + 0.01
    assert ["NOBODY" in str(note) for note in result.notes] == [True]


def test_it_is_a_yearly_asset_only_where_a_plan_is_named(tmp_path):
    def specs(chosen):
        planner = Planner(Home.create(tmp_path), Recipe({}, {}, chosen))
        return {spec.key.path[0]: spec for spec in computing(planner, False).resolve_all_asset_specs()}

    assert "budget_plans" not in specs(settings())
    assert specs(settings(mine={"state": "MG", "budget_brl_year": 1}))["budget_plans"].partitions_def == YEARS


@pytest.mark.parametrize(("plan", "cause"), [({}, "`provider`, `state` or both"), ({"state": "XX"}, "`XX`")])
def test_a_plan_for_nobody_is_refused(plan, cause):
    with pytest.raises(InputError, match=cause):
        settings(mine={"budget_brl_year": 1, **plan})
