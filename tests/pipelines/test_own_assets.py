"""A Dagster user's own assets, on Cavalete's tables."""

import runpy
from pathlib import Path

import dagster as dg
import pandas as pd
import pytest

from cavalete.errors import InputError
from cavalete.pipelines.definitions import build_definitions
from cavalete.store.home import Home
from cavalete.store.reading import load
from tests.pipelines import toy

EXAMPLE = Path(__file__).resolve().parents[2] / "examples" / "dagster_assets.py"


def test_the_example_receives_the_published_tables(demo_home, monkeypatch):
    monkeypatch.setenv("CAVALETE_HOME", str(demo_home))
    job = runpy.run_path(str(EXAMPLE))["defs"].resolve_implicit_global_asset_job_def()
    own = [dg.AssetKey("highest_x"), dg.AssetKey("yearly_productivity")]
    done = job.execute_in_process(asset_selection=own[:1], partition_key="2021")
    assert (
        done.output_for_node("highest_x")["x_pct"].iloc[0] == load(demo_home, "fator_x", 2021)["x_pct"].max()
    )
    done = job.execute_in_process(asset_selection=own[1:])
    found = done.output_for_node("yearly_productivity").reset_index(drop=True)
    pd.testing.assert_frame_equal(found, load(demo_home, "fator_x_years", 2022))


def test_an_asset_loads_by_year_or_whole_and_never_passes_over_a_missing_step(toy_home, tmp_path):
    value = build_definitions(Home.open(toy_home)).load_asset_value
    assert value("window", partition_key="2012").to_dict("records") == [{"year": 2012, "value": 300}]
    assert list(value("window")["year"]) == list(range(2010, 2015))
    assert value("release", partition_key="2012").samefile(toy_home / "published" / "2012")
    with pytest.raises(InputError, match="there is no `window` of 2020"):
        value("window", partition_key="2020")

    toy.run(toy_home, toy.export(tmp_path, 2011, toy.STOPS))
    assert list(value("leaf")["year"]) == [2010, 2012, 2013, 2014]
    toy.run(toy_home, toy.export(tmp_path, 2015, toy.FAILS))
    with pytest.raises(InputError, match=r"`leaf` of 2015 is not computed: .*cannot be done"):
        value("leaf")
