"""Results that other programs publish."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from cavalete.frontier.engine import dea, super_efficiency
from cavalete.frontier.malmquist import malmquist
from cavalete.frontier.restrictions import WeightRatio

# DEAP prints three decimals, and rounds 0.5625 either way.
PRINTED = 0.0005 + 1e-12
both_solvers = pytest.mark.parametrize("pyomo", [False, True], ids=["bulk", "pyomo"])


@both_solvers
@pytest.mark.parametrize("rts", ["crs", "vrs"])
def test_fried_lovell_schmidt(data, rts, pyomo):
    table = pd.read_csv(data / "oracles/fls11.csv")
    x, y = table[["x1", "x2"]], table["y"]
    result = dea(x, y, rts=rts, pyomo=pyomo)
    assert_allclose(result.scores, table[f"expected_in_{rts}"], atol=1e-9)
    grown = dea(x, y, rts=rts, orientation="output", pyomo=pyomo)
    assert_allclose(1 / grown.scores, table[f"expected_out_{rts}"], atol=1e-9)
    if rts == "crs":
        assert_allclose(result.input_slacks, table.filter(like="slack"), atol=1e-8)
        assert table["dmu"][result.efficient].tolist() == [1, 4, 7]  # 11 scores 1, with a slack


@pytest.mark.parametrize("rts", ["crs", "vrs"])
def test_charnes_cooper_rhodes(data, rts):
    table = pd.read_csv(data / "oracles/charnes1981.csv")
    result = dea(table.filter(regex=r"^x\d"), table.filter(regex=r"^y\d"), rts=rts, orientation="output")
    assert_allclose(1 / result.scores, table[f"expected_phi_out_{rts}"], atol=1e-9)


@both_solvers
def test_deap_slacks_targets_and_peers(data, pyomo):
    table = pd.read_csv(data / "oracles/deap_eg1.csv")
    result = dea(table[["x1", "x2"]], table["y"], rts="crs", pyomo=pyomo)
    assert_allclose(result.scores, table["expected_in_crs"], atol=PRINTED)
    assert_allclose(result.input_slacks, table.filter(like="slack"), atol=PRINTED)
    assert_allclose(result.input_targets, table.filter(like="target"), atol=PRINTED)
    weights = np.zeros((5, 5))
    weights[:, [1, 4]] = table.filter(like="lambda")
    assert_allclose(result.peers.toarray(), weights, atol=PRINTED)


def test_deap_malmquist(data):
    table = pd.read_csv(data / "oracles/deap_eg4_malmquist.csv").set_index(["year", "firm"])
    last, now = table.loc[1], table.loc[2]
    result = malmquist(last, now, ["x"], ["y"], orientation="output")
    expected = {
        "crs_score_last": last["expected_crs_te"],
        "crs_score": now["expected_crs_te"],
        "crs_score_on_last_frontier": now["expected_crs_te_prev_tech"],
        "crs_score_last_on_frontier": last["expected_crs_te_next_tech"],
        "vrs_score_last": last["expected_vrs_te"],
        "vrs_score": now["expected_vrs_te"],
        "malmquist_index": now["expected_tfpch"],
        "technical_change": now["expected_techch"],
        "efficiency_change": now["expected_pech"],
        "scale_change": now["expected_sech"],
    }
    assert_allclose(result[list(expected)], pd.DataFrame(expected), atol=PRINTED)


def test_cooper_seiford_tone_assurance_region(data):
    table = pd.read_csv(data / "oracles/cst14_hospitals_assurance_region.csv")
    assert set(table["ratios"]) == {"x2/x1=0.2:5 y2/y1=0.2:5"}
    ratios = [WeightRatio("x2", "x1", 0.2, 5), WeightRatio("y2", "y1", 0.2, 5)]
    result = dea(table[["x1", "x2"]], table[["y1", "y2"]], rts="crs", ratios=ratios)
    assert_allclose(result.scores, table["ratio_crs_io"], atol=PRINTED)


@both_solvers
def test_deamatlab_super_efficiency(data, pyomo):
    table = pd.read_csv(data / "oracles/deamatlab_super.csv")
    found = super_efficiency(table[["x1", "x2"]], table["y1"], rts="crs", pyomo=pyomo)
    assert_allclose(found, table["super_crs_io"], atol=5e-8)


@both_solvers
@pytest.mark.parametrize("rts", ["crs", "vrs"])
@pytest.mark.parametrize(("orientation", "suffix", "power"), [("input", "io", 1), ("output", "oo", -1)])
def test_dear_hotels(data, rts, orientation, suffix, power, pyomo):
    """An empty cell is infeasible."""
    table = pd.read_csv(data / "oracles/dear_hotels.csv")
    sides, options = (
        (table[["x1", "x2"]], table[["y1", "y2"]]),
        {"rts": rts, "orientation": orientation, "pyomo": pyomo},
    )
    assert_allclose(dea(*sides, **options).scores ** power, table[f"expected_{rts}_{suffix}"], atol=1e-8)
    assert_allclose(super_efficiency(*sides, **options) ** power, table[f"super_{rts}_{suffix}"], atol=1e-8)


@pytest.mark.parametrize("period", [2, 3])
def test_dataenvelopmentanalysis_jl_malmquist(data, period):
    table = pd.read_csv(data / "oracles/malmquist_deajl_io.csv").set_index(["period", "dmu"])
    result = malmquist(table.loc[period - 1], table.loc[period], ["x1"], ["y1"])
    result["crs_efficiency_change"] = result["efficiency_change"] * result["scale_change"]
    columns = ["malmquist_index", "technical_change", "crs_efficiency_change"]
    assert_allclose(result[columns], table.loc[period, columns], atol=5e-8)
