"""`cavalete dea`, as a user runs it."""

import io
from importlib.resources import files

import pandas as pd
import pytest
from numpy.testing import assert_allclose

from cavalete.cli import terminal

# One input and one output: A, B and C are the VRS frontier, and B alone the CRS one.
UNITS = "firm,cost,water\nD,6,3\nA,2,1\nB,4,4\nC,8,6\n"


@pytest.fixture
def run(cli, tmp_path):
    def call(text, *options, encoding="utf-8"):
        (tmp_path / "units.csv").write_text(text, encoding=encoding)
        return cli("dea", tmp_path / "units.csv", "--inputs", "cost", "--outputs", "water", *options)

    return call


def table_of(result):
    assert result.exit_code == 0, result.output
    return pd.read_csv(io.StringIO(result.stdout))


@pytest.mark.parametrize(
    ("options", "scores"),
    [
        ((), [10 / 18, 1, 1, 1]),
        (("--rts", "crs"), [0.5, 0.5, 1, 0.75]),
        (("--orientation", "output"), [3 / 5, 1, 1, 1]),
    ],
)
def test_scores_come_in_the_order_of_the_file(run, options, scores):
    table = table_of(run(UNITS, *options))
    assert table["firm"].tolist() == list("DABC")
    assert_allclose(table["score"], scores)


def test_peers_targets_and_super_efficiency(run):
    result = run(UNITS, "--super-efficiency")
    table = table_of(result)
    assert table["peers"].tolist() == ["B:0.666667;A:0.333333", "A:1", "B:1", "C:1"]
    assert_allclose(table.loc[0, ["target_cost", "target_water"]].tolist(), [10 / 3, 3])
    assert_allclose(table["super_efficiency"], [10 / 18, 2, 5.6 / 4, float("nan")])
    assert table["super_efficiency_status"].tolist() == ["ok", "ok", "ok", "infeasible"]
    assert "fewer than 3 units per variable" in result.stderr


def test_a_reference_file(run, tmp_path):
    (tmp_path / "best.csv").write_text("name,water,cost\nR,4,5\n", encoding="utf-8")
    result = run(UNITS, "--reference", tmp_path / "best.csv")
    table = table_of(result)
    assert_allclose(table["score"], [5 / 6, 2.5, 1.25, float("nan")])
    assert (table["peers"][0], table["status"][3]) == ("R:1", "infeasible")
    assert "1 of the 4 units got no score" in result.stderr


def test_a_weight_ratio_on_the_shipped_example(cli):
    path = files("cavalete.examples") / "dea-units.csv"
    options = "--inputs", "staff,other_costs", "--outputs", "water", "--rts", "crs"
    table, units = (
        table_of(cli("dea", path, *options, "--ratio", "staff/other_costs=80:80")),
        pd.read_csv(path),
    )
    productivity = units["water"] / (80 * units["staff"] + units["other_costs"])
    assert_allclose(table["score"], productivity / productivity.max())


def test_intervals_stand_beside_the_score_and_change_nothing_else(run):
    text = "firm,cost,water\n" + "".join(f"F{k},{k + k * 7 % 5},{k}\n" for k in range(1, 16))
    table = table_of(run(text, "--intervals"))
    assert list(table)[:4] == ["firm", "score", "lower", "upper"]
    assert table.eval("0 < lower < score == upper").all()
    assert table.drop(columns=["lower", "upper"]).equals(table_of(run(text)))


def test_intervals_of_units_that_all_score_one_are_empty_with_a_warning(run):
    result = run("cost,water\n1,1\n2,2\n", "--intervals")
    assert table_of(result)[["lower", "upper"]].isna().all(axis=None)
    assert "no inefficiency to resample" in result.stderr


def test_a_weight_ratio_shows_its_progress(run, monkeypatch):
    monkeypatch.setattr(terminal, "_SECONDS_BETWEEN_LINES", -1)
    result = run(
        "cost,staff,water\n1,2,1\n2,1,1\n3,3,1\n", "--inputs", "cost,staff", "--ratio", "cost/staff=1:2"
    )
    assert len(table_of(result)) == 3
    assert "Scoring the units (2/3)" in result.stderr


@pytest.mark.parametrize("option", [("--ratio", "cost/staff=1:2"), ("--intervals",)])
def test_the_slow_options_have_a_limit(run, option):
    result = run("cost,staff,water\n" + "1,2,3\n" * 6001, "--inputs", "cost,staff", *option)
    assert (result.exit_code, result.stdout) == (2, "")
    assert f"{option[0]}: takes up to 6,000 units, and there are 6,001" in result.stderr


def test_a_file_from_a_brazilian_spreadsheet(run):
    text = "Custos\n\nfirm;Cost;WATER\nD;6.000,0;3\nA;2.000;1\nB;4.000;4\nC;8.000;6\nTotal;20.000;14\n"
    assert_allclose(table_of(run(text, encoding="utf-16"))["score"], [10 / 18, 1, 1, 1])


@pytest.mark.parametrize(
    ("text", "options", "names"),
    [
        ("cost,water\n1,1\n2,1\n", (), {"unit": [1, 2]}),
        ("year,firm,cost,water\n9,A,1,1\n9,B,2,1\n", (), {"unit": [1, 2], "year": [9, 9]}),
        ("year,firm,cost,water\n9,A,1,1\n9,B,2,1\n", ("--id", "firm"), {"firm": ["A", "B"]}),
        ("score,cost,water\n=1+1,1,1\nB,2,1\n", (), {"file_score": ["'=1+1", "B"]}),
    ],
)
def test_how_units_are_named(run, text, options, names):
    assert table_of(run(text, *options)).loc[:, :"score"].to_dict("list") == names | {"score": [1, 0.5]}


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (UNITS.replace("B,4,4", "B,-4,4"), (), "row 4, column `cost`: the value is -4"),
        (UNITS.replace("B,4,4", "B,,"), (), "row 4, column `cost`: the value is missing (the first of 2"),
        (UNITS.replace("B,4,4", "B,4,much"), (), "`much` is not a number"),
        (UNITS.replace("water", "waters"), (), "Did you mean `waters`?"),
        ("firm,cost,water\n", (), "has a header and no rows"),
        (UNITS, ("--outputs", "cost"), "`cost` is named twice"),
        (UNITS, ("--outputs", ","), "name at least one column"),
        (UNITS, ("--ratio", "cost/water=1.000,5:2"), "If it means 1000.5"),
        (UNITS, ("--ratio", "cost/water=1:"), "Relate two inputs, or two outputs"),
        (UNITS, ("--super-efficiency", "--reference", "other.csv"), "Give one of the two"),
        (UNITS, ("--intervals", "--reference", "other.csv"), "without --ratio and --reference"),
    ],
)
def test_bad_input_is_refused_with_its_place(run, text, options, message):
    result = run(text, *options)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
